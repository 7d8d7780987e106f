// Package webhooks sends events to their owners' receivers, at least once and in any order, signed
// by the Standard Webhooks scheme.
//
// # An outbox, and a River job for each receiver
//
// The transaction that stores an event also stores a delivery for each webhook that wants it, and
// the River job that sends it, unless the webhook has one already. A delivery is erased only after
// a 2xx, or when it is given up, which is counted. As with solves, the table is the truth: the job
// names only the webhook, and its worker holds that under a lease and sends whatever is due.
//
// So a receiver holds one worker and a few connections however far behind it is, and neither its
// retries nor its backlog stand in another's way. Outcomes are stored a few times a second, not one
// by one, and no transaction waits for a receiver.
//
// # Background work
//
// Every replica gives a job to each webhook that has something due and no lease, which brings about
// retries and the recovery from a crash. Every replica also surveys the backlogs, and drops what is
// too old or too much. Each change is guarded, so they need no leader.
package webhooks

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"
	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store"
)

const (
	// tick is how often a replica looks for retries that are due.
	tick = 250 * time.Millisecond
	// failurePause keeps a database that is down from filling the log.
	failurePause = 2 * time.Second
	// receiversAtOnce is how many webhooks one replica sends to together. More take turns.
	receiversAtOnce = 1000
)

// Config is what a Service needs.
type Config struct {
	// Store keeps the webhooks. It must not be running yet.
	Store   *store.Store
	Metrics *metrics.Webhooks
	Log     zerolog.Logger

	// Origins are the only ones that are sent to.
	Origins Origins
	// Webhooks is the most that one owner may have, and Backlog the most deliveries that one keeps.
	Webhooks, Backlog int
	// Retry is the pause after a delivery's first failure. Default 5 s.
	Retry time.Duration
	// Lifetime is how long a delivery is tried. Default a day.
	Lifetime time.Duration
	// Timeout is how long a receiver may take to answer. Default 15 s.
	Timeout time.Duration
	// Lease is how long a worker may be silent before another takes its webhook. Default 15 s.
	Lease time.Duration
}

// Service keeps webhooks, and sends their deliveries.
type Service struct {
	Config
	client *http.Client
	// backlog is what the last survey found.
	backlog atomic.Pointer[metrics.WebhookBacklog]

	// taking ends when no more attempts may start, and sending when those on their way must stop.
	taking, sending         context.Context
	stopTaking, stopSending context.CancelFunc
}

// New checks its configuration, and registers with the store.
func New(config Config) (*Service, error) {
	if config.Store == nil || config.Metrics == nil || config.Webhooks < 1 || config.Backlog < 1 {
		return nil, errors.New("webhooks need a store, metrics, a limit on their number and one on their backlog")
	}
	config.Retry = cmp.Or(config.Retry, 5*time.Second)
	config.Lifetime = cmp.Or(config.Lifetime, 24*time.Hour)
	config.Timeout = cmp.Or(config.Timeout, 15*time.Second)
	config.Lease = cmp.Or(config.Lease, 15*time.Second)
	s := &Service{Config: config, client: newClient()}
	s.taking, s.stopTaking = context.WithCancel(context.Background())
	s.sending, s.stopSending = context.WithCancel(context.Background())
	s.backlog.Store(&metrics.WebhookBacklog{})
	s.Metrics.Watch(func() metrics.WebhookBacklog { return *s.backlog.Load() })

	store.AddWorker(s.Store, &worker{service: s})
	s.Store.AddQueue(queueName, river.QueueConfig{MaxWorkers: receiversAtOnce, FetchPollInterval: tick})
	return s, nil
}

// Run does the background work until ctx ends. It goes beside the store's Run, with the same
// arguments. Attempts on their way get grace to finish, and otherwise do not count. The other
// methods keep working until the store is closed.
func (s *Service) Run(ctx context.Context, grace time.Duration) {
	defer context.AfterFunc(ctx, s.stopTaking)()
	var loops sync.WaitGroup
	loops.Go(func() { s.repeat(ctx, tick, "queue deliveries", s.queueDue) })
	loops.Go(func() { s.repeat(ctx, s.Lease/3, "survey the backlog of webhooks", s.survey) })
	loops.Wait()
	s.stopTaking()

	impatience := time.AfterFunc(grace, s.stopSending)
	defer impatience.Stop()
	s.Store.Wait()
	s.client.CloseIdleConnections()
}

func (s *Service) repeat(ctx context.Context, interval time.Duration, what string, chore func(context.Context) error) {
	timer := time.NewTimer(min(tick, interval))
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
		}
		pause := interval
		if s.Store.Ready() {
			if err := chore(ctx); err != nil && ctx.Err() == nil {
				s.Log.Warn().Err(err).Msg("cannot " + what)
				pause = max(interval, failurePause)
			}
		}
		timer.Reset(pause)
	}
}
