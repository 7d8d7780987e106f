package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

type serveCommand struct {
	Listen   string `env:"SCHEDD_LISTEN" default:"127.0.0.1:8080" help:"Address to listen on."`
	Database string `env:"SCHEDD_DATABASE" placeholder:"PATH|URL" help:"Where jobs and schedules are kept: a SQLite file or a postgres:// URL. Default: schedd/jobs.db in your state directory."`
	Workers  int    `env:"SCHEDD_WORKERS" default:"${cores}" help:"Solves that run at once, jobs included. When all are taken, a spare serves synchronous requests."`
	Queue    int    `env:"SCHEDD_QUEUE" default:"64" help:"Requests that may wait for a worker; more get 429."`
	MaxBody  int64  `env:"SCHEDD_MAX_BODY" default:"128" help:"Largest request body, in MiB."`

	JobWorkers   int           `group:"Jobs" env:"SCHEDD_JOB_WORKERS" help:"The most workers that jobs may hold. Default: all."`
	JobQueue     int           `group:"Jobs" env:"SCHEDD_JOB_QUEUE" default:"10000" help:"Jobs that may be queued, over all replicas; more get 429."`
	JobRetention time.Duration `group:"Jobs" env:"SCHEDD_JOB_RETENTION" default:"168h" help:"How long a finished job is kept."`
	JobLease     time.Duration `group:"Jobs" env:"SCHEDD_JOB_LEASE" default:"15s" help:"How long a worker may be silent before its job is run again."`

	MaxSchedules      int           `group:"Live schedules" env:"SCHEDD_MAX_SCHEDULES" default:"1000" help:"Schedules that one API key may have."`
	MaxOpenBookings   int           `group:"Live schedules" env:"SCHEDD_MAX_OPEN_BOOKINGS" default:"100000" help:"Bookings of one schedule whose streams have not ended; more get 429."`
	MaxAhead          time.Duration `group:"Live schedules" env:"SCHEDD_MAX_AHEAD" default:"2160h" help:"How far ahead one may book."`
	ScheduleRetention time.Duration `group:"Live schedules" env:"SCHEDD_SCHEDULE_RETENTION" default:"1080h" help:"How long events, and bookings and streams that have ended, are kept."`
	ScheduleCache     int64         `group:"Live schedules" env:"SCHEDD_SCHEDULE_CACHE" default:"128" help:"Memory for copies of schedules, in MiB."`

	WebhookOrigins []string      `group:"Webhooks" env:"SCHEDD_WEBHOOK_ORIGINS" placeholder:"ORIGIN" help:"The only origins that webhooks may have, such as https://app.example.com. Default: none."`
	MaxWebhooks    int           `group:"Webhooks" env:"SCHEDD_MAX_WEBHOOKS" default:"5" help:"Webhooks that one API key may have."`
	WebhookBacklog int           `group:"Webhooks" env:"SCHEDD_WEBHOOK_BACKLOG" default:"100000" help:"Deliveries that one webhook keeps; the oldest beyond that are dropped."`
	WebhookRetry   time.Duration `group:"Webhooks" env:"SCHEDD_WEBHOOK_RETRY" default:"5s" help:"The pause after a delivery's first failure. It doubles, up to 720 times as long."`

	APIKeys        *string  `group:"Access" env:"SCHEDD_API_KEYS" placeholder:"FILE|KEYS" help:"A file with one key a line, or keys with commas between."`
	RequireKeys    bool     `group:"Access" env:"SCHEDD_REQUIRE_KEYS" help:"Refuse to start with no keys."`
	RateLimit      int      `group:"Access" env:"SCHEDD_RATE_LIMIT" help:"Requests a minute for each key, or with no keys for each address. Default: no limit."`
	CORSOrigins    []string `group:"Access" env:"SCHEDD_CORS_ORIGINS" name:"cors-origins" placeholder:"ORIGIN" help:"Web origins whose pages may call the service."`
	TrustedProxies []string `group:"Access" env:"SCHEDD_TRUSTED_PROXIES" placeholder:"CIDR" help:"Proxies whose X-Forwarded-For is believed."`

	BodyTimeout     time.Duration `group:"Timeouts" env:"SCHEDD_BODY_TIMEOUT" default:"10s" help:"How long headers, a body or a reply may stall."`
	IdleTimeout     time.Duration `group:"Timeouts" env:"SCHEDD_IDLE_TIMEOUT" default:"11m" help:"How long an idle connection stays open. Keep it above the load balancer's."`
	DrainDelay      time.Duration `group:"Timeouts" env:"SCHEDD_DRAIN_DELAY" default:"0s" help:"On shutdown, how long to keep serving after readiness fails."`
	ShutdownTimeout time.Duration `group:"Timeouts" env:"SCHEDD_SHUTDOWN_TIMEOUT" default:"20s" help:"On shutdown, how long solves may go on. Jobs get half of it, then go back to the queue."`

	Log logFlags `embed:"" group:"Log"`
}

// Validate is called by kong.
func (c *serveCommand) Validate() error {
	switch {
	case c.Workers < 1 || c.Workers > 4096:
		return errors.New("--workers must be from 1 to 4096")
	case c.JobWorkers < 0 || c.JobWorkers > c.Workers:
		return errors.New("--job-workers must be from 1 to --workers")
	case c.Queue < 0 || c.RateLimit < 0:
		return errors.New("--queue and --rate-limit must be at least 0")
	case c.JobQueue < 1:
		return errors.New("--job-queue must be at least 1")
	case c.MaxBody < 1 || c.MaxBody > 256:
		return errors.New("--max-body must be from 1 to 256 MiB")
	case c.MaxSchedules < 1 || c.MaxOpenBookings < 1:
		return errors.New("--max-schedules and --max-open-bookings must be at least 1")
	case c.MaxAhead <= 0 || c.ScheduleRetention < time.Second:
		return errors.New("--max-ahead must be more than 0, and --schedule-retention at least 1s")
	case c.ScheduleCache < 1 || c.ScheduleCache > 1<<20:
		return errors.New("--schedule-cache must be from 1 to 1048576 MiB")
	case c.MaxWebhooks < 1 || c.WebhookBacklog < 1:
		return errors.New("--max-webhooks and --webhook-backlog must be at least 1")
	case c.WebhookRetry < time.Millisecond || c.WebhookRetry > time.Hour:
		return errors.New("--webhook-retry must be from 1ms to 1h")
	case c.JobLease < time.Second:
		return errors.New("--job-lease must be at least 1s")
	case c.BodyTimeout <= 0 || c.IdleTimeout <= 0 || c.JobRetention <= 0:
		return errors.New("--body-timeout, --idle-timeout and --job-retention must be more than 0")
	}
	return nil
}

// database returns where jobs are kept. The default follows the XDG convention.
func (c *serveCommand) database() (string, error) {
	if c.Database != "" {
		return c.Database, nil
	}
	state := os.Getenv("XDG_STATE_HOME")
	if state == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", fmt.Errorf("%w; say where to keep jobs with --database", err)
		}
		state = filepath.Join(home, ".local", "state")
	}
	return filepath.Join(state, "schedd", "jobs.db"), nil
}
