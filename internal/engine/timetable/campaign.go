package timetable

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// campaign is the search of one part, from its first plan to a proof or a stall.
type campaign struct {
	part
	*pacing.Meter
	// share is the part's share of the memory, and of the work that may pass
	// without progress. Its owner sets it.
	share float64
	// random varies the steps of prices, and with them the plans.
	random  rand.PCG
	options engine.Options
	// local marks a search that only tests a piece of another's part.
	local bool

	// covered says that the caller holds a plan, so a first one is not urgent.
	covered bool

	streams []Stream
	found   bool
	// cost is that of the streams. bound is proved, and a multiple of lattice.
	cost, bound, lattice int64
	// infeasible is proved by the groups within blamed.
	infeasible bool
	blamed     span
	// tooLarge says that not even the coarsest timeline fits in memory.
	tooLarge bool

	// began is the meter's reading at the start. progressAt is the work done since
	// when the gap last shrank by much, to progressGap.
	began, progressAt int64
	progressGap       float64
	// refutedNear is the last tick around which refuteNear searched, and trialWork is
	// what it has taken in all.
	refutedNear, trialWork int64
}

func newCampaign(p part, work *pacing.Meter, o engine.Options) *campaign {
	return &campaign{
		part: p, Meter: work, options: o, random: *rand.NewPCG(o.Seed, 0), began: work.Spent, progressGap: math.Inf(1),
		blamed: span{from: p.spans[0].from, to: p.lastStart()}, refutedNear: math.MinInt64 / 2,
	}
}

func (c *campaign) decided() bool { return c.infeasible || c.found && c.bound >= c.cost }

func (c *campaign) goesOn() bool { return !c.decided() && c.Proceed() }

// inDoubt reports whether the search goes on, and the part may yet prove infeasible.
func (c *campaign) inDoubt() bool { return !c.found && !c.covered && c.goesOn() }

// room returns the bytes that the models may take, and as many again a beam.
func (c *campaign) room() int64 { return max(int64(c.share*engine.MemoryBudget/4), 64<<10) }

// run climbs a ladder of timelines until the search stalls. If the last was coarse
// and may be to blame for the gap, it goes on to finer ones, which are much slower.
func (c *campaign) run() {
	const (
		finest, mostEchoes           = 512, 1 << 14
		finestLater, mostEchoesLater = 2048, 1 << 17
		// A gap of wideGap is worth the finer timelines, and so is any among fewGroups.
		wideGap, fewGroups = 0.005, 64
	)
	var step int64
	step, c.lattice = c.lattices()
	first := c.ladder(step, finest, mostEchoes)
	if c.tooLarge = first.empty(); c.tooLarge {
		return
	}
	guide := c.guide()
	top := c.climb(guide, first, nil)
	if first.exact != nil || !c.goesOn() || c.local {
		return
	}
	if c.groups() <= fewGroups || !c.found || engine.Gap(float64(c.cost), float64(c.bound)) > wideGap {
		next := c.ladder(step, finestLater, mostEchoesLater)
		next.steps = slices.DeleteFunc(next.steps, func(step int64) bool { return next.exact != nil || step >= slices.Min(first.steps) })
		if !next.empty() {
			c.began, c.progressAt = c.Spent, 0
			c.climb(guide, next, top)
		}
	}
}

// climb searches the last timeline of a ladder, with prices from the coarser ones to
// begin with, and returns its pricing or nil. If it is exact, it yields both plans and
// bounds, and a beam that never overflows closes the search. If not, the bounds come
// from its relaxed twin.
func (c *campaign) climb(guide *Problem, l ladder, previous *pricing) (plans *pricing) {
	var (
		bounds *pricing
		last   int64
	)
	if l.exact != nil {
		plans = c.layOut(guide, c.slotsAt(l.exact), false, true)
	} else {
		l.steps, last = l.steps[:len(l.steps)-1], l.steps[len(l.steps)-1]
		plans, bounds = c.layOutCoarse(guide, last), c.layOutRelaxed(guide, last)
	}
	for _, step := range l.steps {
		if previous = c.visit(guide, step, previous); previous != nil && bounds != nil && c.goesOn() {
			c.restart(bounds, previous)
		}
	}
	if plans != nil && c.goesOn() {
		c.begin(plans, previous)
	}
	if bounds != nil && bounds.ascent == nil && c.goesOn() {
		c.restart(bounds, previous)
	}
	if bounds != nil && c.inDoubt() {
		c.refute(c.layOutRelaxed(c.reweighted(0), last))
	}
	c.deepen(plans, bounds)
	return plans
}

