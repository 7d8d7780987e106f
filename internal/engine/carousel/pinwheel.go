package carousel

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// The sizes up to which the states of a pinwheel are listed.
const (
	pinwheelItems  = 10
	pinwheelWindow = 63
	pinwheelStates = 1 << 17
	// The listing gives up after two million transitions.
	pinwheelWork, transitionWork = 1 << 24, 8
)

// tryPinwheel decides whether a few short windows can be kept, when nothing else has
// found a plan. It lists every state that the densest items can reach and looks for a
// cycle, with a spare slot in it if there are other items. That covers all periods: no
// cycle proves the problem infeasible, and a cycle is a plan if the other items can do
// with its spare slots. Time and memory are in proportion to the states.
func (s *solve) tryPinwheel(ctx context.Context) error {
	if s.best != nil {
		return nil
	}
	var tight []int
	for i, m := range s.items {
		if s.capped(m) && m.window <= pinwheelWindow {
			tight = append(tight, i)
		}
	}
	slices.SortStableFunc(tight, func(a, b int) int { return cmp.Compare(s.items[b].density(), s.items[a].density()) })
	for count := s.channels; count <= min(len(tight), pinwheelItems) && s.best == nil; count++ {
		items := tight[:count]
		cycle, decided := findCycle(ctx, s.subset(items, s.channels), count < len(s.items))
		if !decided {
			break
		}
		if cycle == nil {
			s.conflict = s.pinwheelConflict(ctx, slices.Clone(items))
			break
		}
		if _, err := s.offer(ctx, Pinwheel, unrollCycle(ctx, s.catalogue, items, cycle)); err != nil {
			return err
		}
	}
	return nil
}

// pinwheelConflict shrinks items that cannot keep their windows, or that leave no
// slot for another item, which is then named too.
func (s *solve) pinwheelConflict(ctx context.Context, items []int) *Conflict {
	impossible := func(items []int, needsSpare bool) bool {
		if len(items) < s.channels {
			return false
		}
		cycle, decided := findCycle(ctx, s.subset(items, s.channels), needsSpare)
		return decided && cycle == nil
	}
	crowdsOut := len(items) < len(s.items) && !impossible(items, false)
	items = shrinkConflict(items, func(items []int) bool { return impossible(items, crowdsOut) })
	if crowdsOut {
		other := 0
		for slices.Contains(items, other) {
			other++
		}
		items = append(items, other)
		slices.Sort(items)
	}
	return &Conflict{Items: items, Channels: true}
}

// history marks, for each item, the slots of its last transmission's worth of
// packets. Bit 0 is the slot just gone.
type history [pinwheelItems]uint64

// after sends the items of a set in the next slot, and reports whether every packet
// can still come round within its window.
func (h history) after(c *catalogue, sent uint) (history, bool) {
	for i, m := range c.items {
		oldest := bits.Len64(h[i])
		h[i] <<= 1
		if sent>>i&1 == 1 {
			h[i] = h[i]&^(1<<oldest) | 1
		} else if int64(oldest) >= m.window {
			return h, false
		}
	}
	return h, true
}

// transition is a slot that leads from one state to another.
type transition struct {
	from, to int32
	sent     uint16
}

