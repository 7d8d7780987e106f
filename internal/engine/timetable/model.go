package timetable

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// model is a problem laid out on a timeline. Its costs are in 1/unit of the problem's.
// A resource is the channels of one class in one slot. A model does not change once built.
type model struct {
	slots timeline
	// starts repeats the slots' starts side by side, for the innermost loop.
	starts  []int64
	classes int32
	// capacity is by resource, and so is endBy: the tick by which a stream that starts
	// there must have left its channel.
	capacity []int32
	endBy    []int64
	// classEnd gives, by class, the slot from which it never has a channel again.
	classEnd []int32

	queues []modelQueue
	// groups holds each queue's groups, followed by one that marks its end.
	groups []modelGroup
	// byDuration lists the queues so that those which share a table of reaches are together.
	byDuration []int32
	// arrivals lists the groups by slot, then index.
	arrivals []int32

	scale
	// offset is the cost, in the problem's units, of moving groups onto the timeline.
	offset int64
	// capped says whether maxStreams can bind. It is then priced after the resources.
	capped     bool
	maxStreams int32
	// spare is how many streams the cap allows beyond those that deadlines force.
	spare int32
	// last is no earlier than any start or pin.
	last int64
	// shortest is the shortest duration.
	shortest int64
}

type modelQueue struct {
	// groups[from:to] are the queue's, and groups[to] marks the end.
	from, to      int32
	pin, duration int64
	// reach gives, by slot, the first slot that a stream starting there leaves free.
	reach []int32
	// classes may carry the queue. windows, unless nil, hold the slots in which it may start.
	classes []int32
	windows []slotRange
	// optional says that some group may go unserved, and inOrder that the groups' latest
	// starts never fall, so that they expire in the order in which they came.
	optional, inOrder bool
}

// slotRange holds the slots [from, to).
type slotRange struct {
	from, to int32
}

type modelGroup struct {
	at int64
	// weight, lead and penalty are Σ weight, Σ weight × (last − at) and Σ penalty, from here
	// to the queue's end.
	weight, lead, penalty int64
	// deadline is the earliest among the groups from here on that must be served. latest is
	// the last start that serves this group, and no later than deadline.
	deadline, latest int64
	queue, slot      int32
	// startsBefore counts the slots that start before the group. usefulUntil counts those
	// that start early enough for it or an earlier group, and by its deadline.
	startsBefore, usefulUntil int32
	// reach is that of a stream that starts at the group's own time.
	reach int32
	// need is the least number of streams for this group and the later ones, and required
	// is the first of them that must be served, or the queue's end.
	need, required int32
}

func (m *model) resource(slot, class int32) int32 { return slot*m.classes + class }

// newModel lays a problem out on a timeline. A relaxed timeline leaves groups where
// they are, and otherwise they move up to the next open slot. It returns nil if
// some group cannot be served even with no other in its way, or if the meter stops it.
//
// It takes O(groups × log slots + slots × (classes + distinct durations)).
func newModel(p *Problem, slots timeline, work *pacing.Meter) *model {
	m := &model{
		slots: slots, classes: int32(len(p.Classes)), last: slots[len(slots)-1].instant, shortest: engine.NoLimit,
		queues: make([]modelQueue, len(p.Queues)), groups: make([]modelGroup, 0, p.groupCount()+len(p.Queues)),
	}
	m.starts = make([]int64, len(slots))
	for t, s := range slots {
		m.starts[t] = s.start
	}
	m.layOutClasses(p)
	work.Spent += modelWork + layoutWork*int64(len(m.capacity))
	reaches, everyClass := map[int64][]int32{}, make([]int32, m.classes)
	for class := range m.classes {
		everyClass[class] = class
	}
	for q := range p.Queues {
		queue := &p.Queues[q]
		work.Spent += groupWork * int64(len(queue.Groups))
		if !work.Proceed() {
			return nil
		}
		if reaches[queue.Duration] == nil {
			work.Spent += 2 * int64(len(slots))
			reaches[queue.Duration] = slots.reach(queue.Duration)
		}
		m.shortest = min(m.shortest, arith.NextMultiple(queue.Duration, p.Grid))
		m.queues[q] = modelQueue{pin: queue.Pin, duration: queue.Duration, reach: reaches[queue.Duration], classes: everyClass}
		m.restrict(&m.queues[q], queue)
		if queue.Pin != engine.NoLimit {
			m.last = max(m.last, queue.Pin)
		}
		servable := m.addGroups(int32(q), queue)
		if !servable {
			return nil
		}
	}
	m.scale = m.chooseScale(p)
	need := int64(0)
	for q := range m.queues {
		m.sumBackwards(&m.queues[q])
		if !m.servable(&m.queues[q]) {
			return nil
		}
		need += int64(m.groups[m.queues[q].from].need)
	}
	if need > p.MaxStreams {
		return nil
	}
	m.capped = p.MaxStreams < int64(len(m.arrivals))
	if m.capped {
		m.maxStreams, m.spare = int32(p.MaxStreams), int32(p.MaxStreams-need)
	}
	m.sortArrivals()
	for q := range m.queues {
		m.byDuration = append(m.byDuration, int32(q))
	}
	slices.SortStableFunc(m.byDuration, func(a, b int32) int { return cmp.Compare(m.queues[a].duration, m.queues[b].duration) })
	return m
}