// visit searches a coarse timeline briefly. It returns its pricing, or the previous
// one if the timeline has no plan.
func (c *campaign) visit(guide *Problem, step int64, previous *pricing) *pricing {
	const rounds, width = 2, 16
	if !c.goesOn() {
		return previous
	}
	p := c.layOutCoarse(guide, step)
	if p != nil {
		for c.begin(p, previous); !p.done && p.rounds < rounds && c.goesOn(); {
			c.improve(p)
			c.sweep(p, width)
		}
	}
	if c.inDoubt() {
		c.refute(c.layOutRelaxed(c.reweighted(0), step))
	}
	if p == nil || p.ascent == nil || p.hopeless() {
		return previous
	}
	return p
}

// begin looks for a first plan on a timeline, and failing that for a proof that there is none.
func (c *campaign) begin(p, previous *pricing) {
	gaveUp := false
	if c.lattice > 0 {
		c.restart(p, previous)
		b := c.newBeam(p, 1)
		if c.covered {
			// Without prices, a long rush leaves so many waiting that even this is slow.
			b.giveUpAt = c.Spent + 1e7 + 100*int64(len(p.groups))
		}
		c.raise(p, c.follow(b))
		gaveUp = c.Spent > b.giveUpAt
	}
	if !c.found && c.goesOn() && !gaveUp {
		c.tryDeadlines(p)
	}
	if c.inDoubt() && p.binds {
		c.refute(c.layOut(c.reweighted(0), p.slots, false, true))
	}
	if c.lattice == 0 && c.goesOn() {
		c.restart(p, previous)
	}
}

// deepen gives prices and beams about equal work while the prices improve, and then
// widens the beam until the search stalls. Either pricing may be nil.
func (c *campaign) deepen(plans, bounds *pricing) {
	const growth, leastLastWidth = 3, 32
	widthCost := int64(math.MaxInt64)
	for width := 1; c.goesOn(); {
		before, priced := c.Spent, true
		for _, p := range []*pricing{plans, bounds} {
			if p != nil && !p.done {
				c.improve(p)
				priced = priced && p.done
			}
		}
		if c.Spent == before {
			width *= growth
		} else {
			width = max(width, min(int((c.Spent-before)/widthCost), width*growth*growth))
		}
		before = c.Spent
		wider := plans != nil && c.sweep(plans, width)
		widthCost = (c.Spent-before)/int64(width) + 1
		if stalled := c.stalled(); priced && (!wider || stalled && width >= leastLastWidth) {
			return
		}
	}
}

// sweep runs one beam, and reports whether a wider one could do better.
func (c *campaign) sweep(p *pricing, width int) (wider bool) {
	if !c.goesOn() {
		return false
	}
	b := c.newBeam(p, width)
	bound := c.follow(b)
	c.raise(p, bound)
	return b.dropped <= bound && b.width == width
}

// newBeam prepares a search for a better plan than the best.
func (c *campaign) newBeam(p *pricing, width int) *beam {
	below := int64(Never)
	if c.found {
		below = arith.NextMultiple(c.cost, c.lattice) - c.lattice + 1 - p.offset
	}
	return newBeam(p.paths, width, below, c.room())
}

// follow runs a beam to its end, adopts its plan if that is better, and returns its bound.
func (c *campaign) follow(b *beam) int64 {
	streams, found, bound := b.run()
	if found {
		if cost := c.costOf(streams); !c.found || cost < c.cost {
			c.streams, c.found, c.cost = streams, true, cost
		}
	} else if b.now > 0 && c.inDoubt() {
		c.refuteNear(b.slots[b.now-1].start)
	}
	return bound
}

// stalled reports whether the gap has long failed to shrink by a tenth. The wider
// the gap, the longer the search holds on: from about 0.1 s to about 2 s.
func (c *campaign) stalled() bool {
	gap, allowance, work := math.Inf(1), 500e6, c.Spent-c.began
	if c.found {
		gap = engine.Gap(float64(c.cost), float64(c.bound))
		allowance = min(max(gap*1e10, 30e6), 300e6)
	}
	if gap < 0.9*c.progressGap && c.progressGap-gap > 5e-4 {
		c.progressAt, c.progressGap = work, gap
	}
	return work > max(int64(allowance*c.share), 2*c.progressAt, 2e6)
}
