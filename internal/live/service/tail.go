package service

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schedd/schedd/internal/live/storage"
)

const (
	// tailLength is how many of a schedule's latest events a watch keeps.
	tailLength = 200
	// tailPause gathers a busy schedule's events, so that a watch does not query for each commit.
	tailPause = 20 * time.Millisecond
)

// A tail is the end of a schedule's log, as it was last read. It never changes.
type tail struct {
	// schedule is 0 if the log has not been read, or cannot be.
	schedule int64
	// events are those after a seq, without a gap.
	after  int64
	events []storage.Event
	// outdated closes when another tail takes its place.
	outdated chan struct{}
}

func newTail(schedule, after int64, events []storage.Event) *tail {
	dropped := max(len(events)-tailLength, 0)
	return &tail{schedule: schedule, after: after + int64(dropped), events: events[dropped:], outdated: make(chan struct{})}
}

func (t *tail) last() int64 { return t.after + int64(len(t.events)) }

// holds reports whether a follower's place is in the tail, or at its end.
func (t *tail) holds(f *follower) bool {
	return t.schedule != 0 && t.schedule == f.schedule && t.after <= f.after && f.after <= t.last()
}

// followers holds a watch for each schedule that is being followed.
type followers struct {
	mu    sync.Mutex
	byRef map[Ref]*watch
}

// A watch reads one schedule's new events for all its followers on this replica, so that they
// cost the database no more than one does.
type watch struct {
	followers int
	stop      context.CancelFunc
	// news holds a token if this replica has stored events since the tail was read.
	news chan struct{}
	tail atomic.Pointer[tail]
}

func (s *Service) watch(ref Ref) *watch {
	all := &s.followers
	all.mu.Lock()
	defer all.mu.Unlock()
	w := all.byRef[ref]
	if w == nil {
		ctx, stop := context.WithCancel(context.Background())
		w = &watch{stop: stop, news: make(chan struct{}, 1)}
		w.tail.Store(newTail(0, 0, nil))
		all.byRef[ref] = w
		go s.keepTail(ctx, ref, w)
	}
	w.followers++
	return w
}

// keepTail reads at once what this replica stores, and at each tick what the others do.
func (s *Service) keepTail(ctx context.Context, ref Ref, w *watch) {
	for sleep(ctx, tailPause) {
		old := w.tail.Load()
		if latest := s.extend(ctx, ref, old); latest != old {
			w.tail.Store(latest)
			close(old.outdated)
		}
		select {
		case <-w.news:
		case <-time.After(tick):
		case <-ctx.Done():
		}
	}
}

// extend returns the tail as it now stands. After an error it holds no follower, so each meets
// the error for itself.
func (s *Service) extend(ctx context.Context, ref Ref, old *tail) *tail {
	row, err := s.settled(ctx, ref)
	if err != nil {
		return newTail(0, 0, nil)
	}
	added := row.Header.Seq - old.last()
	if row.ID != old.schedule || added < 0 || added > tailLength {
		return newTail(row.ID, row.Header.Seq, nil)
	}
	if added == 0 {
		return old
	}
	events, err := s.eventsOf(ctx, &row, old.last(), tailLength)
	if err != nil {
		return newTail(0, 0, nil)
	}
	return newTail(row.ID, old.after, slices.Concat(old.events, events))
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

func (all *followers) wake(ref Ref) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if w := all.byRef[ref]; w != nil {
		select {
		case w.news <- struct{}{}:
		default:
		}
	}
}
