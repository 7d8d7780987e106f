package multicast

import (
	"cmp"
	"errors"
	"slices"

	"github.com/schedd/schedd/internal/engine/fenwick"
)

// optionalWait is a booking that may be declined, and that the candidates from first to
// before end can serve. If none does, it pays penalty on top of the wait for the last.
type optionalWait struct {
	first, end      int
	weight, penalty int64
}

// addWaitingArcs adds each booking's wait for its first candidate, and the flow on
// the arcs v → u: those whose first candidate is u wait from candidate v−1 to v,
// unless a stream starts among u to v−1. Full arcs are summed by prefixes, and pass
// through the last node, where they net to nothing.
func (f *flowProof) addWaitingArcs(p *Problem, sum *inequality) error {
	n := len(f.starts)
	for v := 1; v <= n; v++ {
		if fill := f.fills[v]; fill.Edge < -1 || int(fill.Edge) >= v || fill.Part < 0 || fill.Edge < 0 && fill.Part > 0 {
			return errors.New("a flow is on no waiting arc")
		}
	}
	weightBefore, optional := f.addFirstWaits(p, sum)
	weight := func(u int) int64 { return weightBefore[u+1] - weightBefore[u] }
	optionalCapacity := f.addOptionalWaits(optional, sum)

	fullGaps := make([]int64, n+1)
	for v := 1; v <= n; v++ {
		gap, edge, part := f.gap(v), int(f.fills[v].Edge), f.fills[v].Part
		sum.send(v, n, gap*(weightBefore[v]-weightBefore[edge+1]))
		fullGaps[edge+1] += gap
		fullGaps[v] -= gap
		if part == 0 {
			continue
		}
		capacity := weight(edge) * gap
		if optionalCapacity != nil {
			capacity += optionalCapacity[v]
		}
		if part > capacity {
			return errors.New("a waiting arc carries more than its capacity")
		}
		sum.send(v, edge, part)
	}
	var gaps int64
	for u := range n {
		gaps += fullGaps[u]
		sum.receive(u, gaps*weight(u))
	}
	return nil
}

// gap returns the time from candidate v−1 to v, or 0 after the last.
func (f *flowProof) gap(v int) int64 {
	if v == len(f.starts) {
		return 0
	}
	return f.starts[v] - f.starts[v-1]
}

// addFirstWaits adds what no plan avoids. It returns the weight that must be served,
// summed by first candidate, and the other bookings.
func (f *flowProof) addFirstWaits(p *Problem, sum *inequality) (weightBefore []int64, optional []optionalWait) {
	n, first := len(f.starts), 0
	weightBefore = make([]int64, n+1)
	for i := range p.Bookings {
		b := &p.Bookings[i]
		first = f.upToNear(first, b.At-1)
		var wait int64
		switch {
		case b.optional() && (first == n || f.starts[first]-b.At > b.patience()):
			wait = b.DeclineCost
		case b.optional():
			end := f.upTo(b.At + min(b.patience(), foreverTicks))
			optional = append(optional, optionalWait{first, end, b.Weight, b.Weight * (b.DeclineCost - (f.starts[end-1] - b.At))})
			wait = f.starts[first] - b.At
		case first < n:
			weightBefore[first+1] += b.Weight
			wait = f.starts[first] - b.At
		}
		sum.constant = sum.constant.plus(widen(b.Weight * wait))
	}
	for k := range n {
		weightBefore[k+1] += weightBefore[k]
	}
	return weightBefore, optional
}

// addOptionalWaits adds the share of the full arcs that is due to optional bookings: a
// wait for each node before their end, and there the penalty. It returns, by node, their
// share in the capacity of the arc to its edge; or nil if there are none.
func (f *flowProof) addOptionalWaits(optional []optionalWait, sum *inequality) (capacity []int64) {
	if len(optional) == 0 {
		return nil
	}
	n := len(f.starts)
	capacity = make([]int64, n+1)
	waiting, fullGaps := make(fenwick.Tree, n), make(fenwick.Tree, n)
	for _, o := range optional {
		waiting.Add(o.first, o.weight)
	}
	slices.SortFunc(optional, func(a, b optionalWait) int { return cmp.Compare(a.end, b.end) })
	for v := 1; v <= n; v++ {
		gap, edge := f.gap(v), int(f.fills[v].Edge)
		for ; len(optional) > 0 && optional[0].end == v; optional = optional[1:] {
			o := optional[0]
			waiting.Add(o.first, -o.weight)
			sum.receive(o.first, o.weight*fullGaps.Before(o.first+1))
			if o.first > edge {
				sum.send(v, o.first, o.penalty)
			} else if o.first == edge {
				capacity[v] += o.penalty
			}
		}
		unfilled := waiting.Before(edge + 1)
		sum.send(v, n, gap*(waiting.Before(v)-unfilled))
		capacity[v] += gap * (unfilled - waiting.Before(edge))
		fullGaps.Add(edge+1, gap)
		fullGaps.Add(v, -gap)
	}
	return capacity
}

// send adds flow × (1 − streams among the candidates from to, to before from).
func (q *inequality) send(from, to int, flow int64) {
	q.constant = q.constant.plus(widen(flow))
	q.steps[from] = q.steps[from].plus(widen(flow))
	q.receive(to, flow)
}

// receive carries flow that was sent to the last node on to another.
func (q *inequality) receive(node int, flow int64) { q.steps[node] = q.steps[node].plus(widen(-flow)) }
