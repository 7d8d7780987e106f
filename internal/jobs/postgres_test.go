package jobs

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/schedd/schedd/internal/jobs/jobstest"
)

func TestAReadOnlyServerIsNotReady(t *testing.T) {
	r := launch(t, jobstest.Postgres(t)+"&default_transaction_read_only=on")
	if <-r.Tried(); r.Ready() {
		t.Error("ready on a server that cannot write")
	}
	wantError(t, r.db.writer.PingContext(t.Context()), errReadOnly)
}

func TestAConnectionThatTurnsReadOnlyIsDownAndDropped(t *testing.T) {
	r := idle(t, jobstest.Postgres(t))
	r.db.writer.SetMaxOpenConns(1)
	r.exec(`SET default_transaction_read_only = on`)
	_, _, err := r.Backlog(t.Context())
	wantError(t, err, ErrUnavailable)
	r.submit(quick)
}

func TestSilentConnectionsAreGivenUp(t *testing.T) {
	t.Parallel()
	database := jobstest.Postgres(t)
	link := newRelay(t, database)
	other, r := idle(t, database), start(t, link.url)
	r.wantResult(r.submit(quick), Succeeded, quick)
	link.Silence()
	other.wantResult(other.submit(quick), Succeeded, quick)
	link.Cut() // Or stopping would wait for the listener.
	link.Move(link.server)
}

func TestConnectionsToAnEarlierServerAreClosed(t *testing.T) {
	config, err := pgxpool.ParseConfig(jobstest.Postgres(t))
	if err != nil {
		t.Fatal(err)
	}
	server := &primary{}
	configureConnections(config.ConnConfig, server)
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

	server.startedAt = "another server's"
	defer server.follow(&config.ConnConfig.Config)() //nolint:errcheck // It never fails.
	ctx, release := context.WithTimeout(t.Context(), time.Minute)
	defer release()
	if _, err := conn.Conn().WaitForNotification(ctx); err == nil || errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a listener on the earlier server was left waiting: %v", err)
	}
}

func TestLargeBodiesCrossASlowLink(t *testing.T) {
	t.Parallel()
	link := newRelay(t, jobstest.Postgres(t)+"&"+idleSetting+"=1s")
	link.Rate.Store(2 << 20)
	body := `"` + strings.Repeat("x", 3<<20) + `"`
	r := start(t, link.url)
	id := r.submit(body)
	if result, err := r.Result(t.Context(), r.until(id, in(Succeeded))); err != nil || string(result) != body {
		t.Errorf("the result has %d bytes of %d: %v", len(result), len(body), err)
	}
	if limit := r.number(`SELECT setting FROM pg_settings WHERE name = '` + idleSetting + `'`); limit != 1000 {
		t.Errorf("the idle limit is %d ms, not the URL's", limit)
	}
}

func TestOnlyParametersThatPgBouncerTracksAreSentAtStartUp(t *testing.T) {
	t.Setenv("PGOPTIONS", "")
	config, err := pgxpool.ParseConfig("postgres://127.0.0.1/db?" + idleSetting + "=1min")
	if err != nil {
		t.Fatal(err)
	}
	configureConnections(config.ConnConfig, &primary{})
	for name := range config.ConnConfig.RuntimeParams {
		if name != "application_name" && name != "timezone" {
			t.Errorf("%s is a start-up parameter", name)
		}
	}
}
