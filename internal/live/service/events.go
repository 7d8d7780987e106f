package service

import (
	"context"
	"fmt"
	"iter"
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/live/storage"
)

// Oldest is the seq to read after in order to start at the oldest event that is kept.
const Oldest = -1

// followPage is how many events a follower reads at once.
const followPage = 500

// Events returns the first events after a seq.
func (s *Service) Events(ctx context.Context, ref Ref, after int64, limit int) ([]storage.Event, error) {
	row, err := s.settled(ctx, ref)
	if err != nil {
		return nil, err
	}
	return s.eventsOf(ctx, &row, after, limit)
}

// settled returns a schedule's row, once nothing is left to fix. It loads no copy if nothing is.
func (s *Service) settled(ctx context.Context, ref Ref) (storage.Row, error) {
	row, err := s.find(ctx, ref)
	if err != nil || row.FixAt > row.Clock {
		return row, err
	}
	return view(ctx, s, ref, func(c *state) (storage.Row, error) { return c.row, nil })
}

func (s *Service) eventsOf(ctx context.Context, row *storage.Row, after int64, limit int) (events []storage.Event, err error) {
	if after > row.Header.Seq {
		return nil, input.Reject(input.Invalid, input.Fault{Parameter: "after", Detail: fmt.Sprintf(
			"is %d, but the last event is %d; the schedule was made anew or restored, so read it anew", after, row.Header.Seq)})
	}
	if after == row.Header.Seq {
		return nil, nil
	}
	err = s.read(ctx, "list events", 0, func(ctx context.Context, c storage.Conn) error {
		events, err = c.Events(ctx, row.ID, after, limit)
		return err
	})
	gone := row.Header.Seq
	if len(events) > 0 {
		gone = events[0].Seq - 1
	}
	if err == nil && after != Oldest && after < gone {
		return nil, &ExpiredError{Last: gone}
	}
	return events, err
}

// Follow yields the events after a seq, in pages, as they are stored on any replica. The first page
// comes at once, and an empty one whenever nothing has happened for quiet. It ends with ctx or
// with an error, which is ErrNoSchedule once the schedule is deleted.
func (s *Service) Follow(ctx context.Context, ref Ref, after int64, quiet time.Duration) iter.Seq2[[]storage.Event, error] {
	return func(yield func([]storage.Event, error) bool) {
		w := s.watch(ref)
		defer s.followers.leave(ref, w)
		f := follower{ref: ref, after: after}
		for {
			latest := w.tail.Load()
			events, err := f.next(ctx, s, latest)
			if !yield(events, err) || err != nil {
				return
			}
			if len(events) == followPage {
				continue
			}
			select {
			case <-latest.outdated:
			case <-time.After(quiet):
			case <-ctx.Done():
				return
			}
		}
	}
}

// follower is a place in the log of one schedule, and not of a later one with its name.
type follower struct {
	ref             Ref
	schedule, after int64
}

// next takes its events from the tail if it can, and else from the database.
func (f *follower) next(ctx context.Context, s *Service, latest *tail) ([]storage.Event, error) {
	if latest.holds(f) {
		events := latest.events[f.after-latest.after:]
		f.after = latest.last()
		return events, nil
	}
	row, err := s.settled(ctx, f.ref)
	switch {
	case err != nil:
		return nil, err
	case f.schedule != 0 && f.schedule != row.ID:
		return nil, ErrNoSchedule
	}
	f.schedule = row.ID
	events, err := s.eventsOf(ctx, &row, f.after, followPage)
	if len(events) > 0 {
		f.after = events[len(events)-1].Seq
	}
	return events, err
}
