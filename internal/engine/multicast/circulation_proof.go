package multicast

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/lineflow"
)

// flowProof is a flow in the full network of a one-title problem. An arc that it
// does not mention carries nothing.
//
// Every arc is an inequality on the streams in a range of candidates. Adding them
// up, each times its flow, shows that any plan costs at least a constant plus a
// price for each candidate that it uses. The cheapest such choice takes the pins
// and the negative prices, and is the bound. That holds for any flow within the
// capacities, so check trusts nothing from the solver: it reads each arc's range,
// limit and capacity from the problem.
type flowProof struct {
	starts []int64
	// flows are on the hard arcs, for the rules that reasons name.
	reasons []arcReason
	flows   []int64
	// fills give the flow on all waiting arcs.
	fills []lineflow.Fill
}

// check returns the cost of a plan, ordered by start, if the flow proves that none
// is cheaper. p's bookings are ascending. It takes O(n log n) time for n candidates
// and rows, and sums in 128 bits.
func (f *flowProof) check(p *Problem, plan Plan) (int64, error) {
	if len(f.fills) != len(f.starts) || len(f.flows) != len(f.reasons) {
		return 0, errors.New("the flow has the wrong shape")
	}
	if !f.hasEveryCandidate(p) {
		return 0, errors.New("a candidate start is missing")
	}
	sum := inequality{steps: make([]int128, len(f.starts)+1)}
	if err := errors.Join(f.addHardArcs(p, &sum), f.addWaitingArcs(p, &sum)); err != nil {
		return 0, err
	}
	pinned := make([]bool, len(f.starts))
	for _, pin := range p.Pinned {
		pinned[f.upTo(pin.Start)-1] = true
	}
	bound, price := sum.constant, widen(p.StreamCost)
	for k := range f.starts {
		price = price.plus(sum.steps[k])
		if pinned[k] || price.high < 0 {
			bound = bound.plus(price)
		}
	}

	cost, next := p.StreamCost*int64(len(plan)), 0
	for _, b := range p.Bookings {
		for next < len(plan) && plan[next].Start < b.At {
			next++
		}
		if next == len(plan) {
			return 0, errors.New("a booking is not served")
		}
		cost += b.Weight * (plan[next].Start - b.At)
	}
	if bound != widen(cost) {
		return 0, fmt.Errorf("the flow does not prove the cost %d", cost)
	}
	return cost, nil
}

// upTo counts the candidates at or before a tick.
func (f *flowProof) upTo(at int64) int {
	n, _ := slices.BinarySearch(f.starts, at+1)
	return n
}

// upToNear is upTo, in time proportional to the distance from a guess.
func (f *flowProof) upToNear(n int, at int64) int {
	for n < len(f.starts) && f.starts[n] <= at {
		n++
	}
	for n > 0 && f.starts[n-1] > at {
		n--
	}
	return n
}

// hasEveryCandidate checks that the starts ascend, and hold every tick on which
// a stream that cannot move earlier may rest.
func (f *flowProof) hasEveryCandidate(p *Problem) bool {
	// has searches on from a cursor, for ticks that ascend.
	has := func(cursor *int, at int64) bool {
		for *cursor < len(f.starts) && f.starts[*cursor] < at {
			*cursor++
		}
		return *cursor < len(f.starts) && f.starts[*cursor] == at
	}
	earliest := func(at int64) int64 { return arith.NextMultiple(max(at, p.NotBefore), p.Grid) }
	cursor := 0
	for _, b := range p.Bookings {
		if !has(&cursor, earliest(b.At)) {
			return false
		}
	}
	cursor = 0
	newcomers := p.Bookings
	for k, start := range f.starts {
		for len(newcomers) > 0 && newcomers[0].At <= start {
			newcomers = newcomers[1:]
		}
		echo := earliest(start + p.Durations[0])
		if k > 0 && f.starts[k-1] >= start || len(newcomers) > 0 && newcomers[0].At <= echo && !has(&cursor, echo) {
			return false
		}
	}
	for _, pin := range p.Pinned {
		if _, found := slices.BinarySearch(f.starts, pin.Start); !found {
			return false
		}
	}
	for _, o := range p.Outages {
		if _, found := slices.BinarySearch(f.starts, earliest(o.To)); !found && o.To > p.Bookings[0].At {
			return false
		}
	}
	return true
}

// inequality is constant + Σ price × streams at a candidate, with the prices
// kept as differences.
type inequality struct {
	constant int128
	steps    []int128
}

