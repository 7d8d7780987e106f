package storage

import (
	"context"
	"database/sql"
	"time"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

// Agenda is when the background work of all schedules is first due, or Never.
type Agenda struct {
	Clock            live.Instant
	Fix, Plan, Sweep live.Instant
}

// Agenda reads the front of three indexes, so its cost does not grow with the schedules.
func (c Conn) Agenda(ctx context.Context) (Agenda, error) {
	var (
		clock            live.Instant
		fix, plan, sweep sql.NullInt64
	)
	err := c.on.QueryRowContext(ctx, `SELECT `+c.db.Clock+`,
		(SELECT min(fix_at) FROM schedd_schedule WHERE fix_at IS NOT NULL),
		(SELECT min(plan_at) FROM schedd_schedule WHERE plan_at IS NOT NULL),
		(SELECT min(sweep_at) FROM schedd_schedule)`).Scan(&clock, &fix, &plan, &sweep)
	return Agenda{Clock: clock, Fix: neverIfNull(fix), Plan: neverIfNull(plan), Sweep: neverIfNull(sweep)}, err
}

// DueToFix returns the schedules that have a stream to fix, the most overdue first.
func (c Conn) DueToFix(ctx context.Context, now live.Instant, limit int) ([]Ref, error) {
	scan := func(row store.Scanner) (ref Ref, err error) {
		err = row.Scan(&ref.Owner, &ref.Name)
		return ref, err
	}
	return store.Collect(ctx, c.on, scan, `SELECT owner, name FROM schedd_schedule WHERE fix_at <= $1 ORDER BY fix_at LIMIT $2`, int64(now), limit)
}

const unqueued = ` plan_at <= $1 AND queued_until <= $1 AND claimed_until <= $1`

func scanID(row store.Scanner) (id int64, err error) {
	err = row.Scan(&id)
	return id, err
}

// DueToPlan returns the schedules that need a plan and have no job for it. Owners take turns, in
// which their schedules that have a job count, and the most overdue go first.
func (c Conn) DueToPlan(ctx context.Context, now live.Instant, limit int) ([]int64, error) {
	return store.Collect(ctx, c.on, scanID, `SELECT id FROM (
		SELECT id, plan_at, queued_until, claimed_until, row_number() OVER (PARTITION BY owner ORDER BY plan_at, id) AS turn
		FROM schedd_schedule WHERE plan_at <= $1) AS due WHERE`+unqueued+` ORDER BY turn, plan_at LIMIT $2`, int64(now), limit)
}

// LeaseToJob reports whether a schedule still needs a job, and if so notes that it has one.
func (c Conn) LeaseToJob(ctx context.Context, id int64, now live.Instant, lease time.Duration) (bool, error) {
	return store.Changed(ctx, c.on, `UPDATE schedd_schedule SET queued_until = $2 WHERE id = $3 AND`+unqueued, int64(now), int64(now.Add(lease)), id)
}

// Ref returns the name of a schedule, or sql.ErrNoRows.
func (c Conn) Ref(ctx context.Context, id int64) (ref Ref, err error) {
	err = c.on.QueryRowContext(ctx, `SELECT owner, name FROM schedd_schedule WHERE id = $1 AND name IS NOT NULL`, id).Scan(&ref.Owner, &ref.Name)
	return ref, err
}

// Claim reports whether no other worker is planning a locked schedule, and if so notes that one is.
func (c Conn) Claim(ctx context.Context, r *Row, lease time.Duration) (bool, error) {
	return store.Changed(ctx, c.on, `UPDATE schedd_schedule SET queued_until = 0, claimed_until = $3 WHERE id = $1 AND claimed_until <= $2`,
		r.ID, int64(r.Clock), int64(r.Clock.Add(lease)))
}

// Release ends both leases of a locked schedule.
func (c Conn) Release(ctx context.Context, r *Row) error {
	_, err := c.on.ExecContext(ctx, `UPDATE schedd_schedule SET queued_until = 0, claimed_until = 0 WHERE id = $1`, r.ID)
	return err
}
