package live

import (
	"slices"
	"time"
)

// Snapshot is what the planner needs of a schedule. It shares nothing that changes.
type Snapshot struct {
	rules  *rules
	header Header
	// The planner moves the streams of the bookings that are ready in [from, to). It starts none
	// before origin, which is on the grid, or after reach. The snapshot's streams end at edge.
	from, to, origin, reach, edge Instant
	// busy are the fixed streams, kept those that stay at their times, and movable the others.
	busy, kept, movable []Stream
	bookings            []waiter
	outages             []Outage
	// outlook is nil for a rescue, which plans for no expected demand, and may break promises.
	outlook *forecast
}

// waiter is a planned booking.
type waiter struct {
	title              int
	earliest, deadline Instant
	weight             float64
	late               bool
}

var (
	// horizonStreams is how far the planner looks ahead, in lengths of the usual stream.
	horizonStreams = 2.5
	// horizonSteps is the least that it looks ahead, in steps of the grid.
	horizonSteps = 12
)

// horizon returns how far the planner looks ahead.
func (f *forecast) horizon(r *rules) time.Duration {
	var usual float64
	for i := range r.Titles {
		share := f.shares[i]
		if f.usualRate == 0 {
			share = 1 / float64(len(r.Titles))
		}
		usual += share * float64(r.hold(&r.Titles[i]))
	}
	return max(time.Duration(horizonStreams*usual).Truncate(time.Second), time.Duration(horizonSteps)*r.Grid, 2*longestPause)
}

// Snapshot returns what Plan needs.
func (s *Schedule) Snapshot(now Instant) *Snapshot {
	s.Advance(now)
	outlook := s.demand.forecast(s.header.Now, s.board.rules)
	return s.snapshot(-Never, s.notBefore().Add(outlook.horizon(s.board.rules)), outlook)
}

func (s *Schedule) snapshot(from, to Instant, outlook *forecast) *Snapshot {
	b := &s.board
	p := &Snapshot{rules: b.rules, header: s.header, from: from, to: to, origin: b.onGrid(s.notBefore()), reach: to, outlook: outlook}
	var longest time.Duration
	for i := range b.queues {
		q := &b.queues[i]
		longest = max(longest, b.hold(q.Title))
		for j, stream := range q.streams {
			if p.inPlay(stream, q.audience(j)) {
				p.reach = max(p.reach, stream.Start)
			}
		}
	}
	p.reach = p.reach.Add(longest)
	p.edge = p.reach.Add(longest)
	for i := range b.queues {
		p.addQueue(&b.queues[i])
	}
	for _, l := range b.lanes {
		for _, stream := range l.streams[:firstFrom(l.streams, p.edge)] {
			if !stream.unfixed() {
				p.busy = append(p.busy, *stream)
			}
		}
	}
	p.outages = slices.DeleteFunc(s.Outages(), func(o Outage) bool { return o.From >= p.edge.Add(longest) })
	return p
}

// inPlay reports whether a stream, or the wait of its audience, lies in the span that is planned.
func (p *Snapshot) inPlay(s *Stream, audience []*Booking) bool {
	return s.Start >= p.from && (s.Start < p.to || len(audience) > 0 && audience[0].Earliest < p.to)
}

func (p *Snapshot) addQueue(q *queue) {
	for i, s := range q.streams {
		audience := q.audience(i)
		// The grid can shift, at midnight or with the clocks. The planner's does not.
		offGrid := s.Start < p.origin || s.Start.Sub(p.origin)%p.rules.Grid != 0
		stays := s.Pinned || offGrid || !p.inPlay(s, audience) || p.outlook != nil && promisedExactly(audience, s.Start)
		switch {
		case s.Start >= p.edge:
		case stays && s.State == StreamPlanned:
			p.kept = append(p.kept, *s)
		case !offGrid && s.Start <= p.reach:
			p.movable = append(p.movable, *s)
		}
		for _, b := range audience {
			if p.inPlay(s, audience) || b.deadline() < s.Start {
				p.addBooking(q, b)
			}
		}
	}
	for _, b := range q.audience(len(q.streams)) {
		p.addBooking(q, b)
	}
}

func (p *Snapshot) addBooking(q *queue, b *Booking) {
	if b.Earliest <= p.reach {
		p.bookings = append(p.bookings, waiter{
			title: q.index, earliest: b.Earliest, deadline: min(b.deadline(), p.reach), weight: b.Weight, late: b.Late,
		})
	}
}
