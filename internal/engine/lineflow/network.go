// Package lineflow chooses points on a line so that weight travels least to the
// next chosen point, under limits on how many are chosen in given ranges.
//
// # Model
//
// Point k lies between nodes k and k+1, and X[v] counts the chosen points left
// of node v. A limit X[v] − X[u] ≤ d is an arc u → v of cost d, which makes the
// problem the dual of a min-cost circulation with X as its potentials:
//
//	step arcs    k → k+1 of cost 1, and k+1 → k of cost 0 (−1 if k is forced)
//	limit arcs   Network.Arcs, of unlimited capacity like the step arcs
//	travel arcs  v → u for every u < v, of cost −1 and capacity
//	             Weight[u] × (At[v] − At[v−1]), paid if X[v] = X[u]
//
// The quadratically many travel arcs are never stored. Flow moves left along
// step arcs for free, so some optimal flow fills each node's travel arcs from
// the shortest on. One Fill per node then describes them all, and only the two
// arcs at its edge matter in the residual network. A Dropout changes only the
// capacities of travel arcs.
//
// # Invariants
//
// X keeps the limits, and the flow satisfies complementary slackness with it. Only
// conservation is relaxed, so the flow is a pseudoflow, and is optimal once no node has
// excess. Total weight × the span from the first weight on, plus Price and the
// penalties, is at most 2^60.
//
// # Method
//
// A primal–dual method, with Goldberg and Tarjan's push–relabel on the tight arcs:
//
//	fit                Bellman–Ford: the first X, or a negative cycle
//	solveCoarseToFine  multilevel: the optimum on fewer points is the starting point
//	solveByWindows     admits nodes from left to right, so that work stays local if it can
//	pushRelabel        moves excess (discharge, globalRelabel); where it is cut off,
//	                   X shifts by one on a side of the cut, which lowers the cost
//	sift               column generation, where scores of points lie between chosen ones
//	lagrangianBound    the bound of a search that is stopped early
package lineflow

