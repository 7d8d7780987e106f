package jobs

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/store/storetest"
)

// stage runs named pieces of work in a pool, each until the test ends it. A name's
// first letter is its key.
type stage struct {
	t       *testing.T
	pool    *Pool
	mu      sync.Mutex
	started []string
	ends    map[string]context.CancelFunc
}

func onStage(t *testing.T, workers int, play func(*stage)) {
	synctest.Test(t, func(t *testing.T) {
		play(&stage{t: t, pool: NewPool(workers, nil), ends: map[string]context.CancelFunc{}})
	})
}

func (s *stage) add(class Class, names ...string) {
	for _, name := range names {
		ctx, end := context.WithCancel(s.t.Context())
		s.t.Cleanup(end)
		s.ends[name] = end
		go func() {
			_ = s.pool.Run(ctx, class, name[:1], func() error {
				s.mu.Lock()
				s.started = append(s.started, name)
				s.mu.Unlock()
				<-ctx.Done()
				return nil
			})
		}()
		synctest.Wait()
	}
}

func (s *stage) end(names ...string) {
	for _, name := range names {
		s.ends[name]()
		synctest.Wait()
	}
}

func (s *stage) wantStarted(want string) {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	if got := strings.Join(s.started, " "); got != want {
		s.t.Errorf("started %s, want %s", got, want)
	}
}

func TestASolveStartsWhileJobsHoldEveryWorker(t *testing.T) {
	onStage(t, 2, func(s *stage) {
		s.add(Jobs, "j1", "j2", "j3")
		s.add(Solves, "a1", "a2", "b1")
		s.wantStarted("j1 j2 a1")
		if load := s.pool.Load(); load != (Load{Workers: 2, Busy: 3, Waiting: 3}) || s.pool.Borrow() {
			t.Errorf("load is %+v, or the spare was lent", load)
		}
		s.end("a1", "b1", "a2", "j1")
		s.wantStarted("j1 j2 a1 b1 a2 j3")
	})
}

func TestOneKeysSolvesLeaveTheSpareToOthers(t *testing.T) {
	onStage(t, 1, func(s *stage) {
		s.add(Solves, "a1", "a2", "a3", "b1")
		s.wantStarted("a1 b1")
	})
}

func TestKeysTakeTurnsWithinAClass(t *testing.T) {
	onStage(t, 1, func(s *stage) {
		s.add(Jobs, "a1", "a2", "a3", "b1", "b2", "c1")
		s.end("a1", "b1", "c1", "a2", "b2", "a3")
		s.wantStarted("a1 b1 c1 a2 b2 a3")
		if load, lanes := s.pool.Load(), s.pool.lines[Jobs].lanes; load != (Load{Workers: 1}) || len(lanes) > 0 {
			t.Errorf("an idle pool has the load %+v and the lanes %v", load, lanes)
		}
	})
}

func TestAFreeWorkerGoesToTheClassThatHoldsFewest(t *testing.T) {
	onStage(t, 2, func(s *stage) {
		s.add(Solves, "a1", "a2", "a3", "a4")
		s.add(Jobs, "j1", "j2")
		s.end("a1", "a2", "a3")
		s.wantStarted("a1 a2 j1 a3 a4")
	})
}

func TestEachClassHasItsOwnSpare(t *testing.T) {
	onStage(t, 1, func(s *stage) {
		s.add(Jobs, "j1")
		s.add(Solves, "a1")
		s.add(Class{name: "background", spare: true}, "x1", "x2", "y1")
		s.end("x1", "y1")
		s.wantStarted("j1 a1 x1 y1 x2")
	})
}

func TestAFullGateStillAdmitsAFewOtherKeys(t *testing.T) {
	gate := NewGate(2*overdraftShare, 0)
	admitted := func(key string) bool {
		_, err := gate.AdmitFor(key)
		return !errors.Is(err, ErrFull)
	}
	for range 2 * overdraftShare {
		admitted("ann")
	}
	if admitted("ann") || !admitted("bob") || admitted("bob") {
		t.Error("a full gate must admit one request of another key, and nothing more of either")
	}
	last, err := gate.AdmitFor("cat")
	if err != nil || admitted("dan") {
		t.Fatalf("the overdraft must be two places; the second gave %v", err)
	}
	last.Release()
	if !admitted("cat") {
		t.Error("a key that left did not get its place back")
	}
}

