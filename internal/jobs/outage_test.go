package jobs

import (
	"context"
	"net/url"
	"testing"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

// relay stands between a queue and PostgreSQL.
type relay struct {
	*storetest.Relay
	url, server string
}

func newRelay(t testing.TB, database string) relay {
	through, _ := url.Parse(database)
	server := through.Host
	link, err := storetest.NewRelay(server)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { link.Close() })
	through.Host = link.Address
	return relay{Relay: link, url: through.String(), server: server}
}

func TestEverythingRecoversFromAnOutage(t *testing.T) {
	link := newRelay(t, storetest.Postgres(t))
	link.Cut()
	begun, finish := make(chan struct{}, 9), make(chan struct{})
	r := launch(t, link.url, func(c *QueueConfig) {
		c.Solve = func(ctx context.Context, task Task, progress func(engine.Progress)) (Solved, error) {
			begun <- struct{}{}
			<-finish
			return script(ctx, task, progress)
		}
	})
	if r.Store.Ready() {
		t.Fatal("ready before the migrations")
	}
	_, err := r.Submit(t.Context(), submission(quick))
	wantError(t, err, store.ErrUnavailable)
	link.Move(link.server)
	jobstest.Eventually(t, "it is ready", r.Store.Ready)

	id := r.submit(quick)
	<-begun
	link.Cut()
	close(finish)
	_, err = r.Get(t.Context(), "ann", id)
	wantError(t, err, store.ErrUnavailable)
	jobstest.Eventually(t, "the worker is free for other work", func() bool { return r.Pool.Load().Busy == 0 })

	link.Move(link.server)
	jobstest.Eventually(t, "the job is done", func() bool {
		job, _ := r.Get(t.Context(), "ann", id)
		return job.State == Succeeded
	})
	r.wantResult(id, Succeeded, quick)
}