import (
	"context"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// BytesPerPoint bounds what Solve allocates for a point with two limit arcs.
const BytesPerPoint = 480

// maxCost leaves room in an int64 for the sum of a few costs.
const maxCost = 1 << 60

// Network is a problem. Its arcs must demand a chosen point at or after the last
// weight that is not in a Dropout.
type Network struct {
	// At holds the points' positions, strictly ascending.
	At []int64
	// Weight is what travels right from each point.
	Weight []int64
	// Dropouts have positive weights. Solve reorders and merges them.
	Dropouts []Dropout
	// Forced marks the points that must be chosen.
	Forced []bool
	// Arcs are the limits. Coarsening is most effective if those that point the
	// same way are ordered from left to right.
	Arcs []Arc
	// Price is the cost of each chosen point.
	Price int64
	// Period is the distance, at least 1, at which chosen points tend to repeat,
	// and Spacing the usual distance between them. They affect only speed.
	Period, Spacing int64
}

// Arc is the limit X[To] − X[From] ≤ Cost.
type Arc struct{ From, To, Cost int32 }

// Fill is the flow on the travel arcs out of one node: those to nodes right of
// Edge are full, the one to Edge carries Part, and the rest are empty. Edge is
// −1 if all are full.
type Fill struct {
	Edge int32
	Part int64
}

// Solution is a choice of points and the flow that bounds its cost. The flow on
// step arcs follows from conservation.
type Solution struct {
	// Chosen keeps every limit. It is nil if there is a Cycle, or if the context
	// ended before any choice was found.
	Chosen []bool
	// Flows has an entry per limit arc and Fills one per node. Both are nil
	// if the search stopped early; otherwise they are optimal.
	Flows []int64
	Fills []Fill
	// Bound is a lower bound on the cost, set only if the search stopped early.
	Bound int64
	// Cycle is set if the limits cannot all hold.
	Cycle *Cycle
}

// Cycle lists the limit arcs and forced points on a cycle of negative cost.
type Cycle struct{ Arcs, Forced []int }

// Watcher hears the cost of the best choice so far and a lower bound, between the
// rounds of a long solve, and reports whether that is good enough to stop.
type Watcher func(cost float64, bound int64) (enough bool)

// Solve returns a cheapest choice, a negative cycle, or the best choice it has
// when the context ends or watch, which may be nil, has had enough. It takes memory
// linear in points and arcs; so is its time, as long as a change at one place has
// only nearby effects.
func Solve(ctx context.Context, net *Network, watch Watcher) Solution {
	full := newGraph(net)
	monitor := &monitor{meter: pacing.Until(ctx), watch: watch, watched: full}
	guess, _ := full.greedy()
	feasible, cycle := full.fit(guess, drop, monitor)
	if feasible == nil {
		return Solution{Cycle: cycle}
	}
	d := solveCoarseToFine(full, feasible, monitor)
	switch {
	case d == nil:
		return Solution{Chosen: chosen(feasible)}
	case !monitor.stopped:
		return Solution{Chosen: chosen(d.x), Flows: d.flows, Fills: d.fills}
	case monitor.satisfied:
		return Solution{Chosen: chosen(d.x), Bound: monitor.bound}
	}
	unfinished := Solution{Chosen: chosen(full.repair(d.x, feasible)), Bound: monitor.bound}
	if full.last <= boundPoints {
		unfinished.Bound = max(monitor.bound, full.lagrangianBound(d.flows))
	}
	return unfinished
}

// Feasible looks only for a choice that keeps the limits, or a negative cycle.
func Feasible(ctx context.Context, net *Network) Solution {
	x, cycle := newGraph(net).fit(make([]int32, len(net.At)+1), drop, &monitor{meter: pacing.Until(ctx)})
	return Solution{Chosen: chosen(x), Cycle: cycle}
}

func chosen(x []int32) []bool {
	if x == nil {
		return nil
	}
	marks := make([]bool, len(x)-1)
	for k := range marks {
		marks[k] = x[k+1] > x[k]
	}
	return marks
}

// graph is a network with its limit arcs listed by node.
type graph struct {
	*Network
	// last is the last node, and the number of points.
	last  int32
	first []int32
	links []link
	// weightBefore sums the weight left of each node.
	weightBefore []int64
	// total is the tightest arc that spans the whole line, or −1.
	total int
}

// link is a limit arc as seen from one of its ends, u. The arc is tight when
// X[other] − X[u] = rise.
type link struct {
	other, rise, arc int32
	leaves           bool
}

func newGraph(net *Network) *graph {
	n := len(net.At)
	net.Dropouts = mergeDropouts(net.Dropouts)
	g := &graph{Network: net, last: int32(n), first: make([]int32, n+3), links: make([]link, 2*len(net.Arcs)), total: -1}
	g.weightBefore = make([]int64, n+1)
	for k, weight := range net.Weight {
		g.weightBefore[k+1] = g.weightBefore[k] + weight
	}
	for i, a := range net.Arcs {
		g.first[a.From+2]++
		g.first[a.To+2]++
		if a.From == 0 && a.To == g.last && (g.total < 0 || a.Cost < net.Arcs[g.total].Cost) {
			g.total = i
		}
	}
	for v := 1; v < len(g.first); v++ {
		g.first[v] += g.first[v-1]
	}
	for i, a := range net.Arcs {
		g.links[g.first[a.From+1]] = link{other: a.To, rise: a.Cost, arc: int32(i), leaves: true}
		g.first[a.From+1]++
		g.links[g.first[a.To+1]] = link{other: a.From, rise: -a.Cost, arc: int32(i)}
		g.first[a.To+1]++
	}
	return g
}

func (g *graph) linksOf(v int32) []link { return g.links[g.first[v]:g.first[v+1]] }

// least returns the smallest value of X[k+1] − X[k].
func (g *graph) least(k int32) int32 {
	if g.Forced[k] {
		return 1
	}
	return 0
}