// add adds flow × (streams among the candidates from first to before end − limit).
func (q *inequality) add(first, end int, limit, flow int64) {
	q.steps[first] = q.steps[first].plus(widen(flow))
	q.steps[end] = q.steps[end].plus(widen(-flow))
	q.constant = q.constant.plus(product(-flow, limit))
}

func (f *flowProof) addHardArcs(p *Problem, sum *inequality) error {
	working := workingChannels(p)
	// Each rule's arcs come from left to right, so their ends move little.
	var first, end int
	cover := func(after, until int64) {
		first, end = f.upToNear(first, after), f.upToNear(end, until)
	}
	for i, flow := range f.flows {
		if flow < 0 {
			return errors.New("a flow is negative")
		}
		if flow == 0 {
			continue
		}
		switch r := f.reasons[i]; r.rule {
		case channelsAtStart, channelsAtOutage:
			var at int64
			if r.rule == channelsAtStart {
				at = f.starts[r.index]
			} else {
				at = p.Outages[r.index].From
			}
			cover(at-p.Durations[0], at)
			sum.add(first, end, working(at), flow)
		case servedInTime:
			b := p.Bookings[r.index]
			cover(b.At-1, b.At+min(b.MaxWait, 16*MaxTick))
			sum.add(first, end, 1, -flow)
		case streamCap:
			sum.add(0, len(f.starts), min(p.MaxStreams, int64(len(f.starts))), flow)
		}
	}
	return nil
}

// workingChannels returns a function that counts the usable channels at a tick.
func workingChannels(p *Problem) func(at int64) int64 {
	type tally struct{ at, lost int64 }
	var tallies []tally
	for _, o := range p.Outages {
		lost := int64(min(o.Channels, p.Channels))
		tallies = append(tallies, tally{o.From, lost}, tally{o.To, -lost})
	}
	slices.SortFunc(tallies, func(a, b tally) int { return cmp.Compare(a.at, b.at) })
	for i := 1; i < len(tallies); i++ {
		tallies[i].lost += tallies[i-1].lost
	}
	return func(at int64) int64 {
		n, _ := slices.BinarySearchFunc(tallies, at+1, func(t tally, at int64) int { return cmp.Compare(t.at, at) })
		if n == 0 {
			return int64(p.Channels)
		}
		return max(0, int64(p.Channels)-tallies[n-1].lost)
	}
}

// addWaitingArcs adds each booking's wait for its first candidate, and the flow on
// the arcs v → u: those whose first candidate is u wait from candidate v−1 to v,
// unless a stream starts among u to v−1. Full arcs are summed by prefixes.
func (f *flowProof) addWaitingArcs(p *Problem, sum *inequality) error {
	n := len(f.starts)
	weightBefore, first := make([]int64, n+1), 0
	for _, b := range p.Bookings {
		for f.starts[first] < b.At {
			first++
		}
		weightBefore[first+1] += b.Weight
		sum.constant = sum.constant.plus(widen(b.Weight * (f.starts[first] - b.At)))
	}
	for k := range n {
		weightBefore[k+1] += weightBefore[k]
	}
	weight := func(u int) int64 { return weightBefore[u+1] - weightBefore[u] }
	send := func(from, to int, flow int64) {
		sum.constant = sum.constant.plus(widen(flow))
		sum.steps[from] = sum.steps[from].plus(widen(flow))
		sum.steps[to] = sum.steps[to].plus(widen(-flow))
	}

	fullGaps := make([]int64, n+1)
	for v := 1; v < n; v++ {
		gap, edge, part := f.starts[v]-f.starts[v-1], int(f.fills[v].Edge), f.fills[v].Part
		if edge < -1 || edge >= v || part < 0 || part > 0 && (edge < 0 || part > weight(edge)*gap) {
			return errors.New("a waiting arc carries more than its capacity")
		}
		// Full arcs pass through node n, which nets to nothing there.
		send(v, n, gap*(weightBefore[v]-weightBefore[edge+1]))
		fullGaps[edge+1] += gap
		fullGaps[v] -= gap
		if part > 0 {
			send(v, edge, part)
		}
	}
	var gaps int64
	for u := range n {
		gaps += fullGaps[u]
		sum.steps[u] = sum.steps[u].plus(widen(-gaps * weight(u)))
	}
	return nil
}

// int128 is a signed integer in two's complement.
type int128 struct {
	high int64
	low  uint64
}

func widen(a int64) int128 { return int128{high: a >> 63, low: uint64(a)} }

// product multiplies any a by a non-negative b.
func product(a, b int64) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int128{high: int64(high) - a>>63&b, low: low}
}

func (a int128) plus(b int128) int128 {
	low, carry := bits.Add64(a.low, b.low, 0)
	return int128{high: a.high + b.high + int64(carry), low: low}
}
