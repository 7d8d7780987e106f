package handlers_test

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"
	"github.com/rs/zerolog"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	schedules "github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store/storetest"
	"github.com/schedd/schedd/internal/webhooks"
)

// service is a running server, whose every reply is checked against the contract.
type service struct {
	*handlers.Server
	t   *testing.T
	url string
	log *logBuffer
}

type logBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

func start(t *testing.T, changes ...func(*handlers.Config)) *service {
	t.Helper()
	return startOn(t, storetest.SQLite(t), changes...)
}

func startOn(t *testing.T, database string, changes ...func(*handlers.Config)) *service {
	t.Helper()
	log := &logBuffer{}
	config := handlers.Config{
		Log: zerolog.New(log), Metrics: metrics.New(), Pool: jobs.NewPool(2, nil),
		Queue: 8, MaxBody: 8 << 20, Patience: time.Minute,
	}
	for _, change := range changes {
		change(&config)
	}
	db := storetest.Open(t, database)
	hooks, err := webhooks.New(webhooks.Config{Store: db, Metrics: config.Metrics.Webhooks, Log: config.Log, Webhooks: 2, Backlog: 100})
	if err != nil {
		t.Fatal(err)
	}
	queue, err := jobs.NewQueue(jobs.QueueConfig{
		Announce: handlers.AnnounceJob(hooks),
		Store:    db, Pool: config.Pool, Solve: handlers.JobSolver(config.Pool, config.Metrics),
		Capacity: 3, Retention: time.Hour, Log: zerolog.Nop(),
	})
	if err != nil {
		t.Fatal(err)
	}
	config.Schedules, err = schedules.New(schedules.Config{
		Store: queue.Store, Pool: config.Pool, Metrics: config.Metrics.Live, Log: config.Log,
		Limits: live.Limits{OpenBookings: 20, Ahead: 48 * time.Hour}, Schedules: 3, Retention: time.Hour, Cache: 1 << 20,
		Announce: handlers.AnnounceEvents(hooks),
	})
	if err != nil {
		t.Fatal(err)
	}
	storetest.Start(t, queue.Store, queue.Run, config.Schedules.Run, hooks.Run)
	config.Jobs, config.Webhooks = queue, hooks
	routes := handlers.New(config)
	server := httptest.NewServer(routes)
	t.Cleanup(server.Close)
	return &service{Server: routes, t: t, url: server.URL, log: log}
}

type reply struct {
	t      *testing.T
	status int
	header http.Header
	body   []byte
}

var contract = sync.OnceValue(func() routers.Router {
	for _, mediaType := range []string{"text/html", "text/event-stream", "text/csv", "text/calendar", "image/svg+xml", "application/xml", "audio/x-mpegurl"} {
		openapi3filter.RegisterBodyDecoder(mediaType, openapi3filter.PlainBodyDecoder)
	}
	router, err := legacy.NewRouter(api.Spec())
	if err != nil {
		panic(err)
	}
	return router
})

// do sends a request. headers are pairs of name and value; a body is JSON unless they say otherwise.
func (s *service) do(method, path, body string, headers ...string) reply {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	if body != "" {
		request.Header.Set("Content-Type", "application/json")
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	return s.send(request)
}

func (s *service) get(path string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodGet, path, "", headers...)
}

func (s *service) post(path, body string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodPost, path, body, headers...)
}

func (s *service) send(request *http.Request) reply {
	s.t.Helper()
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	r := reply{t: s.t, status: response.StatusCode, header: response.Header, body: body}
	r.checkContract(request)
	return r
}

func (r reply) checkContract(request *http.Request) {
	r.t.Helper()
	relative := request.Clone(request.Context())
	relative.URL.Scheme, relative.URL.Host = "", ""
	route, _, err := contract().FindRoute(relative)
	if err != nil {
		if r.status >= 400 {
			r.checkFields("", api.Schema("Problem"), r.value(""))
		}
		return
	}
	err = openapi3filter.ValidateResponse(r.t.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: relative, Route: route},
		Status:                 r.status, Header: r.header, Body: io.NopCloser(bytes.NewReader(r.body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true},
	})
	if err != nil {
		r.t.Fatalf("%s %s breaks the contract: %.600v\n%.600s", request.Method, request.URL.Path, err, r.body)
	}
	if documented := route.Operation.Responses.Status(r.status); documented != nil && r.header.Get("Content-Type") == "application/json" {
		r.checkFields("", documented.Value.Content.Get("application/json").Schema.Value, r.value(""))
	}
}

