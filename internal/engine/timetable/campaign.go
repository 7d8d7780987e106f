package timetable

import (
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/priced"
)

const (
	// coarsest and finest are how many slots a mean duration has on the first and,
	// at most, on the last timeline.
	coarsest, finest = 16, 512
	// mostEchoes caps a timeline of echoes.
	mostEchoes = 1 << 14
	// mostPathSteps caps queues × slots on any timeline but the first.
	mostPathSteps = 1 << 22
	// mostAscentSteps ends a search for prices that keeps making small gains.
	mostAscentSteps = 2000
	// patience is the priced.Market's.
	patience = 8
)

// campaign is the search of one part, from its first plan to a proof or a stall.
type campaign struct {
	part
	meter
	// share is the part's share of the memory and of the work that may pass
	// without progress. Its owner sets it.
	share float64

	streams []Stream
	found   bool
	// cost is that of the streams. bound is proved, and a multiple of lattice.
	cost, bound, lattice int64
	infeasible           bool
	// tooLarge says that not even the coarsest timeline fits in memory.
	tooLarge bool

	// priced is the last model whose prices were optimised, and prices are those.
	priced *model
	prices []int64
	// progressAt is the work done when the gap last shrank by much, to progressGap.
	progressAt  int64
	progressGap float64
}

func (c *campaign) decided() bool { return c.infeasible || c.found && c.bound >= c.cost }

func (c *campaign) goesOn() bool { return !c.decided() && c.proceed() }

// run works through ever finer timelines. The last is exact if one fits; then a
// beam that never overflows closes the search. The others yield plans, and their
// relaxed twins yield bounds.
func (c *campaign) run() {
	var step int64
	step, c.lattice = c.lattices()
	c.progressGap = math.Inf(1)
	steps, exact := c.timelines(step)
	c.tooLarge = len(steps) == 0 && exact == nil
	for i, step := range steps {
		last := exact == nil && i+1 == len(steps)
		plans := c.prepare(c.slotsAt(c.coarseStarts(step)), false)
		if c.goesOn() {
			c.relax(c.relaxedSlots(step))
		}
		if plans != nil {
			c.widen(plans, false, last)
		}
		if !c.goesOn() {
			return
		}
	}
	if exact != nil {
		if plans := c.prepare(c.slotsAt(exact()), true); plans != nil {
			c.widen(plans, true, true)
		}
	}
}

// timelines returns the steps of the coarse timelines, and the starts of the exact
// one, or nil if that is too large.
func (c *campaign) timelines(step int64) (steps []int64, exact func() []int64) {
	var mean float64
	for _, q := range c.Queues {
		mean += float64(OnGrid(q.Duration, c.Grid)/step) / float64(len(c.Queues))
	}
	const slotBytes = 128
	room := c.room() / int64(slotBytes+4*len(c.durations()))
	affordable := func(slots int64) bool { return slots <= min(room, mostPathSteps/int64(len(c.Queues))) }

	size := c.ticks(step)
	if mean <= 2*coarsest && size <= room || mean <= finest && affordable(size) {
		exact = func() []int64 { return c.evenStarts(step) }
	}
	if mean > 2*coarsest {
		if echoes := c.echoStarts(int(min(mostEchoes, size/2))); echoes != nil && affordable(int64(len(echoes))) {
			size, exact = int64(len(echoes)), func() []int64 { return echoes }
		}
	}
	for perDuration := float64(coarsest); perDuration <= finest && mean > 2*perDuration; perDuration *= 4 {
		coarse := step * int64(mean/perDuration)
		slots := c.ticks(coarse)
		if exact != nil && 2*slots > size || slots+int64(c.groups()) > room || len(steps) > 0 && !affordable(slots) {
			break
		}
		steps = append(steps, coarse)
	}
	return steps, exact
}

// room returns the bytes that a model may take, and as many again a beam.
func (c *campaign) room() int64 { return max(int64(c.share*engine.MemoryBudget/4), 64<<10) }

// prepare finds first plans on a timeline, and good prices for it. It returns the
// paths under those prices, or nil if there is nothing more to find there.
func (c *campaign) prepare(slots []slot, exact bool) *paths {
	guide := &c.Problem
	if c.lattice == 0 {
		// With nothing to pay, prices would tell a beam nothing.
		if c.refute(slots, false, exact) || !c.goesOn() {
			return nil
		}
		guide = c.withWeight(1)
	}
	p := c.layOut(guide, slots, false)
	if p == nil {
		c.infeasible = exact
		return nil
	}
	ascent := c.startAscent(p)
	c.sweep(p, 1, exact)
	if !c.found && c.lattice > 0 && c.goesOn() && c.refute(slots, false, exact) {
		return nil
	}
	for steps := 30; c.goesOn(); steps *= 3 {
		more := c.ascend(ascent, p, steps, exact) && steps < mostAscentSteps/2
		p.solve(ascent.Prices())
		c.sweep(p, 2, exact)
		if !more {
			c.priced, c.prices = p.model, ascent.Prices()
			return p
		}
	}
	return nil
}

// relax raises the bound by pricing a relaxed timeline.
func (c *campaign) relax(slots []slot) {
	if !c.found && c.refute(slots, true, true) || c.lattice == 0 {
		return
	}
	if p := c.layOut(&c.Problem, slots, true); p != nil {
		c.ascend(c.startAscent(p), p, mostAscentSteps, true)
	}
}

