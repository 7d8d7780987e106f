// Package metrics defines what /metrics shows. Labels take values from fixed
// sets, never from a request.
package metrics

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// secondsBuckets run from 10 µs to the longest time limit.
var secondsBuckets = []float64{
	1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 3600,
}

func seconds(name, help string) prometheus.HistogramOpts {
	return prometheus.HistogramOpts{Name: name, Help: help, Buckets: secondsBuckets}
}

// Refusal is a reason to turn a request away.
type Refusal string

// The reasons.
const (
	QueueFull    Refusal = "queue_full"
	TooLarge     Refusal = "too_large"
	TooSlow      Refusal = "too_slow"
	Unauthorized Refusal = "unauthorized"
	RateLimited  Refusal = "rate_limited"
	DatabaseDown Refusal = "database_down"
)

var refusals = []Refusal{QueueFull, TooLarge, TooSlow, Unauthorized, RateLimited, DatabaseDown}

// Metrics is one service's registry.
type Metrics struct {
	Live     *Live
	Webhooks *Webhooks

	registry  *prometheus.Registry
	solves    *prometheus.HistogramVec
	queueWait prometheus.Histogram
	refusals  *prometheus.CounterVec
	requests  *prometheus.CounterVec
	latency   *prometheus.HistogramVec
	jobEvents *prometheus.CounterVec
}

// New returns a registry with the service's metrics and those of the Go runtime.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	auto := promauto.With(registry)
	m := &Metrics{
		registry: registry, Live: newLive(auto), Webhooks: newWebhooks(auto),
		solves: auto.NewHistogramVec(seconds("schedd_solve_duration_seconds", "Time that a solver ran."),
			[]string{"problem", "algorithm", "status"}),
		queueWait: auto.NewHistogram(seconds("schedd_queue_wait_seconds", "Time spent waiting for a worker.")),
		refusals: auto.NewCounterVec(prometheus.CounterOpts{Name: "schedd_refusals_total", Help: "Requests turned away."},
			[]string{"reason"}),
		requests: auto.NewCounterVec(prometheus.CounterOpts{Name: "schedd_http_requests_total", Help: "HTTP requests answered."},
			[]string{"method", "route", "code"}),
		latency: auto.NewHistogramVec(seconds("schedd_http_request_duration_seconds", "Time to answer an HTTP request."),
			[]string{"method", "route"}),
		jobEvents: auto.NewCounterVec(prometheus.CounterOpts{Name: "schedd_job_events_total", Help: "Jobs that ended, or were run again after their worker vanished."},
			[]string{"event"}),
	}
	for _, event := range []string{"succeeded", "failed", "cancelled", "retried"} {
		m.jobEvents.WithLabelValues(event)
	}
	for _, reason := range refusals {
		m.refusals.WithLabelValues(string(reason))
	}
	return m
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

// Gauge adds a gauge that calls read at every scrape.
func (m *Metrics) Gauge(name, help string, read func() int) {
	promauto.With(m.registry).NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(read()) })
}

// Solved records a solve.
func (m *Metrics) Solved(problem, algorithm, status string, took time.Duration) {
	m.solves.WithLabelValues(problem, algorithm, status).Observe(took.Seconds())
}

// Waited records a wait for a worker.
func (m *Metrics) Waited(took time.Duration) { m.queueWait.Observe(took.Seconds()) }

// Refused records a request that was turned away.
func (m *Metrics) Refused(reason Refusal) { m.refusals.WithLabelValues(string(reason)).Inc() }

// JobEvent records a job that ended or was run again.
func (m *Metrics) JobEvent(event string) { m.jobEvents.WithLabelValues(event).Inc() }

// Answered records an HTTP request by its route's pattern.
func (m *Metrics) Answered(method, route string, code int, took time.Duration) {
	m.requests.WithLabelValues(method, route, strconv.Itoa(code)).Inc()
	m.latency.WithLabelValues(method, route).Observe(took.Seconds())
}
