package lineflow

import (
	"cmp"
	"slices"
	"sort"
)

// Dropout is a part of a point's weight that travels no further than point Until−1.
// If none of the points from Point to that one is chosen, it pays Penalty as well.
//
// So it has no share in the travel arcs from node Until on, except that Penalty adds to
// the capacity of the one from Until. Point ≤ Until, and if they are equal it costs nothing.
type Dropout struct {
	Point, Until    int32
	Weight, Penalty int64
}

// mergeDropouts orders dropouts by Point, then Until, and merges equal ones, in place.
func mergeDropouts(dropouts []Dropout) []Dropout {
	slices.SortFunc(dropouts, func(a, b Dropout) int {
		return cmp.Or(cmp.Compare(a.Point, b.Point), cmp.Compare(a.Until, b.Until))
	})
	merged := dropouts[:0]
	for _, d := range dropouts {
		if n := len(merged) - 1; n >= 0 && merged[n].Point == d.Point && merged[n].Until == d.Until {
			merged[n].Weight += d.Weight
			merged[n].Penalty += d.Penalty
		} else {
			merged = append(merged, d)
		}
	}
	return merged
}

// coarseDropouts restates the dropouts on the kept points, at the given positions. The
// travel beyond the last kept point in reach becomes part of the penalty.
func (t *coarseGraph) coarseDropouts(at []int64) []Dropout {
	dropouts := slices.Clone(t.full.Dropouts)
	for i, d := range dropouts {
		c := Dropout{Point: t.node[d.Point], Until: t.node[d.Until], Weight: d.Weight}
		if c.Point < c.Until {
			c.Penalty = d.Penalty + d.Weight*(t.full.At[d.Until-1]-at[c.Until-1])
		}
		dropouts[i] = c
	}
	return dropouts
}

// dropoutCorrection returns what the dropouts add to the cost of potentials, beside a
// cost in which all weight travels to the next chosen point, or else to the last point.
func (g *graph) dropoutCorrection(x []int32) (correction int64) {
	var stop int32
	for _, d := range g.Dropouts {
		stop = max(stop, d.Point)
		for stop < g.last && x[stop+1] == x[stop] {
			stop++
		}
		if stop >= d.Until {
			correction += d.Penalty - d.Weight*(g.At[min(stop, g.last-1)]-g.At[max(d.Until-1, d.Point)])
		}
	}
	return correction
}

// expiry is what a state needs if there are dropouts. A cell is live at the nodes up to
// its reach, whose arcs to it have capacity. A node's edge is always a live cell; or its
// floor, if all its arcs are full.
type expiry struct {
	// first is by cell, and indexes its dropouts. weightBefore sums theirs.
	first        []int32
	weightBefore []int64
	// fartherLeft and fartherRight give the nearest cell on each side with a longer
	// reach, which is the next that can be live where this one is not.
	fartherLeft, fartherRight []int32
	// These are by node. No cell up to floor is live, and all after lastDiminished are intact.
	floor, lastDiminished []int32
}

// newExpiry also lowers the cells' reach and intact.
func newExpiry(s *state) *expiry {
	cells, end := s.cells, int32(len(s.cells)-1)
	e := &expiry{
		first: make([]int32, end+1), weightBefore: make([]int64, len(s.Dropouts)+1),
		fartherLeft: make([]int32, end+1), fartherRight: make([]int32, end+1),
		floor: make([]int32, s.last+1), lastDiminished: make([]int32, s.last+1),
	}
	next := 0
	for j := int32(1); j < end; j++ {
		c, staying, reach := &cells[j], cells[j].weight, int32(0)
		for ; next < len(s.Dropouts) && s.Dropouts[next].Point == c.node; next++ {
			d := s.Dropouts[next]
			e.weightBefore[next+1] = e.weightBefore[next] + d.Weight
			staying, c.intact, reach = staying-d.Weight, min(c.intact, d.Until-1), d.Until-1
			if d.Penalty > 0 {
				reach = d.Until
			}
		}
		e.first[j+1] = int32(next)
		if staying > 0 {
			reach = max(reach, c.reach)
		}
		c.reach = reach
		if c.intact < s.last {
			e.lastDiminished[c.intact+1] = j
		}
		left := j - 1
		for left > 0 && cells[left].reach <= c.reach {
			left = e.fartherLeft[left]
		}
		e.fartherLeft[j] = left
	}
	for j := end - 1; j > 0; j-- {
		right := j + 1
		for right < end && cells[right].reach <= cells[j].reach {
			right = e.fartherRight[right]
		}
		e.fartherRight[j] = right
	}
	for v := int32(1); v <= s.last; v++ {
		floor := e.floor[v-1]
		for floor < s.nodes[v].before && cells[floor+1].reach < v {
			floor++
		}
		e.floor[v], e.lastDiminished[v] = floor, max(e.lastDiminished[v], e.lastDiminished[v-1])
	}
	return e
}

// diminishedCapacity is capacity, where some of the cell's weight has dropped out.
func (s *state) diminishedCapacity(v, j int32) int64 {
	e := s.expiry
	first, own := int(e.first[j]), s.Dropouts[e.first[j]:e.first[j+1]]
	gone := sort.Search(len(own), func(i int) bool { return own[i].Until > v })
	capacity := s.nodes[v].gap * (s.cells[j].weight - (e.weightBefore[first+gone] - e.weightBefore[first]))
	if own[gone-1].Until == v {
		capacity += own[gone-1].Penalty
	}
	return capacity
}

// liveEdge returns the edge that stands for "the arcs to the cells after j are full".
func (s *state) liveEdge(v, j int32) int32 {
	if s.expiry == nil {
		return j
	}
	if j <= s.expiry.floor[v] {
		return s.expiry.floor[v]
	}
	for s.cells[j].reach < v {
		j = s.expiry.fartherLeft[j]
	}
	return j
}

// earlierEdge steps through the edges of the nodes whose tail may be cell j: from j to
// j−1, and on over the cells that expire before j does. After the last comes −1.
func (s *state) earlierEdge(edge, j int32) int32 {
	switch {
	case edge == j:
		return j - 1
	case edge > 0 && s.cells[edge].reach < s.cells[j].reach:
		return s.expiry.fartherLeft[edge]
	}
	return -1
}

// correctFill prepares for a move of v's edge, which setFill counts as if all cells were
// intact. It visits those that are not: a few, unless weights differ in patience.
func (s *state) correctFill(v, edge int32) {
	n := &s.nodes[v]
	low, high, sign := edge, n.edge, int64(1)
	if low > high {
		low, high, sign = high, low, -1
	}
	high = min(high, s.expiry.lastDiminished[v])
	for j := low + 1; j <= high; j++ {
		c := &s.cells[j]
		more := sign * (s.capacity(v, j) - c.weight*n.gap)
		n.excess -= more
		s.nodes[c.node].excess += more
	}
	s.monitor.spend(int(max(0, high-low)))
}
