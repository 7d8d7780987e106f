package handlers_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/problem/registry"
	"github.com/schedd/schedd/internal/store/storetest"
)

func (s *service) submit(problem, request string, headers ...string) reply {
	s.t.Helper()
	return s.post("/v1/"+problem, request, append(headers, "Prefer", "wait=1, Respond-Async")...)
}

func (r reply) location() string { return r.want(202).header.Get("Location") }

func example(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile("../../examples/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// longSearch returns a catalogue that the search cannot close for many seconds.
func longSearch() string {
	random := rand.New(rand.NewPCG(1, 1))
	var titles, bookings []string
	for i := range 120 {
		titles = append(titles, fmt.Sprintf(`{"id":"t%d","duration":%d}`, i, 80+random.IntN(70)))
	}
	for range 20_000 {
		bookings = append(bookings, fmt.Sprintf(`{"title":"t%d","at":%d}`, random.IntN(1+random.IntN(120)), random.IntN(5000)))
	}
	return fmt.Sprintf(`{"channels":60,"grid":5,"time_limit":600,"titles":[%s],"bookings":[%s]}`, strings.Join(titles, ","), strings.Join(bookings, ","))
}

func TestAJobGivesTheSynchronousResultFromAnyReplica(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		a, b := startOn(t, database), startOn(t, database)
		for _, kind := range registry.All {
			request := example(t, kind.Name+".json")
			job := a.submit(kind.Name, request).want(202, "/state", "queued", "/problem", kind.Name).location()
			direct := a.post("/v1/"+kind.Name, request).want(200)
			b.get(job+"?wait=50s").want(200, "/state", "succeeded", "/progress/objective", direct.text("/objective"))
			b.get(job+"/result").want(200, "/plan", direct.text("/plan"), "/bound", direct.text("/bound"))
			if events := string(b.get(job + "/events").want(200).body); !strings.Contains(events, "event: state\ndata: {") {
				t.Errorf("the events of a finished job are %q", events)
			}
			b.post(job+"/cancel", "").want(200, "/state", "succeeded")
		}
		page := b.get("/v1/jobs?limit=3&state=succeeded").want(200, "/jobs/0/problem", "carousel")
		oldest := b.get("/v1/jobs?cursor="+page.text("/next_cursor")).want(200, "/jobs/0/problem", "multicast", "/next_cursor", absent)
		job := "/v1/jobs/" + oldest.text("/jobs/0/id")
		b.do(http.MethodDelete, job, "").want(204)
		for _, route := range []string{job, job + "/result", job + "/events", "/v1/jobs/%00"} {
			a.get(route).want(404)
		}
	})
}

func TestEventsFollowASearchAndCancelKeepsItsBestPlan(t *testing.T) {
	s := start(t)
	request := longSearch()
	job := s.submit("multicast", request).location()
	stream, err := http.Get(s.url + job + "/events")
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Body.Close()
	lines := bufio.NewScanner(stream.Body)
	for lines.Scan() && lines.Text() != "event: progress" { //nolint:revive // It only skips ahead.
	}
	s.get(job+"/result").want(409, "/detail", "~running")
	s.post(job+"/cancel", "").want(200)
	var rest strings.Builder
	for lines.Scan() {
		rest.WriteString(lines.Text())
	}
	if !strings.Contains(rest.String(), `"state":"cancelled"`) || stream.Header.Get("X-Accel-Buffering") != "no" {
		t.Errorf("the stream went on with %s", rest.String())
	}
	result := s.get(job+"/result").want(200, "/status", "feasible", "/stopped_by", "cancel")
	s.post("/v1/multicast/evaluate", with(request, `"plan":`+result.text("/plan"))).want(200, "/valid", "true")
}

func TestASynchronousSearchEndsWithItsTimeLimitOrTheServer(t *testing.T) {
	s := start(t)
	s.post("/v1/multicast", strings.Replace(longSearch(), `"time_limit":600`, `"time_limit":"20ms"`, 1)).
		want(200, "/status", "feasible", "/stopped_by", "time_limit")
	s.StopSolves()
	s.post("/v1/multicast", longSearch()).want(200, "/status", "feasible", "/stopped_by", "cancel")
}

func TestJobRefusals(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Pool = jobs.NewPool(1, nil) })
	s.submit("multicast", with(paperExample, `"algorithm":"echo_dp"`)).want(422, "/detail", "~echo_dp")
	s.submit("allocation", with(example(t, "allocation.json"), `"algorithm":"dichotomic"`)).want(422, "/detail", "~dichotomic")
	s.submit("pull", with(example(t, "pull.json"), `"algorithm":"lp_rounding"`)).want(422, "/detail", "~lp_rounding")

	jobstest.Eventually(t, "the worker is taken", s.Pool.Borrow)
	defer s.Pool.Return()
	s.submit("multicast", `{"bookings":[{"at":0}]}`).want(422)
	first := s.submit("multicast", paperExample, "Idempotency-Key", "k").location()
	s.submit("multicast", with(paperExample, `"seed":1`), "Idempotency-Key", "k").want(422, "/errors/0/parameter", "Idempotency-Key")
	s.submit("multicast", paperExample).want(202)
	s.submit("multicast", paperExample).want(202)
	s.submit("multicast", paperExample).want(429)
	if again := s.submit("multicast", paperExample, "Idempotency-Key", "k").location(); again != first {
		t.Errorf("one key gave %s and %s", first, again)
	}
	s.get(first+"?wait=1ms").want(200, "/state", "queued")
	s.get(first+"?wait=soon").want(422, "/errors/0/parameter", "wait")
	s.get("/v1/jobs?limit=0").want(422, "/errors/0/detail", "~from 1 to 1000")
	s.get("/v1/jobs?state=done").want(422, "/errors/0/detail", "~one of queued")
	s.get("/v1/jobs?cursor=x").want(422, "/errors/0/parameter", "cursor")
	s.Drain()
	s.get(first+"?wait=50s").want(200, "/state", "queued")
	s.post(first+"/cancel", "").want(200, "/state", "cancelled")
	s.get(first + "/result").want(409)
}

func TestWithoutItsDatabaseTheServiceStillSolves(t *testing.T) {
	nobody, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	nobody.Close()
	s := startOn(t, "postgres://user:hunter2@"+nobody.Addr().String()+"/jobs")
	s.get("/readyz").want(503)
	s.get("/v1/jobs").want(503)
	if s.submit("multicast", paperExample).want(503).header.Get("Retry-After") == "" {
		t.Error("503 has no Retry-After")
	}
	s.post("/v1/multicast", paperExample).want(200)
	if !strings.Contains(string(s.get("/metrics").body), "schedd_database_up 0") || strings.Contains(s.log.String(), "hunter2") {
		t.Errorf("the outage is not in the metrics, or the log is %s", s.log)
	}
}
