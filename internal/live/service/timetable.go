package service

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
)

// MaxRows bounds the streams of a timetable, and its bookings.
const MaxRows = 100_000

// Running is the From of a Period that picks the streams that have not ended.
const Running = -live.Never

// Period picks the streams that start in [From, To).
type Period struct{ From, To live.Instant }

// Timetable returns the streams of a period and, if asked, their bookings. The open ones come from
// the copy, and those that had closed by its time from the database.
func (s *Service) Timetable(ctx context.Context, ref Ref, read Reader[Period], withBookings bool) (*wire.Timetable, error) {
	type part struct {
		*wire.Timetable
		past storage.Past
	}
	seen, err := view(ctx, s, ref, func(c *state) (part, error) {
		period, err := read(c.style)
		if err != nil {
			return part{}, err
		}
		past := storage.Past{From: period.From, To: period.To, Now: c.schedule.Header().Now, Limit: MaxRows + 1}
		return part{Timetable: c.timetable(period, withBookings), past: past}, nil
	})
	if err != nil {
		return nil, err
	}
	if seen.past.From != Running {
		if err := s.addPast(ctx, seen.Timetable, seen.past, withBookings); err != nil {
			return nil, err
		}
	}
	if max(len(seen.Streams), len(seen.Bookings)) > MaxRows {
		return nil, input.Reject(input.Invalid, input.Fault{Parameter: "to", Detail: fmt.Sprintf("the period has more than %d rows; ask for a shorter one", MaxRows)})
	}
	shown := make(map[int64]bool, len(seen.Streams))
	for _, stream := range seen.Streams {
		shown[stream.ID] = true
	}
	seen.Bookings = slices.DeleteFunc(seen.Bookings, func(b live.Booking) bool { return !shown[b.Stream] })
	return seen.Timetable, nil
}

func (c *state) timetable(period Period, withBookings bool) *wire.Timetable {
	t := &wire.Timetable{
		Style: c.style, Name: c.row.Name, Schedule: c.row.ID, Now: c.now(), Settings: c.schedule.Settings(),
		Streams: c.schedule.Streams(period.From, period.To), Outages: c.schedule.Outages(),
	}
	if period.From == Running {
		t.Streams = slices.DeleteFunc(t.Streams, func(s live.Stream) bool { return s.End <= t.Now })
	}
	if withBookings {
		t.Bookings = slices.DeleteFunc(c.schedule.Bookings(), func(b live.Booking) bool { return b.Start < period.From || b.Start >= period.To })
	}
	return t
}

func (s *Service) addPast(ctx context.Context, t *wire.Timetable, past storage.Past, withBookings bool) error {
	var streams []live.Stream
	var bookings []live.Booking
	err := s.read(ctx, "list past streams", MaxRows*recordBytes/8, func(ctx context.Context, c storage.Conn) (err error) {
		streams, err = c.PastStreams(ctx, t.Schedule, past)
		if err == nil && withBookings {
			bookings, err = c.PastBookings(ctx, t.Schedule, past)
		}
		return err
	})
	// A stream may have closed since the copy was read. The copy's form of it comes first, and stays.
	t.Streams = append(t.Streams, streams...)
	slices.SortStableFunc(t.Streams, func(a, b live.Stream) int { return cmp.Compare(a.ID, b.ID) })
	t.Streams = slices.CompactFunc(t.Streams, func(a, b live.Stream) bool { return a.ID == b.ID })
	slices.SortStableFunc(t.Streams, func(a, b live.Stream) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Channel, b.Channel))
	})
	t.Bookings = mergeBookings(t.Bookings, bookings)
	return err
}
