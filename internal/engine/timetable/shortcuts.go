package timetable

import "github.com/schedd/schedd/internal/engine/arith"

// shortcuts let a queue skip starts that no weight would choose. Of the points
// (tick, price of a stream) in a run of slots, only those on the falling part of
// their lower convex hull can be the cheapest in price plus waiting. This holds
// unless a deadline cuts the run short.
//
// They take O(slots) to find for one duration, and so pay when many queues share it.
type shortcuts struct {
	// far is the next point on the hull of all later slots, and near the next on
	// that of the slot's block. Each is noSlot if the price falls no further there.
	far, near []int32
	price     []int64
	// reach is that of the queues which share these shortcuts.
	reach []int32
}

const (
	noSlot = -1
	// block is how many slots the near shortcuts look at.
	block = 32
	// leastSharers is how many queues must share a duration for shortcuts to pay.
	leastSharers = 16
)

// shareShortcuts returns each queue's shortcuts, or nil, and the distinct ones.
func shareShortcuts(m *model) (byQueue, distinct []*shortcuts) {
	sharers := map[*int32][]int{}
	for i, q := range m.queues {
		if m.groups[q.from].latest == Never {
			sharers[&q.reach[0]] = append(sharers[&q.reach[0]], i)
		}
	}
	byQueue = make([]*shortcuts, len(m.queues))
	for _, queues := range sharers {
		if n := len(m.slots); len(queues) >= leastSharers {
			s := &shortcuts{far: make([]int32, n), near: make([]int32, n), price: make([]int64, n), reach: m.queues[queues[0]].reach}
			distinct = append(distinct, s)
			for _, q := range queues {
				byQueue[q] = s
			}
		}
	}
	return byQueue, distinct
}

// update finds the shortcuts for new prices, by Andrew's monotone chain.
func (s *shortcuts) update(slots []slot, before []int64) {
	later := int32(noSlot)
	for t := int32(len(slots)) - 1; t >= 0; t-- {
		if s.reach[t] == barred {
			continue
		}
		s.price[t] = before[s.reach[t]] - before[t]
		s.far[t], s.near[t] = s.steepest(slots, s.far, t, later), noSlot
		if later/block == t/block {
			s.near[t] = s.steepest(slots, s.near, t, later)
		}
		later = t
	}
}

// steepest returns the point of a hull to which the price falls fastest from slot t.
func (s *shortcuts) steepest(slots []slot, hull []int32, t, point int32) int32 {
	for ; point != noSlot; point = hull[point] {
		fall, next := s.price[t]-s.price[point], hull[point]
		if fall > 0 && (next == noSlot ||
			arith.ProductLess(s.price[point]-s.price[next], slots[point].start-slots[t].start, fall, slots[next].start-slots[point].start)) {
			break
		}
	}
	return point
}

// after returns the next slot, before end, that may beat slot t for those who wait
// with at least this weight; or end. Slot t must not be barred.
func (s *shortcuts) after(slots []slot, t, end int32, weight int64) int32 {
	far := s.far[t]
	switch {
	case far == noSlot || s.price[t]-s.price[far] <= weight*(slots[far].start-slots[t].start):
		return end
	case far < end:
		return far
	case s.near[t] == noSlot:
		return min((t/block+1)*block, end)
	case s.near[t] < end:
		return s.near[t]
	}
	return t + 1
}
