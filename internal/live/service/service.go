// Package service runs live schedules on a database that any number of replicas share.
//
// # One sequence of changes
//
// The database is the truth. A transaction locks a schedule's row, reads the database's clock,
// fixes what has fallen due, lets package live decide, and stores the records and events that
// result. An answer is given only after the commit.
//
// # Copies and group commit
//
// A replica keeps a bounded cache of schedules in memory. A copy is used only if its version and
// stamp are the row's; otherwise it catches up by the journal, or is loaded anew. A copy that a
// failed transaction has touched is discarded. Requests for one schedule queue at its desk, and
// all that have arrived share the next transaction.
//
// # Background work
//
// Each row says when it next needs fixing, planning and sweeping, so idle schedules are never
// read. Every replica watches these times; leases, not a leader, keep the work from being doubled.
// None of it is needed for a right answer: it only makes events prompt, plans better and tables small.
package service

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store"
)

// Ref names a schedule as its user does.
type Ref = storage.Ref

// Config is what a Service needs. Every field must be set, but for Limits and Announce.
type Config struct {
	// Store keeps the schedules. It must not be running yet.
	Store *store.Store
	// Pool runs the planner, beside whatever else it runs.
	Pool    *jobs.Pool
	Metrics *metrics.Live
	Log     zerolog.Logger

	// Limits bound each schedule, and Schedules is the most that one owner may have.
	Limits    live.Limits
	Schedules int
	// Retention is how long events, and bookings, streams and outages that have ended, are kept.
	Retention time.Duration
	// Cache is about how many bytes the copies of schedules that are not in use may take.
	Cache int64

	// Announce is called with all new events of an owner who has a webhook, in the transaction that
	// stores them. Its error undoes the transaction.
	Announce func(ctx context.Context, tx *sql.Tx, schedule Ref, events []storage.Event) error
}

// Service answers for every schedule in its database.
type Service struct {
	Config
	desks     desks
	followers followers
	// agenda is the last that was read.
	agenda atomic.Pointer[storage.Agenda]

	// planning ends when no plan may go on.
	planning     context.Context
	stopPlanning context.CancelFunc
}

// New checks its configuration, and registers with the store.
func New(config Config) (*Service, error) {
	if config.Store == nil || config.Pool == nil || config.Metrics == nil || config.Schedules < 1 || config.Retention <= 0 || config.Cache < 1 {
		return nil, errors.New("live schedules need a store, a pool, metrics, a limit on their number, a retention and a cache")
	}
	s := &Service{Config: config, desks: desks{byRef: map[Ref]*desk{}}, followers: followers{byRef: map[Ref]*watch{}}}
	s.planning, s.stopPlanning = context.WithCancel(context.Background())
	s.agenda.Store(nothingDue)
	s.registerPlanner()
	s.Metrics.Watch(s.status)
	return s, nil
}

// Run does the background work until ctx ends. It goes beside the store's Run, with the same
// arguments. Plans need no grace, as the stored one stands. The other methods keep working until
// the store is closed.
func (s *Service) Run(ctx context.Context, _ time.Duration) {
	defer context.AfterFunc(ctx, s.stopPlanning)()
	var loops sync.WaitGroup
	loops.Go(func() { s.repeat(ctx, "read the agenda of live schedules", s.readAgenda) })
	loops.Go(func() { s.repeat(ctx, "fix streams", s.fixDue) })
	loops.Go(func() { s.repeat(ctx, "queue plans", s.queuePlans) })
	loops.Go(func() { s.repeat(ctx, "erase expired records", s.sweep) })
	loops.Wait()
}

// read runs queries outside a transaction. A missing row is a missing schedule.
func (s *Service) read(ctx context.Context, operation string, size int, use func(context.Context, storage.Conn) error) error {
	return asNotFound(s.Store.Call(ctx, operation, size, func(ctx context.Context) error { return use(ctx, storage.On(s.Store, s.Store.Reader)) }))
}

// write is read for statements that write, each on its own.
func (s *Service) write(ctx context.Context, operation string, use func(context.Context, storage.Conn) error) error {
	return asNotFound(s.Store.Call(ctx, operation, 0, func(ctx context.Context) error { return use(ctx, storage.On(s.Store, s.Store.Writer)) }))
}

// find returns a schedule's row as it is stored.
func (s *Service) find(ctx context.Context, ref Ref) (row storage.Row, err error) {
	err = s.read(ctx, "find a schedule", 0, func(ctx context.Context, c storage.Conn) error {
		row, err = c.Find(ctx, ref)
		return err
	})
	return row, err
}

func asNotFound(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNoSchedule
	}
	return err
}
