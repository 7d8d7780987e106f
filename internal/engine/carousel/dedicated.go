package carousel

import (
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
)

// tryDedicated gives each item a channel of its own, if there are enough, and sends it
// at its best whole interval. That is optimal. The period is the least common multiple
// of the intervals, so it gives up if that is too long or takes many runs.
func (s *solve) tryDedicated(ctx context.Context) error {
	const mostPauses = 10_000
	if len(s.items) > s.channels {
		return nil
	}
	intervals := make([]int64, len(s.items))
	period := int64(1)
	for i, m := range s.items {
		intervals[i] = m.length
		if m.share > 0 || m.cost > 0 {
			interval := m.wholeInterval(0)
			if interval > MaxSlots {
				return nil
			}
			intervals[i] = int64(interval)
		}
		var ok bool
		period, ok = arith.LCMWithin(period, intervals[i], s.maxPeriod)
		if !ok {
			return nil
		}
	}
	plan := Plan{Period: period, Channels: make([][]Run, len(s.items))}
	var pauses int64
	for i, m := range s.items {
		if intervals[i] == m.length {
			plan.Channels[i] = []Run{{Item: i, Slots: period}}
			continue
		}
		pauses += period / intervals[i]
		if pauses > mostPauses {
			return nil
		}
		plan.Channels[i] = slices.Repeat([]Run{{Item: i, Slots: m.length}, {Item: Idle, Slots: intervals[i] - m.length}}, int(period/intervals[i]))
	}
	_, err := s.offer(ctx, Dedicated, plan)
	return err
}
