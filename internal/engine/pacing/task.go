package pacing

import (
	"context"
	"fmt"
	"iter"
	"runtime/debug"
)

// Task is a search that runs in turns, as a coroutine. It stands still between turns,
// so its owner may then read its state, and may give the next turn on another core.
// The owner must Abandon a task that has not ended.
type Task struct {
	meter  *Meter
	search func()
	// lastOfTurn is the meter's last reading within the current turn.
	lastOfTurn int64
	// resume and abandon are set from the first turn until the end.
	resume  func() (struct{}, bool)
	abandon func()
	ended   bool
}

// NewTask prepares a search that counts its work on m, which must be a zero Meter.
func NewTask(m *Meter, search func()) *Task { return &Task{meter: m, search: search} }

// Turn runs the search until it has done so much more work, or has ended. The end of
// the context, which must be the same in every turn, cuts a turn short. A panic in the
// search is raised again here, with the search's stack.
func (t *Task) Turn(ctx context.Context, work int64) {
	if t.ended {
		return
	}
	m := t.meter
	t.lastOfTurn = m.Spent + work - 1
	m.checkBy(t.lastOfTurn)
	if t.resume == nil {
		t.resume, t.abandon = iter.Pull(func(yield func(struct{}) bool) {
			defer keepStack()
			m.check = func() bool {
				if m.Spent > t.lastOfTurn || ctx.Err() != nil {
					return yield(struct{}{})
				}
				m.checkBy(t.lastOfTurn)
				return true
			}
			t.search()
		})
	}
	if _, paused := t.resume(); !paused {
		t.release()
	}
}

// Ended reports whether the search has returned, or has been abandoned.
func (t *Task) Ended() bool { return t.ended }

// Abandon stops the meter of a search that is under way, and waits for it to return.
func (t *Task) Abandon() {
	if t.abandon != nil {
		t.abandon()
	}
	t.release()
}

// release lets go of the coroutine, as there may be very many tasks.
func (t *Task) release() { t.ended, t.resume, t.abandon, t.meter.check = true, nil, nil, nil }

// keepStack, when deferred, adds to a panic the coroutine's stack, which would be lost.
func keepStack() {
	if cause := recover(); cause != nil {
		panic(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
	}
}
