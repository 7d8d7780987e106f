package timetable

import (
	"maps"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
)

// Problem asks for streams at the least cost: Σ weight × wait over the groups that are
// served, plus the penalties of the others, plus StreamCost × streams.
//
// Total weight × the span of a sensible plan, plus all penalties, plus StreamCost × groups,
// must be at most 2^60.
type Problem struct {
	Queues []Queue
	// Classes are not empty. After its last vacancy begins, one of them has a channel.
	Classes []Class
	// Grid is at least 1. Streams start on its multiples.
	Grid       int64
	StreamCost int64
	// MaxStreams may be engine.NoLimit.
	MaxStreams int64
}

// Queue is the demand that one run of streams serves: a title, or the part of it
// up to a stream that is already fixed.
type Queue struct {
	// Title is the caller's name for the queue.
	Title int
	// Duration is how long a stream holds its channel.
	Duration int64
	// Groups are not empty, and their times are on the grid and never fall.
	Groups []Group
	// Pin is the start of a fixed stream, later than every group, that serves whoever
	// still waits at no cost in channels or streams; or engine.NoLimit.
	Pin int64
	// Classes lists, ascending, the classes that may carry the queue. Nil means all.
	Classes []int
	// Windows, unless nil, hold every tick at which a stream may start. They ascend, do
	// not overlap, and begin on the grid or at math.MinInt64.
	Windows []Span
}

// Group is served by the first stream of its queue that starts from At on, if that is no
// later than Latest, which may be engine.NoLimit.
type Group struct {
	At, Weight, Latest int64
	// Optional says that the group may go unserved. Then it costs Penalty, which is at
	// least Weight × (Latest − At).
	Optional bool
	Penalty  int64
}

// Span is a run of ticks, ends included.
type Span struct {
	From, To int64
}

// Class is a set of channels that can stand in for one another.
type Class struct {
	// Vacancies ascend, and the first is from math.MinInt64.
	Vacancies []Vacancy
	// Closures bar streams that no count of channels can: see Closure.
	Closures []Closure
}

// Vacancy says how many channels are free from a tick on, until the next Vacancy.
type Vacancy struct {
	From     int64
	Channels int
}

// Closure bars every stream of a class that starts before To and holds its channel beyond
// From. From may be the later of the two, as for an outage that fits in a turnaround.
type Closure struct {
	From, To int64
}

// Stream is one showing, on some channel of a class.
type Stream struct {
	Queue, Class int
	Start        int64
}

// AppendGroup adds a group that is no earlier than the others. It merges it into the last
// if every plan treats the two alike.
func AppendGroup(groups []Group, g Group) []Group {
	if len(groups) == 0 {
		return append(groups, g)
	}
	last := &groups[len(groups)-1]
	if last.At != g.At || last.Optional != g.Optional || g.Optional && last.Latest != g.Latest {
		return append(groups, g)
	}
	last.Weight += g.Weight
	last.Penalty += g.Penalty
	last.Latest = min(last.Latest, g.Latest)
	return groups
}

// servedBy reports whether a start, which may be engine.NoLimit for none, is in time.
func (g *Group) servedBy(start int64) bool { return start != engine.NoLimit && start <= g.Latest }

// score returns the cost of streams that are in order of start, and those of them that
// serve somebody. The others are left out of the cost. It reports whether every group is
// served that must be.
func (p *Problem) score(streams []Stream) (cost int64, useful []Stream, complete bool) {
	waiting := make([][]Group, len(p.Queues))
	for q := range p.Queues {
		waiting[q] = p.Queues[q].Groups
	}
	complete = true
	depart := func(q int, start int64) (served bool) {
		for ; len(waiting[q]) > 0 && waiting[q][0].At <= start; waiting[q] = waiting[q][1:] {
			switch g := &waiting[q][0]; {
			case g.servedBy(start):
				cost += g.Weight * (start - g.At)
				served = true
			case g.Optional:
				cost += g.Penalty
			default:
				complete = false
			}
		}
		return served
	}
	for _, s := range streams {
		served := depart(s.Queue, s.Start)
		if served {
			useful = append(useful, s)
		}
	}
	for q := range p.Queues {
		depart(q, p.Queues[q].Pin)
	}
	return cost + p.StreamCost*int64(len(useful)), useful, complete
}

func (p *Problem) groupCount() (n int) {
	for i := range p.Queues {
		n += len(p.Queues[i].Groups)
	}
	return n
}

// capped reports whether MaxStreams can bind.
func (p *Problem) capped() bool { return p.MaxStreams < int64(p.groupCount()) }

// durations returns the distinct durations, ascending.
func (p *Problem) durations() []int64 {
	distinct := map[int64]bool{}
	for i := range p.Queues {
		distinct[p.Queues[i].Duration] = true
	}
	return slices.Sorted(maps.Keys(distinct))
}

// restricted reports whether more than a count of channels may keep a stream from starting.
func (p *Problem) restricted() bool {
	limited := func(q Queue) bool { return q.Windows != nil || q.Classes != nil }
	return len(p.Classes) > 1 || len(p.Classes[0].Closures) > 0 || slices.ContainsFunc(p.Queues, limited)
}

// vacancyAt returns the index of the vacancy that holds at a tick.
func (c *Class) vacancyAt(tick int64) int {
	return sort.Search(len(c.Vacancies), func(v int) bool { return c.Vacancies[v].From > tick }) - 1
}

func (c *Class) channelsAt(tick int64) int { return c.Vacancies[c.vacancyAt(tick)].Channels }
