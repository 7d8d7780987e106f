package webhooks

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/webhooks/webhookstest"
)

// The two tests of parsing make no request.

func TestAURLMustHaveAnOriginsSchemeHostAndPort(t *testing.T) {
	origins, err := ParseOrigins([]string{"https://App.example.com/", "http://playout.example:8080"})
	if err != nil {
		t.Fatal(err)
	}
	for url, want := range map[string]string{
		"https://app.example.com":            "",
		"HTTPS://APP.example.com:443/a?b=c":  "",
		"http://playout.example:8080/hook":   "",
		"http://app.example.com/":            "not allowed",
		"https://app.example.com:8443/":      "not allowed",
		"https://eu.app.example.com/":        "not allowed",
		"https://app.example.com.example/":   "not allowed",
		"http://playout.example/hook":        "not allowed",
		"https://ann:secret@app.example.com": "a user or a password",
		"https://app.example.com/#part":      "percent-encode",
		"https://app.example.com:0/":         "from 1 to 65535",
		"app.example.com/hook":               "starts with http",
		"":                                   "starts with http",
	} {
		if err := origins.Check(url); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", url, err, want)
		}
	}
}

func TestAnOriginIsOneHostWithNoPath(t *testing.T) {
	for _, origin := range []string{"*", "https://*.example.com", "app.example.com", "https://app.example.com/hook", "https://app.example.com?a", "https://bücher.example"} {
		if _, err := ParseOrigins([]string{origin}); err == nil || !strings.Contains(err.Error(), origin) {
			t.Errorf("%q gives %v", origin, err)
		}
	}
}

func TestAnOriginThatIsNoLongerAllowedIsNotSentTo(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		receiver := webhookstest.NewReceiver(t, webhookstest.Status(http.StatusOK))
		before := start(t, database, Config{}, receiver)
		id := before.subscribe(receiver).ID
		before.stop()

		after := start(t, database, Config{})
		if _, err := after.Create(t.Context(), ann, Request{URL: receiver.URL}); !errors.As(err, new(URLError)) {
			t.Errorf("with no origins, a new webhook gives %v", err)
		}
		after.announce(ann, numbered(1)...)
		if failure := after.awaitFailure(id); !strings.Contains(failure.Detail, "--webhook-origins") || len(receiver.Attempts()) > 0 {
			t.Errorf("%d attempts arrived, and the failure is %+v", len(receiver.Attempts()), failure)
		}
	})
}
