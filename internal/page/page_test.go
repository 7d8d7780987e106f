package page_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/page"
)

func get(route, knownTag string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(http.MethodGet, route, nil)
	request.Header.Set("If-None-Match", knownTag)
	reply := httptest.NewRecorder()
	page.Handler().ServeHTTP(reply, request)
	return reply
}

func TestServesFilesUnderAStrictPolicy(t *testing.T) {
	for route, mediaType := range map[string]string{
		"/":                              "text/html",
		"/assets/main.js":                "text/javascript",
		"/assets/vendor/LICENSES.txt":    "text/plain",
		"/assets/page.css":               "text/css",
		"/assets/examples/pull.json":     "application/json",
		"/assets/examples/multicast.csv": "text/csv",
	} {
		reply := get(route, "")
		if got := reply.Header().Get("Content-Type"); reply.Code != http.StatusOK || !strings.HasPrefix(got, mediaType) {
			t.Errorf("%s: status %d with %q, want 200 with %s", route, reply.Code, got, mediaType)
		}
		if policy := reply.Header().Get("Content-Security-Policy"); !strings.Contains(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s: the policy is %q", route, policy)
		}
		if again := get(route, reply.Header().Get("ETag")); again.Code != http.StatusNotModified {
			t.Errorf("%s: status %d for a cached copy, want 304", route, again.Code)
		}
	}
}

func TestServesNothingElse(t *testing.T) {
	for _, route := range []string{"/assets/", "/assets/examples/", "/assets/missing.js", "/assets/../index.html", "/assets/examples/embed.go", "/assets/vendor/d3.d.ts"} {
		if reply := get(route, ""); reply.Code != http.StatusNotFound {
			t.Errorf("%s: status %d, want 404", route, reply.Code)
		}
	}
}
