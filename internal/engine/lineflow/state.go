package lineflow

// These affect only speed, which changes little within a factor of two.
const (
	// leastStride, in nodes, spreads the fixed cost of a window.
	leastStride = 512
	// Excess may at first move one part in marginShare of a stride left of where it
	// arose, which is usually enough to enclose a cut.
	marginShare = 4
	// A window that had to reach more than farStrides back is followed by one strideGrowth
	// times as long.
	farStrides   = 3
	strideGrowth = 4
	// detourFrom is the distance between chosen points, in nodes, above which
	// travel arcs count as long.
	detourFrom = 64
)

// tuning suits push–relabel to a kind of graph. It affects only speed.
type tuning struct {
	// reaches is the stride, in reaches of an arc.
	reaches int64
	// inPlace leaves a deficit where the starting flow is at fault. Otherwise it
	// moves on to the next chosen point, where it merges with others.
	inPlace bool
}

var (
	// On evenly spaced points a change is felt only a few arcs away.
	evenTuning = tuning{reaches: 8}
	// On sifted points each fault is one new point, and the limits are mostly tight,
	// so a change is felt further away. Longer windows save no work, and outgrow the cache.
	siftedTuning = tuning{reaches: 16, inPlace: true}
)

// state is potentials and a flow that complements them on the nodes up to high.
// Arcs that reach beyond high keep their flow, which acts as a price on X.
type state struct {
	*bellmanFord
	tuning
	monitor *monitor
	nodes   []node
	// cells[1:] are the nodes that have weight, from left to right.
	cells []cell
	// expiry is nil unless there are dropouts.
	expiry *expiry
	// flow is on the limit arcs.
	flow []int64
	// guide is what X should resemble beyond high.
	guide []int32
	// low and high are the ends of the window in which excess may move.
	low, high int32
	// touched is the leftmost node whose excess extendWindow has changed.
	touched int32

	height []int32
	// detour is the length of a travel arc when heights are measured; other arcs
	// have length 1. On a fine line each travel arc carries little, and excess
	// that is sent over them too readily scatters.
	detour int32
	// visits, active and later are queues, kept for their storage.
	visits, active []int32
	later          []label
}

type node struct {
	// excess is inflow less outflow.
	excess int64
	// back is the net flow on the step arcs from the next node to this one.
	back int64
	// gap is the distance between the points on either side.
	gap int64
	// edge, a cell or 0, and part are the node's Fill.
	edge int32
	// before counts the cells left of the node.
	before int32
	part   int64
	// next and previous link the nodes that have the same edge; 0 ends the list.
	next, previous int32
}

type cell struct {
	weight int64
	// sum is the weight of the cells up to this one.
	sum int64
	// pending is a difference array of the gaps whose full arcs are not yet
	// counted in the cells' excess.
	pending int64
	node    int32
	// users heads the list of nodes whose edge this is.
	users int32
	// The arcs from nodes up to intact have the capacity weight × gap, and those from
	// beyond reach have none.
	intact, reach int32
}

// newState returns a state that has a pseudoflow's flow, and its potentials as the guide.
// It takes over the pseudoflow's flows.
func newState(g *graph, d *pseudoflow, tune tuning, c *monitor) *state {
	s := &state{
		bellmanFord: newBellmanFord(g), tuning: tune, monitor: c, guide: d.x, detour: 1,
		nodes:  make([]node, g.last+1),
		height: make([]int32, g.last+1),
		flow:   d.flows,
	}
	weighted := 0
	for _, w := range g.Weight {
		if w > 0 {
			weighted++
		}
	}
	s.cells = make([]cell, 1, weighted+2)
	var sum int64
	for k, w := range g.Weight {
		if w > 0 {
			sum += w
			s.cells = append(s.cells, cell{weight: w, sum: sum, node: int32(k), intact: g.last, reach: g.last - 1})
		}
		next := &s.nodes[k+1]
		next.before = int32(len(s.cells) - 1)
		next.edge = next.before
		if k+1 < len(g.At) {
			next.gap = g.At[k+1] - g.At[k]
		}
	}
	s.cells = append(s.cells, cell{node: g.last + 1})
	s.nodes[0].excess -= g.Price
	s.nodes[g.last].excess += g.Price
	for i, flow := range d.flows {
		s.nodes[g.Arcs[i].From].excess -= flow
		s.nodes[g.Arcs[i].To].excess += flow
	}
	if len(g.Dropouts) > 0 {
		s.expiry = newExpiry(s)
	}
	for v := int32(1); v <= g.last && !c.stopped; v++ {
		if v < g.last && d.fills != nil {
			s.setFill(v, s.nodes[d.fills[v].Edge+1].before, d.fills[v].Part)
		} else if s.expiry != nil {
			s.setFill(v, s.nodes[v].before, 0)
		}
	}
	s.flush(g.last)
	return s
}

