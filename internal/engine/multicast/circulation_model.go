package multicast

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/lineflow"
)

// startModel is a one-title problem as a choice among candidate starts.
type startModel struct {
	lineflow.Network
	// reasons gives the rule behind each of the network's arcs.
	reasons []arcReason
	// unavoidable is the cost of each booking's wait for its first candidate.
	unavoidable int64
}

// arcReason names one instance of a rule.
type arcReason struct {
	rule  arcRule
	index int32
}

type arcRule uint8

// The rules that become arcs, each with what arcReason.index refers to.
const (
	channelsAtStart  arcRule = iota // a candidate, at whose tick the running streams must fit
	channelsAtOutage                // an outage, at whose first tick they must fit
	servedInTime                    // a booking
	streamCap                       // nothing
)

// candidateStarts returns ticks, ascending, among which some optimal plan has all
// its starts; or nil if there are more than limit. p's bookings are ascending.
//
// Drop the new streams that serve nobody, and move the others as early as they
// can go. Each then rests on a booking, NotBefore, the end of an outage, or the
// end of a stream; and in the last case it serves somebody who came after that
// stream began. So the paper's echoes (section 3) end wherever a whole duration
// passes with no booking, whatever the rules.
//
// offered are the starts that need not keep the grid or NotBefore, ascending.
// Echoes are rounded up to echoGrid; unless that is p.Grid, the optimum may be lost.
func candidateStarts(p *Problem, offered []int64, echoGrid int64, limit int) []int64 {
	bookings, duration := p.Bookings, p.Durations[0]
	allowed := func(at, grid int64) int64 { return arith.NextMultiple(max(at, p.NotBefore), grid) }
	fixed := slices.Clone(offered)
	for _, o := range p.Outages {
		if o.To > bookings[0].At {
			fixed = append(fixed, allowed(o.To, p.Grid))
		}
	}
	slices.Sort(fixed)
	fixed = append(fixed, engine.NoLimit)

	starts := make([]int64, 0, min(limit, len(bookings)+len(bookings)/2+len(fixed)))
	root, echo := allowed(bookings[0].At, p.Grid), int64(engine.NoLimit)
	rooted, echoed, later := 0, 0, 0
	for {
		for ; echo == engine.NoLimit && echoed < len(starts); echoed++ {
			for later < len(bookings) && bookings[later].At <= starts[echoed] {
				later++
			}
			if at := allowed(starts[echoed]+duration, echoGrid); later < len(bookings) && bookings[later].At <= at {
				echo = at
			}
		}
		next := min(root, echo, fixed[0])
		switch next {
		case engine.NoLimit:
			return starts
		case echo:
			echo = engine.NoLimit
		case fixed[0]:
			fixed = fixed[1:]
		default:
			for rooted < len(bookings) && bookings[rooted].At <= root {
				rooted++
			}
			root = engine.NoLimit
			if rooted < len(bookings) {
				root = allowed(bookings[rooted].At, p.Grid)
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

func pinnedStarts(p *Problem) []int64 {
	starts := make([]int64, len(p.Pinned))
	for i, pin := range p.Pinned {
		starts[i] = pin.Start
	}
	slices.Sort(starts)
	return starts
}

// newStartModel states every rule on the given candidates, which include the
// pins. It leaves out the arcs that others imply.
func newStartModel(p *Problem, starts []int64) *startModel {
	n, period := len(starts), arith.NextMultiple(p.Durations[0], p.Grid)
	m := &startModel{
		Network: lineflow.Network{
			At: starts, Weight: make([]int64, n), Forced: make([]bool, n),
			Arcs:  make([]lineflow.Arc, 0, n+len(p.Outages)+2),
			Price: p.StreamCost, Period: period, Spacing: period / int64(p.Channels),
		},
		reasons: make([]arcReason, 0, n+len(p.Outages)+2),
	}
	for _, pin := range p.Pinned {
		k, _ := slices.BinarySearch(starts, pin.Start)
		m.Forced[k] = true
	}
	m.limitChannels(p)
	m.serveBookings(p)
	if p.MaxStreams < int64(n) {
		m.add(0, n, int(p.MaxStreams), streamCap, 0)
	}
	return m
}

func (m *startModel) add(from, to, cost int, rule arcRule, index int) {
	m.Arcs = append(m.Arcs, lineflow.Arc{From: int32(from), To: int32(to), Cost: int32(cost)})
	m.reasons = append(m.reasons, arcReason{rule: rule, index: int32(index)})
}

// limitChannels sweeps over the ticks at which a stream or an outage can begin.
func (m *startModel) limitChannels(p *Problem) {
	type change struct {
		at           int64
		lost, outage int
	}
	changes := make([]change, 0, 2*len(p.Outages)+1)
	for i, o := range p.Outages {
		lost := min(o.Channels, p.Channels)
		changes = append(changes, change{o.From, lost, i}, change{o.To, -lost, i})
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	changes = append(changes, change{at: math.MaxInt64})

	ended, begun, lost := 0, 0, 0
	for begun < len(m.At) || len(changes) > 1 {
		now, rule, index := changes[0].at, channelsAtStart, -1
		if begun < len(m.At) && m.At[begun] <= now {
			now, index = m.At[begun], begun
			begun++
		}
		for ; changes[0].at == now; changes = changes[1:] {
			lost += changes[0].lost
			if changes[0].lost > 0 {
				rule, index = channelsAtOutage, changes[0].outage
			}
		}
		for ended < begun && m.At[ended] <= now-p.Durations[0] {
			ended++
		}
		working := max(p.Channels-lost, 0)
		if index < 0 || begun-ended <= working {
			continue
		}
		if last := len(m.Arcs) - 1; last >= 0 && int(m.Arcs[last].From) == ended && int(m.Arcs[last].Cost) >= working {
			m.Arcs, m.reasons = m.Arcs[:last], m.reasons[:last]
		}
		m.add(ended, begun, working, rule, index)
	}
}

// serveBookings puts each booking's weight on its first candidate, and demands a
// stream in each booking's window that contains no other's.
func (m *startModel) serveBookings(p *Problem) {
	channelArcs, first, end := len(m.Arcs), 0, 0
	for i, b := range p.Bookings {
		for m.At[first] < b.At {
			first++
		}
		m.Weight[first] += b.Weight
		m.unavoidable += b.Weight * (m.At[first] - b.At)
		if b.MaxWait >= m.At[len(m.At)-1]-b.At {
			end = len(m.At)
		} else if due := b.At + b.MaxWait; end == len(m.At) || m.At[end] <= due || end > 0 && m.At[end-1] > due {
			end, _ = slices.BinarySearch(m.At, due+1)
		}
		last := len(m.Arcs) - 1
		for last >= channelArcs && int(m.Arcs[last].From) >= end {
			last--
		}
		m.Arcs, m.reasons = m.Arcs[:last+1], m.reasons[:last+1]
		if last < channelArcs || int(m.Arcs[last].To) < first {
			m.add(end, first, -1, servedInTime, i)
		}
	}
}

func (m *startModel) streams(chosen []bool) Plan {
	var plan Plan
	for k, taken := range chosen {
		if taken {
			plan = append(plan, Stream{Start: m.At[k]})
		}
	}
	return plan
}
