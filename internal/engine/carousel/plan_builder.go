package carousel

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
)

// planBuilder collects bursts in order of time, and joins those of an item that touch.
type planBuilder struct {
	bursts []burst
	// latest is, for each item, one more than the index of its last burst, or 0.
	latest []int
	// now is the slot that send fills.
	now      int64
	channels int
}

func newPlanBuilder(c *catalogue) *planBuilder {
	return &planBuilder{latest: make([]int, len(c.items)), channels: c.channels}
}

func (t *planBuilder) record(b burst) {
	if k := t.latest[b.item] - 1; k >= 0 && t.bursts[k].start+t.bursts[k].slots == b.start {
		t.bursts[k].slots += b.slots
		return
	}
	t.bursts = append(t.bursts, b)
	t.latest[b.item] = len(t.bursts)
}

// send fills the next slot with a packet of each of the items.
func (t *planBuilder) send(items []int) {
	for _, item := range items {
		t.record(burst{item: item, start: t.now, slots: 1})
	}
	t.now++
}

// play appends one period of a plan.
func (t *planBuilder) play(plan Plan) {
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
// number of times, in at most shortestPeriod slots, and returns the plan.
func (t *planBuilder) complete(ctx context.Context, c *catalogue) Plan {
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