// setFlow changes the flow on a limit arc.
func (s *state) setFlow(arc int32, flow int64) {
	a, more := s.Arcs[arc], flow-s.flow[arc]
	s.flow[arc] = flow
	s.nodes[a.From].excess -= more
	s.nodes[a.To].excess += more
	s.touched = min(s.touched, a.From, a.To)
}

// capacity returns that of the travel arc from node v to cell j.
func (s *state) capacity(v, j int32) int64 {
	if c := &s.cells[j]; v <= c.intact {
		return c.weight * s.nodes[v].gap
	}
	return s.diminishedCapacity(v, j)
}

// setFill changes the fill of a node that is in no list, in constant time if there are
// no dropouts. The excess of the cells is complete only after flush.
func (s *state) setFill(v, edge int32, part int64) {
	n := &s.nodes[v]
	if s.expiry != nil {
		live := s.liveEdge(v, edge)
		if live != edge || s.cells[edge].reach < v || part >= s.capacity(v, edge) {
			edge, part = live, 0
		}
		s.correctFill(v, edge)
	}
	from, to := &s.cells[n.edge], &s.cells[edge]
	n.excess -= n.gap*(from.sum-to.sum) + part - n.part
	s.nodes[from.node].excess -= n.part
	s.nodes[to.node].excess += part
	s.cells[edge+1].pending += n.gap
	s.cells[n.edge+1].pending -= n.gap
	s.touched = min(s.touched, s.cells[max(1, min(edge, n.edge))].node)
	n.edge, n.part = edge, part
}

// flush completes setFill for nodes up to high.
func (s *state) flush(high int32) {
	var gaps int64
	for j := s.nodes[s.touched].before + 1; j <= s.nodes[high].before+1; j++ {
		c := &s.cells[j]
		gaps += c.pending
		c.pending = 0
		if gaps != 0 {
			s.nodes[c.node].excess += gaps * c.weight
		}
	}
}

func (s *state) enlist(v int32) {
	n := &s.nodes[v]
	c := &s.cells[n.edge]
	n.next, n.previous = c.users, 0
	s.nodes[c.users].previous = v
	c.users = v
}

func (s *state) delist(v int32) {
	n := &s.nodes[v]
	s.nodes[n.next].previous = n.previous
	if n.previous == 0 {
		s.cells[n.edge].users = n.next
	} else {
		s.nodes[n.previous].next = n.next
	}
}

// solveByWindows solves the whole line, a stride at a time. Under regular demand a change is
// felt all along the line, and each window solves it anew. The strides then grow
// geometrically, so that this does not take quadratic time.
func (s *state) solveByWindows() {
	usual := s.stride()
	stride := usual
	if spacing := s.spacing(); spacing > detourFrom {
		s.detour = min(spacing/2, maxHeight/s.last)
	}
	for s.high < s.last && !s.monitor.stopped {
		high := s.high + stride
		if high+stride/2 > s.last {
			high = s.last
		}
		s.extendWindow(high)
		if !s.monitor.stopped {
			s.low = max(0, s.touched-stride/marginShare)
			s.pushRelabel()
		}
		length := int64(s.high - s.low)
		if length-int64(stride) > farStrides*int64(usual) {
			stride = int32(min(strideGrowth*length, int64(s.last)))
		} else {
			stride = usual
		}
	}
}

