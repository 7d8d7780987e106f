package storage

import (
	"context"
	"database/sql"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

// Ref names a schedule as its user does.
type Ref struct{ Owner, Name string }

// Row is a schedule's row, which guards all its records.
type Row struct {
	Ref
	// ID tells the schedule from an earlier one of the same name.
	ID        int64
	TestClock bool
	Created   live.Instant
	// Revision counts the writes of the settings.
	Revision int64
	// Timezone and Unit say how to write the schedule's times and waits.
	Timezone, Unit string
	Header         live.Header
	// Stamp is when the last change was stored. It tells apart two states with one version,
	// which a failover to a standby that lagged can bring about.
	Stamp live.Instant
	// FixAt and PlanAt are when the background work is due, or Never.
	FixAt, PlanAt live.Instant
	FeedToken     string
	// Clock is the database's time when the row was read.
	Clock live.Instant
	// NoWebhook says that Lock found that the owner has none.
	NoWebhook bool
}

// Now returns the schedule's time when the row was read.
func (r *Row) Now() live.Instant {
	if r.TestClock {
		return r.Header.Now
	}
	return max(r.Header.Now, r.Clock)
}

const rowColumns = `owner, name, id, test_clock, created_at, revision, timezone, unit, header, stamp, fix_at, plan_at, feed_token`

func scanRow(from store.Scanner) (Row, error) { return scanRowAnd(from) }

// scanRowAnd also scans the columns that follow the clock.
func scanRowAnd(from store.Scanner, more ...any) (Row, error) {
	var (
		r             Row
		name          sql.NullString
		header        []byte
		fixAt, planAt sql.NullInt64
	)
	columns := []any{&r.Owner, &name, &r.ID, &r.TestClock, &r.Created, &r.Revision, &r.Timezone, &r.Unit, &header, &r.Stamp, &fixAt, &planAt, &r.FeedToken, &r.Clock}
	err := from.Scan(append(columns, more...)...)
	if err != nil {
		return r, err
	}
	r.Name, r.FixAt, r.PlanAt = name.String, neverIfNull(fixAt), neverIfNull(planAt)
	err = decode(header, &r.Header)
	return r, err
}

func (c Conn) selectRows() string { return `SELECT ` + rowColumns + `, ` + c.db.Clock }

// Lock makes the transaction the only one that may change a schedule, and returns its row or
// sql.ErrNoRows. The clock is read outside the subquery, and so after any wait for the lock.
func (c Conn) Lock(ctx context.Context, ref Ref) (Row, error) {
	var hasWebhook bool
	row, err := scanRowAnd(c.on.QueryRowContext(ctx, c.selectRows()+`, `+store.OwnerHasWebhook+` FROM (
		SELECT `+rowColumns+` FROM schedd_schedule WHERE owner = $1 AND name = $2`+c.db.ForUpdate+`) AS locked`, ref.Owner, ref.Name), &hasWebhook)
	row.NoWebhook = !hasWebhook
	return row, err
}

// Find returns a schedule's row, or sql.ErrNoRows.
func (c Conn) Find(ctx context.Context, ref Ref) (Row, error) {
	return scanRow(c.on.QueryRowContext(ctx, c.selectRows()+` FROM schedd_schedule WHERE owner = $1 AND name = $2`, ref.Owner, ref.Name))
}

// List returns an owner's schedules whose names come after the given one, in order.
func (c Conn) List(ctx context.Context, owner, after string, limit int) ([]Row, error) {
	return store.Collect(ctx, c.on, scanRow,
		c.selectRows()+` FROM schedd_schedule WHERE owner = $1 AND name > $2 ORDER BY name LIMIT $3`, owner, after, limit)
}

// Count returns how many schedules an owner has, and the database's time.
func (c Conn) Count(ctx context.Context, owner string) (count int, clock live.Instant, err error) {
	err = c.on.QueryRowContext(ctx, `SELECT count(name), `+c.db.Clock+` FROM schedd_schedule WHERE owner = $1`, owner).Scan(&count, &clock)
	return count, clock, err
}

// Insert adds a row for Update to fill, and reports whether its name was free.
func (c Conn) Insert(ctx context.Context, r *Row, sweepAt live.Instant) (bool, error) {
	return store.Changed(ctx, c.on, `INSERT INTO schedd_schedule
		(id, owner, name, test_clock, created_at, sweep_at, feed_token, revision, timezone, unit, header, stamp)
		VALUES ($1, $2, $3, $4, $5, $6, $7, 0, '', '', '{}', 0) ON CONFLICT (owner, name) DO NOTHING`,
		r.ID, r.Owner, r.Name, r.TestClock, int64(r.Created), int64(sweepAt), r.FeedToken)
}

// Update stores a locked row.
func (c Conn) Update(ctx context.Context, r *Row) error {
	header, err := encode(&r.Header)
	if err != nil {
		return err
	}
	_, err = c.on.ExecContext(ctx, `UPDATE schedd_schedule
		SET revision = $2, timezone = $3, unit = $4, header = $5, stamp = $6, fix_at = $7, plan_at = $8 WHERE id = $1`,
		r.ID, r.Revision, r.Timezone, r.Unit, header, int64(r.Stamp), nullIfNever(r.FixAt), nullIfNever(r.PlanAt))
	return err
}

// StoreFeedToken stores that of a locked row.
func (c Conn) StoreFeedToken(ctx context.Context, r *Row) error {
	_, err := c.on.ExecContext(ctx, `UPDATE schedd_schedule SET feed_token = $2 WHERE id = $1`, r.ID, r.FeedToken)
	return err
}

// OwnerOfFeed returns whose schedule has a name and a feed token, or sql.ErrNoRows.
func (c Conn) OwnerOfFeed(ctx context.Context, name, token string) (owner string, err error) {
	err = c.on.QueryRowContext(ctx, `SELECT owner FROM schedd_schedule WHERE feed_token = $1 AND name = $2`, token, name).Scan(&owner)
	return owner, err
}

// Unname hides a locked schedule and frees its name. Its records remain for Erase, which is
// left to a sweep from the given time on.
func (c Conn) Unname(ctx context.Context, id int64, sweepAt live.Instant) error {
	_, err := c.on.ExecContext(ctx, `UPDATE schedd_schedule SET name = NULL, fix_at = NULL, plan_at = NULL, sweep_at = $2 WHERE id = $1`,
		id, int64(sweepAt))
	return err
}
