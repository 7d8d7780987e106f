package store_test

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/riverqueue/river"
	"github.com/rs/zerolog"
	"go.uber.org/goleak"

	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func started(t *testing.T, database string) *store.Store {
	db := storetest.Open(t, database)
	storetest.Start(t, db)
	return db
}

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func exec(t *testing.T, db *store.Store, statement string, args ...any) {
	t.Helper()
	if _, err := db.Writer.ExecContext(t.Context(), statement, args...); err != nil {
		t.Fatal(err)
	}
}

type note struct {
	Text string `json:"text"`
}

func (note) Kind() string { return "note" }

func TestAJobIsPartOfItsTransaction(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		db, worked := storetest.Open(t, database), make(chan string, 2)
		store.AddWorker(db, river.WorkFunc(func(_ context.Context, job *river.Job[note]) error {
			worked <- job.Args.Text
			return nil
		}))
		db.AddQueue("notes", river.QueueConfig{MaxWorkers: 1})
		storetest.Start(t, db)
		exec(t, db, `CREATE TABLE note (text TEXT, at BIGINT)`)
		add := func(text string, outcome error) error {
			return db.Transact(t.Context(), "add a note", 0, func(ctx context.Context, tx *sql.Tx) error {
				if _, err := tx.ExecContext(ctx, `INSERT INTO note (text, at) VALUES ($1, `+db.Clock+`)`, text); err != nil {
					return err
				}
				if _, err := db.River().InsertTx(ctx, tx, note{text}, &river.InsertOpts{Queue: "notes"}); err != nil {
					return err
				}
				return outcome
			})
		}

		refused := errors.New("refused")
		wantError(t, add("dropped", store.Abort(refused)), refused)
		if err := add("kept", nil); err != nil {
			t.Fatal(err)
		}
		jobstest.Eventually(t, "a job has run", func() bool { return len(worked) > 0 })
		if first := <-worked; first != "kept" {
			t.Errorf("the first job to run was %q", first)
		}
		var notes int
		if err := db.Reader.QueryRowContext(t.Context(), `SELECT count(*) FROM note`).Scan(&notes); err != nil || notes != 1 {
			t.Errorf("%d notes are stored, %v", notes, err)
		}
	})
}

func TestOnlyTheDatabasesFailuresAreUnavailable(t *testing.T) {
	db := storetest.Open(t, storetest.SQLite(t))
	call := func(outcome error) error {
		return db.Call(t.Context(), "try", 0, func(context.Context) error { return outcome })
	}
	wantError(t, call(nil), store.ErrUnavailable)
	storetest.Start(t, db)
	wantError(t, call(nil), nil)
	wantError(t, call(sql.ErrConnDone), store.ErrUnavailable)
	for _, own := range []error{sql.ErrNoRows, store.Abort(errors.New("refused"))} {
		if err := call(own); err == nil || errors.Is(err, store.ErrUnavailable) {
			t.Errorf("%v became %v", own, err)
		}
	}
}

func TestReplicasMayStartTogether(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		replicas := []*store.Store{storetest.Open(t, database), storetest.Open(t, database), storetest.Open(t, database)}
		var starting sync.WaitGroup
		for _, db := range replicas {
			starting.Go(func() { storetest.Start(t, db) })
		}
		starting.Wait()
		for _, db := range replicas {
			jobstest.Eventually(t, "it is ready", db.Ready)
			var formats int
			if err := db.Reader.QueryRowContext(t.Context(), `SELECT count(*) FROM schedd_format`).Scan(&formats); err != nil || formats != store.Format {
				t.Errorf("%d migrations have run, %v", formats, err)
			}
		}
	})
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		exec(t, started(t, database), `INSERT INTO schedd_format (version) VALUES ($1)`, store.Format+1)
		wantError(t, storetest.Open(t, database).Run(t.Context(), 0), store.ErrNewerFormat)
	})
}

func TestNoErrorQuotesAPassword(t *testing.T) {
	for _, location := range []string{"postgres://u:hunter2@host:port/db", "postgres://u:hunter2%@h/db", "mysql://u:hunter2@h/db", "host=h password=hunter2"} {
		if _, err := store.Open(location, zerolog.Nop()); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: %v", location, err)
		}
	}
}
