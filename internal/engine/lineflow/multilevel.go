package lineflow

const (
	// A graph is coarsened if more than coarsenFrom nodes lie between its chosen points,
	// as paths are then long, and it has more than smallGraph in all.
	coarsenFrom = 12
	smallGraph  = 32
	// coarsening is how many evenly spaced points become one, unless sifting follows.
	// With more, the coarse solution is too poor a start.
	coarsening = 3
)

// solveCoarseToFine solves a graph, given potentials that keep its limits. If many points
// lie between the chosen ones, it starts from the solution of a coarse graph, and if very
// many do, it sifts them. When the search stops, the result may be nil.
func solveCoarseToFine(g *graph, feasible []int32, c *monitor) *pseudoflow {
	chosen := feasible[g.last] - feasible[0]
	if g.last > smallGraph && g.last > coarsenFrom*chosen {
		factor, spacing := int32(coarsening), g.last/max(1, chosen)
		// Sifting prices points by lifting a flow, which is exact only without dropouts.
		sifting := spacing > siftFrom && len(g.Dropouts) == 0
		if sifting {
			factor = spacing / siftStart
		}
		t := coarsen(g, int64(factor))
		d, optimal := t.solve(c), false
		if d != nil && sifting {
			optimal = sift(t, d, feasible, c)
		}
		if optimal || c.stopped {
			return d
		}
		if d != nil {
			return reoptimize(g, d, evenTuning, c)
		}
	}
	d := &pseudoflow{x: feasible, flows: make([]int64, len(g.Arcs))}
	if _, surcharge := g.greedy(); surcharge > 0 {
		d.flows[g.total] = surcharge
	}
	return reoptimize(g, d, evenTuning, c)
}

// solve returns the coarse graph's solution as a pseudoflow of the full one; or nil
// if there is none, or the search stops too soon.
func (t *coarseGraph) solve(c *monitor) *pseudoflow {
	c.spend(int(t.full.last))
	if c.stopped {
		return nil
	}
	guess, _ := t.greedy()
	feasible, _ := t.fit(guess, drop, c)
	if feasible == nil {
		return nil
	}
	coarse := solveCoarseToFine(t.graph, feasible, c)
	if coarse == nil {
		return nil
	}
	d := newPseudoflow(t.full)
	t.lift(coarse, d)
	c.spend(int(t.full.last))
	return d
}

// reoptimize returns an optimal pseudoflow, unless the search stops. It starts from d, whose
// fills may be nil and which it uses up.
func reoptimize(g *graph, d *pseudoflow, tune tuning, c *monitor) *pseudoflow {
	s := newState(g, d, tune, c)
	s.solveByWindows()
	if c.stopped {
		return &pseudoflow{x: s.counts(), flows: s.flow}
	}
	return &pseudoflow{x: s.x, flows: s.flow, fills: s.fills(d.fills)}
}
