package store

import (
	"context"
	"database/sql"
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
// statement or a transaction, use Store.Clock.
func (s *Store) Now(ctx context.Context) (time.Time, error) {
	var micros sql.Null[int64]
	err := s.Call(ctx, "read the clock", 0, func(ctx context.Context) error {
		return s.Reader.QueryRowContext(ctx, `SELECT `+s.Clock).Scan(&micros)
	})
	return TimeOf(micros), err
}

// TimeOf converts a stored time. NULL becomes the zero time.
func TimeOf(micros sql.Null[int64]) time.Time {
	if !micros.Valid {
		return time.Time{}
	}
	return time.UnixMicro(micros.V).UTC()
}
