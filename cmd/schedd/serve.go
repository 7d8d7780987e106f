package main

import (
	"context"
	"errors"
	"fmt"
	stdlog "log"
	"net"
	"net/http"
	"time"

	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/metrics"
)

type serveCommand struct {
	Listen  string `env:"SCHEDD_LISTEN" default:"127.0.0.1:8080" help:"Address to listen on."`
	Workers int    `env:"SCHEDD_WORKERS" default:"${cores}" help:"Solves that run at once."`
	Queue   int    `env:"SCHEDD_QUEUE" default:"64" help:"Requests that may wait for a worker; more get 429."`
	MaxBody int64  `env:"SCHEDD_MAX_BODY" default:"128" help:"Largest request body, in MiB."`

	BodyTimeout     time.Duration `env:"SCHEDD_BODY_TIMEOUT" default:"10s" help:"How long headers, a body or a reply may stall."`
	IdleTimeout     time.Duration `env:"SCHEDD_IDLE_TIMEOUT" default:"11m" help:"How long an idle connection stays open. Keep it above the load balancer's."`
	DrainDelay      time.Duration `env:"SCHEDD_DRAIN_DELAY" default:"0s" help:"On shutdown, how long to keep serving after readiness fails."`
	ShutdownTimeout time.Duration `env:"SCHEDD_SHUTDOWN_TIMEOUT" default:"20s" help:"On shutdown, how long work in flight may go on."`

	Log logFlags `embed:""`
}

// Validate is called by kong.
func (c *serveCommand) Validate() error {
	switch {
	case c.Workers < 1:
		return errors.New("--workers must be at least 1")
	case c.Queue < 0:
		return errors.New("--queue must be at least 0")
	case c.MaxBody < 1 || c.MaxBody > 1024:
		return errors.New("--max-body must be from 1 to 1024 MiB")
	case c.BodyTimeout <= 0 || c.IdleTimeout <= 0:
		return errors.New("--body-timeout and --idle-timeout must be more than 0")
	}
	return nil
}

// Run serves until ctx ends, then shuts down in order.
func (c *serveCommand) Run(ctx context.Context) error {
	log := c.Log.logger()
	listener, err := net.Listen("tcp", c.Listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	registry := metrics.New()
	routes := handlers.New(handlers.Config{
		Log: log, Metrics: registry, Pool: jobs.NewPool(c.Workers, registry.Waited),
		Queue: c.Queue, MaxBody: c.MaxBody << 20, Patience: c.BodyTimeout,
	})
	server := &http.Server{
		Handler: routes, ReadHeaderTimeout: c.BodyTimeout, IdleTimeout: c.IdleTimeout, MaxHeaderBytes: 64 << 10,
		ErrorLog: stdlog.New(log.Level(zerolog.WarnLevel), "", 0),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	log.Info().Str("url", "http://"+listener.Addr().String()).Int("workers", c.Workers).Msg("listening")

	select {
	case err := <-failed:
		return fmt.Errorf("serve: %w", err)
	case <-ctx.Done():
	}
	log.Info().Msg("shutting down")
	routes.Drain()
	time.Sleep(c.DrainDelay)
	grace, release := context.WithTimeout(context.Background(), c.ShutdownTimeout)
	defer release()
	if err := server.Shutdown(grace); err != nil {
		return fmt.Errorf("requests were still running after --shutdown-timeout: %w", err)
	}
	return nil
}
