package jobs

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestAConnectionThatTurnsReadOnlyIsDownAndDropped(t *testing.T) {
	r := idle(t, storetest.Postgres(t))
	r.Store.Writer.SetMaxOpenConns(1)
	r.exec(`SET default_transaction_read_only = on`)
	_, _, err := r.Backlog(t.Context())
	wantError(t, err, store.ErrUnavailable)
	r.submit(quick)
}

func TestSilentConnectionsAreGivenUp(t *testing.T) {
	t.Parallel()
	database := storetest.Postgres(t)
	link := newRelay(t, database)
	other, r := idle(t, database), start(t, link.url)
	r.wantResult(r.submit(quick), Succeeded, quick)
	link.Silence()
	other.wantResult(other.submit(quick), Succeeded, quick)
	link.Cut() // Or stopping would wait for the listener.
	link.Move(link.server)
}

const idleSetting = "idle_in_transaction_session_timeout"

func TestLargeBodiesCrossASlowLink(t *testing.T) {
	t.Parallel()
	link := newRelay(t, storetest.Postgres(t)+"&"+idleSetting+"=1s")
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

func TestALeaseCanBeRenewedWhileItsResultIsOnItsWay(t *testing.T) {
	r := start(t, storetest.Postgres(t))
	obstacle, err := r.Store.Writer.BeginTx(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := obstacle.ExecContext(t.Context(), `LOCK TABLE schedd_result`); err != nil {
		t.Fatal(err)
	}
	id := r.submit(quick)
	jobstest.Eventually(t, "the result waits, and the job's row is free", func() bool {
		return r.number(`SELECT count(*) FROM (SELECT id FROM schedd_job
			WHERE EXISTS (SELECT 1 FROM pg_locks WHERE relation = 'schedd_result'::regclass AND NOT granted)
			FOR NO KEY UPDATE SKIP LOCKED) free`) == 1
	})
	wantError(t, obstacle.Rollback(), nil)
	r.wantResult(id, Succeeded, quick)
}

// BenchmarkResultOverASlowLink fails if the result takes a second run.
func BenchmarkResultOverASlowLink(b *testing.B) {
	const size, rate = 44e6, 3.5e6
	schema, err := storetest.NewSchema(b.Context())
	if err != nil {
		b.Skip("this benchmark needs PostgreSQL:", err)
	}
	b.Cleanup(func() { _ = schema.Drop() })
	link := newRelay(b, schema.URL)
	link.Rate.Store(rate)
	q, err := NewQueue(QueueConfig{
		Store: storetest.Open(b, link.url), Pool: NewPool(1, nil), Capacity: 1, Retention: time.Hour,
		Solve: func(context.Context, Task, func(engine.Progress)) (Solved, error) {
			return Solved{Body: make([]byte, size)}, nil
		},
	})
	if err != nil {
		b.Fatal(err)
	}
	storetest.Start(b, q.Store, q.Run)
	for b.Loop() {
		job, err := q.Submit(b.Context(), submission(quick))
		if err == nil {
			job, err = q.Await(b.Context(), "ann", job.ID)
		}
		if err != nil || job.ResultSize != size {
			b.Fatalf("the job is %+v, %v", job, err)
		}
		if stored, err := q.load(b.Context(), job.ID, 0); err != nil || stored.run != 1 {
			b.Fatalf("the job took %d runs, %v", stored.run, err)
		}
	}
}
