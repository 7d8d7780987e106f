package lookahead

import "math"

// paths is the shortest-path problem of one title. Node n says that its last start was in slot
// n−1, so that the arrivals from n on are still to be served; node 0 is the present. Its arcs lead
// to the next start, in any slot from n on, or to the horizon.
type paths struct {
	*Title
	// arcs holds those of node n from first[n] on.
	arcs  []arc
	first []int
	// left is, by node, the weight that waits at the horizon, and rate what comes in a second then.
	left []float64
	rate float64
	// ends holds where a stream that starts in each slot ends.
	ends []position
	// charge is what a stream costs, by slot, and toGo the cost from each node on.
	charge, toGo []float64
}

// arc is the step from one start to the next.
type arc struct {
	// waiting is the cost of those who come in between, and chance the probability that any do.
	waiting, chance float32
}

// position is some time after the beginning of a slot, or of the horizon.
type position struct {
	slot int
	into float64
}

func newPaths(p *Problem, t *Title) *paths {
	slots := p.slots()
	g := &paths{
		Title: t, first: make([]int, slots+2), left: make([]float64, slots+1), ends: make([]position, slots),
		charge: make([]float64, slots+1), toGo: make([]float64, slots+2),
	}
	for n := range slots + 1 {
		g.first[n+1] = g.first[n] + slots + 1 - n
	}
	g.arcs = make([]arc, g.first[slots+1])
	nobody := make([]float64, slots+1)
	for n, a := range t.Arrivals {
		if a.Booked == 0 {
			nobody[n] = math.Exp(-a.Expected / p.Weight)
		}
	}
	for next := range slots + 1 {
		g.addArcsTo(p, next, nobody)
	}
	end := 0
	for slot := range slots {
		free := p.Times[slot] + t.Hold
		for end < slots && p.Times[end+1] <= free {
			end++
		}
		g.ends[slot] = position{end, free - p.Times[end]}
	}
	if last := t.Arrivals[slots]; last.Span > 0 {
		g.rate = last.Expected / last.Span
	}
	return g
}

// addArcsTo works out the arcs to a slot, or to the horizon. nobody is the probability, by time,
// that no viewer arrives.
func (g *paths) addArcsTo(p *Problem, next int, nobody []float64) {
	start, waiting, weight, empty := p.Times[next], 0.0, 0.0, 1.0
	if next < p.slots() && !g.Arrivals[next].Open {
		waiting = math.Inf(1)
	}
	for n := next; n >= 0; n-- {
		a := &g.Arrivals[n]
		served := min(start, a.Served)
		wait := served - p.Times[n]
		waiting += a.Booked*wait + a.Expected*p.expectedWait(wait, a.Span)
		if a.Booked > 0 && served > a.Deadline {
			waiting = math.Inf(1)
		}
		if start < a.Served && (a.Booked > 0 || wait < p.MaxWait || math.IsInf(p.DeclineCost, 1)) {
			weight += a.Booked + a.Expected
			empty *= nobody[n]
		}
		g.arcs[g.first[n]+next-n] = arc{float32(waiting), float32(1 - empty)}
		if next == p.slots() {
			g.left[n] = weight
		}
	}
}

func (g *paths) arcsOf(node int) []arc { return g.arcs[g.first[node]:g.first[node+1]] }

// weigh puts into costs that of each arc of a node, with all that follows, and returns the least.
func (g *paths) weigh(node int, costs []float64) (least float64) {
	arcs := g.arcsOf(node)
	last := len(arcs) - 1
	charge, toGo := g.charge[node:][:len(arcs)], g.toGo[node+1:][:len(arcs)]
	least = float64(arcs[last].waiting) + min(float64(arcs[last].chance)*charge[last], g.residue(g.left[node], charge[last]))
	costs[last] = least
	for i, a := range arcs[:last] {
		cost := float64(a.waiting) + float64(a.chance)*charge[i] + toGo[i]
		costs[i] = cost
		if cost < least {
			least = cost
		}
	}
	return least
}

// residue returns what it costs to leave some weight waiting at the horizon: its relative value
// in the steady state, in which a stream starts whenever a batch of √(2 × charge × rate) is there.
func (g *paths) residue(weight, charge float64) float64 {
	batch := math.Sqrt(2 * charge * g.rate)
	if weight >= batch {
		return charge
	}
	missing := 1 - weight/batch
	return charge * (1 - missing*missing)
}

// choices is scratch space for one title at a time.
type choices struct {
	costs, reach []float64
	// taken holds the arcs that each node may take. Those of node n are [from[n+1], from[n]).
	taken []choice
	from  []int
}

type choice struct {
	arc         int
	probability float64
}

// solve works out toGo, and adds to starts the expected number of streams in each slot, and to
// doubts its variance. An arc that is dearer than the best by less than softness has some probability.
func (g *paths) solve(softness float64, c *choices, starts, doubts []float64) {
	nodes := len(g.left)
	c.taken, c.from[nodes] = c.taken[:0], 0
	for node := nodes - 1; node >= 0; node-- {
		costs := c.costs[:nodes-node]
		limit := g.weigh(node, costs) + softness
		var total, mean float64
		for i, cost := range costs {
			if cost < limit {
				w := (limit - cost) * (limit - cost)
				total, mean = total+w, mean+w*cost
				c.taken = append(c.taken, choice{i, w})
			}
		}
		c.from[node] = len(c.taken)
		g.toGo[node] = limit - softness
		if total > 0 {
			g.toGo[node] = mean / total
		}
		for i := c.from[node+1]; i < len(c.taken); i++ {
			c.taken[i].probability /= total
		}
	}
	clear(c.reach)
	c.reach[0] = 1
	for node := range nodes {
		arcs := g.arcsOf(node)
		for _, taken := range c.taken[c.from[node+1]:c.from[node]] {
			slot, flow, chance := node+taken.arc, c.reach[node]*taken.probability, float64(arcs[taken.arc].chance)
			c.reach[slot+1] += flow
			starts[slot] += flow * chance
			doubts[slot] += flow * chance * (1 - chance)
		}
	}
}
