package service

import (
	"context"
	"database/sql"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
)

// serveBatch commits a batch's changes together, answers them, and then runs its views.
func (s *Service) serveBatch(d *desk, batch []*request) {
	var changes, views []*request
	for _, r := range batch {
		switch {
		case r.ctx.Err() != nil: // Its caller has left.
		case r.view == nil:
			changes = append(changes, r)
		default:
			views = append(views, r)
		}
	}
	if len(changes)+len(views) == 0 {
		return
	}
	mustLock := len(changes) > 0 || slices.ContainsFunc(views, func(r *request) bool { return r.advances })
	err := d.guard(func() error { return s.bringUpToDate(d, changes, mustLock) })
	for _, r := range changes {
		if err != nil {
			r.err = err
		}
		close(r.done)
	}
	for _, r := range views {
		if err == nil {
			err = d.guard(func() error {
				r.err = r.view(d.state)
				return nil
			})
		}
		if err != nil {
			r.err = err
		}
		close(r.done)
	}
}

// guard confines a panic to one batch, and discards the copy after any failure.
func (d *desk) guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &jobs.PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
		if err != nil {
			d.state = nil
		}
	}()
	return work()
}

// bringUpToDate leaves the desk with a copy that is current, after some changes. A copy that is
// current already, with nothing to fix, needs no lock to be read.
func (s *Service) bringUpToDate(d *desk, changes []*request, mustLock bool) error {
	// The work is shared, so no caller's context may end it. The store sets a deadline.
	ctx := context.Background()
	if d.state != nil && mustLock {
		row, size := &d.state.row, 0
		if row.TestClock || row.FixAt <= live.InstantOf(time.Now()) {
			size = mostToMove(row)
		}
		return s.commit(ctx, d, changes, size)
	}
	row, err := s.find(ctx, d.ref)
	if err != nil {
		return err
	}
	// Only a transaction moves a copy's time. One that lags far may still hold what has expired.
	if d.state.matches(&row) && row.FixAt > row.Clock && row.Now().Sub(d.state.schedule.Header().Now) < s.sweepInterval() {
		d.state.row = row
		return nil
	}
	return s.commit(ctx, d, changes, mostToMove(&row))
}

// mostToMove estimates the bytes of a transaction that loads or fixes every planned booking, so
// that it is given the time.
func mostToMove(row *storage.Row) int {
	all := &row.Header.Statistics
	return recordBytes * int(max(all.Accepted-all.Served-all.Cancelled-all.Interrupted, 0))
}

// commit runs one transaction, which fixes what has fallen due and then makes the changes.
func (s *Service) commit(ctx context.Context, d *desk, changes []*request, size int) error {
	var t *transaction
	err := s.Store.Transact(ctx, "change a schedule", size, func(ctx context.Context, tx *sql.Tx) error {
		conn := storage.On(s.Store, tx)
		row, err := conn.Lock(ctx, d.ref)
		if err != nil {
			return err
		}
		d.state, err = s.catchUp(ctx, conn, d.state, row)
		if err != nil {
			return err
		}
		t = &transaction{state: d.state, service: s, ctx: ctx, tx: tx, conn: conn}
		t.schedule.Advance(t.now())
		t.flush()
		t.apply(changes)
		return t.finish()
	})
	if err != nil {
		return asNotFound(err)
	}
	t.report()
	return nil
}
