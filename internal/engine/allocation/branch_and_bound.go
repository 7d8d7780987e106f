package allocation

import (
	"container/heap"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

const (
	// mostBranchDepth is the most items that the tree places.
	mostBranchDepth = 200
	// mostBranchNodes keeps the tree within about 100 MB.
	mostBranchNodes = 1 << 21
)

// worthBranching reports whether nodes are cheap enough, and the tree can either place
// every item or has a wide gap to narrow by placing the largest.
func (s *solve) worthBranching() bool {
	const mostChannels, mostItems, mostCellsPerNode, wideGap = 32, 10_000, 1_000_000, 1e-3
	n := len(s.items)
	if s.channels > mostChannels || n > mostItems || n*s.channels*s.channels > mostCellsPerNode {
		return false
	}
	return n <= mostBranchDepth || engine.Gap(s.cost, s.bound) > wideGap
}

// node places one more item than its parent.
type node struct {
	parent         *node
	bound          float64
	depth, channel int32
}

// frontier is a heap of nodes, lowest bound first.
type frontier []*node

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].bound < f[j].bound }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(n any)        { *f = append(*f, n.(*node)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// tree places items one at a time, largest first, on channels that are numbered by
// rising final period. Given that order, the packets of the items still to come are
// best cut into consecutive runs, one for each channel in turn; so a node's bound
// is the best cut of a grid, on top of what the channels hold.
type tree struct {
	*solve
	// order gives the rank that is placed at each depth, and grids what is left after it.
	order []int32
	grids []grid
	// twin gives the last earlier rank in order of the same length, or -1. By
	// Lemma 7, an item need not go on a channel before its twin's.
	twin []int32
	// placed and held describe the node that is being expanded.
	placed assignment
	held   []load
	// shared holds the row of the channels before a child's; own holds the child's rows.
	shared, own   [2][]float64
	start, latest []int32
	work          int
}

// branchAndBound searches, lowest bound first, until it has proved a plan optimal or
// has done about the given number of steps. Either way it raises the bound.
func (s *solve) branchAndBound(ctx context.Context, steps int) {
	const reportEvery = 256
	t := s.newTree(ctx)
	open, nodes := frontier{{bound: s.bound}}, 0
	for expanded := 0; len(open) > 0 && open[0].bound < s.cutoff(); expanded++ {
		spent := t.work > steps || nodes > mostBranchNodes || open[0].depth == mostBranchDepth
		if spent || expanded%reportEvery == 0 {
			s.raise(open[0].bound)
		}
		if spent || s.finished(ctx) {
			return
		}
		for _, child := range t.expand(heap.Pop(&open).(*node)) {
			heap.Push(&open, child)
			nodes++
		}
	}
	s.prove(BranchAndBound, s.best, s.cost)
}

// cutoff is the bound from which a node cannot matter.
func (s *solve) cutoff() float64 { return s.cost * (1 - tolerance/2) }

func (s *solve) newTree(ctx context.Context) *tree {
	const blocksPerChannel = 16 // coarse, as every node cuts the grid
	n, blocks := len(s.items), blocksPerChannel*s.channels
	t := &tree{solve: s, order: bySize(ctx, s.items), placed: make(assignment, n), held: make([]load, s.channels)}
	gone, lastOfLength := make([]bool, n), map[int64]int32{}
	var left []load
	for _, r := range t.order[:min(len(t.order), mostBranchDepth)] {
		t.twin = append(t.twin, lastOfLength[s.items[r].length]-1)
		gone[r], lastOfLength[s.items[r].length] = true, r+1
		left = left[:0]
		for r, item := range s.items {
			if !gone[r] {
				left = append(left, item)
			}
		}
		t.grids = append(t.grids, newGrid(ctx, left, blocks))
	}
	points := n + blocks + 1
	for k := range 2 {
		t.shared[k], t.own[k] = make([]float64, points), make([]float64, points)
	}
	t.start, t.latest = make([]int32, points), make([]int32, points)
	return t
}

// expand returns the children of a node that may lead to a better plan, and
// offers those that are plans.
func (t *tree) expand(parent *node) (children []*node) {
	clear(t.held)
	for n := parent; n.parent != nil; n = n.parent {
		r := t.order[n.depth-1]
		t.placed[r], t.held[n.channel] = n.channel, t.held[n.channel].plus(t.items[r])
	}
	r, g, twin := t.order[parent.depth], t.grids[parent.depth], t.twin[parent.depth]
	var before row
	for channel := range t.held {
		if twin < 0 || int32(channel) >= t.placed[twin] {
			last := t.addChannel(g.line, before, channel, t.held[channel].plus(t.items[r]), t.own[channel%2])
			for k := channel + 1; k < t.channels; k++ {
				last = t.addChannel(g.line, last, k, t.held[k], t.own[k%2])
			}
			switch bound := max(last.cost[g.line.steps()]-g.slack*float64(t.channels-1), parent.bound); {
			case bound >= t.cutoff():
			case int(parent.depth) == len(t.order)-1:
				t.placed[r] = int32(channel)
				t.offer(BranchAndBound, slices.Clone(t.placed))
			default:
				children = append(children, &node{parent: parent, bound: bound, depth: parent.depth + 1, channel: int32(channel)})
			}
		}
		if channel < t.channels-1 {
			before = t.addChannel(g.line, before, channel, t.held[channel], t.shared[channel%2])
		}
	}
	return children
}

// row is the best cost of the first few channels, by the point that their runs reach.
type row struct {
	// cost is valid from first on, and at the last point.
	cost  []float64
	first int
	// period is the longest that these channels hold. No later one may end shorter.
	period int64
}

// addChannel extends a row by a channel, whose run must make its period no shorter
// than the earlier ones. A border on the grid may stand for any in the blocks on
// either side, so runs get the benefit of those.
func (t *tree) addChannel(l line, before row, channel int, held load, cost []float64) row {
	n := l.steps()
	after := row{cost: cost, first: before.first, period: max(before.period, held.length)}
	if channel == 0 {
		for j := range l {
			cost[j] = held.plus(l.run(0, j)).cost()
		}
		return after
	}
	cost[n] = math.Inf(1)
	if channel == t.channels-1 {
		after.first = max(after.first, n)
	}
	for i, j := before.first-1, after.first; j <= n; j++ {
		limit := l[n].length - (after.period - held.length)
		if j < n {
			limit -= l[n].length - (l[j+1].length - 1)
		}
		for i < j && (i < 0 && limit >= 0 || i >= 0 && l[i].length < limit) {
			i++
		}
		t.latest[j] = int32(i)
		if i < before.first {
			after.first = j + 1
		}
	}
	y := layer{line: l, held: held, before: before.cost, after: cost, start: t.start, latest: t.latest}
	y.fill(after.first, n, before.first, n)
	t.work += (n + 2 - before.first) * bits.Len(uint(n+2-after.first))
	return after
}
