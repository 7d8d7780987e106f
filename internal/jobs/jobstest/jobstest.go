// Package jobstest gives tests empty job databases of each kind.
package jobstest

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib" // registers the driver "pgx"
)

// Each runs a test on an empty SQLite database, and on an empty PostgreSQL one.
func Each(t *testing.T, test func(t *testing.T, database string)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// SQLite returns the path of a database that does not exist yet.
func SQLite(t *testing.T) string { return filepath.Join(t.TempDir(), "state dir?", "jobs.db") }

// Postgres returns the URL of an empty schema, on the server in
// SCHEDD_TEST_POSTGRES or else the local one. Without a server it skips the
// test, or fails it if CI is true.
func Postgres(t *testing.T) string {
	t.Helper()
	server, err := url.Parse(cmp.Or(os.Getenv("SCHEDD_TEST_POSTGRES"), "postgres://postgres@127.0.0.1:5432/postgres?sslmode=disable"))
	if err != nil {
		t.Fatalf("SCHEDD_TEST_POSTGRES: %v", err)
	}
	db, err := sql.Open("pgx", server.String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	schema := "schedd_test_" + strings.ToLower(rand.Text()[:12])
	ctx, release := context.WithTimeout(t.Context(), 20*time.Second)
	defer release()
	if _, err := db.ExecContext(ctx, "CREATE SCHEMA "+schema); err != nil {
		Missing(t, "PostgreSQL (set SCHEDD_TEST_POSTGRES to its URL)", err)
	}
	t.Cleanup(func() {
		if _, err := db.Exec("DROP SCHEMA " + schema + " CASCADE"); err != nil {
			t.Errorf("drop the test schema: %v", err)
		}
	})
	query := server.Query()
	query.Set("search_path", schema)
	server.RawQuery = query.Encode()
	return server.String()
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
