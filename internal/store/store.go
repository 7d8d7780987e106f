// Package store is the service's database, SQLite or PostgreSQL, with its migrations
// and its River client. It holds all that differs between the two, so that its users
// write only the SQL that both understand, with $1 for parameters.
//
// A process has one Store. After [Open], each user registers its background work with
// [AddWorker] and [Store.AddQueue], and then [Store.Run] migrates and works.
// Every query goes inside [Store.Call] or [Store.Transact]:
//
//	err := db.Transact(ctx, "add a note", len(text), func(ctx context.Context, tx *sql.Tx) error {
//		_, err := tx.ExecContext(ctx, `INSERT INTO note (text, at) VALUES ($1, `+db.Clock+`)`, text)
//		if err == nil {
//			_, err = db.River().InsertTx(ctx, tx, announce{}, &river.InsertOpts{Queue: "notes"})
//		}
//		return err
//	})
//
// [Format] says how to add a table. Package storetest runs a test on both databases.
package store

import (
	"database/sql"
	"errors"
	"strings"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/rs/zerolog"
)

// Store is an open database.
type Store struct {
	// Writer runs single statements that write, and Reader those that do not.
	// Reader sees every commit.
	Writer, Reader *sql.DB
	// Clock is an SQL expression for the database's time, in microseconds since 1970.
	// Every stored time comes from it, so replicas' clocks need not agree.
	Clock string
	// ForUpdate ends a SELECT whose rows other transactions must not change or lock before this one ends.
	ForUpdate string
	// UnlessLocked is ForUpdate that leaves out the rows for which it would have to wait.
	UnlessLocked string

	driver riverdriver.Driver[*sql.Tx]
	// blob is the column type for bytes.
	blob string
	// lockStatement makes a transaction wait for others that name the same lock.
	// SQLite has none, as its writers take turns anyway.
	lockStatement string
	// patienceStatement sets how many milliseconds a transaction may spend between
	// statements, and probeStatement is a write that changes nothing. SQLite needs neither.
	patienceStatement, probeStatement string
	// poll is how often River looks for jobs that no notification announced.
	poll    time.Duration
	closers []func() error

	log     zerolog.Logger
	workers *river.Workers
	queues  map[string]river.QueueConfig
	river   *river.Client[*sql.Tx]
	// tried closes after the first try to migrate, ready after the one that works,
	// and stopped when Run returns.
	tried, ready, stopped chan struct{}
	// overdue says that Run returned with workers still running.
	overdue bool
}

// Open checks a location, a SQLite path or a postgres:// URL, and prepares its
// connections. It does not touch the database's content.
func Open(location string, log zerolog.Logger) (s *Store, err error) {
	switch {
	case strings.HasPrefix(location, "postgres://"), strings.HasPrefix(location, "postgresql://"):
		s, err = openPostgres(location)
	case isPath(location):
		s, err = openSQLite(location)
	default:
		err = errors.New("the database must be a file path or a postgres:// URL")
	}
	if err != nil {
		return nil, err
	}
	s.log, s.workers, s.queues = log, river.NewWorkers(), map[string]river.QueueConfig{}
	s.tried, s.ready, s.stopped = make(chan struct{}), make(chan struct{}), make(chan struct{})
	return s, nil
}

// isPath tells a file from a URL or a connection string.
func isPath(location string) bool {
	return !strings.Contains(location, "://") && !strings.Contains(location, "password=")
}

// Close releases the database. Call it after Run has returned.
func (s *Store) Close() error {
	var errs []error
	for _, closer := range s.closers {
		errs = append(errs, closer())
	}
	return errors.Join(errs...)
}
