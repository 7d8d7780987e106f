package multicast

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/timetable"
)

// timetableModel is a demand as package timetable takes it, but for the classes of a layout.
type timetableModel struct {
	*demand
	queues []timetable.Queue
	// fixedCost is what every plan pays beyond the timetable's cost.
	fixedCost int64
	// stranded is a booking that must be served and that nothing can serve in time, or noBooking.
	stranded int
}

const noBooking = -1

// newTimetableModel restates a demand without the grid's offsets, NotBefore and pins. Each
// booking moves up to its first start, at a fixed cost, and a title's pins cut its bookings
// into queues.
func newTimetableModel(d *demand) *timetableModel {
	m := &timetableModel{demand: d, fixedCost: d.StreamCost * int64(len(d.Pinned)), stranded: noBooking}
	title, pins := noTitle, []int64(nil)
	for i := range d.Bookings {
		b := &d.Bookings[i]
		if b.Title != title {
			title, pins = b.Title, d.pinsOf[b.Title]
		}
		for len(pins) > 0 && pins[0] < b.At {
			pins = pins[1:]
		}
		pin := int64(engine.NoLimit)
		if len(pins) > 0 {
			pin = pins[0]
		}
		at := min(d.firstStartOf(title, b.At), pin)
		switch {
		case b.servedAt(at):
			m.fixedCost += b.Weight * (at - b.At)
			if at < pin {
				m.addGroup(b, at, pin)
			}
		case b.optional():
			m.fixedCost += b.Weight * b.DeclineCost
		default:
			m.stranded = i
			return m
		}
	}
	return m
}

// addGroup adds a booking whose first start is at, and whose next pin is later.
func (m *timetableModel) addGroup(b *Booking, at, pin int64) {
	windows := m.windowsOf[b.Title]
	if n := len(m.queues); n == 0 || m.queues[n-1].Title != b.Title || m.queues[n-1].Pin != pin {
		m.queues = append(m.queues, timetable.Queue{Title: b.Title, Duration: m.hold(b.Title), Pin: pin, Windows: windows})
	}
	g := timetable.Group{At: at, Weight: b.Weight, Latest: b.deadline()}
	switch {
	case b.optional() && b.servedAt(pin):
		g.Latest = engine.NoLimit
	case b.optional():
		// On the grid, more groups merge.
		g.Latest = lastMultiple(min(g.Latest, windows.last()), m.Grid)
		g.Optional, g.Penalty = true, b.Weight*(b.DeclineCost-(at-b.At))
	case pin == engine.NoLimit:
		g.Latest = min(g.Latest, windows.last())
	}
	queue := &m.queues[len(m.queues)-1]
	queue.Groups = timetable.AppendGroup(queue.Groups, g)
}

// on returns the problem for a layout. It shares the model's queues.
func (m *timetableModel) on(l *layout) *timetable.Problem {
	p := &timetable.Problem{Queues: m.queues, Grid: m.Grid, StreamCost: m.StreamCost, MaxStreams: engine.NoLimit}
	if m.MaxStreams != engine.NoLimit {
		p.MaxStreams = m.MaxStreams - int64(len(m.Pinned))
	}
	p.Classes = make([]timetable.Class, len(l.classes))
	for i, c := range l.classes {
		for _, v := range c.vacancies {
			p.Classes[i].Vacancies = append(p.Classes[i].Vacancies, timetable.Vacancy{From: v.from, Channels: v.channels})
		}
		for _, closure := range c.closures {
			p.Classes[i].Closures = append(p.Classes[i].Closures, timetable.Closure{From: closure.from, To: closure.to})
		}
	}
	for q := range p.Queues {
		p.Queues[q].Classes = l.allowedFor(p.Queues[q].Title)
	}
	return p
}

// queueStreams restates ordered streams for the timetable, without pins and without those that
// belong to no queue.
func (m *timetableModel) queueStreams(streams Plan) (restated []timetable.Stream) {
	for _, s := range streams {
		q := sort.Search(len(m.queues), func(q int) bool {
			return m.queues[q].Title > s.Title || m.queues[q].Title == s.Title && m.queues[q].Pin >= s.Start
		})
		if q < len(m.queues) && m.queues[q].Title == s.Title && m.queues[q].Groups[0].At <= s.Start && s.Start < m.queues[q].Pin {
			restated = append(restated, timetable.Stream{Queue: q, Class: s.Channel, Start: s.Start})
		}
	}
	return restated
}

// arrivals returns the bookings that must be served and whose first starts lie within a span.
func (m *timetableModel) arrivals(span timetable.Span) (bookings []int) {
	for i := range m.Bookings {
		b := &m.Bookings[i]
		if at := m.firstStartOf(b.Title, b.At); !b.optional() && span.From <= at && at <= span.To {
			bookings = append(bookings, i)
		}
	}
	return bookings
}

// closeUp returns a timetable's streams and the pins as a plan. Each stream that is not among the
// hinted ones moves, in turn, to the first tick at which it fits and serves the same bookings,
// which wins back the slack of a coarse timeline. If that is slow and the context ends, the later
// streams stay where they are.
func (m *timetableModel) closeUp(ctx context.Context, l *layout, streams []timetable.Stream, hinted Plan) Plan {
	plan, channels := m.pinnedPlan(len(streams)), newLineup(m.demand, l)
	served := make([]int, len(m.queues))
	// now gives, by class, the last start so far.
	now := slices.Repeat([]int64{math.MinInt64}, len(l.classes))
	for _, s := range streams {
		queue := &m.queues[s.Queue]
		stream := Stream{Title: queue.Title, Start: s.Start, Channel: s.Class}
		if channels.overdue(ctx) {
			plan = append(plan, stream)
			continue
		}
		from := max(now[s.Class], queue.Groups[0].At)
		for next := &served[s.Queue]; *next < len(queue.Groups) && queue.Groups[*next].At <= s.Start; *next++ {
			from = max(from, queue.Groups[*next].At)
		}
		if _, stays := slices.BinarySearchFunc(hinted, stream, compareStreams); !stays {
			stream.Start = channels.firstFitIn(s.Class, queue.Title, from, s.Start)
		}
		now[s.Class] = stream.Start
		channels.place(queue.Title, s.Class, stream.Start)
		plan = append(plan, stream)
	}
	return plan
}
