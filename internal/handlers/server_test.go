package handlers_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/problem/registry"
)

const paperExample = `{"duration":4,"channels":2,"bookings":[{"at":0},{"at":1},{"at":3},{"at":6}]}`

func TestEveryExampleInTheContractRuns(t *testing.T) {
	s := start(t)
	for path, item := range api.Spec().Paths.Map() {
		if item.Post == nil || item.Post.RequestBody == nil || strings.HasPrefix(path, "/v1/schedules") || path == "/v1/webhooks" { // Those need a schedule, or an origin.
			continue
		}
		content := item.Post.RequestBody.Value.Content.Get("application/json")
		examples := []any{content.Example}
		if content.Example == nil {
			examples = nil
			for _, example := range content.Examples {
				examples = append(examples, example.Value.Value)
			}
		}
		if len(examples) == 0 {
			t.Errorf("%s has no example", path)
		}
		for _, example := range examples {
			body, _ := json.Marshal(example)
			answer := s.post(path, string(body)).want(200)
			if strings.HasSuffix(path, "/evaluate") {
				answer.want(200, "/valid", "true")
				continue
			}
			if strings.HasSuffix(path, "/preview") {
				continue
			}
			status := "/status"
			if strings.HasSuffix(path, "/capacity") {
				status = "/curve/" + strconv.Itoa(len(answer.value("/curve").([]any))-1) + status
			}
			if !engine.Status(answer.text(status)).HasPlan() {
				t.Errorf("%s: an example has no valid plan: %s", path, answer.body)
			}
		}
	}
}

func TestEveryExampleFileSolvesAndEvaluatesAlike(t *testing.T) {
	s := start(t)
	for _, kind := range registry.All {
		files, _ := filepath.Glob("../../examples/" + kind.Name + "*.json")
		if len(files) == 0 {
			t.Errorf("%s has no example file", kind.Name)
		}
		for _, file := range files {
			request, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			result := s.post("/v1/"+kind.Name, string(request)).want(200)
			checked := s.post("/v1/"+kind.Name+"/evaluate", with(string(request), `"plan":`+result.text("/plan"))).
				want(200, "/valid", "true", "/objective", result.text("/objective"))
			compared := 0
			for name := range checked.value("").(map[string]any) {
				if !slices.Contains([]string{"valid", "violations", "objective", "warnings"}, name) {
					checked.want(200, "/"+name, result.text("/"+name))
					compared++
				}
			}
			if compared == 0 {
				t.Errorf("%s: the evaluation has no figures to compare", file)
			}
		}
	}
}

func TestServicePages(t *testing.T) {
	s := start(t)
	if id := s.get("/healthz", "X-Request-Id", "mine").want(200, "/status", "ok").header.Get("X-Request-Id"); id != "mine" {
		t.Errorf("the request id came back as %q", id)
	}
	s.get("/readyz").want(200, "/status", "ok")
	if spec := s.get("/openapi.yaml").want(200); string(spec.body) != string(api.YAML) {
		t.Error("/openapi.yaml is not the embedded file")
	}
	if page := s.get("/docs").want(200); !strings.Contains(string(page.body), `src="/docs/swagger-ui-bundle.js"`) {
		t.Errorf("/docs does not use its own assets: %s", page.body)
	}
	s.get("/docs/swagger-ui-bundle.js").want(200)
	s.get("/nowhere").want(404, "/detail", "~/docs")
	if allow := s.get("/v1/multicast").want(405).header.Get("Allow"); allow != "POST" {
		t.Errorf("Allow is %q", allow)
	}
	s.Drain()
	if s.get("/readyz").want(503).header.Get("Retry-After") == "" {
		t.Error("503 has no Retry-After")
	}
	s.get("/healthz").want(200)
}

