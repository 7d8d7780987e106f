package carousel

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine/minheap"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// burst is a run that has a time but no channel yet.
type burst struct {
	item         int
	start, slots int64
}

// layOut makes a plan of bursts, in O(bursts log bursts), and may reorder them.
// Bursts start within the period and may run on round its end. The plan has as
// many channels as there are bursts at once, and an item that is sent without a
// break stays on one channel. A large plan is left empty if the context ends.
func layOut(ctx context.Context, c *catalogue, period int64, bursts []burst) Plan {
	for k, b := range bursts {
		if over := b.start + b.slots - period; over > 0 {
			bursts[k].slots -= over
			bursts = append(bursts, burst{item: b.item, slots: over})
		}
	}
	byStart := func(a, b burst) int { return cmp.Compare(a.start, b.start) }
	if !slices.IsSortedFunc(bursts, byStart) {
		slices.SortFunc(bursts, byStart)
	}
	joined := planBuilder{bursts: bursts[:0], latest: make([]int, len(c.items))}
	for _, b := range bursts {
		joined.record(b)
	}

	plan := Plan{Period: period}
	sent := make([]int64, len(c.items))
	// ends holds the channels, by when their last run ends.
	var ends minheap.Heap[int32]
	meter := pacing.Until(ctx)
	for _, b := range joined.bursts {
		if !meter.Spend(1) {
			return Plan{}
		}
		if len(ends) == 0 || ends[0].Key > b.start {
			ends.Push(minheap.Entry[int32]{Value: int32(len(plan.Channels))})
			plan.Channels = append(plan.Channels, make([]Run, 0, len(joined.bursts)/c.channels+2))
		}
		runs := appendRun(plan.Channels[ends[0].Value], Run{Item: Idle, Slots: b.start - ends[0].Key})
		plan.Channels[ends[0].Value] = append(runs, Run{Item: b.item, Slots: b.slots, FirstPacket: sent[b.item]})
		sent[b.item] = (sent[b.item] + b.slots) % c.items[b.item].length
		ends.RaiseLeast(b.start + b.slots)
	}
	for _, end := range ends {
		plan.Channels[end.Value] = appendRun(plan.Channels[end.Value], Run{Item: Idle, Slots: period - end.Key})
	}
	return plan
}

// appendRun drops an empty run, and joins one to the last if it has the same item.
func appendRun(runs []Run, r Run) []Run {
	switch last := len(runs) - 1; {
	case r.Slots == 0:
		return runs
	case last >= 0 && runs[last].Item == r.Item:
		runs[last].Slots += r.Slots
		return runs
	}
	return append(runs, r)
}
