package service

import (
	"context"
	"database/sql"

	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/store"
)

// A transaction holds a schedule's lock. Its first failure is kept, and undoes all of it.
type transaction struct {
	*state
	service *Service
	ctx     context.Context
	tx      *sql.Tx
	conn    storage.Conn

	failure error
	// wrote says that the row must be stored, and announced that there are new events.
	wrote, announced bool
	// late and interrupted count the promises that were broken.
	late, interrupted int
}

// do runs a step that uses the database, unless one has failed.
func (t *transaction) do(step func() error) {
	if t.failure == nil {
		t.failure = step()
	}
}

// apply makes the changes of some requests, in order.
func (t *transaction) apply(changes []*request) {
	for len(changes) > 0 {
		orders := 0
		for orders < len(changes) && changes[orders].order != nil {
			orders++
		}
		if orders > 0 {
			t.bookAll(changes[:orders])
		} else {
			changes[0].err = changes[0].change(t)
		}
		t.flush()
		changes = changes[max(orders, 1):]
	}
}

// flush writes what the copy has changed.
func (t *transaction) flush() {
	changes, changed := t.schedule.Drain()
	if !changed {
		return
	}
	t.wrote = true
	t.do(func() error { return t.conn.Write(t.ctx, &t.row, &changes.Records) })
	t.do(func() error { return t.appendEvents(changes.Events) })
}

// appendEvents is the one place where events are stored.
func (t *transaction) appendEvents(events []live.Event) error {
	if len(events) == 0 {
		return nil
	}
	t.announced = true
	stored := make([]storage.Event, len(events))
	for i := range events {
		e := &events[i]
		body, err := json.Marshal(t.style.Event(e))
		if err != nil {
			return store.Abort(err)
		}
		stored[i] = storage.Event{Seq: e.Seq, Type: e.Type, JSON: body}
		switch e.Type {
		case live.EventBookingLate:
			t.late++
		case live.EventBookingInterrupted:
			t.interrupted++
		}
	}
	err := t.conn.Append(t.ctx, &t.row, stored)
	if err != nil || t.service.Announce == nil || t.row.NoWebhook {
		return err
	}
	return t.service.Announce(t.ctx, t.tx, t.row.Ref, stored)
}

// finish writes the rest, and the row with the times of its background work.
func (t *transaction) finish() error {
	t.flush()
	fixAt, planAt := live.Never, live.Never
	if !t.row.TestClock {
		fixAt, planAt = t.schedule.NextFix(), t.schedule.NextPlan()
	}
	if t.wrote || fixAt != t.row.FixAt || planAt != t.row.PlanAt {
		t.row.FixAt, t.row.PlanAt = fixAt, planAt
		t.do(func() error { return t.conn.Update(t.ctx, &t.row) })
	}
	return t.failure
}

// report tells of a transaction that has committed.
func (t *transaction) report() {
	t.service.Metrics.Broke(t.late, t.interrupted)
	if t.announced {
		t.service.followers.wake(t.row.Ref)
	}
}
