package page_test

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store/storetest"
)

type serviceOptions struct {
	keys []string
	// holdSearches pauses each search at its first plan until it is cancelled, so
	// that a test sees it running on a machine of any speed.
	holdSearches bool
}

func startService(t testing.TB, options serviceOptions) *httptest.Server {
	t.Helper()
	pool, registry := jobs.NewPool(2, nil), metrics.New()
	solve := handlers.JobSolver(pool, registry)
	if options.holdSearches {
		solve = heldAtFirstPlan(solve)
	}
	queue, err := jobs.NewQueue(jobs.QueueConfig{
		Store: storetest.Open(t, storetest.SQLite(t)), Pool: pool, Solve: solve, Capacity: 16, Retention: time.Hour, Log: zerolog.Nop(),
	})
	if err != nil {
		t.Fatal(err)
	}
	schedules, err := service.New(service.Config{
		Store: queue.Store, Pool: pool, Metrics: registry.Live, Log: zerolog.Nop(), Schedules: 10, Retention: time.Hour, Cache: 1 << 20,
	})
	if err != nil {
		t.Fatal(err)
	}
	stop := storetest.Start(t, queue.Store, queue.Run, schedules.Run)
	routes := handlers.New(handlers.Config{
		Log: zerolog.Nop(), Metrics: registry, Pool: pool, Jobs: queue, Schedules: schedules, Access: handlers.Access{Keys: options.keys},
		Queue: 8, MaxBody: 32 << 20, Patience: time.Minute,
	})
	server := httptest.NewServer(routes)
	t.Cleanup(func() {
		stop()
		routes.Drain()
		server.Close()
	})
	return server
}

func heldAtFirstPlan(solve jobs.Solver) jobs.Solver {
	return func(ctx context.Context, task jobs.Task, progress func(engine.Progress)) (jobs.Solved, error) {
		return solve(ctx, task, func(p engine.Progress) {
			progress(p)
			<-ctx.Done()
		})
	}
}

// client calls the service as another program would.
type client struct {
	t        testing.TB
	url, key string
}

// send returns the body of a successful reply.
func (c client) send(method, path, body string) []byte {
	c.t.Helper()
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.url+path, strings.NewReader(body))
	if err != nil {
		c.t.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("X-API-Key", c.key)
	request.Close = true // Some tests cut the server's connections.
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		c.t.Fatal(err)
	}
	defer reply.Body.Close()
	content, err := io.ReadAll(reply.Body)
	if err != nil || reply.StatusCode >= http.StatusBadRequest {
		c.t.Fatalf("%s %s: status %d, %v: %s", method, path, reply.StatusCode, err, content)
	}
	return content
}

func (c client) read(path string, into any) {
	c.t.Helper()
	if err := json.Unmarshal(c.send(http.MethodGet, path, ""), into); err != nil {
		c.t.Fatal(err)
	}
}

// storedJobs returns the ids of the service's jobs.
func storedJobs(t *testing.T, server *httptest.Server) []string {
	t.Helper()
	var list struct{ Jobs []struct{ ID string } }
	client{t: t, url: server.URL}.read("/v1/jobs", &list)
	var ids []string
	for _, job := range list.Jobs {
		ids = append(ids, job.ID)
	}
	return ids
}

// result is the part of a result that tests compare with the page.
type result struct {
	Objective float64
	Baseline  struct{ Objective float64 }
	StoppedBy string `json:"stopped_by"`
	Plan      struct{ Streams []struct{ Start string } }
}

func parseResult(t *testing.T, text string) result {
	t.Helper()
	var parsed result
	if err := json.Unmarshal([]byte(text), &parsed); err != nil || len(parsed.Plan.Streams) == 0 {
		t.Fatalf("no timetable in %.300q: %v", text, err)
	}
	return parsed
}
