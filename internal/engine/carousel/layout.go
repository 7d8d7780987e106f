package carousel

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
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
	joined := tape{bursts: bursts[:0], latest: make([]int, len(c.items))}
	for _, b := range bursts {
		joined.record(b)
	}

	plan := Plan{Period: period}
	sent := make([]int64, len(c.items))
	// ends holds the channels, by when their last run ends.
	var ends minheap.Heap[int32]
	for k, b := range joined.bursts {
		if pacing.Ended(ctx, k+1) {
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

// tape collects bursts in order of time, and joins those of an item that touch.
type tape struct {
	bursts []burst
	// latest is, for each item, one more than the index of its last burst, or 0.
	latest []int
	// now is the slot that send fills.
	now      int64
	channels int
}

func newTape(c *catalogue) *tape {
	return &tape{latest: make([]int, len(c.items)), channels: c.channels}
}

func (t *tape) record(b burst) {
	if k := t.latest[b.item] - 1; k >= 0 && t.bursts[k].start+t.bursts[k].slots == b.start {
		t.bursts[k].slots += b.slots
		return
	}
	t.bursts = append(t.bursts, b)
	t.latest[b.item] = len(t.bursts)
}

// send fills the next slot with a packet of each of the items.
func (t *tape) send(items []int) {
	for _, item := range items {
		t.record(burst{item: item, start: t.now, slots: 1})
	}
	t.now++
}

// play appends one period of a plan.
func (t *tape) play(plan Plan) {
	var bursts []burst
	for _, runs := range plan.Channels {
		at := t.now
		for _, r := range runs {
			if r.Item != Idle {
				bursts = append(bursts, burst{item: r.Item, start: at, slots: r.Slots})
			}
			at += r.Slots
		}
	}
	slices.SortFunc(bursts, func(a, b burst) int { return cmp.Compare(a.start, b.start) })
	for _, b := range bursts {
		t.record(b)
	}
	t.now += plan.Period
}

// complete adds the fewest packets with which every item is sent a whole, positive
// number of times, in at most shortestPeriod slots, and returns the tape as a plan.
func (t *tape) complete(ctx context.Context, c *catalogue) Plan {
	missing := make([]int64, len(c.items))
	for _, b := range t.bursts {
		missing[b.item] += b.slots
	}
	var total, most int64
	for i, m := range c.items {
		sent := missing[i]
		missing[i] = arith.CeilDiv(max(sent, 1), m.length)*m.length - sent
		total, most = total+missing[i], max(most, missing[i])
	}
	if total > 0 {
		t.play(wrapAround(len(c.items), max(most, arith.CeilDiv(total, int64(c.channels))), func(i int) int64 { return missing[i] }))
	}
	return layOut(ctx, c, t.now, t.bursts)
}
