package storetest

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib" // registers the driver "pgx"
)

// Schema is a private part of the PostgreSQL server in SCHEDD_TEST_POSTGRES, or
// else of the local one.
type Schema struct {
	// URL leads into the schema, and marks the connections made with it.
	URL string

	name   string
	server *sql.DB
}

// NewSchema creates an empty schema.
func NewSchema(ctx context.Context) (*Schema, error) {
	location, err := url.Parse(cmp.Or(os.Getenv("SCHEDD_TEST_POSTGRES"), "postgres://postgres@127.0.0.1:5432/postgres?sslmode=disable"))
	if err != nil {
		return nil, fmt.Errorf("SCHEDD_TEST_POSTGRES: %w", errors.Unwrap(err))
	}
	s := &Schema{name: "schedd_test_" + strings.ToLower(rand.Text()[:12])}
	if s.server, err = sql.Open("pgx", location.String()); err != nil {
		return nil, err
	}
	ctx, release := context.WithTimeout(ctx, 20*time.Second)
	defer release()
	if _, err := s.server.ExecContext(ctx, "CREATE SCHEMA "+s.name); err != nil {
		return nil, errors.Join(fmt.Errorf("create a schema (SCHEDD_TEST_POSTGRES names the server): %w", err), s.server.Close())
	}
	query := location.Query()
	query.Set("search_path", s.name)
	query.Set("application_name", s.name)
	location.RawQuery = query.Encode()
	s.URL = location.String()
	return s, nil
}

// CutConnections ends the connections made with the schema's URL, and counts them.
func (s *Schema) CutConnections(ctx context.Context) (cut int, err error) {
	err = s.server.QueryRowContext(ctx,
		`SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE application_name = $1`, s.name).Scan(&cut)
	return cut, err
}

// Drop erases the schema with all that it holds.
func (s *Schema) Drop() error {
	_, err := s.server.Exec("DROP SCHEMA " + s.name + " CASCADE")
	return errors.Join(err, s.server.Close())
}