// refute leaves out all costs, and reports whether prices then prove that a
// timeline has no plan. If it binds, neither has the part. Unless it is relaxed,
// serving the earliest deadline first is tried for a plan.
func (c *campaign) refute(slots []slot, relaxed, binds bool) (refuted bool) {
	p := c.layOut(c.withWeight(0), slots, relaxed)
	if refuted = p == nil; !refuted {
		ascent := priced.NewAscent(p.market(), nil)
		if !relaxed {
			c.follow(newBeam(p, 1, Never, c.room()))
		}
		for !c.found && !ascent.Settled() && ascent.Bound() <= 0 && c.proceed() {
			ascent.Step(min(1<<30, p.maxPrice>>4))
		}
		refuted = ascent.Bound() > 0
	}
	c.infeasible = refuted && binds
	return refuted
}

// withWeight returns the part with one weight for every group, and free streams.
func (c *campaign) withWeight(weight int64) *Problem {
	p := c.Problem
	if float64(c.groups())*float64(c.horizon()) > 1<<60 {
		weight = 0
	}
	p.StreamCost, p.Queues = 0, slices.Clone(p.Queues)
	for i := range p.Queues {
		groups := slices.Clone(p.Queues[i].Groups)
		for g := range groups {
			groups[g].Weight = weight
		}
		p.Queues[i].Groups = groups
	}
	return &p
}

// horizon returns the longest that a group can wait.
func (p *part) horizon() int64 {
	last := p.lastStart()
	for _, q := range p.Queues {
		if q.Pin != Never {
			last = max(last, q.Pin)
		}
	}
	return last - p.spans[0].from
}

func (c *campaign) layOut(p *Problem, slots []slot, relaxed bool) *paths {
	c.work += 500 + 50*int64(p.groups()) + 10*int64(len(slots))
	if m := newModel(p, slots, relaxed); m != nil {
		return newPaths(m, &c.meter)
	}
	return nil
}

func (c *campaign) startAscent(p *paths) *priced.Ascent {
	if c.priced == nil {
		return priced.NewAscent(p.market(), nil)
	}
	return priced.NewAscent(p.market(), carryPrices(c.prices, c.priced, p.model))
}

// ascend takes some steps towards the best prices, and reports whether more would
// help. If the model binds, so do its bounds.
func (c *campaign) ascend(ascent *priced.Ascent, p *paths, steps int, binds bool) bool {
	for ; ; steps-- {
		bound := ascent.Bound()
		if binds {
			c.raise(p, bound)
		}
		more := !ascent.Settled() && priced.RoundUp(bound, p.unit) < p.ceiling
		if !more || steps == 0 || !c.goesOn() {
			return more
		}
		// The best plan sets the target, unless there is none or it is of another timeline.
		lead := max(bound/2, p.typicalCost)
		if c.found && c.lattice > 0 {
			lead = max(min(c.cost-p.offset, p.ceiling)*p.unit-bound, bound/50)
		}
		ascent.Step(bound + lead)
	}
}

// raise takes a bound in the units of a model that binds.
func (c *campaign) raise(p *paths, bound int64) {
	whole := priced.RoundUp(bound, p.unit)
	if whole >= p.ceiling {
		c.infeasible = true
	} else if c.lattice > 0 {
		c.bound = max(c.bound, OnGrid(whole+p.offset, c.lattice))
	}
}

// sweep runs one beam. It reports whether a wider one could do better.
func (c *campaign) sweep(p *paths, width int, exact bool) (widen bool) {
	if !c.goesOn() {
		return false
	}
	below := int64(Never)
	if c.found {
		below = c.cost - c.lattice + 1 - p.offset
	}
	b := newBeam(p, width, below, c.room())
	bound := c.follow(b)
	if exact && !c.stopped {
		c.raise(p, bound)
	}
	return b.dropped < bound+1 && b.width == width
}

// follow runs a beam to its end, adopts its plan if that is better, and returns its bound.
func (c *campaign) follow(b *beam) int64 {
	streams, found, bound := b.run()
	if found {
		if cost := c.costOf(streams); !c.found || cost < c.cost {
			c.streams, c.found, c.cost = streams, true, cost
		}
	}
	return bound
}

// widen runs ever wider beams: a few, or on the last timeline until the search stalls.
func (c *campaign) widen(p *paths, exact, last bool) {
	const passingWidth = 32
	for width := 8; last || width <= passingWidth; width *= 3 {
		if !c.sweep(p, width, exact) || last && c.stalled() && width > passingWidth {
			return
		}
	}
}

// stalled reports whether the gap has long failed to shrink by a tenth. The wider
// the gap, the longer the search holds on.
func (c *campaign) stalled() bool {
	gap, allowance := math.Inf(1), 600e6
	if c.found {
		gap = engine.Gap(float64(c.cost), float64(c.bound))
		allowance = min(max(gap*1e10, 30e6), 300e6)
	}
	if gap < 0.9*c.progressGap && c.progressGap-gap > 1e-4 {
		c.progressAt, c.progressGap = c.work, gap
	}
	return c.work > max(int64(allowance*c.share), 2*c.progressAt, 2e6)
}

// costOf returns the cost of a plan, whose streams are in order of start.
func (p *Problem) costOf(streams []Stream) int64 {
	cost, served := p.StreamCost*int64(len(streams)), make([]int, len(p.Queues))
	serve := func(q int, start int64) {
		for groups := p.Queues[q].Groups; served[q] < len(groups) && groups[served[q]].At <= start; served[q]++ {
			cost += groups[served[q]].Weight * (start - groups[served[q]].At)
		}
	}
	for _, s := range streams {
		serve(s.Queue, s.Start)
	}
	for q := range p.Queues {
		serve(q, p.Queues[q].Pin)
	}
	return cost
}
