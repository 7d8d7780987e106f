package live

import (
	"cmp"
	"maps"
	"slices"
)

// unsaved is what has changed since the last Drain.
type unsaved struct {
	// header is as it was then.
	header   Header
	settings bool
	bookings map[string]*Booking
	// A nil stream or outage was removed.
	streams map[int64]*Stream
	outages map[int64]*Outage
	demand  map[string]*Demand
	events  []Event
}

func newUnsaved(saved Header) unsaved {
	return unsaved{
		header: saved, bookings: map[string]*Booking{}, streams: map[int64]*Stream{},
		outages: map[int64]*Outage{}, demand: map[string]*Demand{},
	}
}

// clone returns a copy, for a copy of the schedule.
func (u unsaved) clone() unsaved {
	u.bookings, u.streams, u.outages = maps.Clone(u.bookings), maps.Clone(u.streams), maps.Clone(u.outages)
	u.demand, u.events = maps.Clone(u.demand), slices.Clone(u.events)
	return u
}

// Drain returns what has changed since the last call, and reports whether anything has. The
// passing of real time is no change by itself; that of a test clock is.
func (s *Schedule) Drain() (Changes, bool) {
	u := &s.unsaved
	if s.board.TestClock == nil {
		u.header.Now = s.header.Now
	}
	if u.header == s.header && !u.settings && len(u.bookings)+len(u.streams)+len(u.outages)+len(u.demand) == 0 {
		return Changes{}, false
	}
	s.header.Version++
	c := Changes{Events: u.events, Records: Records{
		Header: s.header, Bookings: bookingRecords(u.bookings), Streams: streamRecords(u.streams), Outages: outageRecords(u.outages),
		Demand: demandRecords(u.demand), RemovedStreams: removedIDs(u.streams), RemovedOutages: removedIDs(u.outages),
	}}
	if u.settings {
		settings := s.Settings()
		c.Settings = &settings
	}
	s.unsaved = newUnsaved(s.header)
	return c, true
}

// sortedCopies returns copies of the values of a map that are not nil.
func sortedCopies[K comparable, V any](m map[K]*V, compare func(a, b *V) int) []V {
	values := make([]*V, 0, len(m))
	for _, v := range m {
		if v != nil {
			values = append(values, v)
		}
	}
	slices.SortFunc(values, compare)
	copies := make([]V, len(values))
	for i, v := range values {
		copies[i] = *v
	}
	return copies
}

func byNumber(a, b *Booking) int { return cmp.Compare(a.Number, b.Number) }

func bookingRecords(m map[string]*Booking) []Booking { return sortedCopies(m, byNumber) }

func streamRecords(m map[int64]*Stream) []Stream {
	return sortedCopies(m, func(a, b *Stream) int { return cmp.Compare(a.ID, b.ID) })
}

func outageRecords(m map[int64]*Outage) []Outage {
	return sortedCopies(m, func(a, b *Outage) int { return cmp.Compare(a.ID, b.ID) })
}

func demandRecords(m map[string]*Demand) []Demand {
	all := sortedCopies(m, func(a, b *Demand) int { return cmp.Compare(a.Title, b.Title) })
	for i := range all {
		all[i].Sums = slices.Clone(all[i].Sums)
	}
	return all
}

func removedIDs[V any](m map[int64]*V) (ids []int64) {
	for id, v := range m {
		if v == nil {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

func (s *Schedule) emit(e Event) {
	s.header.Seq++
	e.Seq, e.Time = s.header.Seq, s.header.Now
	s.unsaved.events = append(s.unsaved.events, e)
}

// announceBooking records a change to a booking, and so does announceStream to a stream.
func (s *Schedule) announceBooking(t EventType, b *Booking) {
	s.unsaved.bookings[b.ID] = b
	s.emit(Event{Type: t, Booking: new(s.viewBooking(b))})
}

func (s *Schedule) announceStream(t EventType, stream *Stream) {
	s.unsaved.streams[stream.ID] = stream
	s.emit(Event{Type: t, Stream: new(*stream)})
}

// publish makes the board's journal final, and announces it if anything that is shown changed.
func (s *Schedule) publish() {
	if s.recordJournal() {
		s.emit(Event{Type: EventPlanChanged})
	}
}

// recordJournal records the net effect of the journal, and reports whether any of it is shown.
// A stream that was added takes the id of one of its title that was removed, if there is one.
func (s *Schedule) recordJournal() (shown bool) {
	s.board.settleJournal()
	removed, added := s.board.netEdits()
	s.board.journal = nil
	before := matchStreams(removed, added)
	for _, old := range removed {
		delete(s.streams, old.ID)
	}
	for _, stream := range added {
		old := before[stream]
		if old == nil {
			s.header.LastStream++
			old = &Stream{ID: s.header.LastStream, State: StreamExpected, Revision: -1}
		}
		stream.ID, stream.Revision = old.ID, old.Revision
		s.streams[stream.ID] = stream
		s.quietUntil = min(s.quietUntil, stream.Start.Add(-s.board.Notice))
		if *stream != *old {
			stream.Revision++
			s.unsaved.streams[stream.ID] = stream
			shown = shown || stream.State != StreamExpected || old.State != StreamExpected
		}
	}
	for _, old := range removed {
		if s.streams[old.ID] == nil {
			s.unsaved.streams[old.ID] = nil
			shown = shown || old.State != StreamExpected
		}
	}
	return shown
}

// netEdits returns the streams that the journal took off the board, and those that it put on.
func (b *board) netEdits() (removed, added []*Stream) {
	balance := make(map[*Stream]int, len(b.journal))
	for _, e := range b.journal {
		if e.added {
			balance[e.stream]++
		} else {
			balance[e.stream]--
		}
	}
	for _, e := range b.journal {
		switch balance[e.stream] {
		case -1:
			removed = append(removed, e.stream)
		case 1:
			added = append(added, e.stream)
		}
		delete(balance, e.stream)
	}
	return removed, added
}

// matchStreams returns, for each added stream that continues a removed one, that one. First come
// those that kept their start and state, then planned ones that moved, then those that changed
// their state, and last expected ones that moved.
func matchStreams(removed, added []*Stream) map[*Stream]*Stream {
	before := make(map[*Stream]*Stream, len(added))
	left := map[string][]*Stream{}
	for _, old := range removed {
		left[old.Title] = append(left[old.Title], old)
	}
	passes := []func(old, s *Stream) bool{
		func(old, s *Stream) bool { return old.Start == s.Start && old.State == s.State },
		func(old, s *Stream) bool { return old.State == StreamPlanned && s.State == StreamPlanned },
		func(old, s *Stream) bool { return old.Start == s.Start && old.State == StreamExpected },
		func(old, s *Stream) bool { return old.State == StreamExpected && s.State == StreamExpected },
	}
	for _, matches := range passes {
		for _, s := range added {
			if before[s] != nil {
				continue
			}
			if i := nearest(left[s.Title], s, matches); i >= 0 {
				before[s] = left[s.Title][i]
				left[s.Title] = slices.Delete(left[s.Title], i, i+1)
			}
		}
	}
	return before
}

// nearest returns the index of the candidate that matches a stream and starts nearest to it, or −1.
func nearest(candidates []*Stream, s *Stream, matches func(old, s *Stream) bool) int {
	best, least := -1, Never
	for i, old := range candidates {
		if distance := max(old.Start-s.Start, s.Start-old.Start); distance < least && matches(old, s) {
			best, least = i, distance
		}
		if least == 0 {
			break
		}
	}
	return best
}
