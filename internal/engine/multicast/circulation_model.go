package multicast

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/lineflow"
)

// startModel is a one-title problem as a choice among candidate starts.
type startModel struct {
	lineflow.Network
	// reasons gives the rule behind each of the network's arcs.
	reasons []arcReason
	// unavoidable is the cost of each booking's wait for its first candidate, or of
	// declining it if that comes too late.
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
	channelsAtStart   arcRule = iota // a candidate, at whose tick the running streams must fit
	channelsAtOutage                 // an outage, at whose first tick they must fit
	turnaroundAtStart                // a candidate, at whose tick those must fit that run or turn around
	servedInTime                     // a booking
	streamCap                        // nothing
)

// newStartModel states every rule on the given candidates, which include the
// pins. It leaves out the arcs that others imply.
func newStartModel(p *Problem, starts []int64) *startModel {
	n, period := len(starts), arith.NextMultiple(p.Durations[0]+p.Turnaround, p.Grid)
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
	if p.Turnaround > 0 {
		m.limitChannels(p, turnaroundAtStart, p.Durations[0]+p.Turnaround, nil)
	}
	if p.Turnaround == 0 || len(p.Outages) > 0 {
		m.limitChannels(p, channelsAtStart, p.Durations[0], p.Outages)
	}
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

// limitChannels sweeps over the ticks at which a stream or an outage can begin, and
// limits the streams that began less than span before.
func (m *startModel) limitChannels(p *Problem, atStart arcRule, span int64, outages []Outage) {
	type change struct {
		at           int64
		lost, outage int
	}
	changes := make([]change, 0, 2*len(outages)+1)
	for i, o := range outages {
		lost := min(o.Channels, p.Channels)
		changes = append(changes, change{o.From, lost, i}, change{o.To, -lost, i})
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	changes = append(changes, change{at: math.MaxInt64})

	ended, begun, lost, earlierArcs := 0, 0, 0, len(m.Arcs)
	onlyInOutages := span < p.Durations[0]+p.Turnaround
	for begun < len(m.At) || len(changes) > 1 {
		now, rule, index := changes[0].at, atStart, -1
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
		for ended < begun && m.At[ended] <= now-span {
			ended++
		}
		working := max(p.Channels-lost, 0)
		if index < 0 || begun-ended <= working || onlyInOutages && lost == 0 {
			continue
		}
		if last := len(m.Arcs) - 1; last >= earlierArcs && int(m.Arcs[last].From) == ended && int(m.Arcs[last].Cost) >= working {
			m.Arcs, m.reasons = m.Arcs[:last], m.reasons[:last]
		}
		m.add(ended, begun, working, rule, index)
	}
}

// serveBookings puts each booking's weight on its first candidate. One that may be
// declined drops out after its last. For the others, it demands a stream in each
// range of candidates that contains no other's.
func (m *startModel) serveBookings(p *Problem) {
	channelArcs, first, end, n := len(m.Arcs), 0, 0, len(m.At)
	for i := range p.Bookings {
		b := &p.Bookings[i]
		for first < n && m.At[first] < b.At {
			first++
		}
		if first == n || b.patience() >= m.At[n-1]-b.At {
			end = n
		} else if due := b.At + b.patience(); end == n || m.At[end] <= due || end > 0 && m.At[end-1] > due {
			end, _ = slices.BinarySearch(m.At, due+1)
		}
		if first < end {
			m.Weight[first] += b.Weight
			m.unavoidable += b.Weight * (m.At[first] - b.At)
		}
		if b.optional() {
			m.allowDecline(b, first, end)
			continue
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

// allowDecline prices a booking that the candidates from first to before end can serve.
func (m *startModel) allowDecline(b *Booking, first, end int) {
	if first == end {
		m.unavoidable += b.Weight * b.DeclineCost
	} else if b.Weight > 0 {
		m.Dropouts = append(m.Dropouts, lineflow.Dropout{
			Point: int32(first), Until: int32(end), Weight: b.Weight,
			Penalty: b.Weight * (b.DeclineCost - (m.At[end-1] - b.At)),
		})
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
