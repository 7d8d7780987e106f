package service

import (
	"context"
	"fmt"
	"iter"
	"sync"
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/live/storage"
)

// Oldest, as the seq to read after, starts at the oldest event that is kept.
const Oldest = -1

const (
	// followPage is how many events a follower reads at once.
	followPage = 500
	// followPause gathers a busy schedule's events, so that a follower does not query for each commit.
	followPause = 20 * time.Millisecond
)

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
	if after >= row.Header.Seq {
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
			news := s.followers.news(w)
			events, err := f.next(ctx, s)
			if !yield(events, err) || err != nil {
				return
			}
			if len(events) == followPage {
				continue
			}
			select {
			case <-news:
			case <-time.After(quiet):
			case <-ctx.Done():
			}
			if !sleep(ctx, followPause) {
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

func (f *follower) next(ctx context.Context, s *Service) ([]storage.Event, error) {
	row, err := s.settled(ctx, f.ref)
	switch {
	case err != nil:
		return nil, err
	case f.schedule != 0 && f.schedule != row.ID:
		return nil, ErrNoSchedule
	case f.after > row.Header.Seq:
		return nil, input.Reject(input.Invalid, input.Fault{Parameter: "after", Detail: fmt.Sprintf(
			"is %d, but the last event is %d; the schedule was made anew or restored, so read it anew", f.after, row.Header.Seq)})
	}
	f.schedule = row.ID
	events, err := s.eventsOf(ctx, &row, f.after, followPage)
	if len(events) > 0 {
		f.after = events[len(events)-1].Seq
	}
	return events, err
}

// followers holds a watch for each schedule that is being followed.
type followers struct {
	mu    sync.Mutex
	byRef map[Ref]*watch
}

// A watch polls one schedule's row for all its followers on this replica.
type watch struct {
	followers int
	stop      context.CancelFunc
	// changed is closed, and replaced, when there may be new events.
	changed chan struct{}
}

func (s *Service) watch(ref Ref) *watch {
	all := &s.followers
	all.mu.Lock()
	defer all.mu.Unlock()
	w := all.byRef[ref]
	if w == nil {
		ctx, stop := context.WithCancel(context.Background())
		w = &watch{stop: stop, changed: make(chan struct{})}
		all.byRef[ref] = w
		go s.poll(ctx, ref)
	}
	w.followers++
	return w
}

// poll learns of what other replicas store. Followers meet any error for themselves.
func (s *Service) poll(ctx context.Context, ref Ref) {
	var last storage.Row
	for sleep(ctx, tick) {
		row, err := s.find(ctx, ref)
		if err != nil || row.ID != last.ID || row.Header.Seq != last.Header.Seq {
			s.followers.wake(ref)
		}
		last = row
	}
}

func (all *followers) leave(ref Ref, w *watch) {
	all.mu.Lock()
	defer all.mu.Unlock()
	w.followers--
	if w.followers == 0 {
		w.stop()
		delete(all.byRef, ref)
	}
}

func (all *followers) news(w *watch) <-chan struct{} {
	all.mu.Lock()
	defer all.mu.Unlock()
	return w.changed
}

func (all *followers) wake(ref Ref) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if w := all.byRef[ref]; w != nil {
		close(w.changed)
		w.changed = make(chan struct{})
	}
}
