package multicast

import (
	"cmp"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
)

// candidateStarts returns ticks, ascending, among which some optimal plan has all
// its starts; or nil if there are more than limit. p's bookings are ascending.
//
// Drop the new streams that serve nobody, and move the others as early as they can go,
// which never costs more. Each is then at the first allowed start after a booking, the end
// of an outage, the end of a turnaround, or the end of a stream during an outage. In the
// last two cases it serves somebody who came after that stream began. So the paper's echoes
// (section 3) end wherever no booking comes between two of them, whatever the rules.
//
// offered are the starts that need not be allowed ones, ascending. Echoes are rounded
// up to echoGrid; unless that is p.Grid, the optimum may be lost.
func candidateStarts(p *Problem, offered []int64, echoGrid int64, limit int) []int64 {
	bookings, allowed := p.Bookings, newAllowedStarts(p)
	fixed := slices.Clone(offered)
	for _, o := range p.Outages {
		if o.To > bookings[0].At {
			fixed = append(fixed, allowed.from(o.To))
		}
	}
	slices.Sort(fixed)
	fixed = append(fixed, engine.NoLimit)

	afterTurnaround := echoQueue{allowed: allowed, newcomers: bookings, delay: p.Durations[0] + p.Turnaround, next: engine.NoLimit}
	afterTurnaround.allowed.grid = echoGrid
	afterEnd, endsMatter := afterTurnaround, p.Turnaround > 0 && len(p.Outages) > 0
	if endsMatter {
		afterEnd.delay = p.Durations[0]
		afterEnd.outages = slices.SortedFunc(slices.Values(p.Outages), func(a, b Outage) int { return cmp.Compare(a.From, b.From) })
	}

	starts := make([]int64, 0, min(limit, len(bookings)+len(bookings)/2+len(fixed)))
	root := allowed.from(bookings[0].At)
	for {
		afterTurnaround.refill(starts)
		if endsMatter {
			afterEnd.refill(starts)
		}
		next := min(root, afterTurnaround.next, afterEnd.next, fixed[0])
		switch next {
		case engine.NoLimit:
			return starts
		case afterTurnaround.next:
			afterTurnaround.next = engine.NoLimit
		case afterEnd.next:
			afterEnd.next = engine.NoLimit
		case fixed[0]:
			fixed = fixed[1:]
		default:
			for len(bookings) > 0 && bookings[0].At <= root {
				bookings = bookings[1:]
			}
			root = engine.NoLimit
			if len(bookings) > 0 {
				root = allowed.from(bookings[0].At)
			}
		}
		if len(starts) == 0 || next > starts[len(starts)-1] {
			if len(starts) == limit {
				return nil
			}
			starts = append(starts, next)
		}
	}
}

// echoQueue follows a growing list of starts, and offers their echoes in order.
type echoQueue struct {
	allowed allowedStarts
	delay   int64
	// outages, if not nil, are those not yet over, by From. An echo must follow a tick of one.
	outages []Outage
	// echoed counts the starts that were read, and newcomers come after the last of them.
	echoed    int
	newcomers []Booking
	// next is the echo on offer, or engine.NoLimit.
	next int64
}

// refill reads starts until there is an echo on offer.
func (q *echoQueue) refill(starts []int64) {
	for ; q.next == engine.NoLimit && q.echoed < len(starts); q.echoed++ {
		start := starts[q.echoed]
		for len(q.newcomers) > 0 && q.newcomers[0].At <= start {
			q.newcomers = q.newcomers[1:]
		}
		end := start + q.delay
		for len(q.outages) > 0 && q.outages[0].To < end {
			q.outages = q.outages[1:]
		}
		if q.outages != nil && (len(q.outages) == 0 || q.outages[0].From >= end) {
			continue
		}
		if echo := q.allowed.from(end); len(q.newcomers) > 0 && q.newcomers[0].At <= echo {
			q.next = echo
		}
	}
}

// allowedStarts says where the grid, NotBefore and the windows let a new stream start.
type allowedStarts struct {
	grid, notBefore int64
	// ranges, if not nil, hold the first and the last start in each window. Both ascend.
	ranges []startRange
}

type startRange struct{ first, last int64 }

func newAllowedStarts(p *Problem) allowedStarts {
	a, windows := allowedStarts{grid: p.Grid, notBefore: p.NotBefore}, onlyTitleWindows(p)
	if windows == nil {
		return a
	}
	a.ranges = []startRange{}
	for _, w := range slices.SortedFunc(slices.Values(windows), func(a, b Window) int { return cmp.Compare(a.From, b.From) }) {
		r := startRange{first: arith.NextMultiple(max(w.From, -MaxTick), p.Grid), last: w.To - p.Durations[0]}
		if r.first <= r.last && (len(a.ranges) == 0 || r.last > a.ranges[len(a.ranges)-1].last) {
			a.ranges = append(a.ranges, r)
		}
	}
	return a
}

// from returns the first allowed start at or after a tick, or engine.NoLimit.
func (a *allowedStarts) from(at int64) int64 {
	at = arith.NextMultiple(max(at, a.notBefore), a.grid)
	if a.ranges == nil {
		return at
	}
	i := sort.Search(len(a.ranges), func(i int) bool { return a.ranges[i].last >= at })
	if i == len(a.ranges) {
		return engine.NoLimit
	}
	return max(at, a.ranges[i].first)
}

// onlyTitleWindows returns the windows of a one-title problem, or nil for any time.
func onlyTitleWindows(p *Problem) []Window {
	if p.Rights == nil {
		return nil
	}
	return p.Rights[0].Windows
}

func pinnedStarts(p *Problem) []int64 {
	starts := make([]int64, len(p.Pinned))
	for i, pin := range p.Pinned {
		starts[i] = pin.Start
	}
	slices.Sort(starts)
	return starts
}
