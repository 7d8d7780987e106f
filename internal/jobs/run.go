package jobs

import (
	"context"
	"database/sql"
	"errors"
	"sync/atomic"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/store"
)

// Solver does the work of a job, on a worker of the pool. When ctx ends, it
// returns the best that it has. An error fails the job; its text reaches the
// job's owner only if it is a Rejection.
type Solver func(ctx context.Context, task Task, progress func(engine.Progress)) (Solved, error)

// Solved is the result of a job.
type Solved struct {
	Body []byte
	// Progress is the final objective and bound, if there is a plan.
	Progress *engine.Progress
	// Interrupted says that the context ended the search.
	Interrupted bool
}

// Rejection is a reason for a job to fail that is meant for its owner.
type Rejection string

func (r Rejection) Error() string { return string(r) }

// run is one claim on a job.
type run struct {
	queue *Queue
	delivery
	number   int
	progress atomic.Pointer[engine.Progress]

	// search ends when the job is cancelled or the replica stops, and held when
	// the job is no longer this run's.
	search, held        context.Context
	stopSearch, letGoOf context.CancelFunc
	cancelled           atomic.Bool
}

// turn is one stay of a job in the queue.
type turn struct {
	job      string
	afterRun int
}

// work claims a job once a worker is free, solves it and stores what came of it.
// An error means that the job was not claimed, and must be delivered again.
func (q *Queue) work(d delivery) error {
	// A large request is read only under a claim, so that if it kills the process, that counts.
	job, err := q.load(q.taking, d.Job, smallBody)
	if err != nil || job.state != Queued {
		return unlessGone(err)
	}
	next := turn{job: d.Job, afterRun: job.run}
	if _, taken := q.turns.LoadOrStore(next, nil); taken {
		return nil
	}
	defer q.turns.Delete(next)
	if job.crashes > 0 {
		select {
		case q.suspects <- struct{}{}:
			defer func() { <-q.suspects }()
		case <-q.taking.Done():
			return q.taking.Err()
		}
	}

	r := &run{queue: q, delivery: d}
	r.held, r.letGoOf = context.WithCancel(context.Background())
	r.search, r.stopSearch = context.WithCancel(q.working)
	defer r.stopSearch()

	var solved Solved
	err = q.Pool.Run(q.taking, Jobs, "", func() (err error) {
		if err := r.claim(); err != nil {
			return err
		}
		go r.keepLease()
		if job.Body == nil {
			job.Task, err = q.Task(r.held, d.Job)
		}
		if err == nil {
			solved, err = q.Solve(r.search, job.Task, func(p engine.Progress) { r.progress.Store(&p) })
		}
		return err
	})
	if r.number == 0 {
		r.letGoOf()
		return unlessGone(err)
	}
	conclude := func() error {
		r.conclude(solved, err)
		r.letGoOf()
		q.watchers.wake(d.Job, endOrCancel) // After letGoOf, or it would send keepLease to the database.
		return nil
	}
	// Storing a small result takes longer than finding it, so the next job need not wait for that.
	if len(solved.Body) <= smallBody && q.concluding.TryGo(conclude) {
		return nil
	}
	return conclude()
}

func unlessGone(err error) error {
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}

func (r *run) claim() error {
	q := r.queue
	defer q.watchers.wake(r.Job, anyChange)
	var number int
	err := q.call(context.Background(), "claim a job", 0, func(ctx context.Context) error {
		return q.Store.Writer.QueryRowContext(ctx, `
			UPDATE schedd_job SET state = 'running', run = run + 1, started_at = `+q.Store.Clock+`, lease_until = `+q.Store.Clock+` + $2`+ifQueued+` RETURNING run`,
			r.Job, q.Lease.Microseconds()).Scan(&number)
	})
	if err == nil {
		r.number = number
	}
	return err
}

