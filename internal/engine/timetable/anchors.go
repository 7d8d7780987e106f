package timetable

import "sort"

// anchors make paths and beams prefer the starts of one plan: every other start pays a
// surcharge. The zero value prefers nothing. With a surcharge, bounds prove nothing.
type anchors struct {
	// anchored gives, by group, the plan's first start from that group on, if it comes before
	// the next group.
	anchored  []anchor
	surcharge int64
}

type anchor struct {
	slot, class int32
}

// anchorTo returns the anchors of some streams, leaving out those that the timeline lacks.
func (m *model) anchorTo(streams []Stream, surcharge int64) anchors {
	a := anchors{anchored: make([]anchor, len(m.groups)), surcharge: surcharge}
	for i := range a.anchored {
		a.anchored[i].slot = noSlot
	}
	for _, s := range streams {
		q, t, class := &m.queues[s.Queue], m.slots.from(s.Start), int32(s.Class)
		if int(t) == len(m.slots) || m.starts[t] != s.Start || m.nextOpen(q, t) != t || !m.fits(q, m.resource(t, class), s.Start) {
			continue
		}
		groups := m.groups[q.from:q.to]
		arrived := int32(sort.Search(len(groups), func(i int) bool { return groups[i].at > s.Start }))
		if last := q.from + arrived - 1; arrived > 0 && t < a.anchored[last].slot {
			a.anchored[last] = anchor{slot: t, class: class}
		}
	}
	return a
}

// anchorAfter returns the anchored start between a group and the next, whose slot may be noSlot.
func (a *anchors) anchorAfter(i int32) anchor {
	if a.anchored == nil {
		return anchor{slot: noSlot}
	}
	return a.anchored[i]
}
