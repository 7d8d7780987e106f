package timetable

import (
	"math"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/priced"
)

// pricing is the search for one model's prices, in rounds of growing length.
type pricing struct {
	*paths
	problem *Problem
	ascent  *priced.Ascent
	// binds says that the model's bounds hold for the part.
	binds  bool
	rounds int
	// done says that more rounds would not help.
	done bool
}

const (
	// patience is the priced.Market's.
	patience = 8
	// mostRounds ends a search for prices that keeps making small gains.
	mostRounds = 5
	// longTimeline is how many durations a timeline must last for cooling to pay.
	longTimeline = 48
)

// layOut returns the pricing of a timeline, or nil if some group cannot be served on it.
func (c *campaign) layOut(p *Problem, slots []slot, relaxed, binds bool) *pricing {
	m := newModel(p, slots, relaxed, c.Meter)
	if m == nil {
		c.infeasible = c.infeasible || binds && !c.Stopped()
		return nil
	}
	return &pricing{paths: newPaths(m, c.Meter, c.options), problem: p, binds: binds}
}

// layOutCoarse is layOut on a timeline whose plans are real, but may not be the best.
func (c *campaign) layOutCoarse(p *Problem, step int64) *pricing {
	return c.layOut(p.withFewDurations(func(d int64) int64 { return arith.NextMultiple(d, step) }), c.slotsAt(c.coarseStarts(step)), false, false)
}

// layOutRelaxed is layOut on a coarse timeline whose bounds are true.
func (c *campaign) layOutRelaxed(p *Problem, step int64) *pricing {
	return c.layOut(p.withFewDurations(func(d int64) int64 { return max(d-d%step, 1) }), c.relaxedSlots(step), true, true)
}

// restart starts a pricing from the prices of another, or from zero if that is nil.
func (c *campaign) restart(p, from *pricing) {
	var prices []int64
	if from != nil {
		prices = carryPrices(from.ascent.Prices(), from.model, p.model)
		p.rounds = 1
	}
	p.ascent = priced.NewAscent(p.market(), prices)
	c.raise(p, p.ascent.Bound())
}

// improve runs a round of pricing, and leaves the paths under the best prices.
func (c *campaign) improve(p *pricing) {
	steps := 30 * int(math.Pow(2.5, float64(p.rounds)))
	p.rounds++
	goesOn := func() bool {
		c.raise(p, p.ascent.Bound())
		return !p.hopeless() && c.goesOn()
	}
	long := float64(len(p.slots)) > longTimeline*p.meanCover
	if long && p.rounds > 1 {
		round := float64(p.rounds - 2)
		p.ascent.Cool(1.8*math.Pow(0.6, round)*p.typicalStep, 0.04*math.Pow(0.4, round)*p.typicalStep, steps, goesOn)
		steps /= 2
	}
	for ; steps > 0 && !p.ascent.Settled() && goesOn(); steps-- {
		p.ascent.Step(c.target(p))
	}
	p.done = !goesOn() || p.rounds == mostRounds || p.ascent.Settled() && !long
	if c.goesOn() {
		p.solve(p.ascent.Prices())
	}
}

// hopeless reports whether the prices prove that the model has no plan.
func (p *pricing) hopeless() bool { return arith.CeilDiv(p.ascent.Bound(), p.unit) >= p.ceiling }

// target is the cost of the best plan, within reason: there may be none, or it may
// be poor, or of another timeline.
func (c *campaign) target(p *pricing) int64 {
	bound := p.ascent.Bound()
	lead := max(bound/2, p.typicalCost)
	if c.found && c.lattice > 0 {
		lead = max(min(c.cost-p.offset, p.ceiling)*p.unit-bound, bound/50)
	}
	return bound + lead/16*int64(14+c.random.Uint64()%5) + 1
}

// raise takes a bound of a pricing's model, in its units.
func (c *campaign) raise(p *pricing, bound int64) {
	switch whole := arith.CeilDiv(bound, p.unit); {
	case !p.binds:
	case whole >= p.ceiling:
		c.infeasible = true
	case c.lattice > 0:
		c.bound = max(c.bound, arith.NextMultiple(whole+p.offset, c.lattice))
	}
}
