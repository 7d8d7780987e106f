package multicast

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// Unserved stands in Evaluation.ServedBy for a booking that no stream serves.
const Unserved = -1

// Rule is a kind of constraint that a plan can break.
type Rule string

// The rules, each with what Violation.Index refers to.
const (
	RuleServed     Rule = "served"      // a booking
	RuleMaxWait    Rule = "max_wait"    // a booking
	RuleChannel    Rule = "channel"     // a stream whose channel does not exist
	RuleOverlap    Rule = "overlap"     // a stream whose channel is still busy
	RuleGrid       Rule = "grid"        // a stream
	RuleNotBefore  Rule = "not_before"  // a stream
	RulePinned     Rule = "pinned"      // a pin that the plan lacks
	RuleOutage     Rule = "outage"      // an outage during which too many streams run
	RuleMaxStreams Rule = "max_streams" // nothing

	RuleOutageChannels Rule = "outage_channels" // an outage for which too few channels stay free throughout
	RuleChannelDown    Rule = "channel_down"    // a stream on a channel that an outage names
	RuleTurnaround     Rule = "turnaround"      // a stream that follows another too closely
	RuleWindow         Rule = "window"          // a stream outside its title's windows
	RuleTitleChannel   Rule = "title_channel"   // a stream on a channel that may not carry its title
	RulePinnedChannel  Rule = "pinned_channel"  // a pin that the plan has on another channel
)

// Reason says why a booking is declined.
type Reason string

// The reasons, of which the first that applies is given.
const (
	// NoWindow says that the windows, the grid and NotBefore allow no start in time.
	NoWindow Reason = "no_window"
	// NoChannel says that at each such start, the plan leaves no channel for the title.
	NoChannel Reason = "no_channel"
	// NotWorthAStream says that a stream would fit, but for StreamCost or MaxStreams.
	NotWorthAStream Reason = "not_worth_a_stream"
)

// Decline is a booking that goes unserved at its DeclineCost.
type Decline struct {
	Booking int
	Reason  Reason
}

// Violation is one broken rule.
type Violation struct {
	Rule  Rule
	Index int
}

// Evaluation is the score of a plan. It is valid if there are no Violations.
type Evaluation struct {
	// Objective leaves out bookings that are neither served nor declined. It is summed
	// exactly, then rounded.
	Objective float64
	// ServedBy gives each booking's stream, as an index into the plan, or Unserved.
	ServedBy   []int32
	Violations []Violation
	// Declined is in the order of the bookings. Each of them is Unserved.
	Declined []Decline
	// OutageChannels gives each outage's channels, ascending. They are nil if the plan
	// leaves it none, or if that could not be decided.
	OutageChannels [][]int
	// total is Objective before rounding.
	total wideSum
	// full is when no working channel is left. It is kept only if some outage gives a count.
	full timeSet
}

// Evaluate scores a plan and checks every rule, straight from the definitions,
// in O((bookings + streams) log streams) and a bounded search for the outages' channels.
// Saying why bookings are declined takes a further pass over the plan for each of their titles.
// The plan's streams may be in any order; their titles must exist.
func Evaluate(p *Problem, plan Plan) Evaluation {
	e := evaluateRules(p, plan)
	e.explainDeclines(p, plan)
	return e
}

// evaluateRules is Evaluate without the reasons for declining.
func evaluateRules(p *Problem, plan Plan) Evaluation {
	byStart := make([]int32, len(plan))
	for i := range byStart {
		byStart[i] = int32(i)
	}
	if !slices.IsSortedFunc(plan, func(a, b Stream) int { return cmp.Compare(a.Start, b.Start) }) {
		slices.SortFunc(byStart, func(a, b int32) int { return cmp.Or(cmp.Compare(plan[a].Start, plan[b].Start), cmp.Compare(a, b)) })
	}

	var e Evaluation
	e.checkStarts(p, plan)
	e.checkChannels(p, plan, byStart)
	e.checkOutages(p, plan, byStart)
	e.serve(p, plan, byStart)
	return e
}

func (e *Evaluation) broke(rule Rule, index int) {
	e.Violations = append(e.Violations, Violation{Rule: rule, Index: index})
}

// checkStarts checks the pins, and the rules from which they are exempt.
func (e *Evaluation) checkStarts(p *Problem, plan Plan) {
	streamOf := findPinnedStreams(p, plan)
	exempt := make([]bool, len(plan))
	for _, i := range streamOf {
		if i != noStream {
			exempt[i] = true
		}
	}
	windows := indexWindows(p)
	for i, s := range plan {
		if exempt[i] {
			continue
		}
		if p.Grid > 1 && s.Start%p.Grid != 0 {
			e.broke(RuleGrid, i)
		}
		if s.Start < p.NotBefore {
			e.broke(RuleNotBefore, i)
		}
		if p.Rights == nil {
			continue
		}
		allowed := p.Rights[s.Title].Channels
		if _, listed := slices.BinarySearch(allowed, s.Channel); allowed != nil && !listed {
			e.broke(RuleTitleChannel, i)
		}
		if !windows[s.Title].hold(s.Start, s.Start+p.Durations[s.Title]) {
			e.broke(RuleWindow, i)
		}
	}
	for i, pin := range p.Pinned {
		switch {
		case streamOf[i] == noStream:
			e.broke(RulePinned, i)
		case pin.Channel != 0 && plan[streamOf[i]].Channel != pin.Channel:
			e.broke(RulePinnedChannel, i)
		}
	}
	if int64(len(plan)) > p.MaxStreams {
		e.broke(RuleMaxStreams, 0)
	}
}

