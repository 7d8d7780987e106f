package lineflow

import "github.com/schedd/schedd/internal/engine/pacing"

// monitor decides when a search stops. It counts work on a meter, and asks a watcher
// between rounds.
type monitor struct {
	meter   *pacing.Meter
	stopped bool

	// watch, if set, hears of the pseudoflows of watched; bound is the best it has heard.
	watch   Watcher
	watched *graph
	bound   int64
	// satisfied says that it was the watcher who stopped the search.
	satisfied bool
}

// spend records work, in nodes visited.
func (c *monitor) spend(work int) {
	goOn := c.meter.Spend(int64(work))
	c.stopped = c.stopped || !goOn
}

// review shows the watcher a pseudoflow whose potentials keep the limits.
func (c *monitor) review(g *graph, d *pseudoflow) {
	if c.watch != nil && g == c.watched && !c.stopped {
		c.bound = max(c.bound, g.lagrangianBound(d.flows))
		c.satisfied = c.watch(g.cost(d.x), c.bound)
		c.stopped = c.satisfied
	}
}
