package livetest

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/live"
)

// verify reads all that the subject shows, and holds it to the events, the promises and the rules.
func (m *model) verify() error {
	events, eventsErr := m.Events(m.told.seq)
	bookings, bookingsErr := m.Bookings()
	streams, streamsErr := m.Streams()
	if err := errors.Join(eventsErr, bookingsErr, streamsErr); err != nil {
		return err
	}
	for _, e := range events {
		if err := m.hear(e); err != nil {
			return fmt.Errorf("event %d, %s at %s: %w", e.Seq, e.Type, e.Time, err)
		}
	}
	if len(bookings) != len(m.promises) {
		return fmt.Errorf("%d bookings are shown, and %d were accepted", len(bookings), len(m.promises))
	}
	for _, b := range bookings {
		if err := m.checkPromise(b, streams); err != nil {
			return fmt.Errorf("booking %+v: %w", b, err)
		}
	}
	for _, s := range streams {
		if err := errors.Join(m.checkChannel(s, streams), m.checkPlanned(s, bookings)); err != nil {
			return fmt.Errorf("stream %+v: %w", s, err)
		}
	}
	return errors.Join(m.checkPins(streams), m.told.compare(bookings, streams))
}

func (m *model) checkPromise(b live.Booking, streams []live.Stream) error {
	if b.State == live.BookingCancelled || b.State == live.BookingInterrupted {
		return nil
	}
	p := m.promises[b.ID]
	if b.Latest != p.latest || b.Start < p.earliest || b.Start > p.latest && !b.Late {
		return fmt.Errorf("it was promised a start from %s to %s", p.earliest, p.latest)
	}
	serves := func(s live.Stream) bool {
		if s.Title != b.Title || s.Start != b.Start {
			return false
		}
		if b.State == live.BookingPlanned {
			return s.State == live.StreamPlanned
		}
		return s.State == live.StreamFixed && s.Channel == b.Channel
	}
	if !slices.ContainsFunc(streams, serves) {
		return errors.New("it has no stream")
	}
	return nil
}

// checkChannel requires that a stream has its channel to itself.
func (m *model) checkChannel(s live.Stream, streams []live.Stream) error {
	if s.Start == s.End {
		return nil
	}
	for _, o := range m.outages {
		if o.Channel == s.Channel && o.From < s.End && s.Start < o.To {
			return fmt.Errorf("it runs into outage %+v", o)
		}
	}
	for _, other := range streams {
		if other.ID == s.ID || other.Channel != s.Channel || other.Start > s.Start || other.Start == other.End {
			continue
		}
		free := other.End
		// A turnaround that has grown does not reach back to streams that were over.
		if s.State == live.StreamPlanned && other.End > m.now {
			free = free.Add(m.settings.Turnaround)
		}
		if s.Start < free {
			return fmt.Errorf("it is too soon after %+v", other)
		}
	}
	return nil
}

func (m *model) checkPlanned(s live.Stream, bookings []live.Booking) error {
	if s.State != live.StreamPlanned {
		return nil
	}
	if s.Start < m.now.Add(m.settings.Notice) {
		return errors.New("it should be fixed")
	}
	audience := 0
	for _, b := range bookings {
		if b.State == live.BookingPlanned && b.Title == s.Title && b.Start == s.Start {
			audience++
		}
	}
	if audience != s.Bookings || audience == 0 && !m.pinned(s) {
		return fmt.Errorf("%d bookings wait for it", audience)
	}
	return m.checkRules(s)
}

func (m *model) pinned(s live.Stream) bool {
	return slices.ContainsFunc(m.settings.Pinned, func(p live.Pin) bool { return p.Title == s.Title && p.Start == s.Start })
}

// checkRules holds a stream to the current settings.
func (m *model) checkRules(s live.Stream) error {
	i := slices.IndexFunc(m.settings.Titles, func(t live.Title) bool { return t.ID == s.Title })
	if i < 0 || s.End.Sub(s.Start) != m.settings.Titles[i].Duration || s.Channel < 1 || s.Channel > m.settings.Channels {
		return errors.New("it has the wrong title, length or channel")
	}
	zone, err := time.LoadLocation(m.settings.Timezone)
	if err != nil || m.pinned(s) {
		return err
	}
	title := m.settings.Titles[i]
	hour, minute, second := s.Start.Time().In(zone).Clock()
	inside := func(w live.Window) bool { return w.From <= s.Start && s.End <= w.To }
	switch {
	case time.Duration((hour*60+minute)*60+second)*time.Second%m.settings.Grid != 0:
		return errors.New("it is off the grid")
	case len(title.Channels) > 0 && !slices.Contains(title.Channels, s.Channel):
		return errors.New("it is not on one of its title's channels")
	case len(title.Windows) > 0 && !slices.ContainsFunc(title.Windows, inside):
		return errors.New("it is outside its title's windows")
	}
	return nil
}

func (m *model) checkPins(streams []live.Stream) error {
	for _, p := range m.settings.Pinned {
		if !slices.ContainsFunc(streams, func(s live.Stream) bool { return s.Title == p.Title && s.Start == p.Start }) {
			return fmt.Errorf("pin %+v has no stream", p)
		}
	}
	return nil
}
