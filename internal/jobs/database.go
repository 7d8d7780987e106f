package jobs

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"modernc.org/sqlite"
)

// database holds all that differs between SQLite and PostgreSQL. Every query
// elsewhere is in the SQL that both understand.
type database struct {
	writer, reader *sql.DB
	driver         riverdriver.Driver[*sql.Tx]
	// blob is the column type for bytes.
	blob string
	// lockStatement makes a transaction wait for others that name the same lock.
	// SQLite has none, as its writers take turns anyway.
	lockStatement string
	// patienceStatement sets how many milliseconds a transaction may spend between
	// statements, and probeStatement is a write that changes nothing. SQLite needs neither.
	patienceStatement, probeStatement string
	// clock is an expression for the database's time, in microseconds since 1970.
	// Every stored time comes from it, so replicas' clocks need not agree.
	clock string
	// poll is how often River looks for jobs that no notification announced.
	poll    time.Duration
	closers []func() error
}

// The locks that a transaction can take. Their values only need to be unusual.
const (
	migrationLock int64 = 0x73636865_6464_01 + iota
	capacityLock
)

// openDatabase checks a location and prepares its connections. It connects to nothing.
func openDatabase(location string) (*database, error) {
	switch {
	case strings.HasPrefix(location, "postgres://"), strings.HasPrefix(location, "postgresql://"):
		return openPostgres(location)
	case !isPath(location):
		return nil, errors.New("the database must be a file path or a postgres:// URL")
	}
	return openSQLite(location)
}

// isPath tells a file from a URL or a connection string.
func isPath(location string) bool {
	return !strings.Contains(location, "://") && !strings.Contains(location, "password=")
}

// busyTimeout is how long SQLite waits for another process's lock.
const busyTimeout = "busy_timeout(5000)"

func sqliteConnector(path string, options url.Values) driver.Connector {
	source := url.URL{Scheme: "file", Path: filepath.ToSlash(path), OmitHost: true, RawQuery: options.Encode()}
	connector, _ := sqlite.NewConnector(source.String()) // It fails only on malformed options.
	return connector
}

func openSQLite(path string) (*database, error) {
	const readers = 4
	path, err := filepath.Abs(path)
	if err == nil {
		err = createPrivate(path)
	}
	if err != nil {
		return nil, fmt.Errorf("create the database file: %w", err)
	}
	open := func(connections int, pragmas ...string) *sql.DB {
		options := url.Values{"_pragma": append(pragmas, busyTimeout), "_txlock": {"immediate"}}
		db := sql.OpenDB(cachingConnector{sqliteConnector(path, options)})
		db.SetMaxOpenConns(connections)
		db.SetMaxIdleConns(connections)
		return db
	}
	writer := open(1, "journal_mode(WAL)", "synchronous(FULL)", "foreign_keys(ON)", "secure_delete(ON)", "journal_size_limit(67108864)")
	reader := open(readers, "query_only(ON)")
	return &database{
		writer: writer, reader: reader, driver: riversqlite.New(writer),
		blob: "BLOB", clock: sqliteClock + "()", poll: 20 * time.Millisecond, closers: []func() error{reader.Close, writer.Close},
	}, nil
}

// createPrivate makes sure that a file exists, readable by its owner alone if it is new.
func createPrivate(path string) error {
	if _, err := os.Stat(path); err == nil {
		return nil // Closing it here would drop the locks of this process's other connections.
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return err
	}
	return file.Close()
}

func (d *database) close() error {
	var errs []error
	for _, closer := range d.closers {
		errs = append(errs, closer())
	}
	return errors.Join(errs...)
}

// transact commits what change does, unless it fails.
func (d *database) transact(ctx context.Context, change func(*sql.Tx) error) error {
	tx, err := d.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // After a commit it does nothing.
	if err := change(tx); err != nil {
		return err
	}
	return tx.Commit()
}

func (d *database) lock(ctx context.Context, tx *sql.Tx, lock int64) error {
	if d.lockStatement == "" {
		return nil
	}
	_, err := tx.ExecContext(ctx, d.lockStatement, lock)
	return err
}

// allowTransfer lets tx wait for a statement until ctx's deadline. PostgreSQL counts
// a transaction as idle until a statement's last parameter has arrived.
func (d *database) allowTransfer(ctx context.Context, tx *sql.Tx) error {
	deadline, has := ctx.Deadline()
	if d.patienceStatement == "" || !has {
		return nil
	}
	patience := max(time.Until(deadline), time.Second) // Zero would mean no limit.
	_, err := tx.ExecContext(ctx, d.patienceStatement, strconv.FormatInt(patience.Milliseconds(), 10))
	return err
}

// executor is a database or a transaction.
type executor interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// changed runs a statement and reports whether it touched a row.
func changed(ctx context.Context, db executor, statement string, args ...any) (bool, error) {
	result, err := db.ExecContext(ctx, statement, args...)
	if err != nil {
		return false, err
	}
	rows, err := result.RowsAffected()
	return rows > 0, err
}

// collect runs a query and scans each of its rows.
func collect[T any](ctx context.Context, db *sql.DB, scan func(scanner) (T, error), query string, args ...any) ([]T, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		row, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

// scanner is a row of a query.
type scanner interface{ Scan(into ...any) error }