// submitAs stores a job for each name, whose first letter is its owner.
func (r replica) submitAs(names ...string) (ids []string) {
	r.t.Helper()
	for _, name := range names {
		job, err := r.Submit(r.t.Context(), Submission{Task: Task{Problem: name, Body: []byte(quick)}, Owner: name[:1], TimeLimit: time.Second})
		wantError(r.t, err, nil)
		ids = append(ids, job.ID)
	}
	return ids
}

// stepper is a replica with one worker, whose jobs each run until the test asks for the next.
type stepper struct {
	t       *testing.T
	started chan string
	proceed chan struct{}
}

func startStepper(t *testing.T, database string) stepper {
	s := stepper{t: t, started: make(chan string, 100), proceed: make(chan struct{}, 100)}
	start(t, database, func(c *QueueConfig) {
		c.Pool = NewPool(1, nil)
		c.Solve = func(ctx context.Context, task Task, _ func(engine.Progress)) (Solved, error) {
			s.started <- task.Problem
			select {
			case <-s.proceed:
			case <-ctx.Done():
			}
			return Solved{Body: task.Body}, nil
		}
	})
	return s
}

// wantNext leaves the last of the jobs running.
func (s stepper) wantNext(names ...string) {
	s.t.Helper()
	for i, want := range names {
		if i > 0 {
			s.proceed <- struct{}{}
		}
		select {
		case got := <-s.started:
			if got != want {
				s.t.Fatalf("%s started in the place of %s, in %v", got, want, names)
			}
		case <-time.After(time.Minute):
			s.t.Fatalf("%s did not start", want)
		}
	}
}

func TestOwnersTakeTurnsAmongQueuedJobs(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		front.submitAs("a1", "a2", "a3", "a4", "a5", "a6", "b1", "b2")
		back := startStepper(t, database)
		back.wantNext("a1", "b1", "a2", "b2", "a3")

		// A latecomer joins the round in progress, with no credit for those before.
		front.submitAs("c1", "c2")
		back.proceed <- struct{}{}
		back.wantNext("a4", "c1", "a5", "c2", "a6")
	})
}

func TestLatecomersCannotProlongARoundForEver(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		front.submitAs("a1", "a2", "b1", "c1", "d1")
		back := startStepper(t, database)
		back.wantNext("a1", "b1")
		front.submitAs("b2")
		back.proceed <- struct{}{}
		back.wantNext("c1", "d1", "a2", "b2")
	})
}

func TestWithdrawnJobsCostTheirOwnerNoTurns(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		withdrawn := front.submitAs("a1", "a2")
		front.submitAs("b1", "b2", "b3")
		wantError(t, front.Cancel(t.Context(), "a", withdrawn[0]), nil)
		wantError(t, front.Delete(t.Context(), "a", withdrawn[1]), nil)
		front.submitAs("a3")
		startStepper(t, database).wantNext("b1", "a3", "b2", "b3")
	})
}

func TestARepeatedDeliveryDoesNotWaitForEveryRound(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		front := idle(t, database)
		snoozed := front.submitAs("a1", "a2", "b1")[2]
		front.exec(`UPDATE river_job SET scheduled_at = created_at WHERE args ->> 'job' = $1`, snoozed)
		wantError(t, front.promoteRepeated(t.Context()), nil)
		startStepper(t, database).wantNext("b1", "a1", "a2")
	})
}

// BenchmarkSubmitBehindABacklog shows what finding its round costs an owner who has
// nothing queued, which takes a pass over all of another's deliveries.
func BenchmarkSubmitBehindABacklog(b *testing.B) {
	const backlog = 5000
	q, err := NewQueue(QueueConfig{Store: storetest.Open(b, b.TempDir()+"/jobs.db"), Pool: NewPool(1, nil), Solve: script, Capacity: 1 << 30, Retention: time.Hour})
	if err != nil {
		b.Fatal(err)
	}
	stop := storetest.Start(b, q.Store, q.Run)
	stop()
	s := submission(quick)
	submit := func() {
		if _, err := q.Submit(b.Context(), s); err != nil {
			b.Fatal(err)
		}
	}
	for range backlog {
		submit()
	}
	b.Run("the backlog's owner", func(b *testing.B) {
		for b.Loop() {
			submit()
		}
	})
	b.Run("a new owner", func(b *testing.B) {
		for b.Loop() {
			s.Owner += "n"
			submit()
		}
	})
}
