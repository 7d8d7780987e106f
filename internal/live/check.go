package live

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// Check verifies the invariant and every rule, from the records alone. The error wraps ErrBroken.
func (s *Schedule) Check() error {
	streams := make([]*Stream, 0, len(s.streams))
	for _, stream := range s.streams {
		streams = append(streams, stream)
	}
	return s.checkPlan(streams)
}

// checkBoard is Check for the plan on the board, before it is published.
func (s *Schedule) checkBoard() error {
	var streams []*Stream
	for _, l := range s.board.lanes {
		streams = append(streams, l.streams...)
	}
	return s.checkPlan(streams)
}

func (s *Schedule) checkPlan(streams []*Stream) error {
	a := audit{
		settings: &s.board.Settings, zone: s.board.zone, now: s.header.Now, streams: streams, bookings: s.bookings, outages: s.outages,
		titles: map[string]*Title{}, pins: map[showing]bool{},
	}
	for i := range a.settings.Titles {
		a.titles[a.settings.Titles[i].ID] = &a.settings.Titles[i]
	}
	for _, pin := range a.settings.Pinned {
		a.pins[showing{pin.Title, pin.Start}] = true
	}
	slices.SortFunc(streams, func(x, y *Stream) int { return cmp.Compare(x.Start, y.Start) })
	for _, check := range []func() error{a.checkStreams, a.checkChannels, a.checkBookings} {
		if err := check(); err != nil {
			return fmt.Errorf("%w: %w", ErrBroken, err)
		}
	}
	return nil
}

// audit checks records by the letter of the rules. It uses none of the board's indexes or searches.
type audit struct {
	settings *Settings
	zone     *time.Location
	now      Instant
	// streams are in order of start.
	streams  []*Stream
	bookings map[string]*Booking
	outages  map[int64]*Outage
	titles   map[string]*Title
	pins     map[showing]bool
}

func describe(s *Stream) string {
	return fmt.Sprintf("the %s stream of %q at %s on channel %d", s.State, s.Title, s.Start, s.Channel)
}

func (a *audit) checkStreams() error {
	for _, s := range a.streams {
		if fault := a.faultOf(s); fault != "" {
			return fmt.Errorf("%s %s", describe(s), fault)
		}
	}
	return nil
}

// faultOf words the rule that a stream breaks by itself, if any. One that is fixed kept the rules
// of its time.
func (a *audit) faultOf(s *Stream) string {
	title := a.titles[s.Title]
	inside := func(w Window) bool { return w.From <= s.Start && s.End <= w.To }
	local := s.Start.Time().In(a.zone)
	hour, minute, second := local.Clock()
	sinceMidnight := time.Duration((hour*60+minute)*60+second)*time.Second + time.Duration(local.Nanosecond())
	switch {
	case s.Channel < 1 || s.Channel > a.settings.Channels:
		return "has no such channel"
	case s.State == StreamFixed || s.State == StreamInterrupted:
		return ""
	case title == nil || s.End.Sub(s.Start) != title.Duration:
		return "has the wrong title or length"
	case s.Start < a.now.Add(a.settings.Notice):
		return "should be fixed"
	case s.Pinned && (s.State != StreamPlanned || !a.pins[showing{s.Title, s.Start}]):
		return "is no pin"
	case s.Pinned:
		return ""
	case sinceMidnight%a.settings.Grid != 0:
		return "is off the grid"
	case len(title.Channels) > 0 && !slices.Contains(title.Channels, s.Channel):
		return "is not on one of its title's channels"
	case len(title.Windows) > 0 && !slices.ContainsFunc(title.Windows, inside):
		return "is outside its title's windows"
	}
	return ""
}

func (a *audit) checkChannels() error {
	down := map[int][]*Outage{}
	for _, o := range a.outages {
		down[o.Channel] = append(down[o.Channel], o)
	}
	last := make([]*Stream, a.settings.Channels+1)
	for _, s := range a.streams {
		if before := last[s.Channel]; before != nil {
			free := before.End
			// Two fixed streams kept the turnaround of their time.
			if s.Until == Never || before.Until == Never {
				free = free.Add(a.settings.Turnaround)
			}
			if s.Start < free {
				return fmt.Errorf("%s is too soon after %s", describe(s), describe(before))
			}
		}
		last[s.Channel] = s
		for _, o := range down[s.Channel] {
			if s.Start < o.To && o.From < s.End {
				return fmt.Errorf("%s runs into outage %d", describe(s), o.ID)
			}
		}
	}
	return nil
}

func (a *audit) checkBookings() error {
	fixed, planned := map[int64]*Stream{}, map[string][]*Stream{}
	for _, s := range a.streams {
		switch s.State {
		case StreamFixed:
			fixed[s.ID] = s
		case StreamPlanned, StreamExpected:
			planned[s.Title] = append(planned[s.Title], s)
		}
	}
	served := make(map[*Stream]int, len(a.streams))
	for _, b := range a.bookings {
		var s *Stream
		if b.State == BookingFixed {
			s = fixed[b.Stream]
		} else {
			streams := planned[b.Title]
			i, _ := slices.BinarySearchFunc(streams, b.Earliest, func(s *Stream, t Instant) int { return cmp.Compare(s.Start, t) })
			if i < len(streams) {
				s = streams[i]
			}
		}
		if fault := promiseFault(b, s); fault != "" {
			return fmt.Errorf("the %s booking %q, promised a start from %s to %s, %s", b.State, b.ID, b.Earliest, b.Latest, fault)
		}
		served[s]++
	}
	for _, s := range a.streams {
		unwanted := s.State == StreamPlanned && !s.Pinned && served[s] == 0
		miscounted := s.State == StreamFixed && s.End > a.now && served[s] != s.Bookings
		if unwanted || miscounted {
			return fmt.Errorf("%s serves %d bookings", describe(s), served[s])
		}
	}
	return nil
}

// promiseFault words what is wrong with the stream that serves a booking, if anything.
func promiseFault(b *Booking, s *Stream) string {
	switch {
	case s == nil || s.State == StreamExpected || s.Title != b.Title:
		return "has no stream"
	case s.Start < b.Earliest || s.Start > b.Latest && !b.Late:
		return "has " + describe(s)
	case b.Earliest < b.At || b.Firm && b.Earliest != b.Latest:
		return "has the wrong promise"
	case b.State == BookingFixed && (b.Start != s.Start || b.Channel != s.Channel || b.Until != s.End):
		return "differs from " + describe(s)
	}
	return ""
}
