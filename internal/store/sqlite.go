package store

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/riverqueue/river/riverdriver/riversqlite"
	"modernc.org/sqlite"
)

// busyTimeout is how long SQLite waits for another process's lock.
const busyTimeout = "busy_timeout(5000)"

func sqliteConnector(path string, options url.Values) driver.Connector {
	source := url.URL{Scheme: "file", Path: filepath.ToSlash(path), OmitHost: true, RawQuery: options.Encode()}
	connector, _ := sqlite.NewConnector(source.String()) // It fails only on malformed options.
	return connector
}

func openSQLite(path string) (*Store, error) {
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
	return &Store{
		Writer: writer, Reader: reader, driver: riversqlite.New(writer),
		blob: "BLOB", Clock: sqliteClock + "()", poll: 20 * time.Millisecond, closers: []func() error{reader.Close, writer.Close},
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
