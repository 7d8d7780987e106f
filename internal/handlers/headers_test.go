package handlers_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/jobs/jobstest"
)

func TestAcceptFollowsWeightsAndSpecificityInAnyCase(t *testing.T) {
	const json, csv, svg, refused = "application/json", "text/csv", "image/svg+xml", "application/problem+json"
	s := start(t)
	for accept, want := range map[string]string{
		"TEXT/CSV":                              csv,
		"Text/*":                                csv,
		"text/csv;q=0":                          refused,
		"text/csv ; Q=0.000":                    refused,
		"*/*;q=0":                               refused,
		"text/*, text/csv;q=0":                  refused,
		"text/csv;q=0, */*":                     json,
		"application/json;q=0, */*":             csv,
		"*/*;q=0, image/svg+xml;q=0.1":          svg,
		"*/*, text/csv":                         csv,
		"image/svg+xml, text/csv":               svg,
		"image/svg+xml;q=0.4, text/csv;q=.5":    csv,
		"text/csv;charset=UTF-8":                csv,
		`text/csv;note="a, image/*;q=1";q=0.5`:  csv,
		"text/html;q=0, text/csv":               csv,
		"text/html;q=0.1, text/csv":             csv,
		"TEXT/HTML":                             json,
		"text/html, application/json;q=0":       refused,
		"application/json, text/plain, */*":     json,
		"text/html, image/gif, *;q=.2, */*;q=1": json,
		" , ":                                   json,
	} {
		if got := s.post("/v1/multicast", paperExample, "Accept", accept).header.Get("Content-Type"); !strings.HasPrefix(got, want) {
			t.Errorf("Accept: %s gave %s, want %s", accept, got, want)
		}
	}
	twoLines, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, s.url+"/v1/multicast", strings.NewReader(paperExample))
	twoLines.Header["Accept"] = []string{"image/png", csv}
	if got := s.send(twoLines).header.Get("Content-Type"); !strings.HasPrefix(got, csv) {
		t.Errorf("Accept on two lines gave %s", got)
	}
}

func TestPreferIsReadWithItsQuotes(t *testing.T) {
	s := start(t)
	for prefer, want := range map[string]int{
		`Respond-Async`:                   202,
		`respond-async=""`:                202,
		`wait="10" , respond-async ; a=b`: 202,
		`note="\"", respond-async`:        202,
		`note="a, respond-async, b"`:      200,
		`note="\", respond-async, "`:      200,
		`note; respond-async`:             200,
		`respond-async=no, respond-async`: 200,
	} {
		answer := s.post("/v1/multicast", paperExample, "Prefer", prefer)
		if answer.status != want {
			t.Errorf("Prefer: %s gave %d, want %d", prefer, answer.status, want)
		}
		if answer.status == 202 {
			s.get(answer.location() + "?wait=50s")
		}
	}
}

func TestAnIdempotencyKeyIsTheSameWithAndWithoutQuotes(t *testing.T) {
	s := start(t)
	jobOf := func(key string) string {
		job := s.submit("multicast", paperExample, "Idempotency-Key", key).location()
		s.get(job + "?wait=50s")
		return job
	}
	for bare, quoted := range map[string]string{"k": `"k"`, `a"b\c;d`: `"a\"b\\c;d"`, "p": `"p";v=1`} {
		if jobOf(quoted) != jobOf(bare) {
			t.Errorf("%s and %s made two jobs", bare, quoted)
		}
	}
	if jobOf("k") == jobOf(`"k`) || jobOf("k") == jobOf("k;v=1") {
		t.Error("bare text must count whole")
	}
	if storedWithQuotes := jobOf(`"\"old\""`); jobOf(`"old"`) != storedWithQuotes {
		t.Error("a key that is stored with its quotes was not found")
	}
}

