package timetable

import (
	"math"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/priced"
)

// slot is a step of a model's timeline.
type slot struct {
	// start is when streams may start, and instant is when the channels are counted.
	// They are equal, except in a relaxed timeline; there a slot stands for every
	// start from the one to the other.
	start, instant int64
	channels       int32
	// closed slots count channels, but start no stream.
	closed bool
}

// barred is the reach of a start that is not allowed.
const barred = -1

// model is a problem laid out on a timeline. Its costs are in 1/unit of the
// problem's. It does not change once it is built.
type model struct {
	slots  []slot
	queues []modelQueue
	// groups holds each queue's groups, followed by one that marks its end.
	groups []modelGroup
	// arrivals lists the groups by slot, then index.
	arrivals []int32

	unit, streamCost, maxPrice int64
	// offset is the cost, in the problem's units, of moving groups onto the timeline.
	offset int64
	// ceiling is more than any plan costs, in the problem's units.
	ceiling int64
	// capped says whether maxStreams can bind. It is then the last resource.
	capped     bool
	maxStreams int32
	// spare is how many streams the cap allows beyond those that deadlines force.
	spare int32
	// typicalCost is that of every group waiting half a duration, typicalStep that of
	// one group waiting a slot, and meanCover is how many slots a stream covers. They
	// only scale the steps of prices.
	typicalCost            int64
	typicalStep, meanCover float64
	// last is no earlier than any start or pin.
	last int64
	// shortest is the shortest duration.
	shortest int64
}

type modelQueue struct {
	// groups[from:to] are the queue's, and groups[to] marks the end.
	from, to int32
	pin      int64
	// reach gives, by slot, the first slot that a stream starting there leaves free.
	reach []int32
}

type modelGroup struct {
	at int64
	// latest is the earliest deadline of this group and the queue's later ones.
	latest int64
	// weight and lead are Σ weight and Σ weight × (last − at) from here to the queue's end.
	weight, lead int64
	queue, slot  int32
	// startsBefore counts the slots that start before the group.
	startsBefore int32
	// reach is that of a stream that starts at the group's own time.
	reach int32
	// need is the least number of streams that serve this group and the later ones.
	need int32
}

