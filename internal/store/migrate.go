package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/riverqueue/river/rivermigrate"
)

// Format is the version of the stored data that this release writes. To add a table,
// raise it and write migrations/NNNN.sql in the SQL that both databases understand,
// where BYTEA stands for bytes. A released file never changes. Raise it too when an
// upgrade of River brings a migration of its own. Each format needs a pair of dumps in
// internal/jobs/testdata.
const Format = 2

// migrationTimeout leaves room to rewrite a large table, or to wait for the replica that does.
const migrationTimeout = 30 * time.Minute

//go:embed migrations/*.sql
var migrations embed.FS

// ErrNewerFormat is a database that a later release has migrated.
var ErrNewerFormat = errors.New("the database is from a newer release of schedd")

// migrate brings the service's tables, and then River's, up to date. Replicas
// may call it together.
func (s *Store) migrate(ctx context.Context, log *slog.Logger) error {
	ctx, release := context.WithTimeout(ctx, migrationTimeout)
	defer release()
	if err := s.transact(ctx, func(tx *sql.Tx) error { return s.migrateOwn(ctx, tx) }); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(s.driver, &rivermigrate.Config{Logger: log})
	if err != nil {
		return err
	}
	// River's steps cannot share one transaction, so each takes the lock anew.
	for more := true; more; {
		err := s.transact(ctx, func(tx *sql.Tx) error {
			if err := s.Lock(ctx, tx, migrationLock); err != nil {
				return err
			}
			//nolint:staticcheck // It is deprecated for running many steps at once; this runs one.
			applied, err := migrator.MigrateTx(ctx, tx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{MaxSteps: 1})
			more = err == nil && len(applied.Versions) > 0
			return err
		})
		if err != nil {
			return fmt.Errorf("migrate the queue's tables: %w", err)
		}
	}
	return nil
}

func (s *Store) migrateOwn(ctx context.Context, tx *sql.Tx) error {
	if err := s.Lock(ctx, tx, migrationLock); err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, `CREATE TABLE IF NOT EXISTS schedd_format (version INTEGER PRIMARY KEY)`); err != nil {
		return err
	}
	var stored int
	if err := tx.QueryRowContext(ctx, `SELECT coalesce(max(version), 0) FROM schedd_format`).Scan(&stored); err != nil {
		return err
	}
	if stored > Format {
		return fmt.Errorf("%w: it has format %d, and this release knows up to %d; upgrade schedd, or restore a backup", ErrNewerFormat, stored, Format)
	}
	for version := stored + 1; version <= Format; version++ {
		script, err := migrations.ReadFile(fmt.Sprintf("migrations/%04d.sql", version))
		if err == nil {
			_, err = tx.ExecContext(ctx, strings.ReplaceAll(string(script), "BYTEA", s.blob))
		}
		if err == nil {
			_, err = tx.ExecContext(ctx, `INSERT INTO schedd_format (version) VALUES ($1)`, version)
		}
		if err != nil {
			return fmt.Errorf("migrate to format %d: %w", version, err)
		}
	}
	return nil
}
