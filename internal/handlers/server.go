// Package handlers is the HTTP face of the service: routes, middleware and
// errors. It knows no algorithm.
package handlers

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/rs/zerolog"
	"github.com/swaggest/swgui"
	"github.com/swaggest/swgui/v5emb"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/page"
	"github.com/schedd/schedd/internal/problem/registry"
	"github.com/schedd/schedd/internal/webhooks"
)

// Config is what a Server needs. Every field but Access must be set.
type Config struct {
	Log     zerolog.Logger
	Metrics *metrics.Metrics
	// Pool runs solves and evaluations.
	Pool *jobs.Pool
	// Jobs keeps the requests that are answered later.
	Jobs *jobs.Queue
	// Schedules are the live ones.
	Schedules *service.Service
	Webhooks  *webhooks.Service
	Access    Access
	// Queue is how many requests may be in hand beyond one for each worker.
	Queue int
	// MaxBody is the size of the largest body, in bytes.
	MaxBody int64
	// Patience is how long a body, or a reply, may stall before it is dropped.
	Patience time.Duration
}

const (
	// maxJobTransfers is how many jobs may be on their way in, or results out, at once.
	maxJobTransfers = 256
	// maxWatchers is how many replies may wait on jobs at once.
	maxWatchers = 1024
)

// Server routes requests.
type Server struct {
	Config
	router chi.Router
	// Solves, jobs and replies that wait on a job each have their own room, so
	// that none crowds out another.
	gate, jobGate, watchers *jobs.Gate

	// serving ends with Drain, and solving with StopSolves.
	serving, solving  context.Context
	drain, stopSolves context.CancelFunc
}

// New returns a server with every route of the contract.
func New(config Config) *Server {
	workers := config.Pool.Load().Workers
	s := &Server{
		Config:   config,
		router:   chi.NewRouter(),
		gate:     jobs.NewGate(workers+config.Queue, int64(workers)*config.MaxBody),
		jobGate:  jobs.NewGate(maxJobTransfers, 2*config.MaxBody),
		watchers: jobs.NewGate(maxWatchers, 0),
	}
	s.serving, s.drain = context.WithCancel(context.Background())
	s.solving, s.stopSolves = context.WithCancel(context.Background())
	s.watchLoad()

	r := s.router
	r.Use(s.observe, s.Access.crossOrigin, middleware.GetHead)
	r.NotFound(s.handle(notFound))
	r.MethodNotAllowed(s.handle(s.methodNotAllowed))

	r.Get("/healthz", s.handle(healthy))
	r.Get("/readyz", s.handle(s.ready))
	r.Get("/metrics", s.Metrics.Handler().ServeHTTP)
	r.Get("/openapi.yaml", serveSpec)
	docs := v5emb.NewHandlerWithConfig(swgui.Config{
		Title: "schedd", SwaggerJSON: "/openapi.yaml", BasePath: "/docs/",
		SettingsUI: map[string]string{"validatorUrl": "null"}, // It would call a public host.
	})
	r.Get("/docs", docs.ServeHTTP)
	r.Get("/docs/*", docs.ServeHTTP)

	planning := page.Handler()
	r.Get("/", planning.ServeHTTP)
	r.Get("/assets/*", planning.ServeHTTP)

	limitRate := s.limitRate()
	s.routeStreams(r, limitRate)
	r = r.With(s.authenticate, limitRate)
	s.route(r, http.MethodGet, "/v1/jobs", s.listJobs)
	s.route(r, http.MethodGet, "/v1/jobs/{id}", onJob(s.getJob))
	s.route(r, http.MethodDelete, "/v1/jobs/{id}", onJob(s.deleteJob))
	s.route(r, http.MethodGet, "/v1/jobs/{id}/result", onJob(s.jobResult))
	s.route(r, http.MethodGet, "/v1/jobs/{id}/events", onJob(s.jobEvents))
	s.route(r, http.MethodPost, "/v1/jobs/{id}/cancel", onJob(s.cancelJob))
	s.routeSchedules(r)
	s.routeWebhooks(r)
	s.route(r, http.MethodPost, "/v1/multicast/capacity", s.capacity())
	s.route(r, http.MethodPost, "/v1/multicast/preview", s.preview())
	for _, kind := range registry.All {
		s.route(r, http.MethodPost, "/v1/"+kind.Name, s.solve(kind))
		s.route(r, http.MethodPost, "/v1/"+kind.Name+"/evaluate", s.evaluate(kind))
	}
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.router.ServeHTTP(w, r) }

// Drain makes readiness fail, so that a load balancer stops sending requests. It
// also ends event streams and long polls, whose clients come back to another replica.
func (s *Server) Drain() { s.drain() }

// StopSolves makes every synchronous solve answer with its best plan so far.
func (s *Server) StopSolves() { s.stopSolves() }

func (s *Server) watchLoad() {
	s.Metrics.Backlog(s.Jobs.Backlog)
	s.Metrics.Gauge("schedd_workers", "Workers in the pool.", func() int { return s.Pool.Load().Workers })
	s.Metrics.Gauge("schedd_workers_busy", "Workers in use, the spares included.", func() int { return s.Pool.Load().Busy })
	s.Metrics.Gauge("schedd_queue_depth", "Solves waiting for a worker.", func() int { return s.Pool.Load().Waiting })
}

func healthy(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write([]byte(`{"status":"ok"}` + "\n")) // A client that left needs no answer.
	return nil
}

func (s *Server) ready(w http.ResponseWriter, r *http.Request) error {
	if s.serving.Err() != nil {
		return refuse(http.StatusServiceUnavailable, "this replica is shutting down")
	}
	if !s.Jobs.Store.Ready() {
		return refuse(http.StatusServiceUnavailable, "the job database has not been migrated yet; the log says why")
	}
	return healthy(w, r)
}

func serveSpec(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "application/yaml")
	_, _ = w.Write(api.YAML) // A client that left needs no answer.
}

func notFound(http.ResponseWriter, *http.Request) error {
	return refuse(http.StatusNotFound, "there is no such route; /docs lists them")
}

func (s *Server) methodNotAllowed(w http.ResponseWriter, r *http.Request) error {
	var allowed []string
	for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete} {
		if s.router.Match(chi.NewRouteContext(), method, r.URL.Path) {
			allowed = append(allowed, method)
		}
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	return refuse(http.StatusMethodNotAllowed, "this route takes %s", strings.Join(allowed, " or "))
}
