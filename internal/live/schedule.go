package live

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Schedule is the open state of a live schedule. It is not safe for concurrent use.
type Schedule struct {
	board    board
	limits   Limits
	header   Header
	bookings map[string]*Booking
	streams  map[int64]*Stream
	outages  map[int64]*Outage
	// viewers holds the fixed bookings, by the id of their stream.
	viewers map[int64][]*Booking
	demand  estimate
	// quietUntil is a time before which nothing gets fixed, is dropped or closes.
	quietUntil Instant
	unsaved    unsaved
}

// New makes a schedule, whose first Drain holds all of it. With a test clock, now is ignored.
// The error is an InvalidError, or a ConflictError if the pins do not fit.
func New(now Instant, settings Settings, limits Limits) (*Schedule, error) {
	r, err := newRules(settings)
	if err != nil {
		return nil, err
	}
	if settings.TestClock != nil {
		now = *settings.TestClock
	}
	s := emptySchedule(r, limits)
	s.header = Header{Now: now, Created: now, Planned: Never}
	s.unsaved.settings = true
	if err := s.layPins(nil, nil); err != nil {
		return nil, err
	}
	s.publish()
	s.fixDue(now)
	return s, nil
}

func emptySchedule(r *rules, limits Limits) *Schedule {
	return &Schedule{
		board: newBoard(r), limits: limits, bookings: map[string]*Booking{}, streams: map[int64]*Stream{},
		outages: map[int64]*Outage{}, viewers: map[int64][]*Booking{}, demand: newEstimate(), unsaved: newUnsaved(Header{}),
	}
}

// Restore makes a schedule from its header, its settings, its demand, and at least those
// bookings, streams and outages that are open. The error wraps ErrBroken if they are damaged.
func Restore(r Records, limits Limits) (*Schedule, error) {
	if r.Settings == nil {
		return nil, fmt.Errorf("%w: the records have no settings", ErrBroken)
	}
	rules, err := newRules(*r.Settings)
	if err != nil {
		return nil, fmt.Errorf("%w: stored settings: %s", ErrBroken, err.Error())
	}
	s := emptySchedule(rules, limits)
	if err := s.load(r); err != nil {
		return nil, err
	}
	return s, nil
}

// Apply catches up with what another replica stored: the latest header, and the latest form of
// every record that changed since this Schedule's Version, closed ones too. There must be no
// changes to drain. After an error, the Schedule must be discarded.
func (s *Schedule) Apply(r Records) error {
	r.Header.Now = max(r.Header.Now, s.header.Now)
	s.forget(r)
	if r.Settings == nil {
		return s.load(r)
	}
	kept := s.records()
	r.Bookings, r.Streams = append(kept.Bookings, r.Bookings...), append(kept.Streams, r.Streams...)
	r.Outages, r.Demand = append(kept.Outages, r.Outages...), append(kept.Demand, r.Demand...)
	restored, err := Restore(r, s.limits)
	if err != nil {
		return err
	}
	*s = *restored
	return nil
}

// forget removes what some records replace or erase.
func (s *Schedule) forget(r Records) {
	for i := range r.Bookings {
		if b := s.bookings[r.Bookings[i].ID]; b != nil {
			s.removeBooking(b)
		}
	}
	streams, outages := slices.Clone(r.RemovedStreams), slices.Clone(r.RemovedOutages)
	for i := range r.Streams {
		streams = append(streams, r.Streams[i].ID)
	}
	for _, o := range r.Outages {
		outages = append(outages, o.ID)
	}
	for _, id := range streams {
		if stream := s.streams[id]; stream != nil {
			s.removeStream(stream)
		}
	}
	for _, id := range outages {
		if o := s.outages[id]; o != nil {
			s.removeOutage(o)
		}
	}
}

// load takes the header of some records, and adds copies of those that are open.
func (s *Schedule) load(r Records) error {
	s.header, s.unsaved, s.quietUntil = r.Header, newUnsaved(r.Header), 0
	now, b := r.Header.Now, &s.board
	for _, stream := range r.Streams {
		if stream.Until <= now {
			continue
		}
		if b.checkChannel("", stream.Channel) != nil || stream.unfixed() && b.queue(stream.Title) == nil {
			return fmt.Errorf("%w: stream %d has an unknown channel or title", ErrBroken, stream.ID)
		}
		s.addStream(&stream)
	}
	for _, booking := range r.Bookings {
		if booking.Until <= now || booking.State != BookingPlanned && booking.State != BookingFixed {
			continue
		}
		if booking.State == BookingPlanned && b.queue(booking.Title) == nil {
			return fmt.Errorf("%w: booking %q has an unknown title", ErrBroken, booking.ID)
		}
		s.addBooking(&booking)
	}
	for _, o := range r.Outages {
		if o.To <= now {
			continue
		}
		if b.checkChannel("", o.Channel) != nil {
			return fmt.Errorf("%w: outage %d has an unknown channel", ErrBroken, o.ID)
		}
		s.addOutage(&o)
	}
	s.demand.load(r.Demand)
	return nil
}

