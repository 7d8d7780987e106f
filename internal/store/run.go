package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/rs/zerolog"
)

const (
	// workerTimeout is how long a River job may run, unless its worker has a Timeout.
	// A job whose replica has died runs again after that time and River's next sweep.
	workerTimeout = 15 * time.Second
	// defaultAttempts is large, so that a job outlasts the database's failures.
	// A kind of job that should give up sets MaxAttempts.
	defaultAttempts = 10_000

	// The pause between tries to start doubles from firstPause to longestPause.
	firstPause, longestPause = 100 * time.Millisecond, 2 * time.Second
)

// AddWorker registers the worker for a kind of River job. Call it before Run. Kinds
// and their arguments are part of the stored format.
func AddWorker[T river.JobArgs](s *Store, worker river.Worker[T]) { river.AddWorker(s.workers, worker) }

// AddQueue makes this replica work a River queue. Call it before Run. Give a new kind
// of job a new queue, or replicas of an earlier release would take it and fail.
func (s *Store) AddQueue(name string, config river.QueueConfig) { s.queues[name] = config }

// River returns the client, for use within Call or Transact. A job that InsertTx adds
// exists only if its transaction commits, and then runs at least once.
func (s *Store) River() *river.Client[*sql.Tx] { return s.river }

// Run migrates the database, trying until that works, and then runs River's workers
// until ctx ends. It gives them grace to return, and time for two calls; it does not
// cancel their contexts. Calls keep working until Close.
//
// It fails only on ErrNewerFormat, or on a queue that is configured wrongly.
func (s *Store) Run(ctx context.Context, grace time.Duration) error {
	defer close(s.stopped)
	if err := s.start(ctx); err != nil {
		return err
	}
	<-ctx.Done()
	stopping, release := context.WithTimeout(context.Background(), grace+2*callTimeout)
	defer release()
	if err := s.river.Stop(stopping); err != nil {
		s.overdue = true
		s.log.Warn().Err(err).Msg("the queue did not stop in time; its jobs run again when their leases end")
	}
	return nil
}

// start returns nil once River runs, or ctx has ended.
func (s *Store) start(ctx context.Context) (err error) {
	tried, ready := sync.OnceFunc(func() { close(s.tried) }), sync.OnceFunc(func() { close(s.ready) })
	defer tried()
	// An outage makes River report every poll, so its lines are thinned.
	thinned := s.log.Level(max(s.log.GetLevel(), zerolog.WarnLevel)).Sample(&zerolog.BurstSampler{Burst: 5, Period: 10 * time.Second})
	riverLog := slog.New(zerolog.NewSlogHandler(thinned))
	s.river, err = river.NewClient(s.driver, &river.Config{
		Logger: riverLog, Workers: s.workers, Queues: s.queues,
		FetchCooldown: time.Millisecond, FetchPollInterval: s.poll,
		JobTimeout: workerTimeout, RescueStuckJobsAfter: workerTimeout, MaxAttempts: defaultAttempts,
		CompletedJobRetentionPeriod: time.Minute,
	})
	if err != nil {
		return fmt.Errorf("configure the queue: %w", err)
	}
	for pause := firstPause; ctx.Err() == nil; pause = min(2*pause, longestPause) {
		err := s.migrate(ctx, riverLog)
		if err == nil {
			ready() // Before the workers start, as they make calls.
			err = s.startWorkers(ctx)
		}
		if err == nil || errors.Is(err, ErrNewerFormat) {
			return err
		}
		s.log.Warn().Err(err).Msg("cannot open the job database; trying again")
		tried()
		select {
		case <-time.After(pause):
		case <-ctx.Done():
		}
	}
	return nil
}

func (s *Store) startWorkers(ctx context.Context) error {
	if len(s.queues) == 0 {
		return nil
	}
	return s.river.Start(context.WithoutCancel(ctx))
}

// Tried returns a channel that closes once Run's first try to migrate has ended.
func (s *Store) Tried() <-chan struct{} { return s.tried }

// Ready reports whether the migrations have run.
func (s *Store) Ready() bool {
	select {
	case <-s.ready:
		return true
	default:
		return false
	}
}

// Wait blocks until Run has returned, and reports whether every worker had too.
func (s *Store) Wait() bool {
	<-s.stopped
	return !s.overdue
}