// spacing returns the mean number of nodes between the guide's chosen points.
func (s *state) spacing() int32 { return s.last / max(1, s.guide[s.last]-s.guide[0]) }

// stride returns a number of nodes that is large beside the reach of an arc.
func (s *state) stride() int32 {
	reach := int64(s.spacing())
	var spans, arcs int64
	for i, a := range s.Arcs {
		if a.To > a.From && i != s.total {
			spans, arcs = spans+int64(a.To-a.From), arcs+1
		}
	}
	reach = max(reach, spans/max(1, arcs))
	return int32(min(max(leastStride, s.reaches*reach), int64(s.last)))
}

// extendWindow extends the window to a new last node, and restores complementary
// slackness at the price of excess. The graph has no negative cycle.
func (s *state) extendWindow(high int32) {
	old := s.high
	s.lowest = old + 1
	offset := s.x[old] - s.guide[old]
	for v := old + 1; v <= high; v++ {
		s.add(v, s.guide[v]+offset, s.monitor)
		if s.monitor.stopped {
			return
		}
	}
	s.high, s.touched = high, max(0, s.lowest-1)
	s.restoreSlackness(max(1, s.lowest), old)
	s.flush(high)
	s.balanceSteps()
	s.monitor.spend(int(high - s.touched))
}

// restoreSlackness adjusts the flow on the limit and travel arcs whose right end is
// at or after from. Nodes up to listed are in their cells' lists already.
func (s *state) restoreSlackness(from, listed int32) {
	x := s.x
	// Arcs to nodes from level on must be full, and those left of below empty.
	level := from - 1
	for level > 0 && x[level-1] == x[level] {
		level--
	}
	below := max(0, level-1)
	for below > 0 && x[below-1] == x[below] {
		below--
	}
	for v := from; v <= s.high && !s.monitor.stopped; v++ {
		if x[v] > x[v-1] {
			below, level = level, v
		}
		for _, l := range s.linksOf(v) {
			if l.other < v && x[l.other]-x[v] != l.rise && s.flow[l.arc] > 0 {
				s.setFlow(l.arc, 0)
			}
		}
		n := &s.nodes[v]
		if n.gap == 0 && s.expiry == nil {
			continue
		}
		if v <= listed {
			s.delist(v)
		}
		if full, empty := s.nodes[level].before, s.nodes[below].before; n.edge > full {
			s.setFill(v, full, 0)
		} else if n.edge < empty || n.edge == empty && n.part > 0 {
			s.setFill(v, empty, 0)
		}
		s.enlist(v)
	}
}

// balanceSteps clears as much excess as the step arcs can carry to the right.
// The step out of the window takes what is left, so the window sums to zero.
func (s *state) balanceSteps() {
	var stranded int64
	for v := s.touched; v <= min(s.high, s.last-1); v++ {
		n := &s.nodes[v]
		back := n.back - n.excess
		if s.inPlace || v == s.high {
			back -= stranded
		}
		switch {
		case v == s.high || s.Forced[v]:
		case s.x[v+1] == s.x[v]:
			back = max(back, 0)
		default:
			back = min(back, 0)
		}
		n.excess += back - n.back
		s.nodes[v+1].excess -= back - n.back
		n.back = back
		stranded += n.excess
	}
}

// counts returns X so far, continued as the guide suggests.
func (s *state) counts() []int32 {
	for v := s.high + 1; v <= s.last; v++ {
		s.x[v] = s.x[v-1] + s.guide[v] - s.guide[v-1]
	}
	return s.x
}

// fills returns the flow on the travel arcs, in the given storage if that is not nil.
func (s *state) fills(fills []Fill) []Fill {
	if fills == nil {
		fills = make([]Fill, s.last+1)
	}
	for v := range fills {
		fills[v] = Fill{Edge: -1}
		if n := &s.nodes[v]; n.edge > 0 {
			fills[v] = Fill{Edge: s.cells[n.edge].node, Part: n.part}
		}
	}
	return fills
}
