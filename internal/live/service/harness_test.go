package service

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store/storetest"
)

var (
	cinema = Ref{Owner: "ann", Name: "cinema"}
	noon   = live.InstantOf(time.Date(2027, time.March, 5, 12, 0, 0, 0, time.UTC))
)

// replica is a Service whose helpers fail the test on any error.
type replica struct {
	*Service
	t        *testing.T
	registry *metrics.Metrics
}

// open returns a replica that does no background work of its own.
func open(t *testing.T, database string, changes ...func(*Config)) *replica {
	t.Helper()
	r := &replica{t: t, registry: metrics.New()}
	config := Config{
		Store: storetest.Open(t, database), Pool: jobs.NewPool(1, nil), Metrics: r.registry.Live, Log: zerolog.Nop(),
		Schedules: 100, Retention: 24 * time.Hour, Cache: 1 << 20,
	}
	for _, change := range changes {
		change(&config)
	}
	var err error
	r.Service, err = New(config)
	r.check(err)
	storetest.Start(t, r.Store)
	return r
}

// run starts the background work.
func (r *replica) run() {
	ctx, stop := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		r.Run(ctx, 0)
		close(stopped)
	}()
	r.t.Cleanup(func() {
		stop()
		<-stopped
	})
}

// later makes a replica see the database's clock that much ahead.
func later(d time.Duration) func(*Config) {
	return func(c *Config) { c.Store.Clock = fmt.Sprintf("(%s + %d)", c.Store.Clock, d.Microseconds()) }
}

func (r *replica) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

func given[T any](value T) Reader[T] { return func(wire.Style) (T, error) { return value, nil } }

// twoFilms are settings on the real clock, and onTestClock puts them on a test clock.
func twoFilms() live.Settings {
	return live.Settings{
		Titles:   []live.Title{{ID: "a", Duration: 20 * time.Minute}, {ID: "b", Duration: 30 * time.Minute}},
		Channels: 2, Grid: time.Minute, Notice: time.Minute, MaxWait: time.Hour,
	}
}

func onTestClock() live.Settings {
	settings := twoFilms()
	settings.TestClock = &noon
	return settings
}

func (r *replica) put(ref Ref, settings live.Settings) {
	r.t.Helper()
	_, _, err := r.Put(r.t.Context(), ref, settings, "", Always)
	r.check(err)
}

func (r *replica) book(ref Ref, request live.Request) Booked {
	r.t.Helper()
	request.Weight = 1
	booked, err := r.Book(r.t.Context(), ref, given(request))
	r.check(err)
	return booked
}

func (r *replica) get(ref Ref) wire.Schedule {
	r.t.Helper()
	schedule, err := r.Get(r.t.Context(), ref)
	r.check(err)
	return schedule
}

// row reads what is stored, and so fixes nothing.
func (r *replica) row(ref Ref) storage.Row {
	r.t.Helper()
	row, err := r.find(r.t.Context(), ref)
	r.check(err)
	return row
}

func (r *replica) events(ref Ref, after int64) []wire.Event {
	r.t.Helper()
	stored, err := r.Events(r.t.Context(), ref, after, 100_000)
	r.check(err)
	return wire.Each(stored, func(e *storage.Event) (event wire.Event) {
		r.check(json.Unmarshal(e.JSON, &event))
		return event
	})
}

// bookings reads every page.
func (r *replica) bookings(ref Ref, page storage.Page) (all []wire.Booking) {
	r.t.Helper()
	for more := true; more; {
		list, err := r.Bookings(r.t.Context(), ref, page)
		r.check(err)
		all = append(all, list.Bookings...)
		page.After, more = wire.ParseSerial(list.NextCursor)
	}
	return all
}

// verify checks the invariant on what is stored.
func (r *replica) verify(ref Ref) {
	r.t.Helper()
	r.desks.forget(ref)
	_, err := view(r.t.Context(), r.Service, ref, func(c *state) (bool, error) { return true, c.schedule.Check() })
	r.check(err)
}

func (r *replica) exec(statement string) {
	r.t.Helper()
	_, err := r.Store.Writer.ExecContext(r.t.Context(), statement)
	r.check(err)
}

func (r *replica) count(table string) (rows int) {
	r.t.Helper()
	r.check(r.Store.Reader.QueryRowContext(r.t.Context(), "SELECT count(*) FROM "+table).Scan(&rows))
	return rows
}

func (r *replica) metric(series string) float64 {
	r.t.Helper()
	page := httptest.NewRecorder()
	r.registry.Handler().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/metrics", nil))
	_, rest, _ := strings.Cut(page.Body.String(), "\n"+series+" ")
	text, _, _ := strings.Cut(rest, "\n")
	value, err := strconv.ParseFloat(text, 64)
	r.check(err)
	return value
}

func instant(text string) live.Instant {
	t, err := time.Parse(time.RFC3339Nano, text)
	if err != nil {
		panic(err)
	}
	return live.InstantOf(t)
}
