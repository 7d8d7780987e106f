package webhooks

import (
	"context"
	"database/sql"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"
	"go.uber.org/goleak"

	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store/storetest"
	"github.com/schedd/schedd/internal/webhooks/webhookstest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const ann = "ann"

// onEachDatabase is storetest.Each for tests that mostly wait, and so run together.
func onEachDatabase(t *testing.T, test func(t *testing.T, database string)) {
	t.Parallel()
	storetest.Each(t, test)
}

// replica is a running Service.
type replica struct {
	*Service
	t        *testing.T
	registry *metrics.Metrics
	stop     func()
}

// start runs a replica that may send to the receivers. The config's zero fields get values for tests.
func start(t *testing.T, database string, config Config, receivers ...*webhookstest.Receiver) *replica {
	t.Helper()
	registry := metrics.New()
	config.Store, config.Metrics, config.Log, config.Webhooks = storetest.Open(t, database), registry.Webhooks, zerolog.Nop(), 3
	if config.Backlog == 0 {
		config.Backlog = 10_000
	}
	if config.Retry == 0 {
		config.Retry = 10 * time.Millisecond
	}
	for _, receiver := range receivers {
		config.Origins = append(config.Origins, receiver.URL)
	}
	s, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	return &replica{Service: s, t: t, registry: registry, stop: storetest.Start(t, s.Store, s.Run)}
}

func (r *replica) subscribe(receiver *webhookstest.Receiver, types ...string) Webhook {
	r.t.Helper()
	webhook, err := r.Create(r.t.Context(), ann, Request{URL: receiver.URL + "/hook", Types: types})
	if err != nil {
		r.t.Fatal(err)
	}
	return webhook
}

func (r *replica) announce(owner string, events ...Event) {
	r.t.Helper()
	err := r.Store.Transact(r.t.Context(), "announce", 0, func(ctx context.Context, tx *sql.Tx) error {
		return r.Announce(ctx, tx, owner, events)
	})
	if err != nil {
		r.t.Fatal(err)
	}
}

// numbered returns events whose data are {"n":1}, {"n":2} and so on.
func numbered(count int) []Event {
	events := make([]Event, count)
	for i := range events {
		events[i] = Event{Type: "stream.fixed", Data: fmt.Appendf(nil, `{"n":%d}`, i+1)}
	}
	return events
}

// await returns one of ann's webhooks once it is in some state.
func (r *replica) await(id, what string, holds func(Webhook) bool) (webhook Webhook) {
	r.t.Helper()
	jobstest.Eventually(r.t, what, func() bool {
		var err error
		webhook, err = r.Get(r.t.Context(), ann, id)
		return err == nil && holds(webhook)
	})
	return webhook
}

func (r *replica) awaitEmpty(id string) Webhook {
	r.t.Helper()
	return r.await(id, "the backlog is empty", func(w Webhook) bool { return w.Backlog == 0 })
}

func (r *replica) awaitFailure(id string) Failure {
	r.t.Helper()
	return r.await(id, "an attempt has failed", func(w Webhook) bool { return len(w.Failures) > 0 }).Failures[0]
}

// awaitMetric surveys until /metrics has a line.
func (r *replica) awaitMetric(line string) {
	r.t.Helper()
	jobstest.Eventually(r.t, "the metrics say "+line, func() bool {
		page := httptest.NewRecorder()
		err := r.survey(r.t.Context())
		r.registry.Handler().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/metrics", nil))
		return err == nil && strings.Contains(page.Body.String(), "\n"+line+"\n")
	})
}

// hang answers once the sender has given up.
func hang(_ http.ResponseWriter, r *http.Request, _ int) { <-r.Context().Done() }
