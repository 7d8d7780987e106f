package store_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestAReadOnlyServerIsNotReady(t *testing.T) {
	db := started(t, storetest.Postgres(t)+"&default_transaction_read_only=on")
	if db.Ready() {
		t.Error("ready on a server that cannot write")
	}
	wantError(t, db.Writer.PingContext(t.Context()), store.ErrReadOnly)
}

func TestConnectionsToAnEarlierServerAreClosed(t *testing.T) {
	config, err := pgxpool.ParseConfig(storetest.Postgres(t))
	if err != nil {
		t.Fatal(err)
	}
	server := &store.Primary{}
	store.ConfigureConnections(config.ConnConfig, server)
	pool, err := pgxpool.NewWithConfig(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	defer pool.Close()
	conn, err := pool.Acquire(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Release()

	defer server.FollowFromAnotherServer(&config.ConnConfig.Config)() //nolint:errcheck // It never fails.
	ctx, release := context.WithTimeout(t.Context(), time.Minute)
	defer release()
	if _, err := conn.Conn().WaitForNotification(ctx); err == nil || errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a listener on the earlier server was left waiting: %v", err)
	}
}

func TestOnlyParametersThatPgBouncerTracksAreSentAtStartUp(t *testing.T) {
	t.Setenv("PGOPTIONS", "")
	config, err := pgxpool.ParseConfig("postgres://127.0.0.1/db?idle_in_transaction_session_timeout=1min")
	if err != nil {
		t.Fatal(err)
	}
	store.ConfigureConnections(config.ConnConfig, &store.Primary{})
	for name := range config.ConnConfig.RuntimeParams {
		if name != "application_name" && name != "timezone" {
			t.Errorf("%s is a start-up parameter", name)
		}
	}
}