// findCycle returns the sets of items, slot by slot, of a cycle that keeps the
// windows, with a channel to spare in some slot if that is needed. It returns nil if there
// is none, and is undecided if there are too many states.
//
// It starts as if every item had just been sent, and never leaves a second channel
// unused. Both can only help, so no plan is lost.
func findCycle(ctx context.Context, c *catalogue, needsSpare bool) (cycle []uint16, decided bool) {
	var sets []uint
	for set := range uint(1) << len(c.items) {
		if size := bits.OnesCount(set); size == c.channels || needsSpare && size == c.channels-1 {
			sets = append(sets, set)
		}
	}
	var start history
	for i, m := range c.items {
		start[i] = 1<<m.length - 1
	}
	states, numbers := []history{start}, map[history]int32{start: 0}
	arrivals := [][]transition{nil}
	work := pacing.NewMeter(ctx, pinwheelWork)
	for from := 0; from < len(states); from++ {
		if len(states) > pinwheelStates || !work.Spend(int64(transitionWork*len(sets))) {
			return nil, false
		}
		for _, set := range sets {
			next, inTime := states[from].after(c, set)
			if !inTime {
				continue
			}
			to, known := numbers[next]
			if !known {
				to = int32(len(states))
				states, arrivals, numbers[next] = append(states, next), append(arrivals, nil), to
			}
			arrivals[to] = append(arrivals[to], transition{from: int32(from), to: to, sent: uint16(set)})
		}
	}
	return cycleThrough(ctx, arrivals, func(t transition) bool { return !needsSpare || bits.OnesCount16(t.sent) < c.channels })
}

// cycleThrough finds a cycle with a wanted transition. It keeps only the states that
// lead to a wanted transition into a kept state, until that changes nothing.
func cycleThrough(ctx context.Context, arrivals [][]transition, wanted func(transition) bool) (cycle []uint16, decided bool) {
	kept := make([]int32, len(arrivals))
	for state := range kept {
		kept[state] = int32(state)
	}
	onward := make([]*transition, len(arrivals))
	for before := -1; len(kept) != before; {
		if ctx.Err() != nil {
			return nil, false
		}
		clear(onward)
		var leading []int32
		reach := func(state int32, all bool) {
			for k, t := range arrivals[state] {
				if onward[t.from] == nil && (all || wanted(t)) {
					onward[t.from], leading = &arrivals[state][k], append(leading, t.from)
				}
			}
		}
		for _, state := range kept {
			reach(state, false)
		}
		for done := 0; done < len(leading); {
			reach(leading[done], true)
			done++
		}
		before, kept = len(kept), leading
	}
	if len(kept) == 0 {
		return nil, true
	}
	visited := map[int32]int{}
	for state := kept[0]; ; state = onward[state].to {
		if first, again := visited[state]; again {
			return cycle[first:], true
		}
		visited[state] = len(cycle)
		cycle = append(cycle, onward[state].sent)
	}
}

// unrollCycle repeats a cycle of some items until each is sent a whole number of times,
// and the spare slots have carried every other item once. The plan is empty if that
// takes too long a period.
func unrollCycle(ctx context.Context, c *catalogue, items []int, cycle []uint16) Plan {
	limit := min(c.maxPeriod, c.slotBudget()) / int64(len(cycle))
	rounds, others, spare := int64(1), c.packets, int64(len(cycle)*c.channels)
	for k, i := range items {
		var sent int64
		for _, set := range cycle {
			sent += int64(set >> k & 1)
		}
		whole, _ := arith.LCMWithin(sent, c.items[i].length, MaxSlots)
		var ok bool
		rounds, ok = arith.LCMWithin(rounds, whole/sent, limit)
		if !ok {
			return Plan{}
		}
		others, spare = others-c.items[i].length, spare-sent
	}
	if others > 0 {
		rounds *= arith.CeilDiv(others, spare*rounds)
		if rounds > limit {
			return Plan{}
		}
	}

	var slot, other int
	var sent int64
	t := newPlanBuilder(c)
	finished := t.follow(ctx, func(picked []int) []int {
		for set := cycle[slot%len(cycle)]; set != 0; set &= set - 1 {
			picked = append(picked, items[bits.TrailingZeros16(set)])
		}
		slot++
		for other < len(c.items) && (sent == c.items[other].length || slices.Contains(items, other)) {
			other, sent = other+1, 0
		}
		if len(picked) < c.channels && other < len(c.items) {
			picked, sent = append(picked, other), sent+1
		}
		return picked
	}, rounds*int64(len(cycle)))
	if !finished {
		return Plan{}
	}
	return layOut(ctx, c, t.now, t.bursts)
}
