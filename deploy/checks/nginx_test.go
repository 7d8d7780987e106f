package checks

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

const nginxMain = `daemon off; master_process off; pid nginx.pid;
events {}
http {
    access_log requests.log;
    error_log requests.log;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    %s
}`

// behindNginx runs deploy/nginx.conf in front of a URL, and returns the proxy.
func behindNginx(t *testing.T, url string) server {
	t.Helper()
	return behindNginxIn(t, t.TempDir(), url)
}

// behindNginxIn keeps nginx's files in a folder.
func behindNginxIn(t *testing.T, dir, url string) server {
	t.Helper()
	nginx := program(t, "nginx")
	free, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	address := free.Addr().String()
	check(t, free.Close())

	site := strings.Replace(readFile(t, "deploy/nginx.conf"), "listen 8080", "listen "+address, 1)
	site = regexp.MustCompile(`replica-\d:8080`).ReplaceAllString(site, strings.TrimPrefix(url, "http://"))
	check(t, os.WriteFile(filepath.Join(dir, "nginx.conf"), fmt.Appendf(nil, nginxMain, site), 0o600))
	command := exec.CommandContext(t.Context(), nginx, "-p", dir, "-c", "nginx.conf", "-e", "stderr")
	command.Stderr = t.Output()
	check(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() })
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if connection, err := net.Dial("tcp", address); err == nil {
			check(t, connection.Close())
			return server{t: t, url: "http://" + address}
		}
	}
	t.Fatal("nginx did not start")
	return server{}
}

func TestNginxPassesARequestLineAsLongAsTheServiceTakes(t *testing.T) {
	proxy := behindNginx(t, serve(t, nil).url)
	if status, body := proxy.get("/healthz?" + strings.Repeat("x", 63<<10)); status != http.StatusOK {
		t.Errorf("it answered %d: %s", status, body)
	}
}

func TestNginxPassesAReplyWithManyWarnings(t *testing.T) {
	upstream := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		for range 200 {
			w.Header().Add("Schedd-Warning", strings.Repeat("x", 250))
		}
	}))
	defer upstream.Close()
	if status, body := behindNginx(t, upstream.URL).get("/"); status != http.StatusOK {
		t.Errorf("it answered %d: %s", status, body)
	}
}

func TestNginxLogsNoFeedToken(t *testing.T) {
	upstream := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Has("fail") {
			panic(http.ErrAbortHandler)
		}
	}))
	defer upstream.Close()
	dir := t.TempDir()
	proxy := behindNginxIn(t, dir, upstream.URL)
	const feed = "/v1/schedules/cinema/streams?format=ics&token=feed_secret"
	for path, want := range map[string]int{feed: http.StatusOK, feed + "&fail": http.StatusBadGateway} {
		if status, _ := proxy.get(path); status != want {
			t.Errorf("%s gave %d, want %d", path, status, want)
		}
	}
	proxy.get("/healthz?fail") // Its errors are logged before it is answered.
	log, err := os.ReadFile(filepath.Join(dir, "requests.log"))
	check(t, err)
	if text := string(log); strings.Contains(text, "feed_secret") || !strings.Contains(text, "/healthz?fail") {
		t.Errorf("nginx logged: %s", log)
	}
}
