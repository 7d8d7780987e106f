package jobs

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestAnyReplicaAnswersForAJob(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		done, rejected, crashed := front.submit(quick), front.submit(`"reject"`), front.submit(`"panic"`)
		large := fmt.Sprintf("%q", strings.Repeat("x", smallBody))
		late := front.submit(large)
		start(t, database)
		front.wantResult(done, Succeeded, quick)
		front.wantResult(late, Succeeded, large)
		if job := front.until(done, in(Succeeded)); job.StartedAt.Before(job.CreatedAt) || job.FinishedAt.Before(job.StartedAt) {
			t.Errorf("the times are out of order: %+v", job)
		}
		if job := front.until(rejected, in(Failed)); job.Error != "too large for echo_dp" {
			t.Errorf("a rejected job says %q", job.Error)
		}
		if job := front.until(crashed, in(Failed)); job.Error == "" || strings.Contains(job.Error, "private") {
			t.Errorf("a job that panicked says %q", job.Error)
		}
		_, err := front.Get(t.Context(), "bob", done)
		wantError(t, err, ErrNotFound)
		wantError(t, front.Delete(t.Context(), "bob", done), ErrNotFound)
	})
}

func TestCancelKeepsTheBestPlanAndDeleteErasesAll(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		back := start(t, database, func(c *QueueConfig) { c.Workers = 1 })
		running := front.submit(endless)
		if job := front.until(running, searching); job.Progress != (engine.Progress{Objective: 10, Bound: 4}) {
			t.Errorf("progress is %+v", job.Progress)
		}
		queued := front.submit(quick)
		wantError(t, front.Cancel(t.Context(), "ann", queued), nil)
		wantError(t, front.Cancel(t.Context(), "ann", running), nil)
		front.wantResult(running, Cancelled, `"best so far"`)

		doomed := front.submit(endless)
		front.until(doomed, searching)
		if job := front.until(queued, in(Cancelled)); job.ResultSize != 0 || !job.StartedAt.IsZero() {
			t.Errorf("a job that was cancelled in the queue ran: %+v", job)
		}
		for _, id := range []string{running, queued, doomed} {
			wantError(t, front.Delete(t.Context(), "ann", id), nil)
		}
		jobstest.Eventually(t, "the worker is free", func() bool { return back.Pool.Load().Busy == 0 })
		if left := front.number(`SELECT (SELECT count(*) FROM schedd_request) + (SELECT count(*) FROM schedd_result)`); left != 0 {
			t.Errorf("%d rows of data are left", left)
		}
	})
}

func TestListPagesNewestFirst(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := idle(t, database)
		var want, got []string
		for range 5 {
			want = slices.Insert(want, 0, r.submit(quick))
		}
		for cursor, more := "", true; more; more = cursor != "" {
			page, next, err := r.List(t.Context(), "ann", Queued, 2, cursor)
			wantError(t, err, nil)
			for _, job := range page {
				got = append(got, job.ID)
			}
			cursor = next
		}
		if !slices.Equal(got, want) {
			t.Errorf("listed %v, want %v", got, want)
		}
		for owner, state := range map[string]State{"ann": Failed, "bob": ""} {
			if page, _, err := r.List(t.Context(), owner, state, 9, ""); err != nil || len(page) > 0 {
				t.Errorf("%s sees %v, %v", owner, page, err)
			}
		}
		_, _, err := r.List(t.Context(), "ann", "", 2, "nonsense")
		wantError(t, err, ErrBadCursor)
	})
}

// together submits from both replicas at once, and counts each id or error.
func together(t *testing.T, replicas [2]replica, s Submission) map[string]int {
	var (
		mu       sync.Mutex
		all      sync.WaitGroup
		outcomes = map[string]int{}
	)
	for i := range 12 {
		all.Go(func() {
			job, err := replicas[i%2].Submit(t.Context(), s)
			if err != nil {
				job.ID = err.Error()
			}
			mu.Lock()
			defer mu.Unlock()
			outcomes[job.ID]++
		})
	}
	all.Wait()
	return outcomes
}

func TestIdempotencyAndTheCapHoldAcrossReplicas(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		small := func(c *QueueConfig) { c.Capacity = 4 }
		replicas := [2]replica{idle(t, database, small), idle(t, database, small)}
		keyed := submission(`{"a":1,"b":2}`)
		keyed.IdempotencyKey = "k"
		first := together(t, replicas, keyed)
		if len(first) != 1 {
			t.Fatalf("one key gave %v", first)
		}
		other := keyed
		other.Owner = "bob"
		if job, err := replicas[0].Submit(t.Context(), other); err != nil || first[job.ID] > 0 {
			t.Errorf("another owner's key gave %v, %v", job, err)
		}
		if outcomes := together(t, replicas, submission(quick)); outcomes[ErrFull.Error()] != 10 {
			t.Errorf("with room for two: %v", outcomes)
		}

		keyed.Body = []byte(`{ "b": 2, "a": 1 }`)
		if job, err := replicas[1].Submit(t.Context(), keyed); err != nil || first[job.ID] == 0 {
			t.Errorf("the same request again, with the queue full: %v, %v", job, err)
		}
		keyed.Body = []byte(`{"a":1,"b":3}`)
		_, err := replicas[1].Submit(t.Context(), keyed)
		wantError(t, err, ErrKeyReused)
	})
}

