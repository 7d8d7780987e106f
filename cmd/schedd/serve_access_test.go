package main

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/store/storetest"
)

func TestAnEmptyKeysSettingIsLoudOrRefused(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	check := func(wantCode int, want string, flags ...string) {
		t.Helper()
		code, _, log := execute(stopped, "", append(flags, "--listen", "127.0.0.1:0", "--database", storetest.SQLite(t), "--log-level", "error")...)
		if code != wantCode || !strings.Contains(log, want) || want == "" && strings.Contains(log, "--api-keys") {
			t.Errorf("%q ended with %d, and said: %s", flags, code, log)
		}
	}
	check(0, "")
	check(0, "", "--require-keys", "--api-keys", "k")
	check(0, "EMPTY", "--api-keys", "")
	check(exitFailure, "missing or empty", "--require-keys")
	t.Setenv("SCHEDD_API_KEYS", "")
	check(0, "EMPTY")
	check(exitFailure, "missing or empty", "--require-keys")
}

func TestOriginsMatchHoweverTheyAreListed(t *testing.T) {
	url := serve(t, "--cors-origins", "https://a.example, https://B.example/ ,, https://c.example:443 http://d.example:8080")
	for origin, want := range map[string]bool{
		"https://a.example": true, "https://b.example": true, "https://c.example": true, "http://d.example:8080": true, "http://d.example": false,
	} {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, url+"/healthz", nil)
		request.Header.Set("Origin", origin)
		reply, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		reply.Body.Close()
		if got := reply.Header.Get("Access-Control-Allow-Origin") == origin; got != want {
			t.Errorf("%s: allowed %t", origin, got)
		}
	}
}

func TestAnOriginThatCannotMatchGetsAWarning(t *testing.T) {
	for origin, want := range map[string]bool{"a.example": true, "https://a.example/app": true, "*": false, "https://*.example/": false} {
		var log strings.Builder
		parseOrigins([]string{origin}, zerolog.New(&log))
		if warned := log.Len() > 0; warned != want {
			t.Errorf("%s: warned %t", origin, warned)
		}
	}
}

func TestParseProxies(t *testing.T) {
	proxies, err := parseProxies([]string{" 10.0.0.0/8", "", "::1 ::ffff:192.0.2.1"})
	if got := fmt.Sprint(proxies); err != nil || got != "[10.0.0.0/8 ::1/128 192.0.2.1/32]" {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := parseProxies([]string{"proxy.example"}); err == nil {
		t.Error("a host name passed")
	}
}