// checkFields fails on a field that the contract does not describe. Its result
// schemas are open, so that clients tolerate new fields.
func (r reply) checkFields(pointer string, schema *openapi3.Schema, value any) {
	r.t.Helper()
	if len(schema.OneOf) > 0 || len(schema.AnyOf) > 0 {
		return
	}
	switch value := value.(type) {
	case []any:
		for _, row := range value {
			r.checkFields(pointer+"/*", schema.Items.Value, row)
		}
	case map[string]any:
		for name, member := range value {
			field := fieldOf(schema, name)
			if field == nil {
				r.t.Fatalf("the contract does not describe %s/%s", pointer, name)
			}
			r.checkFields(pointer+"/"+name, field, member)
		}
	}
}

func fieldOf(schema *openapi3.Schema, name string) *openapi3.Schema {
	if field := schema.Properties[name]; field != nil {
		return field.Value
	}
	for _, part := range schema.AllOf {
		if field := fieldOf(part.Value, name); field != nil {
			return field
		}
	}
	return nil
}

// lookup returns the part of a JSON reply at a pointer, and whether there is one.
func (r reply) lookup(pointer string) (value any, found bool) {
	r.t.Helper()
	if pointer != "" && pointer[0] != '/' {
		r.t.Fatalf("the pointer %q does not start with a slash", pointer)
	}
	if err := json.Unmarshal(r.body, &value); err != nil {
		r.t.Fatalf("%v in %.600s", err, r.body)
	}
	for _, step := range strings.Split(pointer, "/")[1:] {
		switch container := value.(type) {
		case map[string]any:
			value, found = container[step]
			if !found {
				return nil, false
			}
		case []any:
			i, err := strconv.ParseUint(step, 10, 31)
			if err != nil {
				r.t.Fatalf("%s takes %q from a list, in %.600s", pointer, step, r.body)
			}
			if int(i) >= len(container) {
				return nil, false
			}
			value = container[i]
		default:
			return nil, false
		}
	}
	return value, true
}

// value returns the part of a JSON reply at a pointer, which must be there.
func (r reply) value(pointer string) any {
	r.t.Helper()
	value, found := r.lookup(pointer)
	if !found {
		r.t.Fatalf("there is no %s in %.600s; if that is meant, check for absent or use has", pointer, r.body)
	}
	return value
}

// has reports whether a JSON reply has a part at a pointer. So that a mistyped pointer
// does not pass for a missing part, its parent must be there, and a field's name must
// be one that the contract has.
func (r reply) has(pointer string) bool {
	r.t.Helper()
	_, found := r.lookup(pointer)
	if found {
		return true
	}
	slash := strings.LastIndex(pointer, "/")
	parent, name := pointer[:slash], pointer[slash+1:]
	_, isField := r.value(parent).(map[string]any)
	if isField && !bytes.Contains(api.YAML, []byte(" "+name+":")) {
		r.t.Fatalf("the contract has no field %q", name)
	}
	return false
}

// text returns a string at a pointer as it is, and anything else as JSON.
func (r reply) text(pointer string) string {
	r.t.Helper()
	value := r.value(pointer)
	if text, ok := value.(string); ok {
		return text
	}
	encoded, _ := json.Marshal(value)
	return string(encoded)
}

// absent is the text that want takes for a part that must be missing, which null is not.
const absent = "(absent)"

// want checks the status, and pairs of a pointer and its text. A text that starts
// with ~ need only be contained.
func (r reply) want(status int, pairs ...string) reply {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("status %d, want %d: %.600s", r.status, status, r.body)
	}
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] == absent {
			if r.has(pairs[i]) {
				r.t.Errorf("%s is %s, want none", pairs[i], r.text(pairs[i]))
			}
			continue
		}
		got := r.text(pairs[i])
		if part, loose := strings.CutPrefix(pairs[i+1], "~"); loose && !strings.Contains(got, part) || !loose && got != part {
			r.t.Errorf("%s is %s, want %s, in %.600s", pairs[i], got, pairs[i+1], r.body)
		}
	}
	return r
}

// with adds members to a JSON object.
func with(object, members string) string {
	return strings.TrimSuffix(strings.TrimSpace(object), "}") + "," + members + "}"
}