func TestOneLogLineAndMetricsWithoutBookingData(t *testing.T) {
	s := start(t)
	s.post("/v1/multicast", `{"duration":4,"bookings":[{"id":"viewer-secret","at":0}]}`, "X-Request-Id", "trace-1").want(200)
	s.post("/v1/multicast", `{"duration":4,"bookings":[{"at":"viewer-secret"}]}`, "X-Request-Id", "not plain").want(422)
	jobstest.Eventually(t, "both requests are logged", func() bool { return strings.Count(s.log.String(), `"message":"request"`) == 2 })
	if log := s.log.String(); !strings.Contains(log, `"request_id":"trace-1"`) || strings.Contains(log, "secret") || strings.Contains(log, "plain") {
		t.Errorf("the log is %s", log)
	}
	page := string(s.get("/metrics").want(200).body)
	for _, series := range []string{
		`schedd_solve_duration_seconds_bucket{algorithm="hull_dp",problem="multicast",status="optimal",le="1e-05"}`,
		`schedd_http_requests_total{code="422",method="POST",route="/v1/multicast"} 1`,
		`schedd_refusals_total{reason="queue_full"} 0`, "schedd_queue_depth 0", "schedd_workers_busy 0", "schedd_queue_wait_seconds_count",
	} {
		if !strings.Contains(page, series) {
			t.Errorf("/metrics lacks %s", series)
		}
	}
}

func TestAFullQueueRefusesAndALeavingClientFreesItsPlace(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Pool, c.Queue = jobs.NewPool(1, nil), 0 })
	// Other keys hold the worker and the spare.
	held, free := context.WithCancel(t.Context())
	for _, key := range []string{"ann", "bob"} {
		go func() { _ = s.Pool.Run(held, jobs.Solves, key, func() error { <-held.Done(); return nil }) }()
	}
	jobstest.Eventually(t, "both are taken", func() bool { return s.Pool.Load().Busy == 2 })
	ctx, leave := context.WithCancel(t.Context())
	waiter, _ := http.NewRequestWithContext(ctx, http.MethodPost, s.url+"/v1/multicast", strings.NewReader(paperExample))
	waiter.Header.Set("Content-Type", "application/json")
	go func() {
		if response, err := http.DefaultClient.Do(waiter); err == nil {
			response.Body.Close()
		}
	}()
	jobstest.Eventually(t, "a request waits", func() bool { return s.Pool.Load().Waiting == 1 })
	if s.post("/v1/multicast", paperExample).want(429).header.Get("Retry-After") == "" {
		t.Error("429 has no Retry-After")
	}
	leave()
	jobstest.Eventually(t, "the request has gone", func() bool { return strings.Contains(s.log.String(), `"status":499`) })
	free()
	s.post("/v1/multicast", paperExample).want(200)
}

func TestBadBodies(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.MaxBody = 1 << 20 })
	s.post("/v1/multicast", paperExample+"x").want(400, "/errors/0/line", "1")
	s.post("/v1/multicast", with(paperExample, `"channels":3`)).want(400, "/errors/0/pointer", "/channels")
	s.post("/v1/multicast", with(paperExample, `"plan":{"streams":[]}`)).want(422, "/errors/0/pointer", "/plan")
	s.post("/v1/multicast/evaluate", paperExample).want(422, "/errors/0/pointer", "/plan")
	s.post("/v1/multicast?chanels=2", paperExample).want(422, "/errors/0/parameter", "chanels")
	s.post("/v1/multicast", paperExample, "Content-Type", "image/png").want(415, "/detail", "~Content-Type: application/json")

	large := strings.Repeat(" ", 4<<20) + paperExample
	s.post("/v1/multicast", large).want(413, "/detail", "~1048576 bytes")
	chunked, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, s.url+"/v1/multicast", io.MultiReader(strings.NewReader(large)))
	chunked.Header.Set("Content-Type", "application/json")
	s.send(chunked).want(413)
	s.post("/v1/multicast", paperExample).want(200)
}

func TestABodyThatNeverComesIsRefused(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Patience = 50 * time.Millisecond })
	for length, want := range map[int]int{100: 408, 1 << 30: 413} {
		conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
		if err != nil {
			t.Fatal(err)
		}
		_ = conn.SetDeadline(time.Now().Add(time.Minute))
		fmt.Fprintf(conn, "POST /v1/multicast HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n{", length)
		response, err := http.ReadResponse(bufio.NewReader(conn), nil)
		if err != nil {
			t.Fatal(err)
		}
		if response.StatusCode != want {
			t.Errorf("a stalled body of %d bytes got %d, want %d", length, response.StatusCode, want)
		}
		response.Body.Close()
		conn.Close()
	}
}
