package lineflow

import "github.com/schedd/schedd/internal/engine/pacing"

// clock decides when a search stops. It counts work on a meter,
// and asks a watcher between rounds.
type clock struct {
	meter *pacing.Meter
	ended bool

	// watch, if set, hears of the drafts of watched; bound is the best it has heard.
	watch   Watcher
	watched *graph
	bound   int64
	// satisfied says that it was the watcher who ended the clock.
	satisfied bool
}

// spend records work, in nodes visited, and reports whether to stop.
func (c *clock) spend(work int) bool {
	if !c.meter.Spend(int64(work)) {
		c.ended = true
	}
	return c.ended
}

// review shows the watcher a draft that keeps the limits, and reports whether to
// stop. The clock must not have ended.
func (c *clock) review(g *graph, d *draft) bool {
	if c.watch != nil && g == c.watched {
		c.bound = max(c.bound, g.lagrangianBound(d.flows))
		c.satisfied = c.watch(g.cost(d.x), c.bound)
		c.ended = c.satisfied
	}
	return c.ended
}