// records returns a copy of all that is open, as it would be stored.
func (s *Schedule) records() Records {
	settings := s.Settings()
	return Records{
		Header: s.header, Settings: &settings, Bookings: bookingRecords(s.bookings), Streams: streamRecords(s.streams),
		Outages: outageRecords(s.outages), Demand: demandRecords(s.demand.records),
	}
}

func (s *Schedule) addBooking(b *Booking) {
	s.bookings[b.ID] = b
	if b.State == BookingPlanned {
		s.board.queue(b.Title).enqueue(b)
	} else {
		s.viewers[b.Stream] = append(s.viewers[b.Stream], b)
	}
}

func (s *Schedule) removeBooking(b *Booking) {
	delete(s.bookings, b.ID)
	if b.State == BookingPlanned {
		s.board.queue(b.Title).dequeue(b)
		return
	}
	s.viewers[b.Stream] = slices.DeleteFunc(s.viewers[b.Stream], func(other *Booking) bool { return other == b })
	if len(s.viewers[b.Stream]) == 0 {
		delete(s.viewers, b.Stream)
	}
}

func (s *Schedule) addStream(stream *Stream) {
	s.streams[stream.ID] = stream
	s.board.link(stream)
}

func (s *Schedule) removeStream(stream *Stream) {
	delete(s.streams, stream.ID)
	s.board.unlink(stream)
}

func (s *Schedule) addOutage(o *Outage) {
	s.outages[o.ID] = o
	l := &s.board.lanes[o.Channel]
	l.outages = append(l.outages, o)
	s.quietUntil = min(s.quietUntil, o.To)
}

func (s *Schedule) removeOutage(o *Outage) {
	delete(s.outages, o.ID)
	l := &s.board.lanes[o.Channel]
	l.outages = slices.DeleteFunc(l.outages, func(other *Outage) bool { return other == o })
}

// notBefore is the earliest start of a new stream. One that starts before it is fixed.
func (s *Schedule) notBefore() Instant { return s.header.Now.Add(s.board.Notice) }

// Header returns the counters and statistics.
func (s *Schedule) Header() Header { return s.header }

// Settings returns the settings, whose lists must not be changed.
func (s *Schedule) Settings() Settings { return s.board.Settings }

// Now returns the schedule's time, given the real one: that of its test clock, if it has one.
func (s *Schedule) Now(wall Instant) Instant {
	if s.board.TestClock != nil {
		return s.header.Now
	}
	return max(wall, s.header.Now)
}

// Booking returns an open booking, with its current estimate. Like the other views, it shows
// the schedule as of Header.Now, so call Advance first.
func (s *Schedule) Booking(id string) (Booking, bool) {
	b := s.bookings[id]
	if b == nil {
		return Booking{}, false
	}
	return s.viewBooking(b), true
}

// Bookings returns the open bookings, in order of Number.
func (s *Schedule) Bookings() []Booking {
	all := bookingRecords(s.bookings)
	for i := range all {
		all[i] = s.viewBooking(&all[i])
	}
	return all
}

// OpenBookings counts the bookings that are planned, and those that are fixed and have not ended.
func (s *Schedule) OpenBookings() (planned, fixed int) {
	for i := range s.board.queues {
		planned += len(s.board.queues[i].waiting)
	}
	return planned, len(s.bookings) - planned
}

// Streams returns the open streams that start in [from, to), by start and then channel. Expected
// ones are left out.
func (s *Schedule) Streams(from, to Instant) []Stream {
	var found []Stream
	for _, l := range s.board.lanes {
		for _, stream := range l.streams[firstFrom(l.streams, from):] {
			if stream.Start >= to {
				break
			}
			if stream.State != StreamExpected {
				found = append(found, s.viewStream(stream))
			}
		}
	}
	slices.SortFunc(found, func(a, b Stream) int { return inOrder(&a, &b) })
	return found
}

// Outages returns the open outages, in order of ID.
func (s *Schedule) Outages() []Outage { return outageRecords(s.outages) }

// viewBooking returns a copy with what is derived filled in, and so does viewStream.
func (s *Schedule) viewBooking(b *Booking) Booking {
	view := *b
	if b.State != BookingPlanned {
		return view
	}
	if stream := nextFrom(s.board.queue(b.Title).streams, b.Earliest); stream != nil {
		view.Start, view.Stream = stream.Start, stream.ID
	}
	return view
}

func (s *Schedule) viewStream(stream *Stream) Stream {
	view := *stream
	if stream.unfixed() {
		audience := s.board.queue(stream.Title).audienceOf(stream)
		view.Bookings, view.Firm = len(audience), promisedExactly(audience, stream.Start)
	}
	return view
}

// promisedExactly reports whether one of an audience, in order of Earliest, is firm for a start.
func promisedExactly(audience []*Booking, start Instant) bool {
	for _, b := range slices.Backward(audience) {
		if b.Earliest < start {
			break
		}
		if b.Firm && !b.Late {
			return true
		}
	}
	return false
}

// inOrder orders streams by start, then channel.
func inOrder(a, b *Stream) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Channel, b.Channel), cmp.Compare(a.Title, b.Title))
}

// sortedStreams returns the open streams in order. The list stays valid as they change.
func (s *Schedule) sortedStreams() []*Stream {
	return slices.SortedFunc(maps.Values(s.streams), inOrder)
}
