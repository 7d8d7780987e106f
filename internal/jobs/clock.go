package jobs

import (
	"context"
	"database/sql/driver"
	"time"

	"modernc.org/sqlite"
)

// sqliteClock is a function of ours, as SQLite's own stop at milliseconds, and jobs
// are listed in the order of their times.
const sqliteClock = "schedd_now"

func init() {
	sqlite.MustRegisterScalarFunction(sqliteClock, 0, func(*sqlite.FunctionContext, []driver.Value) (driver.Value, error) {
		return time.Now().UnixMicro(), nil
	})
}

// Now reads the database's clock, the one that all replicas share. Within a
// statement, use database.clock.
func (q *Queue) Now(ctx context.Context) (time.Time, error) {
	var micros int64
	err := q.call(ctx, "read the clock", 0, func(ctx context.Context) error {
		return q.db.reader.QueryRowContext(ctx, `SELECT `+q.db.clock).Scan(&micros)
	})
	return time.UnixMicro(micros).UTC(), err
}
