package jobs

import (
	"context"
	"io"
	"net"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/jobs/jobstest"
)

// relay stands between a queue and PostgreSQL, and can cut them off.
type relay struct {
	url  string
	down atomic.Bool
	open sync.Map // of net.Conn
}

func newRelay(t *testing.T, database string) *relay {
	through, _ := url.Parse(database)
	server := through.Host
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	through.Host = listener.Addr().String()
	r := &relay{url: through.String()}
	t.Cleanup(func() { listener.Close(); r.cut() })
	pipe := func(to, from net.Conn) {
		_, _ = io.Copy(to, from)
		to.Close()
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			r.open.Store(client, nil)
			if r.down.Load() {
				client.Close()
			} else if upstream, err := net.Dial("tcp", server); err == nil {
				go pipe(client, upstream)
				go pipe(upstream, client)
			}
		}
	}()
	return r
}

func (r *relay) cut() {
	r.down.Store(true)
	for conn := range r.open.Range {
		conn.(net.Conn).Close()
	}
}

func TestEverythingRecoversFromAnOutage(t *testing.T) {
	link := newRelay(t, jobstest.Postgres(t))
	link.cut()
	begun, finish := make(chan struct{}, 9), make(chan struct{})
	r := launch(t, link.url, func(c *QueueConfig) {
		c.Solve = func(ctx context.Context, task Task, progress func(engine.Progress)) (Solved, error) {
			begun <- struct{}{}
			<-finish
			return script(ctx, task, progress)
		}
	})
	if <-r.Tried(); r.Ready() {
		t.Fatal("ready before the migrations")
	}
	_, err := r.Submit(t.Context(), submission(quick))
	wantError(t, err, ErrUnavailable)
	link.down.Store(false)
	jobstest.Eventually(t, "it is ready", r.Ready)

	id := r.submit(quick)
	<-begun
	link.cut()
	close(finish)
	_, err = r.Get(t.Context(), "ann", id)
	wantError(t, err, ErrUnavailable)
	jobstest.Eventually(t, "the worker is free for other work", func() bool { return r.Pool.Load().Busy == 0 })

	link.down.Store(false)
	jobstest.Eventually(t, "the job is done", func() bool {
		job, _ := r.Get(t.Context(), "ann", id)
		return job.State == Succeeded
	})
	r.wantResult(id, Succeeded, quick)
}

func TestNoErrorQuotesAPassword(t *testing.T) {
	for _, location := range []string{"postgres://u:hunter2@host:port/db", "postgres://u:hunter2%@h/db", "mysql://u:hunter2@h/db", "host=h password=hunter2"} {
		if _, err := openDatabase(location); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: %v", location, err)
		}
	}
}
