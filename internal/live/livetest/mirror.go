package livetest

import (
	"fmt"

	"github.com/schedd/schedd/internal/live"
)

// mirror is a schedule as its events tell it: every booking, and the streams that were fixed.
type mirror struct {
	seq      int64
	time     live.Instant
	bookings map[string]live.Booking
	streams  map[int64]live.Stream
	counts   map[live.EventType]int
}

func newMirror() mirror {
	return mirror{bookings: map[string]live.Booking{}, streams: map[int64]live.Stream{}, counts: map[live.EventType]int{}}
}

// hear applies an event of the current step, and requires that the step could cause it.
func (m *model) hear(e live.Event) error {
	told := &m.told
	if e.Seq != told.seq+1 || e.Time < told.time || e.Time > m.now {
		return fmt.Errorf("it follows event %d of %s", told.seq, told.time)
	}
	told.seq, told.time = e.Seq, e.Time
	told.counts[e.Type]++
	switch e.Type {
	case live.EventBookingLate, live.EventBookingInterrupted, live.EventBookingMoved, live.EventStreamMoved, live.EventStreamInterrupted:
		if !m.outageAdded {
			return fmt.Errorf("only an outage may cause it")
		}
	case live.EventStreamFixed:
		if _, again := told.streams[e.Stream.ID]; again || e.Stream.Start < e.Time {
			return fmt.Errorf("stream %+v was fixed twice, or in the past", *e.Stream)
		}
		if err := m.checkRules(*e.Stream); err != nil {
			return err
		}
	case live.EventBookingAccepted:
		if _, again := told.bookings[e.Booking.ID]; again {
			return fmt.Errorf("booking %s was accepted twice", e.Booking.ID)
		}
	case live.EventBookingFixed:
		before := told.bookings[e.Booking.ID]
		if before.State != live.BookingPlanned && (before.State != live.BookingFixed || before.Start != e.Booking.Start) {
			return fmt.Errorf("the booking was %+v", before)
		}
	}
	if e.Stream != nil {
		if before, known := told.streams[e.Stream.ID]; known && before.Start != e.Stream.Start {
			return fmt.Errorf("a fixed stream moved from %s to %s", before.Start, e.Stream.Start)
		}
		told.streams[e.Stream.ID] = *e.Stream
	}
	if e.Booking != nil {
		told.bookings[e.Booking.ID] = *e.Booking
	}
	return nil
}

// compare requires that the events rebuild what is shown, but for estimates.
func (m *mirror) compare(bookings []live.Booking, streams []live.Stream) error {
	if len(bookings) != len(m.bookings) {
		return fmt.Errorf("%d bookings are shown, and the events tell of %d", len(bookings), len(m.bookings))
	}
	for _, b := range bookings {
		told := m.bookings[b.ID]
		same := b.Title == told.Title && b.At == told.At && b.Weight == told.Weight && b.Firm == told.Firm &&
			b.State == told.State && b.Latest == told.Latest && b.Late == told.Late && b.Channel == told.Channel
		if !same || b.State == live.BookingFixed && b.Start != told.Start {
			return fmt.Errorf("booking %+v is shown, and the events tell of %+v", b, told)
		}
	}
	fixed := 0
	for _, s := range streams {
		told, known := m.streams[s.ID]
		if s.State == live.StreamPlanned && !known {
			continue
		}
		fixed++
		if s.Title != told.Title || s.Start != told.Start || s.End != told.End || s.Channel != told.Channel || s.State != told.State {
			return fmt.Errorf("stream %+v is shown, and the events tell of %+v", s, told)
		}
	}
	if fixed != len(m.streams) {
		return fmt.Errorf("%d streams are fixed or interrupted, and the events tell of %d", fixed, len(m.streams))
	}
	return nil
}
