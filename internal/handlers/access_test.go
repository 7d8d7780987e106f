package handlers_test

import (
	"net/http"
	"net/netip"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs/jobstest"
)

func TestAKeySeesOnlyItsOwnJobs(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Access.Keys = []string{"key-of-ann", "key-of-bob"} })
	ann, bob := []string{"Authorization", "Bearer key-of-ann"}, []string{"X-API-Key", "key-of-bob"}
	s.get("/healthz").want(200)
	s.post("/v1/multicast", "not even JSON").want(401, "/detail", "~Authorization: Bearer")
	s.get("/v1/jobs", "Authorization", "Bearer key-of-eve").want(401)

	job := s.submit("multicast", paperExample, ann...).location()
	s.get(job+"?wait=50s", ann...).want(200, "/state", "succeeded")
	s.get("/v1/jobs", bob...).want(200, "/jobs", "[]")
	for _, route := range []string{job, job + "/result", job + "/events"} {
		s.get(route, bob...).want(404)
	}
	s.post(job+"/cancel", "", bob...).want(404)
	s.do(http.MethodDelete, job, "", bob...).want(404)
	s.get(job+"/result", ann...).want(200)
	if strings.Contains(s.log.String(), "key-of") {
		t.Errorf("a key reached the log: %s", s.log)
	}
}

func TestEachKeyHasItsOwnRateLimitOverAllRoutes(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Access = handlers.Access{Keys: []string{"a", "b"}, RateLimit: 20} })
	jobstest.Eventually(t, "the limit is reached", func() bool { return s.get("/v1/jobs", "X-API-Key", "a").status == 429 })
	jobstest.Eventually(t, "another route is limited", func() bool {
		refusal := s.post("/v1/multicast", paperExample, "X-API-Key", "a")
		return refusal.status == 429 && refusal.header.Get("Retry-After") != ""
	})
	if solved := strings.Count(s.log.String(), `"outcome"`); solved > 2 {
		t.Errorf("%d solves passed after the limit", solved)
	}
	s.get("/v1/jobs", "X-API-Key", "b").want(200)
	s.get("/healthz").want(200)
}

func TestForwardedAddressesCountOnlyFromTrustedProxies(t *testing.T) {
	for want, proxies := range map[string][]netip.Prefix{"127.0.0.1": nil, "192.0.2.7": {netip.MustParsePrefix("127.0.0.0/8")}} {
		s := start(t, func(c *handlers.Config) { c.Access.TrustedProxies = proxies })
		s.get("/healthz", "X-Forwarded-For", "198.51.100.1, 192.0.2.7")
		jobstest.Eventually(t, "the request is logged", func() bool { return s.log.String() != "" })
		if !strings.Contains(s.log.String(), `"client":"`+want+`"`) {
			t.Errorf("trusting %v, the log is %s", proxies, s.log)
		}
	}
}

func TestOnlyListedOriginsMayCall(t *testing.T) {
	const listed = "https://app.example"
	open := start(t, func(c *handlers.Config) { c.Access = handlers.Access{Keys: []string{"k"}, Origins: []string{listed}} })
	allowed := func(s *service, origin string) bool {
		preflight := s.do(http.MethodOptions, "/v1/multicast", "", "Origin", origin,
			"Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization,prefer")
		return preflight.header.Get("Access-Control-Allow-Origin") == origin
	}
	if !allowed(open, listed) || allowed(open, "https://other.example") || allowed(start(t), listed) {
		t.Error("the listed origin, and no other, must pass")
	}
}
