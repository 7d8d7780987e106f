package jobs

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/rs/zerolog"
	"go.uber.org/goleak"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	quick   = `"quick"`   // solved at once
	endless = `"endless"` // reports progress, and runs until its context ends
)

// script is a Solver that does what a task's body says.
func script(ctx context.Context, task Task, progress func(engine.Progress)) (Solved, error) {
	switch string(task.Body) {
	case endless:
		progress(engine.Progress{Objective: 10, Bound: 4})
		<-ctx.Done()
		return Solved{Body: []byte(`"best so far"`), Progress: &engine.Progress{Objective: 9, Bound: 5}, Interrupted: true}, nil
	case `"reject"`:
		return Solved{}, Rejection("too large for echo_dp")
	case `"panic"`:
		panic("private detail")
	}
	return Solved{Body: task.Body}, nil
}

// replica is a running Queue.
type replica struct {
	*Queue
	t    *testing.T
	stop func()
}

func newQueue(t *testing.T, database string, changes ...func(*QueueConfig)) *Queue {
	t.Helper()
	config := QueueConfig{Store: storetest.Open(t, database), Pool: NewPool(2, nil), Solve: script, Capacity: 1000, Retention: time.Hour, Log: zerolog.Nop()}
	for _, change := range changes {
		change(&config)
	}
	q, err := NewQueue(config)
	if err != nil {
		t.Fatal(err)
	}
	return q
}

// launch goes on if the migrations fail.
func launch(t *testing.T, database string, changes ...func(*QueueConfig)) replica {
	t.Helper()
	return running(t, newQueue(t, database, changes...))
}

func running(t *testing.T, q *Queue) replica {
	return replica{Queue: q, t: t, stop: storetest.Start(t, q.Store, q.Run)}
}

func start(t *testing.T, database string, changes ...func(*QueueConfig)) replica {
	t.Helper()
	r := launch(t, database, changes...)
	if !r.Store.Ready() {
		t.Fatal("the migrations failed")
	}
	return r
}

// idle returns a replica that takes no jobs.
func idle(t *testing.T, database string, changes ...func(*QueueConfig)) replica {
	t.Helper()
	r := start(t, database, changes...)
	r.stop()
	return r
}

func submission(body string) Submission {
	return Submission{Task: Task{Problem: "test", Body: []byte(body)}, Owner: "ann", TimeLimit: time.Second}
}

func (r replica) submit(body string) string {
	r.t.Helper()
	job, err := r.Submit(r.t.Context(), submission(body))
	if err != nil {
		r.t.Fatal(err)
	}
	return job.ID
}

// until watches a job until it is as wanted.
func (r replica) until(id string, wanted func(Job) bool) Job {
	r.t.Helper()
	ctx, release := context.WithTimeout(r.t.Context(), time.Minute)
	defer release()
	var last Job
	for job, err := range r.Watch(ctx, "ann", id, time.Hour) {
		if err != nil {
			r.t.Fatal(err)
		}
		if last = job; wanted(job) {
			return job
		}
	}
	r.t.Fatalf("the job stayed at %+v", last)
	return last
}

func in(state State) func(Job) bool { return func(j Job) bool { return j.State == state } }

func searching(j Job) bool { return j.HasProgress }

func (r replica) wantResult(id string, state State, want string) {
	r.t.Helper()
	if result, err := r.Result(r.t.Context(), r.until(id, in(state))); err != nil || string(result) != want {
		r.t.Errorf("the result is %s, %v; want %s", result, err, want)
	}
}

func (r replica) exec(statement string, args ...any) {
	r.t.Helper()
	if _, err := r.Store.Writer.ExecContext(r.t.Context(), statement, args...); err != nil {
		r.t.Fatal(err)
	}
}

func (r replica) number(query string) (n int) {
	r.t.Helper()
	if err := r.Store.Writer.QueryRowContext(r.t.Context(), query).Scan(&n); err != nil {
		r.t.Fatal(err)
	}
	return n
}

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
