package lineflow

import "slices"

// bellmanFord extends potentials node by node so that they keep all limits among the
// nodes so far. Its label-correcting search restarts from each new node.
type bellmanFord struct {
	*graph
	x []int32
	// cause is the arc that last raised a node: a limit arc's index, or a step.
	cause  []int32
	queued []bool
	queue  []int32
	// lowest is the leftmost node that was raised since it was last reset.
	lowest int32
}

const (
	stepFromLeft  = -1
	stepFromRight = -2
)

// remedy says what becomes of a guide's point that the limits do not allow.
type remedy bool

const (
	drop     remedy = false
	postpone remedy = true
)

func newBellmanFord(g *graph) *bellmanFord {
	n := g.last + 1
	return &bellmanFord{graph: g, x: make([]int32, n), cause: make([]int32, n), queued: make([]bool, n)}
}

// fit returns potentials that keep all limits and follow guide where they can.
// Without potentials it returns a negative cycle, unless the search stops.
func (g *graph) fit(guide []int32, blocked remedy, c *monitor) ([]int32, *Cycle) {
	for i, a := range g.Arcs {
		if a.From == a.To && a.Cost < 0 {
			return nil, &Cycle{Arcs: []int{i}}
		}
	}
	f := newBellmanFord(g)
	for v := int32(1); v <= g.last; v++ {
		since := v - 1
		if blocked == postpone {
			since = 0
		}
		added := f.add(v, f.x[since]+guide[v]-guide[since], c)
		if !added && c.stopped {
			return nil, nil
		}
		if !added {
			return nil, f.cycleThrough(v)
		}
	}
	return f.x, nil
}

// add gives node v the allowed value nearest to wish. If there is none, it takes
// its lower limit and raises earlier nodes to suit. It fails if that comes back
// to raise v, or if the search stops.
func (f *bellmanFord) add(v, wish int32, c *monitor) bool {
	x := f.x
	low, high := x[v-1]+f.least(v-1), x[v-1]+1
	for _, l := range f.linksOf(v) {
		switch {
		case l.other >= v:
		case l.leaves:
			low = max(low, x[l.other]-l.rise)
		default:
			high = min(high, x[l.other]-l.rise)
		}
	}
	x[v] = max(low, min(wish, high))
	if low <= high {
		return true
	}
	f.queue = append(f.queue[:0], v)
	for done := 0; done < len(f.queue); done++ {
		if done > len(x) {
			f.queue, done = slices.Delete(f.queue, 0, done), 0
		}
		u := f.queue[done]
		f.queued[u] = false
		before := x[v]
		if u > 0 {
			f.raise(u-1, x[u]-1, stepFromRight)
		}
		if u < v {
			f.raise(u+1, x[u]+f.least(u), stepFromLeft)
		}
		for _, l := range f.linksOf(u) {
			if !l.leaves && l.other <= v {
				f.raise(l.other, x[u]+l.rise, l.arc)
			}
		}
		c.spend(1)
		if x[v] > before || c.stopped {
			return false
		}
	}
	return true
}

func (f *bellmanFord) raise(v, to, cause int32) {
	if f.x[v] >= to {
		return
	}
	f.x[v], f.cause[v], f.lowest = to, cause, min(f.lowest, v)
	if !f.queued[v] {
		f.queued[v] = true
		f.queue = append(f.queue, v)
	}
}

// cycleThrough follows the causes from a node that add has failed on.
func (f *bellmanFord) cycleThrough(start int32) *Cycle {
	var cycle Cycle
	for v := start; ; {
		switch cause := f.cause[v]; cause {
		case stepFromRight:
			v++
		case stepFromLeft:
			v--
			if f.Forced[v] {
				cycle.Forced = append(cycle.Forced, int(v))
			}
		default:
			cycle.Arcs = append(cycle.Arcs, int(cause))
			v = f.Arcs[cause].To
		}
		if v == start {
			return &cycle
		}
	}
}
