package lineflow

import "sort"

// pseudoflow is potentials and a flow in a form that passes between a graph and its
// coarse ones. Unless it is optimal, it may break limits and conservation.
type pseudoflow struct {
	x []int32
	// flows and fills are as in Solution. fills is nil if the search stopped early.
	flows []int64
	fills []Fill
}

func newPseudoflow(g *graph) *pseudoflow {
	return &pseudoflow{x: make([]int32, g.last+1), flows: make([]int64, len(g.Arcs)), fills: make([]Fill, g.last+1)}
}

// gap returns the distance between the points on either side of an inner node.
func (g *graph) gap(v int32) int64 { return g.At[v] - g.At[v-1] }

// room returns the capacity that a fill leaves on the travel arcs out of an
// inner node, as if there were no dropouts.
func (g *graph) room(v int32, f Fill) int64 {
	gap := g.gap(v)
	return max(g.weightBefore[f.Edge+1]*gap-f.Part, g.weightBefore[max(f.Edge, 0)]*gap)
}

// fillLeaving inverts room. Its time is logarithmic in the distance from the edge
// to hint, which is left of v.
func (g *graph) fillLeaving(v int32, room int64, hint int32) Fill {
	gap, before := g.gap(v), g.weightBefore
	// The edge is the point left of the first node with enough weight before it.
	low, high := hint, hint+1
	for step := int32(1); low >= 0 && before[low]*gap >= room; step *= 2 {
		low, high = max(low-step, -1), low
	}
	for step := int32(1); before[high]*gap < room; step *= 2 {
		low, high = high, min(high+step, v)
	}
	if high-low > 1 {
		low += int32(sort.Search(int(high-low-1), func(i int) bool { return before[int(low)+1+i]*gap >= room }))
	}
	return Fill{Edge: low, Part: before[low+1]*gap - room}
}

// lift overwrites d, a pseudoflow of the full graph, with one of the coarse graph.
// Flow is spread evenly over the arcs that a coarse arc stands for, so a kept
// point is crossed by as much as before. It takes linear time.
func (t *coarseGraph) lift(coarse, d *pseudoflow) {
	for v, to := range t.node {
		d.x[v] = coarse.x[to]
	}
	t.liftFlows(coarse.flows, d.flows)
	if coarse.fills == nil {
		d.fills = nil
		return
	}
	// The nodes that became one leave the same weight unfilled, but for a remainder.
	var weight, remainder int64
	fill := Fill{Edge: -1}
	d.fills[0] = fill
	for v := int32(1); v < t.full.last; v++ {
		if to := t.node[v]; to != t.node[v-1] {
			room, gap := t.room(to, coarse.fills[to]), t.gap(to)
			weight, remainder = room/gap, room%gap
		}
		gap := t.full.gap(v)
		extra := min(remainder, gap)
		remainder -= extra
		fill = t.full.fillLeaving(v, weight*gap+extra, fill.Edge)
		d.fills[v] = fill
	}
}

// liftFlows divides the flow on each coarse arc among the arcs that it stands
// for, which are consecutive but for those that map to none.
func (t *coarseGraph) liftFlows(coarse, flows []int64) {
	clear(flows)
	for from := 0; from < len(t.arc); {
		arc, to, shares := t.arc[from], from+1, int64(1)
		for ; arc >= 0 && to < len(t.arc) && t.arc[to] <= arc; to++ {
			if t.arc[to] == arc {
				shares++
			}
		}
		if arc >= 0 && coarse[arc] > 0 {
			each, remainder := coarse[arc]/shares, coarse[arc]%shares
			for i := from; i < to; i++ {
				if t.arc[i] == arc {
					extra := min(remainder, 1)
					flows[i], remainder = each+extra, remainder-extra
				}
			}
		}
		from = to
	}
}

// project returns a pseudoflow of the coarse graph that sums up one of the full graph,
// whose chosen points are all kept. It takes linear time.
func (t *coarseGraph) project(d *pseudoflow) *pseudoflow {
	coarse := newPseudoflow(t.graph)
	coarse.x[0] = d.x[0]
	for i, arc := range t.arc {
		if arc >= 0 {
			coarse.flows[arc] += d.flows[i]
		}
	}
	var room int64
	fill := Fill{Edge: -1}
	for v := range t.full.last {
		to := t.node[v]
		if to > 0 {
			// Arcs within one coarse node have no counterpart.
			room += min(t.full.room(v, d.fills[v]), t.weightBefore[to]*t.full.gap(v))
		}
		if t.node[v+1] == to {
			continue
		}
		if to > 0 {
			fill, room = t.fillLeaving(to, room, fill.Edge), 0
		}
		coarse.fills[to], coarse.x[to+1] = fill, d.x[v+1]
	}
	return coarse
}
