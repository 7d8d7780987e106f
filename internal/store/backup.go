package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
)

// ErrNotSQLite is a database that Backup cannot copy.
var ErrNotSQLite = errors.New("the database is not a SQLite file")

// Backup writes a snapshot of the SQLite database at location to target, while
// others go on writing. The copy is readable by its owner alone, and appears whole
// or not at all. Unless replace is set, a target that exists is an fs.ErrExist.
func Backup(ctx context.Context, location, target string, replace bool) error {
	if !isPath(location) {
		return ErrNotSQLite
	}
	source, err := filepath.Abs(location)
	if err != nil {
		return err
	}
	if err := checkBackupPaths(source, target, replace); err != nil {
		return err
	}
	// VACUUM INTO accepts an empty file and keeps its mode, which CreateTemp makes 0600.
	partial, err := os.CreateTemp(filepath.Dir(target), filepath.Base(target)+".partial-")
	if err != nil {
		return fmt.Errorf("cannot write in the folder of %s: %w", target, errors.Unwrap(err))
	}
	defer os.Remove(partial.Name())
	err = vacuumInto(ctx, source, partial.Name())
	if err := errors.Join(err, partial.Sync(), partial.Close()); err != nil {
		return err
	}
	return publish(partial.Name(), target, replace)
}

func checkBackupPaths(source, target string, replace bool) error {
	if _, err := os.Stat(source); err != nil {
		return fmt.Errorf("find the database: %w", err)
	}
	existing, err := os.Stat(target)
	if err != nil {
		return nil //nolint:nilerr // Whatever is wrong besides its absence shows when it is written.
	}
	if existing.IsDir() {
		return fmt.Errorf("%s is a folder; name a file in it", target)
	}
	for _, suffix := range []string{"", "-wal", "-shm"} {
		live, err := os.Stat(source + suffix)
		if err == nil && os.SameFile(live, existing) {
			return fmt.Errorf("%s is part of the database itself; name another file", target)
		}
	}
	if _, err := os.Stat(target + "-wal"); err == nil {
		return fmt.Errorf("%s has a write-ahead log beside it, so it may be in use; name another file", target)
	}
	if !replace {
		return fs.ErrExist
	}
	return nil
}

func vacuumInto(ctx context.Context, source, target string) error {
	target, err := filepath.Abs(target) // SQLite would read a leading "file:" as a URI.
	if err != nil {
		return err
	}
	db := sql.OpenDB(sqliteConnector(source, url.Values{"mode": {"ro"}, "_pragma": {busyTimeout}}))
	defer db.Close()
	if err := db.QueryRowContext(ctx, `SELECT count(*) FROM schedd_format`).Scan(new(int)); err != nil {
		return fmt.Errorf("cannot read %s as a schedd database: %w", source, err)
	}
	if _, err := db.ExecContext(ctx, `VACUUM INTO $1`, target); err != nil {
		return fmt.Errorf("copy %s: %w", source, err)
	}
	return nil
}

// publish gives a finished file its name, durably.
func publish(partial, target string, replace bool) error {
	if !replace {
		// Reserving the name catches a file that appeared meanwhile. A hard link would too, but not every file system has them.
		reserved, err := os.OpenFile(target, os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return err
		}
		_ = reserved.Close() // It is empty.
	}
	if err := os.Rename(partial, target); err != nil || runtime.GOOS == "windows" { // Windows cannot sync a folder.
		return err
	}
	folder, err := os.Open(filepath.Dir(target))
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