// keepLease renews the lease, stores progress, and looks out for a cancel, until
// the job is no longer this run's.
func (r *run) keepLease() {
	const beat = 50 * time.Millisecond
	q := r.queue
	woken, unwatch := q.watchers.add(r.Job, endOrCancel)
	defer unwatch()
	var stored *engine.Progress
	for renewed := time.Now(); ; {
		select {
		case <-r.held.Done():
			return
		case <-woken:
		case <-time.After(beat):
		}
		var cancel bool
		latest, age := r.progress.Load(), time.Since(renewed)
		renew := age > q.Lease/5 || latest != stored && (stored == nil || age > 2*beat)
		err := q.call(context.Background(), "renew a lease", 0, func(ctx context.Context) error {
			if !renew {
				return q.Store.Reader.QueryRowContext(ctx, `SELECT cancel_requested FROM schedd_job`+ifHeld, r.Job, r.number).Scan(&cancel)
			}
			objective, bound := columnsOf(latest)
			return q.Store.Writer.QueryRowContext(ctx,
				`UPDATE schedd_job SET lease_until = `+q.Store.Clock+` + $3, objective = $4, bound = $5`+ifHeld+` RETURNING cancel_requested`,
				r.Job, r.number, q.Lease.Microseconds(), objective, bound).Scan(&cancel)
		})
		switch {
		case errors.Is(err, ErrNotFound):
			r.letGoOf()
			r.stopSearch()
		case cancel:
			r.cancelled.Store(true)
			r.stopSearch()
		}
		if err == nil && renew {
			renewed, stored = time.Now(), latest
			q.watchers.wake(r.Job, anyChange)
		}
	}
}

func columnsOf(p *engine.Progress) (objective, bound *float64) {
	if p == nil {
		return nil, nil
	}
	return &p.Objective, &p.Bound
}

// conclude stores how the run ended. While the database is down it keeps trying,
// for as long as the job is its own and the replica runs.
func (r *run) conclude(solved Solved, failure error) {
	q := r.queue
	state, reason := Succeeded, ""
	rejection, rejected := errors.AsType[Rejection](failure)
	switch {
	case r.held.Err() != nil || errors.Is(failure, ErrNotFound):
		return
	case errors.Is(failure, store.ErrUnavailable), solved.Interrupted && !r.cancelled.Load():
		state = Queued
	case rejected:
		state, reason = Failed, string(rejection)
	case failure != nil:
		state, reason = Failed, "the service failed on this job; its log has the cause under the job's id"
		LogFailure(q.Log.Error(), failure).Str("job", r.Job).Msg("job failed")
	case solved.Interrupted:
		state = Cancelled
	}
	// Each try gets more time for its bytes, or a slow link would fail them all alike.
	const mostStretch = 16
	for stretch := 1; ; stretch = min(2*stretch, mostStretch) {
		err := q.change(context.Background(), "store a result", stretch*len(solved.Body), func(ctx context.Context, tx *sql.Tx) error {
			if state == Queued {
				return q.giveBack(ctx, tx, r.delivery, r.number)
			}
			return r.finish(ctx, tx, state, reason, solved)
		})
		if err == nil && state.Final() {
			q.Observe(Event(state))
		}
		if !errors.Is(err, store.ErrUnavailable) {
			return
		}
		q.Log.Warn().Err(err).Str("job", r.Job).Msg("cannot store the end of a job; trying again")
		if !sleep(q.working, time.Second) {
			return
		}
	}
}

// finish sends the result before it locks the job's row, so that the lease can be
// renewed for as long as the bytes take.
func (r *run) finish(ctx context.Context, tx *sql.Tx, state State, reason string, solved Solved) error {
	if len(solved.Body) > 0 {
		_, err := tx.ExecContext(ctx, `INSERT INTO schedd_result (job_id, body) SELECT id, $3 FROM schedd_job`+ifHeld, r.Job, r.number, solved.Body)
		if err != nil {
			return err
		}
	}
	objective, bound := columnsOf(solved.Progress)
	_, err := r.queue.transition(ctx, tx, `
		UPDATE schedd_job SET state = $3, error = $4, objective = $5, bound = $6, result_size = $7, finished_at = `+r.queue.Store.Clock+ifHeld,
		r.Job, r.number, string(state), reason, objective, bound, len(solved.Body))
	return err
}

// giveBack returns a running job to the queue, or ends it if it has been cancelled.
func (q *Queue) giveBack(ctx context.Context, tx *sql.Tx, d delivery, run int) error {
	_, err := q.transition(ctx, tx, `
		UPDATE schedd_job SET started_at = NULL, objective = NULL, bound = NULL,
			state = CASE WHEN cancel_requested THEN 'cancelled' ELSE 'queued' END,
			finished_at = CASE WHEN cancel_requested THEN `+q.Store.Clock+` ELSE finished_at END`+ifHeld, d.Job, run)
	if err != nil {
		return err
	}
	return q.deliver(ctx, tx, d, returnedPriority)
}
