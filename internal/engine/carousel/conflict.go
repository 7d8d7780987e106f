package carousel

import (
	"context"
	"maps"
	"math/big"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/shrink"
)

// countingConflict returns a few items that need more slots than there are, or nil
// if counting finds none. It takes O(items) for a problem that is far from tight.
//
// An item needs a share length ÷ window of a channel, and ⌈period ÷ window⌉ whole
// transmissions in a period. Without any MaxService the test is complete, as the flat
// plan then fits.
func countingConflict(ctx context.Context, p *Problem, c *catalogue) *Conflict {
	for i, m := range c.items {
		if m.length > m.window {
			return &Conflict{Items: []int{i}, MaxPeriod: m.length < p.Items[i].MaxService}
		}
	}
	if !c.overloaded() && !c.outgrowsPeriod(ctx) {
		return nil
	}
	densest := rankBy(len(c.items), func(i int) float64 { return -c.items[i].density() })
	count := 1 + sort.Search(len(densest)-1, func(k int) bool {
		if ctx.Err() != nil {
			return false
		}
		part := c.subset(densest[:k+1], c.channels)
		return part.overloaded() || part.outgrowsPeriod(ctx)
	})
	items := densest[:count]
	slices.Sort(items)
	uncut := c.subset(items, c.channels)
	for k, i := range items {
		uncut.items[k].window = p.Items[i].MaxService - 1
	}
	return &Conflict{Items: items, Channels: true, MaxPeriod: p.MaxPeriod != engine.NoLimit && !uncut.overloaded()}
}

// overloaded reports whether the densities certainly add up to more than the
// channels. A sum too close to call is redone in fractions, unless they grow huge.
func (c *catalogue) overloaded() bool {
	const maxBits = 1 << 12 // of a denominator
	if load, noise := c.occupancy(), float64(len(c.items)+3)*0x1p-52; load > 1+noise || load < 1-noise {
		return load > 1
	}
	packets := map[int64]int64{}
	for _, m := range c.items {
		packets[m.window] += m.length
	}
	sum := new(big.Rat)
	for _, window := range slices.Sorted(maps.Keys(packets)) {
		if sum.Add(sum, big.NewRat(packets[window], window)).Denom().BitLen() > maxBits {
			return false
		}
	}
	return sum.Cmp(big.NewRat(int64(c.channels), 1)) > 0
}

// outgrowsPeriod reports whether every period up to MaxPeriod is certainly too short.
func (c *catalogue) outgrowsPeriod(ctx context.Context) bool {
	return c.maxPeriod < MaxSlots && c.leastPeriod(ctx) > c.maxPeriod
}

// leastPeriod returns a period below which no plan keeps the windows. It lengthens
// the period until it has room for the repetitions that it calls for, or it passes
// maxPeriod, or a fixed amount of work is done. No item may be longer than its window.
func (c *catalogue) leastPeriod(ctx context.Context) int64 {
	work := pacing.NewMeter(ctx, briefWork)
	period, channels := c.shortestPeriod(), int64(c.channels)
	for period <= c.maxPeriod && work.Spend(int64(len(c.items))) {
		// The packets can pass 2^63, so they are summed as slots of all channels and a remainder.
		var slots, remainder int64
		for _, m := range c.items {
			remainder += m.length * m.fewestRepetitions(period)
			if remainder > MaxSlots {
				slots, remainder = min(slots+remainder/channels, 2*MaxSlots), remainder%channels
			}
		}
		needed := slots + arith.CeilDiv(remainder, channels)
		if needed <= period {
			break
		}
		period = needed
	}
	return period
}

// fewestTransmissions is the least that any period that keeps the windows must hold.
func (c *catalogue) fewestTransmissions(ctx context.Context) (total float64) {
	period := c.leastPeriod(ctx)
	for _, m := range c.items {
		total += float64(m.fewestRepetitions(period))
	}
	return total
}

// shrinkConflict drops, from the last to the first, each item without which the
// rest are still proved impossible.
func shrinkConflict(items []int, impossible func(items []int) bool) []int {
	shrink.Filter{Holds: func() bool { return len(items) > 0 && impossible(items) }}.OneByOne(&items)
	slices.Sort(items)
	return items
}
