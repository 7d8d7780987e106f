package multicast

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/lineflow"
)

// foreverTicks is longer than any horizon, and can still be added to a time.
const foreverTicks = 16 * MaxTick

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
	if len(f.fills) != len(f.starts)+1 || len(f.flows) != len(f.reasons) {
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
		switch {
		case next < len(plan) && plan[next].Start-b.At <= b.patience():
			cost += b.Weight * (plan[next].Start - b.At)
		case b.optional():
			cost += b.Weight * b.DeclineCost
		default:
			return 0, errors.New("a booking is not served")
		}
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
	for k := 1; k < len(f.starts); k++ {
		if f.starts[k-1] >= f.starts[k] {
			return false
		}
	}
	for _, pin := range p.Pinned {
		if _, found := slices.BinarySearch(f.starts, pin.Start); !found {
			return false
		}
	}
	var outageEnds []int64
	for _, o := range p.Outages {
		if o.To > p.Bookings[0].At {
			outageEnds = append(outageEnds, o.To)
		}
	}
	slices.Sort(outageEnds)
	windows := []Window{{From: Whenever, To: engine.NoLimit}}
	if p.Rights != nil && p.Rights[0].Windows != nil {
		windows = slices.SortedFunc(slices.Values(p.Rights[0].Windows), func(a, b Window) int { return cmp.Compare(a.From, b.From) })
	}
	fromTheStart := candidateCursor{p: p, starts: f.starts, windows: windows}

	cursor := fromTheStart
	for _, at := range outageEnds {
		if _, present := cursor.advance(at); !present {
			return false
		}
	}
	cursor = fromTheStart
	for i := range p.Bookings {
		if _, present := cursor.advance(p.Bookings[i].At); !present {
			return false
		}
	}
	if !fromTheStart.hasEchoes(p.Durations[0]+p.Turnaround, nil) {
		return false
	}
	return p.Turnaround == 0 || fromTheStart.hasEchoes(p.Durations[0], workingChannels(p))
}

// candidateCursor walks the starts and the windows, which are ordered by From.
type candidateCursor struct {
	p       *Problem
	starts  []int64
	windows []Window
}

// advance moves to the first allowed start from a tick on, and reports whether it is among
// the starts. Ticks must ascend. If no start is allowed, none is missing.
func (c *candidateCursor) advance(at int64) (start int64, present bool) {
	for ; len(c.windows) > 0; c.windows = c.windows[1:] {
		start = arith.NextMultiple(max(at, c.p.NotBefore, c.windows[0].From), c.p.Grid)
		if start+c.p.Durations[0] > c.windows[0].To {
			continue
		}
		for len(c.starts) > 0 && c.starts[0] < start {
			c.starts = c.starts[1:]
		}
		return start, len(c.starts) > 0 && c.starts[0] == start
	}
	return engine.NoLimit, true
}

// hasEchoes checks, on a copy of the cursor, for the echo of each start after a delay, if
// somebody comes in between. With working, it checks only those that follow a tick of an outage.
func (c candidateCursor) hasEchoes(delay int64, working func(at int64) int64) bool {
	newcomers := c.p.Bookings
	for _, start := range c.starts {
		for len(newcomers) > 0 && newcomers[0].At <= start {
			newcomers = newcomers[1:]
		}
		if working != nil && working(start+delay-1) == int64(c.p.Channels) {
			continue
		}
		echo, present := c.advance(start + delay)
		if !present && len(newcomers) > 0 && newcomers[0].At <= echo {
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
		case turnaroundAtStart:
			at := f.starts[r.index]
			cover(at-p.Durations[0]-p.Turnaround, at)
			sum.add(first, end, int64(p.Channels), flow)
		case servedInTime:
			b := p.Bookings[r.index]
			if b.optional() {
				return errors.New("a booking that may be declined has a hard arc")
			}
			cover(b.At-1, b.At+min(b.MaxWait, foreverTicks))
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
