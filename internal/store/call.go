package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strconv"
	"time"
)

// ErrUnavailable wraps every failure of the database. The caller should come back later.
var ErrUnavailable = errors.New("the database is unavailable")

const (
	// callTimeout bounds one call to the database, apart from the time for its bytes.
	callTimeout = 5 * time.Second
	// slowestRate, in bytes a second, gives the time for those.
	slowestRate = 2 << 20
	// A transaction that sends more than largeTransfer bytes may outlast PostgreSQL's idle limit.
	largeTransfer = 256 << 10
)

// Lock names something that transactions do one at a time, over all replicas.
type Lock int64

// The locks. Their values only need to be unusual, and the same in every release.
const (
	migrationLock Lock = 0x73636865_6464_01 + iota
	// CapacityLock guards the count of queued jobs.
	CapacityLock
	// ScheduleCountLock guards the counts of schedules.
	ScheduleCountLock
	// WebhookCountLock guards the counts of webhooks.
	WebhookCountLock
)

// Abort marks an error as the caller's own decision and no failure of the database.
// Call and Transact return err itself.
func Abort(err error) error { return abortError{err} }

type abortError struct{ error }

func (e abortError) Unwrap() error { return e.error }

// Call runs one use of the database that moves about size bytes, under a deadline.
// It returns sql.ErrNoRows and an Abort as they are, and any other error as an
// ErrUnavailable that names the operation.
func (s *Store) Call(ctx context.Context, operation string, size int, use func(context.Context) error) error {
	if !s.Ready() {
		return fmt.Errorf("%w: its migrations have not run", ErrUnavailable)
	}
	ctx, release := context.WithTimeout(ctx, callTimeout+time.Duration(size)*(time.Second/slowestRate))
	defer release()
	err := use(ctx)
	if err == nil || errors.Is(err, sql.ErrNoRows) {
		return err
	}
	if aborted, ok := errors.AsType[abortError](err); ok {
		return aborted.error
	}
	return fmt.Errorf("%w: %s: %w", ErrUnavailable, operation, err)
}

// Transact is Call for a transaction, which commits unless change fails. After an
// ErrUnavailable it may have committed all the same.
//
// SQLite runs one transaction at a time, so change must be quick and must write only
// through tx. PostgreSQL runs them together at READ COMMITTED: update a row before
// reading what it guards, or take a Lock.
func (s *Store) Transact(ctx context.Context, operation string, size int, change func(context.Context, *sql.Tx) error) error {
	return s.Call(ctx, operation, size, func(ctx context.Context) error {
		return s.transact(ctx, func(tx *sql.Tx) error {
			if size > largeTransfer {
				if err := s.allowTransfer(ctx, tx); err != nil {
					return err
				}
			}
			return change(ctx, tx)
		})
	})
}

// Probe fails on a PostgreSQL that can be read but cannot commit a write.
func (s *Store) Probe(ctx context.Context) error {
	if s.probeStatement == "" {
		return nil
	}
	return s.Call(ctx, "try a write", 0, func(ctx context.Context) error {
		_, err := s.Writer.ExecContext(ctx, s.probeStatement)
		return err
	})
}

// transact commits what change does, unless it fails.
func (s *Store) transact(ctx context.Context, change func(*sql.Tx) error) error {
	tx, err := s.Writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // After a commit it does nothing.
	if err := change(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// Lock makes tx wait for other transactions that hold the lock, and hold it to its end.
func (s *Store) Lock(ctx context.Context, tx *sql.Tx, lock Lock) error {
	if s.lockStatement == "" {
		return nil
	}
	_, err := tx.ExecContext(ctx, s.lockStatement, int64(lock))
	return err
}

// allowTransfer lets tx wait for a statement until ctx's deadline. PostgreSQL counts
// a transaction as idle until a statement's last parameter has arrived.
func (s *Store) allowTransfer(ctx context.Context, tx *sql.Tx) error {
	deadline, has := ctx.Deadline()
	if s.patienceStatement == "" || !has {
		return nil
	}
	patience := max(time.Until(deadline), time.Second) // Zero would mean no limit.
	_, err := tx.ExecContext(ctx, s.patienceStatement, strconv.FormatInt(patience.Milliseconds(), 10))
	return err
}
