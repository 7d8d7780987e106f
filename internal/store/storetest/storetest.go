// Package storetest gives tests empty databases of each kind:
//
//	storetest.Each(t, func(t *testing.T, database string) {
//		db := storetest.Open(t, database)
//		// Register workers and queues here.
//		storetest.Start(t, db)
//	})
//
// Two stores on one database act as two replicas.
package storetest

import (
	"context"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/store"
)

// Each runs a test on an empty SQLite database, and on an empty PostgreSQL one.
func Each(t *testing.T, test func(t *testing.T, database string)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// SQLite returns the path of a database that does not exist yet.
func SQLite(t testing.TB) string { return filepath.Join(t.TempDir(), "state dir?", "jobs.db") }

// Postgres returns the URL of an empty Schema. Without a server it skips the test,
// or fails it if CI is true.
func Postgres(t *testing.T) string {
	t.Helper()
	schema, err := NewSchema(t.Context())
	if err != nil {
		jobstest.Missing(t, "PostgreSQL", err)
	}
	t.Cleanup(func() {
		if err := schema.Drop(); err != nil {
			t.Errorf("drop the test schema: %v", err)
		}
	})
	return schema.URL
}

// Open returns a silent store that closes when the test ends.
func Open(t testing.TB, database string) *store.Store {
	t.Helper()
	db, err := store.Open(database, zerolog.Nop())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := db.Close(); err != nil {
			t.Errorf("close the database: %v", err)
		}
	})
	return db
}

// Start runs db, and its users' loops beside it, until stop is called or the test
// ends. It returns after the first try to migrate.
func Start(t testing.TB, db *store.Store, users ...func(ctx context.Context, grace time.Duration)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if err := db.Run(ctx, 0); err != nil {
			t.Error(err)
		}
	})
	for _, run := range users {
		running.Go(func() { run(ctx, 0) })
	}
	stop = func() {
		cancel()
		running.Wait()
	}
	t.Cleanup(stop)
	<-db.Tried()
	return stop
}
