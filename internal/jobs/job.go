package jobs

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/store"
)

// State is where a job is in its life.
type State string

// The states. The last three are final.
const (
	Queued    State = "queued"
	Running   State = "running"
	Succeeded State = "succeeded"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Final reports whether a job in this state has ended.
func (s State) Final() bool { return s != Queued && s != Running }

// Job is the state of a job, without its request and result.
type Job struct {
	ID, Problem string
	State       State
	// Progress means something only if HasProgress.
	Progress    engine.Progress
	HasProgress bool
	// Error says why the job failed.
	Error string
	// ResultSize is 0 while there is no result.
	ResultSize int64
	// A time that has not come is zero.
	CreatedAt, StartedAt, FinishedAt time.Time
}

const (
	jobColumns = `id, problem, state, objective, bound, error, result_size, created_at, started_at, finished_at`
	selectJobs = `SELECT ` + jobColumns + ` FROM schedd_job `
)

// These select the job in $1. Appending an empty string hides a column's index from
// PostgreSQL, which may otherwise prefer it to the primary key, and then reads every
// job of that owner or state.
const (
	// ifOwned holds if the job belongs to the owner in $2.
	ifOwned  = ` WHERE id = $1 AND owner || '' = $2`
	ifQueued = ` WHERE id = $1 AND state || '' = 'queued'`
	// ifHeld holds while the run in $2 holds the job.
	ifHeld = ` WHERE id = $1 AND run = $2 AND state || '' = 'running'`
)

func scanJob(row store.Scanner) (Job, error) {
	var (
		j                          Job
		objective, bound           sql.Null[float64]
		created, started, finished sql.Null[int64]
	)
	err := row.Scan(&j.ID, &j.Problem, &j.State, &objective, &bound, &j.Error, &j.ResultSize, &created, &started, &finished)
	j.Progress, j.HasProgress = engine.Progress{Objective: objective.V, Bound: bound.V}, objective.Valid
	j.CreatedAt, j.StartedAt, j.FinishedAt = store.TimeOf(created), store.TimeOf(started), store.TimeOf(finished)
	return j, err
}

// Get returns one of an owner's jobs.
func (q *Queue) Get(ctx context.Context, owner, id string) (job Job, err error) {
	err = q.call(ctx, "read a job", 0, func(ctx context.Context) error {
		job, err = scanJob(q.Store.Reader.QueryRowContext(ctx, selectJobs+ifOwned, id, owner))
		return err
	})
	return job, err
}

// ErrBadCursor is a cursor that List did not return.
var ErrBadCursor = errors.New("the cursor is not from this list")

// List returns up to limit of an owner's jobs, newest first, and the cursor of the
// next page if there is one. An empty state or cursor does not restrict.
func (q *Queue) List(ctx context.Context, owner string, state State, limit int, cursor string) (page []Job, next string, err error) {
	before, beforeID := int64(math.MaxInt64), ""
	if cursor != "" {
		if _, err := fmt.Sscanf(cursor, "%d-%s", &before, &beforeID); err != nil || !WellFormedID(beforeID) {
			return nil, "", ErrBadCursor
		}
	}
	err = q.call(ctx, "list jobs", 0, func(ctx context.Context) error {
		page, err = store.Collect(ctx, q.Store.Reader, scanJob, selectJobs+`
			WHERE owner = $1 AND ($2 = '' OR state = $2) AND (created_at, id) < ($3, $4)
			ORDER BY created_at DESC, id DESC LIMIT $5`, owner, string(state), before, beforeID, limit+1)
		return err
	})
	if len(page) > limit {
		page = page[:limit]
		next = fmt.Sprintf("%d-%s", page[limit-1].CreatedAt.UnixMicro(), page[limit-1].ID)
	}
	return page, next, err
}

// Result returns the result of a job that has one.
func (q *Queue) Result(ctx context.Context, job Job) (result []byte, err error) {
	err = q.call(ctx, "read a result", int(job.ResultSize), func(ctx context.Context) error {
		return q.Store.Reader.QueryRowContext(ctx, `SELECT body FROM schedd_result WHERE job_id = $1`, job.ID).Scan(&result)
	})
	return result, err
}

// Cancel ends a queued job at once, and asks the worker of a running one to stop
// with its best plan. It leaves a job that has ended as it is.
func (q *Queue) Cancel(ctx context.Context, owner, id string) error {
	defer q.watchers.wake(id, endOrCancel)
	var state State
	err := q.change(ctx, "cancel a job", 0, func(ctx context.Context, tx *sql.Tx) (err error) {
		state, err = q.transition(ctx, tx, `
			UPDATE schedd_job SET cancel_requested = TRUE,
				finished_at = CASE state WHEN 'queued' THEN `+q.Store.Clock+` ELSE finished_at END,
				state = CASE state WHEN 'queued' THEN 'cancelled' ELSE state END`+ifOwned+`
			AND state || '' IN ('queued', 'running')`, id, owner)
		return err
	})
	if err == nil && state == Cancelled {
		q.Observe(Event(Cancelled))
	}
	return unlessGone(err)
}

// Delete erases a job with its request and result. Its worker, if any, then stops.
func (q *Queue) Delete(ctx context.Context, owner, id string) error {
	defer q.watchers.wake(id, endOrCancel)
	return q.call(ctx, "delete a job", 0, func(ctx context.Context) error {
		return q.Store.Writer.QueryRowContext(ctx, `DELETE FROM schedd_job`+ifOwned+` RETURNING id`, id, owner).Scan(new(string))
	})
}

// Backlog returns how many jobs are queued and running, over all replicas. It
// fails on a PostgreSQL that can be read but cannot commit a write.
func (q *Queue) Backlog(ctx context.Context) (queued, running int, err error) {
	if err := q.Store.Probe(ctx); err != nil {
		return 0, 0, err
	}
	err = q.call(ctx, "count jobs", 0, func(ctx context.Context) error {
		return q.Store.Reader.QueryRowContext(ctx, `SELECT (`+countQueued+`),
			(SELECT count(*) FROM schedd_job WHERE state = 'running')`).Scan(&queued, &running)
	})
	return queued, running, err
}
