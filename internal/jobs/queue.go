package jobs

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"
)

var (
	// ErrUnavailable wraps every failure of the database. The caller should come back later.
	ErrUnavailable = errors.New("the job database is unavailable")
	// ErrNotFound is a job that does not exist, or is somebody else's.
	ErrNotFound = errors.New("there is no such job")
)

// maxConcluding is how many small results may be on their way to the database.
const maxConcluding = 8

// QueueConfig is what a Queue needs.
type QueueConfig struct {
	// Database is a SQLite path or a postgres:// URL.
	Database string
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
	Log     zerolog.Logger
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
	db       *database
	riverLog *slog.Logger
	river    *river.Client[*sql.Tx]
	watchers watchers
	// suspects lets one job whose worker has vanished before run at a time, so
	// that a job that kills its process does not take another down thrice.
	suspects chan struct{}
	// turns holds each turn that a delivery here is serving. A repeated delivery
	// must not wait beside the first, in the place of a job that could run.
	turns sync.Map
	// concluding holds the runs that are storing a small result. Their leases cover them.
	concluding errgroup.Group

	// tried closes after the first try to migrate, and ready after the one that works.
	tried, ready chan struct{}
	// taking ends when no more jobs may start, and working when running ones must stop.
	taking, working         context.Context
	stopTaking, stopWorking context.CancelFunc
}

// NewQueue checks its configuration, and does not yet touch the database's content.
func NewQueue(config QueueConfig) (*Queue, error) {
	if config.Pool == nil || config.Solve == nil || config.Capacity < 1 || config.Retention <= 0 {
		return nil, errors.New("a queue needs a pool, a solver, a capacity and a retention")
	}
	config.Workers = cmp.Or(config.Workers, config.Pool.Load().Workers)
	config.Lease = cmp.Or(config.Lease, 15*time.Second)
	if config.Observe == nil {
		config.Observe = func(Event) {}
	}
	db, err := openDatabase(config.Database)
	if err != nil {
		return nil, err
	}
	// An outage makes River report every poll, so its lines are thinned.
	thinned := config.Log.Level(max(config.Log.GetLevel(), zerolog.WarnLevel)).Sample(&zerolog.BurstSampler{Burst: 5, Period: 10 * time.Second})
	q := &Queue{
		QueueConfig: config, db: db, riverLog: slog.New(zerolog.NewSlogHandler(thinned)),
		suspects: make(chan struct{}, 1), tried: make(chan struct{}), ready: make(chan struct{}),
	}
	q.concluding.SetLimit(maxConcluding)
	q.taking, q.stopTaking = context.WithCancel(context.Background())
	q.working, q.stopWorking = context.WithCancel(context.Background())

	workers := river.NewWorkers()
	river.AddWorker(workers, &worker{queue: q})
	q.river, err = river.NewClient(db.driver, &river.Config{
		Logger: q.riverLog, Workers: workers,
		Queues:        map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: config.Workers}},
		FetchCooldown: time.Millisecond, FetchPollInterval: db.poll,
		JobTimeout: deliverySlack, RescueStuckJobsAfter: deliverySlack, MaxAttempts: deliveryAttempts,
		CompletedJobRetentionPeriod: time.Minute,
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("configure the queue: %w", err), db.close())
	}
	return q, nil
}

// Run migrates the database, trying until that works, and then runs jobs until ctx
// ends. Running jobs get grace to finish, and otherwise go back to the queue with
// no attempt spent. The other methods keep working until Close.
//
// Its only error is ErrNewerFormat.
func (q *Queue) Run(ctx context.Context, grace time.Duration) error {
	defer context.AfterFunc(ctx, q.stopTaking)()
	if err := q.start(ctx); err != nil || !q.Ready() {
		return err
	}
	q.keepUp(ctx)

	impatience := time.AfterFunc(grace, q.stopWorking)
	defer impatience.Stop()
	stopping, release := context.WithTimeout(context.Background(), grace+2*callTimeout)
	defer release()
	if err := q.river.Stop(stopping); err != nil {
		q.Log.Warn().Err(err).Msg("the queue did not stop in time; its jobs run again when their leases end")
		return nil
	}
	return q.concluding.Wait()
}

func (q *Queue) start(ctx context.Context) error {
	tried := sync.OnceFunc(func() { close(q.tried) })
	defer tried()
	for pause := 100 * time.Millisecond; ctx.Err() == nil; pause = min(2*pause, 2*time.Second) {
		err := q.db.migrate(ctx, q.riverLog)
		if err == nil {
			err = q.river.Start(context.WithoutCancel(ctx))
		}
		if err == nil {
			close(q.ready)
			break
		}
		if errors.Is(err, ErrNewerFormat) {
			return err
		}
		q.Log.Warn().Err(err).Msg("cannot open the job database; trying again")
		tried()
		sleep(ctx, pause)
	}
	return nil
}

// Tried returns a channel that closes once Run's first try to migrate has ended.
func (q *Queue) Tried() <-chan struct{} { return q.tried }

// Ready reports whether the migrations have run.
func (q *Queue) Ready() bool {
	select {
	case <-q.ready:
		return true
	default:
		return false
	}
}

// Close releases the database. Call it after Run has returned.
func (q *Queue) Close() error { return q.db.close() }

// callTimeout bounds one call to the database, apart from the time for its bytes.
const callTimeout = 5 * time.Second

// call runs one use of the database that moves about size bytes. It marks every
// error as ErrUnavailable, apart from this package's own.
func (q *Queue) call(ctx context.Context, operation string, size int, use func(context.Context) error) error {
	if !q.Ready() {
		return fmt.Errorf("%w: its migrations have not run", ErrUnavailable)
	}
	const slowestRate = 2 << 20 // bytes a second
	ctx, release := context.WithTimeout(ctx, callTimeout+time.Duration(size)*(time.Second/slowestRate))
	defer release()
	switch err := use(ctx); {
	case err == nil, errors.Is(err, ErrFull), errors.Is(err, ErrKeyReused):
		return err
	case errors.Is(err, sql.ErrNoRows):
		return ErrNotFound
	default:
		return fmt.Errorf("%w: %s: %w", ErrUnavailable, operation, err)
	}
}

// change is call for a transaction.
func (q *Queue) change(ctx context.Context, operation string, size int, change func(context.Context, *sql.Tx) error) error {
	return q.call(ctx, operation, size, func(ctx context.Context) error {
		return q.db.transact(ctx, func(tx *sql.Tx) error {
			if size > smallBody {
				if err := q.db.allowTransfer(ctx, tx); err != nil {
					return err
				}
			}
			return change(ctx, tx)
		})
	})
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
