package lineflow

import "slices"

const (
	// siftFrom is the distance between chosen points, in nodes, above which travel arcs
	// are too narrow for push–relabel. siftStart is a distance at which it is quick.
	siftFrom  = 80
	siftStart = 16
	// Points may leave the workingSet in the first sheddingRounds only, so that it ends.
	sheddingRounds = 4
	// Sifting gives up after siftRounds, or if it keeps over one point in siftShare:
	// the full graph is then the cheaper one to solve.
	siftRounds = 64
	siftShare  = 3
	// Whole stretches join the workingSet if it grows by at most one part in wholeShare.
	wholeShare = 4
)

// workingSet solves a graph on the few points that matter, by column generation.
//
// A flow puts a price on each point: Price, plus the flow on the limit arcs that
// pass over it to the right, less the flow on the limit and travel arcs that pass
// to the left. An optimal flow on the kept points, lifted to the full graph, is
// optimal there too if it gives no other point a negative price. On a fine line the
// price wanders like the weights do, and only its local minima ever reach zero.
type workingSet struct {
	*graph
	kept []bool
	// feasible keeps the limits. Its points stay, so the kept ones always have a solution.
	feasible []int32
	// prices is by point, and fullGaps is storage for computing it.
	prices, fullGaps []int64
}

// sift improves d, which was lifted from t, and reports whether it has become
// optimal. It uses t up. A round takes linear time plus a solve on the kept points,
// and leaves d with potentials that keep the limits and cost no more than before.
func sift(t *coarseGraph, d *pseudoflow, feasible []int32, c *monitor) (optimal bool) {
	g := t.full
	s := workingSet{graph: g, feasible: feasible, kept: make([]bool, g.last), prices: make([]int64, g.last), fullGaps: make([]int64, g.last)}
	for k := range s.kept {
		s.kept[k] = t.node[k+1] > t.node[k]
	}
	for round := range siftRounds {
		c.spend(int(g.last))
		if c.stopped {
			return false
		}
		s.price(d)
		added, shortfall := s.keepCheapest()
		if round > 0 {
			if added == 0 {
				return true
			}
			c.review(g, d)
			if round <= sheddingRounds {
				s.shed(shortfall)
			}
		}
		s.keepChosen(d.x)
		fits := t.restrict(s.kept)
		c.spend(int(g.last))
		if !fits || c.stopped {
			return false
		}
		coarse := reoptimize(t.graph, t.project(d), siftedTuning, c)
		if c.stopped {
			return false
		}
		t.lift(coarse, d)
	}
	return false
}

// price sets the prices from a pseudoflow's flow. It first collects the difference of each from
// the one before, and then sums them. Full travel arcs are too many to visit, so fullGaps collects,
// also as differences, the gaps of the nodes that have a full arc to each point.
func (s *workingSet) price(d *pseudoflow) {
	prices, fullGaps, before := s.prices, s.fullGaps, s.weightBefore
	clear(prices)
	clear(fullGaps)
	for i, flow := range d.flows {
		if a := s.Arcs[i]; flow > 0 {
			if a.From < s.last {
				prices[a.From] += flow
			}
			if a.To < s.last {
				prices[a.To] -= flow
			}
		}
	}
	for v := int32(1); v < s.last; v++ {
		f, gap := d.fills[v], s.gap(v)
		prices[v] += (before[v]-before[f.Edge+1])*gap + f.Part
		prices[max(f.Edge, 0)] -= f.Part
		fullGaps[f.Edge+1] += gap
		fullGaps[v] -= gap
	}
	price, gaps := s.Price, int64(0)
	for k, weight := range s.Weight {
		gaps += fullGaps[k]
		price += prices[k] - gaps*weight
		prices[k] = price
	}
}

// keepCheapest adds the cheapest point between each two kept ones, if its price is
// negative. It returns their number and the mean size of their prices.
//
// If those stretches are short in all, it adds them whole. Where prices lie level at zero,
// rounding makes a neighbour of each new point negative in turn, and each would take a round.
func (s *workingSet) keepCheapest() (added int, shortfall float64) {
	var stretches [][]bool
	var from, cheapest, kept, inStretches int
	var lowest int64
	for k, price := range s.prices {
		if !s.kept[k] {
			if price < lowest {
				cheapest, lowest = k, price
			}
			continue
		}
		if lowest < 0 {
			s.kept[cheapest] = true
			stretches, inStretches = append(stretches, s.kept[from:k]), inStretches+k-from
			shortfall, lowest = shortfall-float64(lowest), 0
		}
		from, kept = k+1, kept+1
	}
	if inStretches <= kept/wholeShare {
		for _, stretch := range stretches {
			for k := range stretch {
				stretch[k] = true
			}
		}
	}
	return len(stretches), shortfall / float64(max(len(stretches), 1))
}

// shed drops the points whose price is above a margin.
func (s *workingSet) shed(margin float64) {
	for k, price := range s.prices[:s.last-1] {
		s.kept[k] = s.kept[k] && float64(price) <= margin
	}
}

// keepChosen adds the feasible points, which include the forced ones, and those that x
// chooses. Their neighbours come too, since points a period apart move only together.
func (s *workingSet) keepChosen(x []int32) {
	for k := range s.last {
		if x[k+1] > x[k] {
			s.kept[max(k-1, 0)], s.kept[k], s.kept[min(k+1, s.last-1)] = true, true, true
		} else if s.feasible[k+1] > s.feasible[k] {
			s.kept[k] = true
		}
	}
}

// restrict makes t the full graph on the kept points, unless they are too many. It
// keeps even the limits that others imply, so that a flow survives projection.
func (t *coarseGraph) restrict(kept []bool) bool {
	g := t.full
	for k, keep := range kept {
		t.node[k+1] = t.node[k]
		if keep {
			t.node[k+1]++
		}
	}
	if t.node[g.last] > g.last/siftShare {
		return false
	}
	net := t.keptPoints()
	net.Arcs = slices.Grow(t.Arcs[:0], min(len(g.Arcs), 2*len(net.At)))
	var previous Arc
	for i, a := range g.Arcs {
		b := Arc{From: t.node[a.From], To: t.node[a.To], Cost: a.Cost}
		if b.From == b.To {
			t.arc[i] = -1
			continue
		}
		if b != previous {
			net.Arcs, previous = append(net.Arcs, b), b
		}
		t.arc[i] = int32(len(net.Arcs) - 1)
	}
	t.graph = newGraph(net)
	return true
}