func TestAStreamThatResumesAfterItsLastEventGets204(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Pool = jobs.NewPool(1, nil) })
	jobstest.Eventually(t, "the worker is taken", s.Pool.Borrow)
	job := s.submit("multicast", paperExample).location()
	s.Drain() // A stream then ends after its first events.
	if early := string(s.get(job+"/events", "Last-Event-ID", "end").want(200).body); !strings.Contains(early, `"queued"`) || strings.Contains(early, "id: ") {
		t.Errorf("a queued job's stream is %s", early)
	}
	s.Pool.Return()
	jobstest.Eventually(t, "the job ends", func() bool { return s.get(job).text("/state") == "succeeded" })
	for _, missedTheEnd := range []string{"", "7"} {
		if events := string(s.get(job+"/events", "Last-Event-ID", missedTheEnd).want(200).body); !strings.Contains(events, "id: end\nevent: state\n") {
			t.Errorf("the last event has no id: %s", events)
		}
	}
	s.get(job+"/events", "Last-Event-ID", "end").want(204)
	s.do(http.MethodDelete, job, "").want(204)
	s.get(job+"/events", "Last-Event-ID", "end").want(404)
}

// getFrom calls the router directly, as if from peer.
func (s *service) getFrom(peer, forwardedFor string) int {
	request, answer := httptest.NewRequestWithContext(s.t.Context(), http.MethodGet, "/v1/jobs", nil), httptest.NewRecorder()
	request.RemoteAddr, request.Header["X-Forwarded-For"] = peer, strings.Split(forwardedFor, "\n")
	s.ServeHTTP(answer, request)
	return answer.Code
}

func trusting(c *handlers.Config) {
	c.Access.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8"), netip.MustParsePrefix("fd00::/8")}
}

func TestTheClientIsTheFirstHopThatIsNotTrustedOrElseTheFarthest(t *testing.T) {
	const proxy = "10.0.0.1:999"
	s := start(t, trusting)
	for _, c := range []struct{ peer, forwardedFor, want string }{
		{proxy, "", "10.0.0.1"},
		{proxy, "10.1.1.1, 10.2.2.2", "10.1.1.1"},
		{proxy, "198.51.100.1, 192.0.2.7:4711, 10.2.2.2:80", "192.0.2.7"},
		{proxy, "192.0.2.7,\n10.2.2.2", "192.0.2.7"},
		{proxy, "[2001:db8::1]:4711", "2001:db8::1"},
		{proxy, "[2001:db8::1]", "2001:db8::1"},
		{"[fd00::1%eth0]:999", "2001:db8::1:80, [::ffff:10.2.2.2]:80", "2001:db8::1:80"},
		{proxy, "192.0.2.7, unknown, 10.2.2.2", "10.2.2.2"},
		{"192.0.2.9:999", "10.1.1.1", "192.0.2.9"},
	} {
		before := len(s.log.String())
		s.getFrom(c.peer, c.forwardedFor)
		if line := s.log.String()[before:]; !strings.Contains(line, `"client":"`+c.want+`"`) {
			t.Errorf("%+v: the log has %s", c, line)
		}
	}
}

func TestClientsBehindAProxyHaveTheirOwnRateLimits(t *testing.T) {
	const proxy = "10.0.0.1:999"
	s := start(t, trusting, func(c *handlers.Config) { c.Access.RateLimit = 3 })
	for client, sameClient := range map[string]string{
		"10.1.1.1": "10.1.1.1:2", "10.1.1.2": "10.1.1.2", "192.0.2.7:1": "192.0.2.7:2", "[2001:db8::1]:1": "[2001:db8::2]:2", "[2001:db8:1::1]:1": "2001:db8:1::1",
	} {
		if status := s.getFrom(proxy, client); status != 200 {
			t.Errorf("the first request of %s got %d", client, status)
		}
		jobstest.Eventually(t, "the limit is reached", func() bool { return s.getFrom(proxy, client) == 429 })
		// The sliding window may free one place as its minute turns.
		if s.getFrom(proxy, sameClient) != 429 && s.getFrom(proxy, sameClient+" ") != 429 {
			t.Errorf("%s does not share the limit of %s", sameClient, client)
		}
	}
}

func TestASolveIsAnsweredWhileAJobHoldsTheOnlyWorker(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Pool = jobs.NewPool(1, nil) })
	ctx, end := context.WithTimeout(t.Context(), time.Minute)
	defer end()
	go func() { _ = s.Pool.Run(ctx, jobs.Jobs, "", func() error { <-ctx.Done(); return nil }) }()
	jobstest.Eventually(t, "the worker is taken", func() bool { return s.Pool.Load().Busy == 1 })
	s.post("/v1/multicast", paperExample).want(200)
	if ctx.Err() != nil {
		t.Error("the solve waited for the job")
	}
}
