package timetable

import (
	"math"
	"sort"

	"github.com/schedd/schedd/internal/engine"
)

// addGroups appends a queue's groups, each with its own weight, penalty and latest start.
// It reports whether each that must be served has a slot or the pin in time.
func (m *model) addGroups(q int32, queue *Queue) bool {
	own := &m.queues[q]
	own.from = int32(len(m.groups))
	for _, g := range m.onTimeline(queue) {
		switch {
		case !g.servedBy(g.At) && !g.Optional:
			return false
		case !g.servedBy(g.At):
			m.offset += g.Penalty
		case g.At < queue.Pin:
			i, t := int32(len(m.groups)), m.slots.from(g.At)
			group := modelGroup{
				at: g.At, weight: g.Weight, penalty: g.Penalty, latest: g.Latest, queue: q, slot: t,
				startsBefore: m.slots.startingBy(g.At - 1), reach: m.slots.from(g.At + queue.Duration), required: i,
			}
			if g.Optional {
				group.required, own.optional = noGroup, true
			}
			m.arrivals, m.groups = append(m.arrivals, i), append(m.groups, group)
		}
	}
	own.to = int32(len(m.groups))
	m.groups = append(m.groups, modelGroup{
		at: queue.Pin, deadline: engine.NoLimit, latest: engine.NoLimit, queue: q, slot: int32(len(m.slots)),
		startsBefore: m.slots.startingBy(queue.Pin - 1), required: own.to,
	})
	return true
}

// noGroup is the required group of an optional one, until sumBackwards has run.
const noGroup = -1

// onTimeline moves a queue's groups up to their first slot or the pin, and adds that wait
// to the offset. Those that this takes too far keep their whole penalty.
func (m *model) onTimeline(queue *Queue) []Group {
	moved := make([]Group, 0, len(queue.Groups))
	for _, g := range queue.Groups {
		t := int(m.slots.from(g.At))
		for t < len(m.slots) && m.slots[t].closed {
			t++
		}
		at := queue.Pin
		if t < len(m.slots) {
			at = min(at, max(g.At, m.starts[t]))
		}
		if g.servedBy(at) {
			wait := g.Weight * (at - g.At)
			m.offset += wait
			if g.Optional {
				g.Penalty -= wait
				g.Latest = m.lastChance(g.Latest, queue.Pin)
			}
		}
		g.At = at
		moved = AppendGroup(moved, g)
	}
	return moved
}

// lastChance returns the last tick, up to latest, at which the timeline or the pin can start
// a stream. Optional groups that agree in it are merged.
func (m *model) lastChance(latest, pin int64) int64 {
	if pin <= latest {
		return pin
	}
	return min(latest, m.slots[m.slots.startingBy(latest)-1].instant)
}

// sumBackwards turns a queue's own weights, penalties and deadlines into those from each
// group on.
func (m *model) sumBackwards(q *modelQueue) {
	q.inOrder = true
	beyond := q.to
	for i := q.to - 1; i >= q.from; i-- {
		g, next := &m.groups[i], &m.groups[i+1]
		own := g.weight * m.unit
		g.weight, g.lead, g.penalty = next.weight+own, next.lead+own*(m.last-g.at), next.penalty+g.penalty*m.unit
		g.latest = min(g.latest, next.deadline)
		q.inOrder = q.inOrder && g.latest <= next.latest
		if g.required == noGroup {
			g.deadline, g.need, g.required = next.deadline, next.need, next.required
			continue
		}
		g.deadline = g.latest
		if !q.pinServes(g) {
			for m.groups[beyond-1].at > g.deadline {
				beyond--
			}
			g.need = m.groups[beyond].need + 1
		}
	}
	latest := int64(math.MinInt64)
	for i := q.from; i < q.to; i++ {
		g := &m.groups[i]
		latest = max(latest, g.latest)
		g.usefulUntil = m.slots.startingBy(min(latest, g.deadline))
	}
}

// pinServes reports whether the pin comes by a group's deadline.
func (q *modelQueue) pinServes(g *modelGroup) bool {
	return q.pin != engine.NoLimit && q.pin <= g.deadline
}

// servable reports whether every group that must be served has the pin, or a start that is
// allowed, by its deadline.
func (m *model) servable(q *modelQueue) bool {
	t := int32(0)
	for i := q.from; i < q.to; i++ {
		g := &m.groups[i]
		if g.required != i || q.pinServes(g) {
			continue
		}
		t = max(t, g.slot)
		for t < g.usefulUntil && !m.mayStart(q, t, max(g.at, m.starts[t])) {
			t++
		}
		if t >= g.usefulUntil {
			return false
		}
	}
	return true
}

// mayStart reports whether some class can take a stream of the queue at a tick of a slot.
func (m *model) mayStart(q *modelQueue, t int32, tick int64) bool {
	if m.nextOpen(q, t) != t {
		return false
	}
	for _, class := range q.classes {
		if m.fits(q, m.resource(t, class), tick) {
			return true
		}
	}
	return false
}

// fits reports whether a stream that starts on a resource ends before its class closes.
func (m *model) fits(q *modelQueue, resource int32, tick int64) bool {
	return tick+q.duration <= m.endBy[resource]
}

// nextOpen returns the first slot from t on that is in one of the queue's windows, or the
// number of slots.
func (m *model) nextOpen(q *modelQueue, t int32) int32 {
	if q.windows == nil {
		return t
	}
	w := sort.Search(len(q.windows), func(w int) bool { return q.windows[w].to > t })
	if w == len(q.windows) {
		return int32(len(m.slots))
	}
	return max(t, q.windows[w].from)
}

// waiting returns what the groups [first, next) pay if a stream at a tick serves them all.
func (m *model) waiting(first, next int32, tick int64) int64 {
	a, b := &m.groups[first], &m.groups[next]
	return a.lead - b.lead - (m.last-tick)*(a.weight-b.weight)
}

// penalties returns what the groups [first, next) pay if none is served.
func (m *model) penalties(first, next int32) int64 {
	return m.groups[first].penalty - m.groups[next].penalty
}

// waitingOrPenalties returns what the groups [first, next) pay if their queue's next stream
// is at a tick, which is by their deadline.
func (m *model) waitingOrPenalties(q *modelQueue, first, next int32, tick int64) (cost int64) {
	if !q.inOrder {
		for i := first; i < next; i++ {
			if tick <= m.groups[i].latest {
				cost += m.waiting(i, i+1, tick)
			} else {
				cost += m.penalties(i, i+1)
			}
		}
		return cost
	}
	served := first
	for served < next && m.groups[served].latest < tick {
		served++
	}
	return m.penalties(first, served) + m.waiting(served, next, tick)
}