func TestJobsAndOtherWorkTakeTurnsInThePool(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := start(t, database, func(c *QueueConfig) { c.Pool = NewPool(1, nil) })
		first, second := r.submit(endless), r.submit(endless)
		r.until(first, searching)
		turn := make(chan State, 1)
		go func() {
			_ = r.Pool.Run(t.Context(), Class{name: "other"}, "", func() error {
				job, err := r.Get(t.Context(), "ann", second)
				turn <- job.State
				return err
			})
		}()
		jobstest.Eventually(t, "the other work waits", func() bool { return r.Pool.Load().Waiting == 1 })
		wantError(t, r.Cancel(t.Context(), "ann", first), nil)
		if state := <-turn; state != Queued {
			t.Errorf("the second job was %s before the waiting work had its turn", state)
		}
		r.until(second, searching)
	})
}

func TestStoppingReturnsAJobWithoutSpendingAnAttempt(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		id := front.submit(endless)
		for range maxCrashes + 1 {
			back := start(t, database)
			front.until(id, searching)
			back.stop()
			if job := front.until(id, in(Queued)); job.ResultSize != 0 || job.HasProgress {
				t.Fatalf("the job came back as %+v", job)
			}
		}
		if crashes := front.number(`SELECT crashes FROM schedd_job`); crashes != 0 {
			t.Errorf("%d attempts were spent", crashes)
		}
	})
}

func shortLease(c *QueueConfig) { c.Lease = 400 * time.Millisecond }

// frozen claims a job as a worker that then says nothing more.
func (r replica) frozen(id string) *run {
	r.t.Helper()
	claim := &run{queue: r.Queue, delivery: delivery{Job: id}, held: context.Background()}
	wantError(r.t, claim.claim(), nil)
	return claim
}

func TestAPausedWorkerCannotAddASecondResult(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database, shortLease)
		id := front.submit(endless)
		paused := front.frozen(id)
		start(t, database, func(c *QueueConfig) { c.Lease = 2 * time.Second })
		front.until(id, searching)
		paused.conclude(Solved{Body: []byte(`"stale"`)}, nil)
		wantError(t, front.Cancel(t.Context(), "ann", id), nil)
		front.wantResult(id, Cancelled, `"best so far"`)
		paused.conclude(Solved{Body: []byte(`"stale"`)}, nil)
		front.wantResult(id, Cancelled, `"best so far"`)
	})
}

func TestAJobTakenButNeverClaimedIsDeliveredAgain(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		stuck := start(t, database, func(c *QueueConfig) { c.Pool = NewPool(1, nil) })
		stuck.Pool.Borrow()
		defer stuck.Pool.Return()
		long := submission(quick)
		long.TimeLimit = time.Hour
		job, err := stuck.Submit(t.Context(), long)
		if err != nil {
			t.Fatal(err)
		}
		jobstest.Eventually(t, "the delivery is taken", func() bool { return stuck.Pool.Load().Waiting == 1 })

		free := start(t, database, func(c *QueueConfig) { c.Lease = time.Second })
		free.wantResult(job.ID, Succeeded, quick)
	})
}

func TestRepeatedDeliveriesOfAWaitingJobKeepNoOtherWaiting(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		suspect := front.submit(quick)
		front.exec(`UPDATE schedd_job SET crashes = 1`)
		wantError(t, front.redeliverOne(t.Context(), delivery{Job: suspect}), nil)

		// Another suspect is running, so this one waits.
		q := newQueue(t, database)
		q.suspects <- struct{}{}
		running(t, q)
		front.wantResult(front.submit(quick), Succeeded, quick)
		<-q.suspects
		front.wantResult(suspect, Succeeded, quick)
	})
}

func TestAJobThatKillsThreeWorkersFails(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := idle(t, database, func(c *QueueConfig) { c.Lease = time.Nanosecond })
		id := r.submit(quick)
		for range maxCrashes {
			r.until(id, in(Queued))
			r.frozen(id)
			jobstest.Eventually(t, "the job is rescued", func() bool {
				wantError(t, r.rescue(t.Context()), nil)
				return r.number(`SELECT count(*) FROM schedd_job WHERE state = 'running'`) == 0
			})
		}
		restarted := start(t, database)
		restarted.wantResult(restarted.submit(quick), Succeeded, quick)
		if job := restarted.until(id, in(Failed)); !strings.Contains(job.Error, "3 times") {
			t.Errorf("the reason is %q", job.Error)
		}
	})
}

func TestFinishedJobsExpire(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := start(t, database, func(c *QueueConfig) { c.Retention = 20 * time.Millisecond })
		running := r.submit(endless)
		r.submit(quick)
		jobstest.Eventually(t, "one request is left", func() bool { return r.number(`SELECT count(*) FROM schedd_request`) == 1 })
		r.until(running, searching)
	})
}

func TestAFullDiskRefusesJobsUntilSpaceIsFreed(t *testing.T) {
	r := idle(t, storetest.SQLite(t))
	large := fmt.Sprintf("%q", strings.Repeat("x", 1<<20))
	id := r.submit(large)
	r.exec(fmt.Sprintf("PRAGMA max_page_count = %d", r.number("PRAGMA page_count")+10))
	_, err := r.Submit(t.Context(), submission(large))
	wantError(t, err, store.ErrUnavailable)
	wantError(t, r.Delete(t.Context(), "ann", id), nil)
	r.until(r.submit(large), in(Queued))
}
