package live

import (
	"slices"
	"time"
)

// Advance moves the schedule's time, and fixes what falls due. It does no planning.
func (s *Schedule) Advance(now Instant) {
	now = max(now, s.header.Now)
	if now >= s.quietUntil {
		s.fixDue(now)
	}
	s.header.Now = now
}

// fixDue fixes the planned streams that are due by now, drops the expected ones, and forgets
// what has closed. Each event has the time at which its stream fell due.
func (s *Schedule) fixDue(now Instant) {
	b := &s.board
	var due []*Stream
	for i := range b.queues {
		q := &b.queues[i]
		due = append(due, q.streams[:firstFrom(q.streams, now.Add(b.Notice))]...)
	}
	slices.SortFunc(due, inOrder)
	for _, stream := range due {
		s.header.Now = max(s.header.Now, stream.Start.Add(-b.Notice))
		if stream.State == StreamPlanned {
			s.fix(stream)
		} else {
			s.removeStream(stream)
			s.unsaved.streams[stream.ID] = nil
		}
	}
	s.header.Now = now
	s.forgetClosed()
}

// fix fixes the first stream of its queue, and the bookings that wait for it.
func (s *Schedule) fix(stream *Stream) {
	q := s.board.queue(stream.Title)
	audience := slices.Clone(q.audience(0))
	q.waiting = slices.Delete(q.waiting, 0, len(audience))
	s.board.unlink(stream)
	stream.State, stream.Until = StreamFixed, stream.End.Add(s.board.Turnaround)
	stream.Revision++
	s.board.link(stream)
	s.header.Statistics.Streams++
	for _, b := range audience {
		s.seat(b, stream)
	}
	s.announceStream(EventStreamFixed, stream)
	for _, b := range audience {
		s.announceBooking(EventBookingFixed, b)
	}
}

// seat makes a booking that is in no queue a viewer of a fixed stream.
func (s *Schedule) seat(b *Booking, stream *Stream) {
	b.State, b.Start, b.Stream, b.Channel, b.Until = BookingFixed, stream.Start, stream.ID, stream.Channel, stream.End
	s.addBooking(b)
	stream.Bookings++
	stream.Firm = stream.Firm || b.Firm && !b.Late
	s.unsaved.streams[stream.ID] = stream
	s.header.Statistics.count(b, 1)
}

// count adds a fixed booking to the waits or, with a sign of −1, takes it out.
func (s *Statistics) count(b *Booking, sign int64) {
	wait := b.Start.Sub(b.At)
	s.Served += sign
	s.Weight += float64(sign) * b.Weight
	s.Waiting += float64(sign) * b.Weight * wait.Seconds()
	s.LongestWait = max(s.LongestWait, wait)
}

// forgetClosed also works out quietUntil.
func (s *Schedule) forgetClosed() {
	now := s.header.Now
	s.quietUntil = Never
	for id, viewers := range s.viewers {
		if until := viewers[0].Until; until > now {
			s.quietUntil = min(s.quietUntil, until)
			continue
		}
		for _, b := range viewers {
			delete(s.bookings, b.ID)
		}
		delete(s.viewers, id)
	}
	for _, stream := range s.streams {
		switch {
		case stream.unfixed():
			s.quietUntil = min(s.quietUntil, stream.Start.Add(-s.board.Notice)+1)
		case stream.Until <= now:
			s.removeStream(stream)
		case stream.End > now:
			s.quietUntil = min(s.quietUntil, stream.End)
		default:
			s.quietUntil = min(s.quietUntil, stream.Until)
		}
	}
	for _, o := range s.outages {
		if o.To <= now {
			s.removeOutage(o)
		} else {
			s.quietUntil = min(s.quietUntil, o.To)
		}
	}
}

// NextFix returns the first time at which Advance will fix a stream, or Never.
func (s *Schedule) NextFix() Instant {
	next := Never
	for i := range s.board.queues {
		streams := s.board.queues[i].streams
		if first := slices.IndexFunc(streams, func(s *Stream) bool { return s.State == StreamPlanned }); first >= 0 {
			next = min(next, streams[first].Start.Add(-s.board.Notice)+1)
		}
	}
	return next
}

const (
	// planningLead is how long before streams get fixed the planner starts. A test clock waits
	// for the planner, so there it is 0.
	planningLead = 10 * time.Second
	// shortestPause is the least time between two plans, however fine the grid.
	shortestPause = 30 * time.Second
	// longestPause is the most that news waits for a plan, however coarse the grid.
	longestPause = 5 * time.Minute
)

// NextPlan returns when the schedule should next be planned, or Never. It may be in the past.
// On a test clock, a plan that is due at some instant is made as the clock leaves that instant,
// so that it knows all that was booked then: see RunUntil.
func (s *Schedule) NextPlan() Instant { return s.header.Planned }

// turnFrom returns the first time from t on that is the planner's last chance to change what
// starts at a point of the grid.
func (s *Schedule) turnFrom(t Instant) Instant {
	return s.board.onGrid(t.Add(s.lead())).Add(-s.lead())
}

// lead is how long before a start its turn is.
func (s *Schedule) lead() time.Duration {
	if s.board.TestClock != nil {
		return s.board.Notice
	}
	return s.board.Notice + planningLead
}

// noteNews calls for a plan. One that is due within shortestPause stays as it is, so that news
// cannot make a fine grid plan without a pause.
func (s *Schedule) noteNews() {
	now := s.header.Now
	s.header.News++
	if s.header.Planned > now.Add(shortestPause) {
		s.header.Planned = min(s.header.Planned, s.turnFrom(now), now.Add(longestPause))
	}
}

// putOffPlanning sets the next plan, after one of a snapshot. Without news, nothing can be gained
// before the turn of the first booking. From then on, each turn knows more: whatever was
// expected by then has not come.
func (s *Schedule) putOffPlanning(taken Instant, news bool) {
	from := max(taken.Add(shortestPause), s.header.Now)
	next := Never
	if news {
		next = min(s.turnFrom(from), from.Add(longestPause))
	}
	for i := range s.board.queues {
		q := &s.board.queues[i]
		if len(q.waiting) == 0 {
			continue
		}
		if start := s.board.firstStart(q.Title, max(q.waiting[0].Earliest, from.Add(s.lead()))); start != Never {
			next = min(next, start.Add(-s.lead()))
		}
	}
	s.header.Planned = next
}
