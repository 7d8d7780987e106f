package carousel

import (
	"context"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// runPeriodic is the paper's Theorem 4: every item once, a stretch of the greedy
// rule, every item once more with its packets in order of kτᵢ, and the packets that
// complete the items. With L packets in all, the greedy stretch has
// 14/3 L² + 2 Σ cᵢℓᵢ slots, and the objective is at most 2 × bound. A MaxPeriod
// shortens the stretch, which can void the guarantee.
func (s *solve) runPeriodic(ctx context.Context) error {
	stretch, err := s.periodicStretch()
	if err != nil {
		return err
	}
	if s.isFarBehind(s.greedyObjective, int64(stretch)) {
		return nil
	}

	t := newPlanBuilder(s.catalogue)
	t.play(flatPlan(s.catalogue))
	if stretch >= 0 {
		if !t.follow(ctx, newGreedyRule(s.catalogue, s.relaxed), int64(stretch)) {
			return nil
		}
		t.sendSpread(s.catalogue, s.relaxed)
	}
	objective, err := s.offer(ctx, Periodic, t.complete(ctx, s.catalogue))
	if guarantee := 2 * s.relaxed.bound; objective > guarantee && ctx.Err() == nil {
		s.noteUnguaranteed(Periodic, guarantee)
	}
	return err
}

// sendSpread sends every item once, its kth packet in order of kτᵢ. A slot ends
// when it is full or the next packet's item is already in it.
func (t *planBuilder) sendSpread(c *catalogue, r relaxation) {
	items, due := make([]int, 0, c.packets), make([]float64, 0, c.packets)
	for i, m := range c.items {
		for k := range m.length {
			items, due = append(items, i), append(due, float64(k+1)*r.intervals[i]/float64(m.length))
		}
	}
	var slot []int
	for _, packet := range rankBy(len(due), func(k int) float64 { return due[k] }) {
		if len(slot) == c.channels || slices.Contains(slot, items[packet]) {
			t.send(slot)
			slot = slot[:0]
		}
		slot = append(slot, items[packet])
	}
	t.send(slot)
}

// periodicStretch returns the slots of the greedy stretch, or refuses a period that is too long.
func (s *solve) periodicStretch() (float64, error) {
	stretch := 14.0 / 3 * float64(s.packets) * float64(s.packets)
	for _, m := range s.items {
		stretch += 2 * m.cost * float64(m.length)
	}
	frame := 2*s.shortestPeriod() + s.packets
	stretch = min(math.Ceil(stretch), float64(s.maxPeriod-frame))
	if period := max(stretch, 0) + float64(frame); period > float64(s.slotBudget()) {
		return 0, engine.Refuse("algorithm", "%s needs a period of about %.0f slots on %d channels, which could take over %d runs; use %s",
			Periodic, period, s.channels, s.maxRuns, engine.Auto)
	}
	return stretch, nil
}
