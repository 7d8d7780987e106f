package allocation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

const (
	// mostClassStates keeps the work between two looks at the context short.
	mostClassStates = 1 << 22
	// mostClassSteps is about a minute of work.
	mostClassSteps = 5e10
)

// classTable is the size of recurrence (11). A state takes the most popular few
// items of each class, and is numbered in mixed radix by how many.
type classTable struct {
	// classes holds the ranks of the items of each length, largest class first.
	classes [][]int32
	// steps and bytes are infinite if there are more than mostClassStates states.
	states       int
	steps, bytes float64
}

func (c *catalogue) classTable() classTable {
	t, place := classTable{states: 1}, map[int64]int{}
	for r, item := range c.items {
		k, seen := place[item.length]
		if !seen {
			k, place[item.length], t.classes = len(t.classes), len(t.classes), append(t.classes, nil)
		}
		t.classes[k] = append(t.classes[k], int32(r))
		t.states += t.states / len(t.classes[k])
		if t.states > mostClassStates {
			return classTable{steps: math.Inf(1), bytes: math.Inf(1)}
		}
	}
	slices.SortStableFunc(t.classes, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	t.steps, t.bytes = float64(t.states), float64(t.states)*float64(20+8*c.channels)
	if c.channels > 2 {
		t.steps *= float64(c.channels)
		for _, class := range t.classes {
			t.steps *= float64(len(class)+2) / 2
		}
	}
	return t
}

// within lists the states that take no more of any class than the given one.
func (t classTable) within(state int, list []int32) []int32 {
	list, stride := append(list[:0], 0), 1
	for _, class := range t.classes {
		radix, known := len(class)+1, len(list)
		for k := range state % radix * known {
			list = append(list, list[k]+int32(stride))
		}
		state, stride = state/radix, stride*radix
	}
	return list
}

// check refuses a table that is too large to fill.
func (t classTable) check() error {
	if t.steps > mostClassSteps || t.bytes > engine.MemoryBudget {
		return engine.Refuse("algorithm", "%s suits few items of few distinct lengths, and its table for these would be too large; use %s",
			LengthClasses, engine.Auto)
	}
	return nil
}

// lengthClasses is recurrence (11) of the paper, which is exact for any problem, in
// O(K Π (Lᵢ + 1)²) time for Lᵢ items of the i-th length. Where all lengths differ, it
// is a dynamic program over subsets, in O(K 3^N).
//
// It departs from the paper in computing only the last entry of the last row, and
// in finding the borders again on the way back rather than storing them.
func (s *solve) lengthClasses(ctx context.Context, t classTable) {
	rows := s.channels - 1
	totals := t.totals(ctx, s.items)
	least := t.fill(ctx, totals, rows)
	if least == nil {
		return
	}
	a, optimum := make(assignment, len(s.items)), s.total.cost()
	var list []int32
	for channel, state := rows, t.states-1; channel > 0; channel-- {
		list = t.within(state, list)
		best, lowest := 0, math.Inf(1)
		for _, earlier := range list {
			if cost := least[int(earlier)*rows+channel-1] + totals[state].since(totals[earlier]).cost(); cost < lowest {
				best, lowest = int(earlier), cost
			}
		}
		if channel == rows {
			optimum = lowest
		}
		t.assign(a, best, state, int32(channel))
		state = best
	}
	s.prove(LengthClasses, a, optimum)
}

// totals returns the load of each state, or nil if the context ends.
func (t classTable) totals(ctx context.Context, items []load) []point {
	totals := make([]point, 1, t.states)
	meter := pacing.Until(ctx)
	for _, class := range t.classes {
		stride := len(totals)
		for k := range stride * len(class) {
			if !meter.Spend(1) {
				return nil
			}
			totals = append(totals, totals[k].plus(items[class[k/stride]]))
		}
	}
	return totals
}

// fill returns, at state × rows + k, the best cost of a state on k + 1 channels; or
// nil if the context ends.
func (t classTable) fill(ctx context.Context, totals []point, rows int) []float64 {
	if ctx.Err() != nil {
		return nil
	}
	least := make([]float64, len(totals)*rows)
	var list []int32
	meter := pacing.Until(ctx)
	for state, total := range totals {
		if !meter.Spend(int64(1 + len(list)*rows)) {
			return nil
		}
		best := least[state*rows:][:rows]
		for k := range best {
			best[k] = total.since(point{}).cost()
		}
		if rows < 2 {
			continue
		}
		best, list = best[1:], t.within(state, list)
		for _, earlier := range list {
			group := total.since(totals[earlier]).cost()
			for k, before := range least[int(earlier)*rows:][:len(best)] {
				if cost := before + group; cost < best[k] {
					best[k] = cost
				}
			}
		}
	}
	return least
}

// assign puts the items between two states on a channel.
func (t classTable) assign(a assignment, from, to int, channel int32) {
	for _, class := range t.classes {
		radix := len(class) + 1
		for _, r := range class[from%radix : to%radix] {
			a[r] = channel
		}
		from, to = from/radix, to/radix
	}
}
