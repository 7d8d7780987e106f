// Package jobstest gives tests empty job databases of each kind.
package jobstest

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

// Each runs a test on an empty SQLite database, and on an empty PostgreSQL one.
func Each(t *testing.T, test func(t *testing.T, database string)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// SQLite returns the path of a database that does not exist yet.
func SQLite(t *testing.T) string { return filepath.Join(t.TempDir(), "state dir?", "jobs.db") }

// Postgres returns the URL of an empty Schema. Without a server it skips the test,
// or fails it if CI is true.
func Postgres(t *testing.T) string {
	t.Helper()
	schema, err := NewSchema(t.Context())
	if err != nil {
		Missing(t, "PostgreSQL", err)
	}
	t.Cleanup(func() {
		if err := schema.Drop(); err != nil {
			t.Errorf("drop the test schema: %v", err)
		}
	})
	return schema.URL
}

// Missing skips a test that lacks something outside Go, or fails it if CI is true.
func Missing(t *testing.T, what string, cause error) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("this test needs %s: %v", what, cause)
	}
	t.Skipf("this test needs %s: %v", what, cause)
}

// Eventually polls for a state that has no signal to wait on.
func Eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
