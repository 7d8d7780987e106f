package storage

import (
	"context"
	"time"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

// eraseBatch is how many rows one statement erases, so that other writers soon get their turn.
const eraseBatch = "500"

// TakeSweep returns a schedule that is due to be swept, or sql.ErrNoRows, and puts off its next
// sweep. A deleted one has no name.
func (c Conn) TakeSweep(ctx context.Context, now live.Instant, next time.Duration) (Row, error) {
	return scanRow(c.on.QueryRowContext(ctx, `UPDATE schedd_schedule SET sweep_at = $2
		WHERE sweep_at <= $1 AND id = (SELECT id FROM schedd_schedule WHERE sweep_at <= $1 ORDER BY sweep_at LIMIT 1)
		RETURNING `+rowColumns+`, `+c.db.Clock, int64(now), int64(now.Add(next))))
}

// eraseSome erases a batch of a schedule's rows that meet a condition, and reports whether it found any.
func (c Conn) eraseSome(ctx context.Context, table, key, condition string, args ...any) (bool, error) {
	return store.Changed(ctx, c.on, `DELETE FROM `+table+` WHERE schedule = $1 AND `+key+` IN (
		SELECT `+key+` FROM `+table+` WHERE schedule = $1`+condition+` LIMIT `+eraseBatch+`)`, args...)
}

// Expire erases some records that had closed by one time, on the schedule's clock, and that were
// stored before another, on the real one. It reports whether there may be more.
func (c Conn) Expire(ctx context.Context, schedule int64, closedBy, storedBefore live.Instant) (more bool, err error) {
	for _, table := range []string{"schedd_booking", "schedd_stream", "schedd_outage"} {
		more, err = c.eraseSome(ctx, table, "number", ` AND closes_at <= $2 AND stored_at < $3`, schedule, int64(closedBy), int64(storedBefore))
		if more || err != nil {
			return more, err
		}
	}
	more, err = c.eraseSome(ctx, "schedd_journal", "slot", ` AND stored_at < $2`, schedule, int64(storedBefore))
	if more || err != nil {
		return more, err
	}
	// Events go from the front, up to the last one in a batch that is old enough, so those that are kept have no gap.
	return store.Changed(ctx, c.on, `DELETE FROM schedd_event WHERE schedule = $1 AND seq <= (SELECT max(seq) FROM (
		SELECT seq, stored_at FROM schedd_event WHERE schedule = $1 ORDER BY seq LIMIT `+eraseBatch+`) AS front WHERE stored_at < $2)`,
		schedule, int64(storedBefore))
}

// Erase erases some records of a schedule that has no name, and at last its row. It reports
// whether there is more.
func (c Conn) Erase(ctx context.Context, schedule int64) (more bool, err error) {
	for _, t := range []struct{ name, key string }{
		{"schedd_settings", "schedule"}, {"schedd_demand", "title"}, {"schedd_journal", "slot"},
		{"schedd_outage", "number"}, {"schedd_stream", "number"}, {"schedd_booking", "number"}, {"schedd_event", "seq"},
	} {
		more, err = c.eraseSome(ctx, t.name, t.key, "", schedule)
		if more || err != nil {
			return more, err
		}
	}
	_, err = c.on.ExecContext(ctx, `DELETE FROM schedd_schedule WHERE id = $1`, schedule)
	return false, err
}

// SweepAt sets when a schedule is next swept.
func (c Conn) SweepAt(ctx context.Context, schedule int64, at live.Instant) error {
	_, err := c.on.ExecContext(ctx, `UPDATE schedd_schedule SET sweep_at = $2 WHERE id = $1`, schedule, int64(at))
	return err
}
