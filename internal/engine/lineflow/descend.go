package lineflow

const (
	// thinFrom is the distance between chosen points, in nodes, above which a
	// graph is thinned.
	thinFrom = 12
	// thinning is how many evenly spaced points become one, unless sifting follows.
	thinning = 3
)

// descend solves a graph, given potentials that keep its limits. If many points
// lie between the chosen ones, it starts from the solution of a thinned graph, and
// if very many do, it sifts them. When the clock ends, the draft may be nil.
func descend(g *graph, safe []int32, c *clock) *draft {
	streams := safe[g.last] - safe[0]
	if g.last > 32 && g.last > thinFrom*streams && !c.spend(int(g.last)) {
		factor, apart := int32(thinning), g.last/max(1, streams)
		if apart > siftFrom {
			factor = apart / siftStart
		}
		t := thin(g, int64(factor))
		if d := t.solve(c); d != nil {
			if c.ended || apart > siftFrom && sift(t, d, safe, c) || c.spend(int(g.last)) {
				return d
			}
			return improve(g, d, evenly, c)
		}
	}
	if c.ended {
		return nil
	}
	d := &draft{x: safe, flows: make([]int64, len(g.Arcs))}
	if _, surcharge := g.guess(); surcharge > 0 {
		d.flows[g.total] = surcharge
	}
	return improve(g, d, evenly, c)
}

// solve returns the thinned graph's solution as a draft of the full one; or nil
// if there is none, or the clock ends too soon.
func (t *thinned) solve(c *clock) *draft {
	if c.spend(int(t.full.last)) {
		return nil
	}
	guess, _ := t.guess()
	safe, _ := t.fit(guess, drop, c)
	if safe == nil {
		return nil
	}
	rough := descend(t.graph, safe, c)
	if rough == nil {
		return nil
	}
	d := newDraft(t.full)
	t.lift(rough, d)
	c.spend(int(t.full.last))
	return d
}

// improve returns an optimal draft, unless the clock ends. It starts from d, whose
// fills may be nil and which it uses up.
func improve(g *graph, d *draft, how tactics, c *clock) *draft {
	s := newState(g, d, how, c)
	s.roll()
	if c.ended {
		return &draft{x: s.counts(), flows: s.flow}
	}
	return &draft{x: s.x, flows: s.flow, fills: s.fills(d.fills)}
}