// newModel lays a problem out on a timeline. A relaxed model leaves groups where
// they are, and otherwise they move up to the next open slot. It returns nil if
// some group cannot be served even with no other in its way, or if the meter stops it.
//
// It takes O(groups × log slots + slots × distinct durations).
func newModel(p *Problem, slots []slot, relaxed bool, work *pacing.Meter) *model {
	m := &model{slots: slots, last: slots[len(slots)-1].instant, shortest: Never, queues: make([]modelQueue, len(p.Queues))}
	m.groups = make([]modelGroup, 0, p.groups()+len(p.Queues))
	reaches := map[int64][]int32{}
	work.Spent += 500 + 10*int64(len(slots))
	for q, queue := range p.Queues {
		if work.Spent += 50 * int64(len(queue.Groups)); !work.Proceed() {
			return nil
		}
		if reaches[queue.Duration] == nil {
			work.Spent += 2 * int64(len(slots))
			reaches[queue.Duration] = reachOf(slots, queue.Duration, relaxed)
		}
		m.shortest = min(m.shortest, arith.NextMultiple(queue.Duration, p.Grid))
		m.queues[q] = modelQueue{pin: queue.Pin, reach: reaches[queue.Duration]}
		if queue.Pin != Never {
			m.last = max(m.last, queue.Pin)
		}
		if !m.addGroups(int32(q), &queue, relaxed) {
			return nil
		}
	}
	m.chooseUnit(p)
	need := int64(0)
	for q := range m.queues {
		if !m.sumBackwards(&m.queues[q]) {
			return nil
		}
		need += int64(m.groups[m.queues[q].from].need)
	}
	if need > p.MaxStreams {
		return nil
	}
	if m.capped = p.MaxStreams < int64(len(m.arrivals)); m.capped {
		m.maxStreams, m.spare = int32(p.MaxStreams), int32(p.MaxStreams-need)
	}
	m.sortArrivals()
	return m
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

// reachOf also bars the starts that run into a slot with no channel, unless relaxed.
func reachOf(slots []slot, duration int64, relaxed bool) []int32 {
	reach := make([]int32, len(slots))
	end, lastEmpty := 0, -1
	for t, s := range slots {
		for ; end < len(slots) && slots[end].instant < s.start+duration; end++ {
			if slots[end].channels == 0 {
				lastEmpty = end
			}
		}
		if reach[t] = int32(end); s.closed || !relaxed && lastEmpty >= t {
			reach[t] = barred
		}
	}
	return reach
}

// addGroups appends a queue's groups with their own weights and deadlines, and
// reports whether each has a slot or the pin in time.
func (m *model) addGroups(q int32, queue *Queue, relaxed bool) bool {
	own := &m.queues[q]
	own.from = int32(len(m.groups))
	for _, g := range queue.Groups {
		t := m.slotFrom(g.At)
		for t < len(m.slots) && m.slots[t].closed {
			t++
		}
		at := queue.Pin
		if t < len(m.slots) {
			at = min(at, max(g.At, m.slots[t].start))
		}
		if at > g.Latest || at == Never {
			return false
		}
		m.offset += g.Weight * (at - g.At)
		switch n := len(m.groups); {
		case at == queue.Pin:
		case n > int(own.from) && m.groups[n-1].at == at:
			last := &m.groups[n-1]
			last.weight, last.latest = last.weight+g.Weight, min(last.latest, g.Latest)
		default:
			reach := own.reach[t]
			if relaxed {
				reach = int32(m.slotFrom(at + queue.Duration))
			}
			m.arrivals = append(m.arrivals, int32(n))
			m.groups = append(m.groups, modelGroup{
				at: at, latest: g.Latest, weight: g.Weight, queue: q, slot: int32(t), startsBefore: m.startsBefore(t, at), reach: reach,
			})
		}
	}
	own.to = int32(len(m.groups))
	m.groups = append(m.groups, modelGroup{
		at: queue.Pin, latest: Never, queue: q, slot: int32(len(m.slots)), startsBefore: m.startsBefore(m.slotFrom(queue.Pin), queue.Pin),
	})
	return true
}

// startsBefore counts the slots that start before a tick, given slotFrom of it.
func (m *model) startsBefore(t int, tick int64) int32 {
	if t < len(m.slots) && m.slots[t].start < tick {
		t++
	}
	return int32(t)
}

// slotFrom returns the first slot whose instant is no earlier than a tick.
func (m *model) slotFrom(tick int64) int {
	return sort.Search(len(m.slots), func(t int) bool { return m.slots[t].instant >= tick })
}

// chooseUnit sets the ceiling, and the scale and the highest price that keep every
// sum within 2^62.
func (m *model) chooseUnit(p *Problem) {
	const finestUnit = 1 << 12
	var weight, longest int64
	terms := 2 * int64(len(m.groups))
	for _, s := range m.slots {
		terms += int64(s.channels) + 1
	}
	for _, i := range m.arrivals {
		g := &m.groups[i]
		duration := p.Queues[g.queue].Duration
		weight, longest = weight+g.weight, max(longest, duration)
		m.ceiling += g.weight*(m.last-g.at) + p.StreamCost
		m.typicalCost += g.weight * min(duration, m.last-g.at) / 2
		cover, share := float64(max(g.reach-g.slot, 1)), 1/float64(len(m.arrivals))
		m.meanCover += share * cover
		m.typicalStep += share * float64(g.weight) * float64(arith.NextMultiple(duration, p.Grid)) / cover
	}
	terms += int64(len(m.arrivals)) * m.widestReach()
	m.ceiling++
	m.maxPrice = (1 << 59) / terms
	likelyPrice := float64(weight)*float64(longest) + float64(p.StreamCost) + 1
	m.unit = min(priced.Unit(m.ceiling+weight*(m.last-m.slots[0].start)), int64(math.Min(math.Max(float64(m.maxPrice)/likelyPrice, 1), finestUnit)))
	m.typicalStep = max(m.typicalStep, float64(p.StreamCost)/16, 1) * float64(m.unit) / max(m.meanCover, 1)
	m.streamCost, m.typicalCost = p.StreamCost*m.unit, (m.typicalCost+p.StreamCost+1)*m.unit
}

// widestReach returns no fewer slots than any stream covers.
func (m *model) widestReach() int64 {
	widest, seen := int32(0), map[*int32]bool{}
	for _, q := range m.queues {
		if !seen[&q.reach[0]] {
			seen[&q.reach[0]] = true
			for t, reach := range q.reach {
				widest = max(widest, reach-int32(t))
			}
		}
	}
	for _, i := range m.arrivals {
		widest = max(widest, m.groups[i].reach-m.groups[i].slot)
	}
	return int64(widest)
}

// sumBackwards turns a queue's own weights and deadlines into those from each
// group on, and reports whether every group has a start that is not barred.
func (m *model) sumBackwards(q *modelQueue) bool {
	beyond := q.to
	for i := q.to - 1; i >= q.from; i-- {
		g, next := &m.groups[i], &m.groups[i+1]
		own := g.weight * m.unit
		g.weight, g.lead, g.latest = next.weight+own, next.lead+own*(m.last-g.at), min(g.latest, next.latest)
		if q.pin != Never && q.pin <= g.latest {
			continue
		}
		for m.groups[beyond-1].at > g.latest {
			beyond--
		}
		g.need = m.groups[beyond].need + 1
		t := int(g.slot)
		for t < len(m.slots) && q.reach[t] == barred && m.slots[t].start <= g.latest {
			t++
		}
		if t == len(m.slots) || m.slots[t].start > g.latest {
			return false
		}
	}
	return true
}

// waiting returns what the groups from first up to, but not including, next pay
// for a stream at a tick.
func (m *model) waiting(first, next int32, tick int64) int64 {
	a, b := &m.groups[first], &m.groups[next]
	return a.lead - b.lead - (m.last-tick)*(a.weight-b.weight)
}

func (p *Problem) groups() (n int) {
	for i := range p.Queues {
		n += len(p.Queues[i].Groups)
	}
	return n
}