// layOutClasses sets capacity, endBy and classEnd.
func (m *model) layOutClasses(p *Problem) {
	resources, groups := len(m.slots)*len(p.Classes), p.groupCount()
	m.capacity, m.endBy, m.classEnd = make([]int32, resources), make([]int64, resources), make([]int32, m.classes)
	for class := range m.classes {
		// Each closure first marks the last slot that it affects, and then all before that.
		endBy := slices.Repeat([]int64{engine.NoLimit}, len(m.slots))
		for _, c := range p.Classes[class].closuresWithin(m.slots[0].start, m.last) {
			if t := m.slots.from(c.To) - 1; t >= 0 {
				endBy[t] = min(endBy[t], c.From)
			}
		}
		limit := int64(engine.NoLimit)
		for t := int32(len(m.slots)) - 1; t >= 0; t-- {
			r := m.resource(t, class)
			limit = min(limit, endBy[t])
			m.capacity[r], m.endBy[r] = int32(min(p.Classes[class].channelsAt(m.slots[t].instant), groups)), limit
			if m.slots[t].closed {
				m.endBy[r] = math.MinInt64
			}
			if m.classEnd[class] == 0 && m.endBy[r] > m.slots[t].start {
				m.classEnd[class] = t + 1
			}
		}
	}
}

// closuresWithin returns the class's closures, and one for each stretch with no channel
// that meets the ticks from first to last.
func (c *Class) closuresWithin(first, last int64) []Closure {
	closures := slices.Clip(c.Closures)
	for v := c.vacancyAt(first); v < len(c.Vacancies) && c.Vacancies[v].From <= last; v++ {
		if c.Vacancies[v].Channels > 0 {
			continue
		}
		closure := Closure{From: c.Vacancies[v].From, To: engine.NoLimit}
		if v+1 < len(c.Vacancies) {
			closure.To = c.Vacancies[v+1].From
		}
		closures = append(closures, closure)
	}
	return closures
}

// reach returns, by slot, the first slot that a stream starting there leaves free.
func (l timeline) reach(duration int64) []int32 {
	reach, end := make([]int32, len(l)), 0
	for t, s := range l {
		for end < len(l) && l[end].instant < s.start+duration {
			end++
		}
		reach[t] = int32(end)
	}
	return reach
}

// restrict gives a queue its own classes and windows, if it has any.
func (m *model) restrict(q *modelQueue, queue *Queue) {
	if queue.Classes != nil {
		q.classes = make([]int32, len(queue.Classes))
		for i, class := range queue.Classes {
			q.classes[i] = int32(class)
		}
	}
	if queue.Windows == nil {
		return
	}
	q.windows = []slotRange{}
	for _, w := range queue.Windows {
		if open := (slotRange{from: m.slots.from(w.From), to: m.slots.startingBy(w.To)}); open.from < open.to {
			q.windows = append(q.windows, open)
		}
	}
}

// sortArrivals is a counting sort by slot.
func (m *model) sortArrivals() {
	place := make([]int32, len(m.slots)+1)
	for _, i := range m.arrivals {
		place[m.groups[i].slot+1]++
	}
	for t := range m.slots {
		place[t+1] += place[t]
	}
	for _, i := range slices.Clone(m.arrivals) {
		t := m.groups[i].slot
		m.arrivals[place[t]] = i
		place[t]++
	}
}
