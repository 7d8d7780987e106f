package live

import (
	"slices"

	"github.com/schedd/schedd/internal/input/clock"
)

// Book accepts a booking, with room for it in the plan. The error is an InvalidError, a
// FullError, a NoRoomError, or ErrDuplicate, which comes with the booking that has the id.
func (s *Schedule) Book(now Instant, r Request) (Booking, error) { return s.book(now, r, s.admit) }

// BookEarliest is Book under first come, first served: the booking gets the earliest start that is
// left, whatever is expected. It is for comparisons, on a schedule that is never planned.
func (s *Schedule) BookEarliest(now Instant, r Request) (Booking, error) {
	return s.book(now, r, s.admitEarliest)
}

func (s *Schedule) book(now Instant, r Request, admit func(*queue, *Booking) Instant) (Booking, error) {
	s.Advance(now)
	if existing, taken := s.Booking(r.ID); taken {
		return existing, ErrDuplicate
	}
	if err := checkID("/id", r.ID); err != nil {
		return Booking{}, err
	}
	b, err := s.newBooking(r)
	if err != nil {
		return Booking{}, err
	}
	if limit := s.limits.OpenBookings; limit > 0 && len(s.bookings) >= limit {
		return Booking{}, &FullError{What: "bookings", Limit: limit}
	}
	q := s.board.queue(b.Title)
	start := admit(q, b)
	for _, d := range s.demand.observe(s.header.Now, b) {
		s.unsaved.demand[d.Title] = d
	}
	s.noteNews()
	if start > b.Latest {
		s.header.Statistics.Refused++
		return Booking{}, &NoRoomError{Latest: b.Latest, Offer: start}
	}
	s.header.Statistics.Accepted++
	if b.Firm {
		b.Earliest, b.Latest = start, start
	}
	s.place(q, b, start)
	return s.viewBooking(b), nil
}

// place adds an accepted booking, for which the board has a stream at start.
func (s *Schedule) place(q *queue, b *Booking, start Instant) {
	if stream := q.next(start); stream.State == StreamFixed {
		s.seat(b, stream)
		s.announceBooking(EventBookingAccepted, b)
		s.announceBooking(EventBookingFixed, b)
		return
	}
	confirms := b.Firm && !s.viewStream(q.next(start)).Firm
	s.addBooking(b)
	s.board.settle(q, start)
	changed := s.recordJournal()
	if confirms {
		s.revise(q.next(start))
	}
	s.announceBooking(EventBookingAccepted, b)
	if changed {
		s.emit(Event{Type: EventPlanChanged})
	}
}

// newBooking checks a request, and returns the booking that it asks for.
func (s *Schedule) newBooking(r Request) (*Booking, error) {
	if s.board.queue(r.Title) == nil {
		return nil, unknownTitle("/title", r.Title)
	}
	if !(r.Weight >= 0 && r.Weight <= MaxWeight) {
		return nil, invalid("/weight", "must be from 0 to %.0f, not %v", MaxWeight, r.Weight)
	}
	at := max(r.At, s.header.Now)
	if err := checkInstant("/at", at); err != nil {
		return nil, err
	}
	if ahead := s.limits.Ahead; ahead > 0 && at > s.header.Now.Add(ahead) {
		return nil, invalid("/at", "one may book %s ahead, which is until %s; book nearer the time",
			clock.FormatDuration(ahead), s.board.local(s.header.Now.Add(ahead)))
	}
	b := &Booking{
		ID: r.ID, Number: s.header.Statistics.Accepted + 1, Title: r.Title, At: at, Weight: r.Weight, Firm: r.Firm,
		State: BookingPlanned, Earliest: at, Latest: at.Add(s.board.MaxWait), AskedAt: r.At, Until: Never,
	}
	if r.MaxWait != nil {
		if err := checkDuration("/max_wait", *r.MaxWait); err != nil {
			return nil, err
		}
		b.Latest, b.AskedMaxWait = at.Add(*r.MaxWait), new(*r.MaxWait)
	}
	return b, nil
}

// Offer is the start that a booking would get.
type Offer struct {
	Title string
	// Start is Never if the title's windows leave none.
	Start Instant
	// InTime says that Start is within the schedule's MaxWait, so the booking would be accepted.
	InTime bool
}

// Offers returns what a booking of weight 1 would get for a title or, if that is empty, for each.
// The error is an InvalidError.
func (s *Schedule) Offers(now Instant, title string, at Instant) ([]Offer, error) {
	s.Advance(now)
	titles := []Title{{ID: title}}
	if title == "" {
		titles = s.board.Titles
	}
	offers := make([]Offer, len(titles))
	for i := range titles {
		b, err := s.newBooking(Request{Title: titles[i].ID, At: at, Weight: 1})
		if err != nil {
			return nil, err
		}
		start := s.admit(s.board.queue(b.Title), b)
		s.board.rollBack(0)
		offers[i] = Offer{Title: b.Title, Start: start, InTime: start <= b.Latest}
	}
	return offers, nil
}

// Cancel cancels an open booking, and returns it. The error is ErrNotOpen.
func (s *Schedule) Cancel(now Instant, id string) (Booking, error) {
	s.Advance(now)
	b := s.bookings[id]
	if b == nil {
		return Booking{}, ErrNotOpen
	}
	last := s.viewBooking(b)
	s.removeBooking(b)
	if b.State == BookingFixed {
		s.unseat(b)
	} else {
		s.board.settle(s.board.queue(b.Title), last.Start)
		s.noteNews()
	}
	*b = last
	b.State, b.Until = BookingCancelled, s.header.Now
	s.header.Statistics.Cancelled++
	s.announceBooking(EventBookingCancelled, b)
	s.publish()
	if stream := s.streams[b.Stream]; b.Firm && stream != nil && stream.unfixed() && !s.viewStream(stream).Firm {
		s.revise(stream)
	}
	return *b, nil
}

// revise records that a planned stream gained its first firm booking, or lost its last.
func (s *Schedule) revise(stream *Stream) {
	stream.Revision++
	s.unsaved.streams[stream.ID] = stream
}

// unseat takes a fixed booking that has been removed off its stream's count, and off the waits.
func (s *Schedule) unseat(b *Booking) {
	stream := s.streams[b.Stream]
	stream.Bookings--
	stream.Firm = slices.ContainsFunc(s.viewers[b.Stream], func(v *Booking) bool { return v.Firm && !v.Late })
	s.unsaved.streams[stream.ID] = stream
	s.header.Statistics.count(b, -1)
}
