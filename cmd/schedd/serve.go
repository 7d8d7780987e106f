package main

import (
	"context"
	"errors"
	"fmt"
	stdlog "log"
	"net"
	"net/http"
	"os"
	"runtime"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"

	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/webhooks"
)

// Run serves until ctx ends, then shuts down in order.
func (c *serveCommand) Run(ctx context.Context, console console) error {
	log := c.Log.logger(console.err)
	access, err := c.access(log)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", c.Listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	defer listener.Close()
	if address, ok := listener.Addr().(*net.TCPAddr); ok && !address.IP.IsLoopback() && len(access.Keys) == 0 {
		log.Warn().Msg("listening beyond loopback with no API keys: anyone who can connect can solve, and can read every job and schedule; set --api-keys")
	}

	// With a thread to spare, probes, polls and the spare worker need not wait for a solver to be preempted.
	if os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) <= c.Workers {
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1)
	}
	registry := metrics.New()
	pool := jobs.NewPool(c.Workers, registry.Waited)
	db, err := c.openStore(log)
	if err != nil {
		return fmt.Errorf("--database: %w", err)
	}
	defer db.Close()
	hooks, err := c.newWebhooks(db, registry, log)
	if err != nil {
		return err
	}
	queue, err := c.newQueue(db, pool, hooks, registry, log)
	if err != nil {
		return err
	}
	schedules, err := c.newSchedules(db, pool, hooks, registry, log)
	if err != nil {
		return err
	}
	routes := handlers.New(handlers.Config{
		Log: log, Metrics: registry, Pool: pool, Jobs: queue, Schedules: schedules, Webhooks: hooks, Access: access,
		Queue: c.Queue, MaxBody: c.MaxBody << 20, Patience: c.BodyTimeout,
	})
	server := &http.Server{
		Handler: routes, ReadHeaderTimeout: c.BodyTimeout, IdleTimeout: c.IdleTimeout, MaxHeaderBytes: 64 << 10,
		ErrorLog: stdlog.New(log, "", 0),
	}

	parts, ctx := errgroup.WithContext(ctx)
	grace := c.ShutdownTimeout / 2
	parts.Go(func() error { return db.Run(ctx, grace) })
	for _, run := range []func(context.Context, time.Duration){queue.Run, schedules.Run, hooks.Run} {
		parts.Go(func() error {
			run(ctx, grace)
			return nil
		})
	}
	parts.Go(func() error {
		// A healthy database is ready in moments, and the first request should not see it otherwise.
		select {
		case <-db.Tried():
		case <-time.After(2 * time.Second):
		}
		log.Info().Str("url", "http://"+listener.Addr().String()).Int("workers", c.Workers).Msg("listening")
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return fmt.Errorf("serve: %w", err)
		}
		return nil
	})
	parts.Go(func() error {
		<-ctx.Done()
		log.Info().Msg("shutting down")
		return c.shutDown(server, routes)
	})
	return parts.Wait()
}

func (c *serveCommand) openStore(log zerolog.Logger) (*store.Store, error) {
	database, err := c.database()
	if err != nil {
		return nil, err
	}
	return store.Open(database, log)
}

func (c *serveCommand) newWebhooks(db *store.Store, registry *metrics.Metrics, log zerolog.Logger) (*webhooks.Service, error) {
	origins, err := webhooks.ParseOrigins(wordsOf(c.WebhookOrigins))
	if err != nil {
		return nil, fmt.Errorf("--webhook-origins: %w", err)
	}
	return webhooks.New(webhooks.Config{
		Store: db, Metrics: registry.Webhooks, Log: log,
		Origins: origins, Webhooks: c.MaxWebhooks, Backlog: c.WebhookBacklog, Retry: c.WebhookRetry, Lease: c.JobLease,
	})
}

func (c *serveCommand) newQueue(db *store.Store, pool *jobs.Pool, hooks *webhooks.Service, registry *metrics.Metrics, log zerolog.Logger) (*jobs.Queue, error) {
	return jobs.NewQueue(jobs.QueueConfig{
		Store: db, Pool: pool, Workers: c.JobWorkers, Solve: handlers.JobSolver(pool, registry),
		Capacity: c.JobQueue, Retention: c.JobRetention, Lease: c.JobLease, Announce: handlers.AnnounceJob(hooks),
		Observe: func(event jobs.Event) { registry.JobEvent(string(event)) }, Log: log,
	})
}

func (c *serveCommand) newSchedules(db *store.Store, pool *jobs.Pool, hooks *webhooks.Service, registry *metrics.Metrics, log zerolog.Logger) (*service.Service, error) {
	return service.New(service.Config{
		Store: db, Pool: pool, Metrics: registry.Live, Log: log, Announce: handlers.AnnounceEvents(hooks),
		Limits:    live.Limits{OpenBookings: c.MaxOpenBookings, Ahead: c.MaxAhead},
		Schedules: c.MaxSchedules, Retention: c.ScheduleRetention, Cache: c.ScheduleCache << 20,
	})
}

// shutDown fails readiness, gives the load balancer time to notice, and lets
// requests in flight finish. Solves that outlast the timeout answer with their
// best plans.
func (c *serveCommand) shutDown(server *http.Server, routes *handlers.Server) error {
	const timeToAnswer = 5 * time.Second
	routes.Drain()
	time.Sleep(c.DrainDelay)
	defer time.AfterFunc(c.ShutdownTimeout, routes.StopSolves).Stop()
	ctx, release := context.WithTimeout(context.Background(), c.ShutdownTimeout+timeToAnswer)
	defer release()
	if err := server.Shutdown(ctx); err != nil {
		return fmt.Errorf("requests were still running after --shutdown-timeout: %w", err)
	}
	return nil
}
