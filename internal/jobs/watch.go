package jobs

import (
	"context"
	"iter"
	"slices"
	"sync"
	"time"
)

// Watch yields a job as it is now and after each change, until it ends or ctx
// does. It also yields it unchanged once in every quiet, so that the caller can
// keep a connection alive. An error is the last thing that it yields.
//
// A change on this replica is seen at once, and one on another by polling.
func (q *Queue) Watch(ctx context.Context, owner, id string, quiet time.Duration) iter.Seq2[Job, error] {
	return q.watch(ctx, owner, id, quiet, anyChange)
}

func (q *Queue) watch(ctx context.Context, owner, id string, quiet time.Duration, least news) iter.Seq2[Job, error] {
	const firstPause, longestPause = 25 * time.Millisecond, 200 * time.Millisecond
	return func(yield func(Job, error) bool) {
		woken, unwatch := q.watchers.add(id, least)
		defer unwatch()
		var (
			last    Job
			yielded time.Time
		)
		for pause := firstPause; ; pause = min(2*pause, longestPause) {
			job, err := q.Get(context.WithoutCancel(ctx), owner, id)
			if err != nil || job != last || time.Since(yielded) >= quiet {
				if !yield(job, err) || err != nil || job.State.Final() {
					return
				}
				last, yielded = job, time.Now()
			}
			select {
			case <-ctx.Done():
				return
			case <-woken:
			case <-time.After(pause):
			}
		}
	}
}

// Await returns a job once it has ended, or as it is when ctx ends.
func (q *Queue) Await(ctx context.Context, owner, id string) (latest Job, err error) {
	for latest, err = range q.watch(ctx, owner, id, time.Hour, endOrCancel) { //nolint:revive // Only the last value counts.
	}
	return latest, err
}

// news ranks what happens to a job, so that a watcher is woken only for what it cares about.
type news int

const (
	anyChange news = iota
	endOrCancel
)

// watchers wakes this replica's goroutines that wait on a job.
type watchers struct {
	mu    sync.Mutex
	byJob map[string][]watcher
}

type watcher struct {
	signal chan struct{}
	least  news
}

func (w *watchers) add(id string, least news) (woken <-chan struct{}, remove func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.byJob == nil {
		w.byJob = map[string][]watcher{}
	}
	added := watcher{signal: make(chan struct{}, 1), least: least}
	w.byJob[id] = append(w.byJob[id], added)
	return added.signal, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		if w.byJob[id] = slices.DeleteFunc(w.byJob[id], func(other watcher) bool { return other == added }); len(w.byJob[id]) == 0 {
			delete(w.byJob, id)
		}
	}
}

func (w *watchers) wake(id string, what news) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, watcher := range w.byJob[id] {
		if what >= watcher.least {
			select {
			case watcher.signal <- struct{}{}:
			default:
			}
		}
	}
}
