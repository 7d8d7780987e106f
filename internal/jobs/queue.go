package jobs

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"

	"github.com/schedd/schedd/internal/store"
)

// ErrNotFound is a job that does not exist, or is somebody else's.
var ErrNotFound = errors.New("there is no such job")

// maxConcluding is how many small results may be on their way to the database.
const maxConcluding = 8

// QueueConfig is what a Queue needs.
type QueueConfig struct {
	// Store keeps the jobs. It must not be running yet.
	Store *store.Store
	// Pool runs the jobs, beside whatever else it runs.
	Pool *Pool
	// Workers is the most of the pool's workers that jobs may hold. Default all.
	Workers int
	// Solve does the work of a job.
	Solve Solver
	// Capacity is the most jobs that may be queued, over all replicas.
	Capacity int
	// Retention is how long a finished job is kept.
	Retention time.Duration
	// Lease is how long a worker may be silent before its job is run again. Default 15 s.
	Lease time.Duration
	// Observe, if set, hears of each job that ends or is run again on this replica.
	Observe func(Event)
	// Announce, if set, is called in the transaction that ends a job whose owner has a webhook.
	// Its error undoes the transaction.
	Announce func(ctx context.Context, tx *sql.Tx, owner string, job Job) error
	Log      zerolog.Logger
}

// Event is a State that a job ended in, or Retried.
type Event string

// Retried is a job that went back to the queue because its worker vanished.
const Retried Event = "retried"

// Queue keeps jobs until they are done, whatever happens to its process.
//
// The table schedd_job is the truth about a job. River only delivers its id to a
// replica with room, at least once. A worker then claims the job, which raises its
// run number, and renews a lease while it solves. Every later write names that run,
// so a worker that has lost its lease changes nothing.
type Queue struct {
	QueueConfig
	watchers watchers
	// suspects lets one job whose worker has vanished before run at a time, so
	// that a job that kills its process does not take another down thrice.
	suspects chan struct{}
	// turns holds each turn that a delivery here is serving. A repeated delivery
	// must not wait beside the first, in the place of a job that could run.
	turns sync.Map
	// concluding holds the runs that are storing a small result. Their leases cover them.
	concluding errgroup.Group

	// taking ends when no more jobs may start, and working when running ones must stop.
	taking, working         context.Context
	stopTaking, stopWorking context.CancelFunc
}

// NewQueue checks its configuration, and registers with the store.
func NewQueue(config QueueConfig) (*Queue, error) {
	if config.Store == nil || config.Pool == nil || config.Solve == nil || config.Capacity < 1 || config.Retention <= 0 {
		return nil, errors.New("a queue needs a store, a pool, a solver, a capacity and a retention")
	}
	config.Workers = cmp.Or(config.Workers, config.Pool.Load().Workers)
	config.Lease = cmp.Or(config.Lease, 15*time.Second)
	if config.Observe == nil {
		config.Observe = func(Event) {}
	}
	q := &Queue{QueueConfig: config, suspects: make(chan struct{}, 1)}
	q.concluding.SetLimit(maxConcluding)
	q.taking, q.stopTaking = context.WithCancel(context.Background())
	q.working, q.stopWorking = context.WithCancel(context.Background())

	store.AddWorker(q.Store, &worker{queue: q})
	q.Store.AddQueue(river.QueueDefault, river.QueueConfig{MaxWorkers: config.Workers})
	return q, nil
}

// Run looks after jobs until ctx ends. It goes beside the store's Run, with the same
// arguments. Running jobs get grace to finish, and otherwise go back to the queue with
// no attempt spent. The other methods keep working until the store is closed.
func (q *Queue) Run(ctx context.Context, grace time.Duration) {
	defer context.AfterFunc(ctx, q.stopTaking)()
	q.keepUp(ctx)
	q.stopTaking()

	impatience := time.AfterFunc(grace, q.stopWorking)
	defer impatience.Stop()
	if q.Store.Wait() {
		_ = q.concluding.Wait() // They return no error.
	}
}

// call is the store's Call, where a missing row is a missing job.
func (q *Queue) call(ctx context.Context, operation string, size int, use func(context.Context) error) error {
	return asNotFound(q.Store.Call(ctx, operation, size, use))
}

// change is call for a transaction.
func (q *Queue) change(ctx context.Context, operation string, size int, change func(context.Context, *sql.Tx) error) error {
	return asNotFound(q.Store.Transact(ctx, operation, size, change))
}

func asNotFound(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

// sleep reports whether the pause passed before ctx ended.
func sleep(ctx context.Context, pause time.Duration) bool {
	select {
	case <-time.After(pause):
		return true
	case <-ctx.Done():
		return false
	}
}
