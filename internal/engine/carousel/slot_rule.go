package carousel

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// slotRule appends the items of the next slot to an empty list. The paper's first
// two algorithms are such rules, and go on for ever.
type slotRule func(picked []int) []int

// follow appends so many slots of a rule, and reports whether the context let it.
func (t *planBuilder) follow(ctx context.Context, rule slotRule, slots int64) bool {
	t.bursts = slices.Grow(t.bursts, int(slots)*t.channels+len(t.latest))
	var picked []int
	meter := pacing.Until(ctx)
	for range slots {
		picked = rule(picked[:0])
		t.send(picked)
		if !meter.Spend(int64(1 + len(picked))) {
			return false
		}
	}
	return true
}

// slotBudget is the longest period that can be planned slot by slot within maxRuns.
func (c *catalogue) slotBudget() int64 { return int64(c.maxRuns / c.channels) }

// repeatRule makes a repeating plan of an endless rule: it follows the rule up to a
// horizon, then completes the items that are part sent. The paper's guarantee is for
// the endless schedule, and the seam costs something, so the horizon is doubled
// until the plan meets the guarantee or can grow no more.
func (s *solve) repeatRule(ctx context.Context, algorithm string, newRule func() slotRule) error {
	// The first horizon holds some rounds of the rarest item, if that takes few packets.
	const rounds, modestPackets = 4, 1 << 18
	seam := s.shortestPeriod()
	if err := s.checkSlotBySlot(algorithm); err != nil {
		return err
	}
	longest := float64(seam)
	for i, m := range s.items {
		if m.share > 0 {
			longest = max(longest, s.relaxed.intervals[i])
		}
	}
	limit := min(s.slotBudget(), s.maxPeriod) - seam
	horizon := min(int64(min(rounds*longest, float64(s.maxRuns))), max(rounds*seam, modestPackets/int64(s.channels)), limit)
	guarantee := 2*s.relaxed.bound - 1.5
	for ; ; horizon = min(2*horizon, limit) {
		t := newPlanBuilder(s.catalogue)
		if !t.follow(ctx, newRule(), horizon) {
			return nil
		}
		objective, err := s.offer(ctx, algorithm, t.complete(ctx, s.catalogue))
		if algorithm == Greedy {
			s.greedyObjective = objective
		}
		if err != nil || math.IsInf(objective, 1) || objective <= guarantee*(1+seamAllowance) || s.isFarBehind(objective, 2*horizon) {
			return err
		}
		if horizon == limit {
			s.noteUnguaranteed(algorithm, guarantee)
			return nil
		}
	}
}

// seamAllowance is the share by which a repeating plan may miss the guarantee of
// an endless one. Beside an item that fills a channel, one of no popularity makes
// every period miss it by a little.
const seamAllowance = 1e-3

// isFarBehind reports whether a rule that gave an objective is so far behind the best
// plan that following it for many more slots would be wasted.
func (s *solve) isFarBehind(objective float64, slots int64) bool {
	const manyPackets, farBehind = 1 << 15, 1.15
	return slots*int64(s.channels) > manyPackets && objective >= farBehind*s.objective()
}

func (s *solve) noteUnguaranteed(algorithm string, guarantee float64) {
	if s.options.Name() == algorithm {
		s.detail = fmt.Sprintf("%s reaches its guarantee of %.6g only with a longer period than max_period or the cap on runs allows; use %s",
			algorithm, guarantee, engine.Auto)
	}
}

// checkSlotBySlot refuses items whose shortest period is too long to plan by a rule.
func (s *solve) checkSlotBySlot(algorithm string) error {
	if seam := s.shortestPeriod(); 2*seam > s.slotBudget() {
		return engine.Refuse("algorithm", "%s plans slot by slot, and these items need a period of %d slots or more on %d channels, "+
			"which could take over %d runs; use %s or %s", algorithm, 2*seam, s.channels, s.maxRuns, engine.Auto, Flat)
	}
	return nil
}