// noStream stands for a pin that a plan lacks.
const noStream = -1

// findPinnedStreams gives each pin's stream. Among several of the same title and start, it
// is one on the pin's channel, or else the first.
func findPinnedStreams(p *Problem, plan Plan) []int {
	if len(p.Pinned) == 0 {
		return nil
	}
	pinAt := make(map[Stream]int, len(p.Pinned))
	for i, pin := range p.Pinned {
		pinAt[Stream{Title: pin.Title, Start: pin.Start}] = i
	}
	streamOf := slices.Repeat([]int{noStream}, len(p.Pinned))
	for i, s := range plan {
		pin, pinned := pinAt[Stream{Title: s.Title, Start: s.Start}]
		if pinned && (streamOf[pin] == noStream || s.Channel == p.Pinned[pin].Channel) {
			streamOf[pin] = i
		}
	}
	return streamOf
}

func (e *Evaluation) checkChannels(p *Problem, plan Plan, byStart []int32) {
	busyUntil := map[int]int64{}
	for _, i := range byStart {
		s := plan[i]
		if s.Channel < 1 || s.Channel > p.Channels {
			e.broke(RuleChannel, int(i))
			continue
		}
		end := s.Start + p.Durations[s.Title]
		until, used := busyUntil[s.Channel]
		switch {
		case used && s.Start < until:
			e.broke(RuleOverlap, int(i))
			end = max(end, until)
		case used && s.Start < until+p.Turnaround:
			e.broke(RuleTurnaround, int(i))
		}
		busyUntil[s.Channel] = end
	}
}

func (e *Evaluation) serve(p *Problem, plan Plan, byStart []int32) {
	titles := make([]showings, len(p.Durations))
	counts := make([]int, len(p.Durations))
	for _, s := range plan {
		counts[s.Title]++
	}
	for title, n := range counts {
		titles[title] = showings{starts: make([]int64, 0, n), streams: make([]int32, 0, n)}
	}
	for _, i := range byStart {
		t := &titles[plan[i].Title]
		t.starts, t.streams = append(t.starts, plan[i].Start), append(t.streams, i)
	}
	for title := range titles {
		titles[title].index()
	}

	var total wideSum
	total.addProduct(p.StreamCost, int64(len(plan)))
	e.ServedBy = make([]int32, len(p.Bookings))
	for i := range p.Bookings {
		b := &p.Bookings[i]
		t := &titles[b.Title]
		stream, wait := int32(Unserved), int64(engine.NoLimit)
		if len(t.starts) > 0 && b.At <= t.starts[len(t.starts)-1] {
			next := t.firstFrom(b.At)
			stream, wait = t.streams[next], t.starts[next]-b.At
		}
		switch {
		case b.DeclineCost != engine.NoLimit && (wait > b.MaxWait || wait > b.DeclineCost):
			stream, wait = Unserved, b.DeclineCost
			e.Declined = append(e.Declined, Decline{Booking: i})
		case stream == Unserved:
			wait = 0
			e.broke(RuleServed, i)
		case wait > b.MaxWait:
			e.broke(RuleMaxWait, i)
		}
		e.ServedBy[i] = stream
		total.addProduct(b.Weight, wait)
	}
	e.total, e.Objective = total, total.float()
}

// showings are the streams of one title, by start.
type showings struct {
	starts  []int64
	streams []int32
	// before[k] counts the starts less than k << shift ticks after the first. It
	// narrows most searches to a single start.
	before []int32
	shift  uint
}

func (t *showings) index() {
	if len(t.starts) == 0 {
		return
	}
	span := uint64(t.starts[len(t.starts)-1] - t.starts[0])
	t.shift = uint(bits.Len64(span / uint64(2*len(t.starts))))
	t.before = make([]int32, span>>t.shift+2)
	for _, start := range t.starts {
		t.before[uint64(start-t.starts[0])>>t.shift+1]++
	}
	for k := 1; k < len(t.before); k++ {
		t.before[k] += t.before[k-1]
	}
}

// firstFrom returns the position of the first start from at on. There must be one.
func (t *showings) firstFrom(at int64) int {
	k := max(at-t.starts[0], 0) >> (t.shift & 63)
	low, high := int(t.before[k]), int(t.before[k+1])
	if high-low > 1 {
		next, _ := slices.BinarySearch(t.starts[low:high], at)
		return low + next
	}
	// The sign bit adds one if this start is too early, with no branch to mispredict.
	return low + int(uint64(t.starts[low]-at)>>63)
}

// wideSum adds non-negative products in 128 bits, because a user's plan can
// make bookings wait far beyond the horizon that CheckRange allows for.
type wideSum struct{ high, low uint64 }

func (s *wideSum) addProduct(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.high += high + carry
}

func (s wideSum) float() float64 { return float64(s.high)*(1<<64) + float64(s.low) }

// compare returns -1, 0 or 1 as the sum is less than, equal to or more than n.
func (s wideSum) compare(n int64) int {
	if s.high > 0 || n < 0 {
		return 1
	}
	return cmp.Compare(s.low, uint64(n))
}

// saturated returns the sum, or engine.NoLimit if it is no less.
func (s wideSum) saturated() int64 {
	if s.compare(engine.NoLimit) >= 0 {
		return engine.NoLimit
	}
	return int64(s.low)
}
