package checks

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

const root = "../.."

// binary is the schedd that TestMain builds.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "schedd-checks-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "schedd")
	if out, err := exec.Command("go", "-C", root, "build", "-o", binary, "./cmd/schedd").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("build schedd: %v\n%s", err, out))
	}
	m.Run()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(root, path))
	check(t, err)
	return string(content)
}

// captures returns what the pattern's group matches, sorted and each once. There must be some.
func captures(t *testing.T, pattern, text string) (found []string) {
	t.Helper()
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	if len(found) == 0 {
		t.Fatalf("nothing matches %s in:\n%s", pattern, text)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func serveHelp(t *testing.T) string {
	t.Helper()
	help, err := exec.Command(binary, "serve", "--help").Output()
	check(t, err)
	return string(help)
}

// wantKnownVariables fails for a name that looks like a setting of the service and is none.
func wantKnownVariables(t *testing.T, names []string) {
	t.Helper()
	known := captures(t, `\$(SCHEDD_\w+)`, serveHelp(t))
	for _, name := range names {
		if strings.HasPrefix(name, "SCHEDD_") && !slices.Contains(known, name) {
			t.Errorf("the binary does not read %s", name)
		}
	}
}

// server is a running binary.
type server struct {
	t       *testing.T
	url     string
	process *os.Process
}

// serve runs the binary with the given settings, but on a free loopback port and a new SQLite file.
func serve(t *testing.T, env []string, args ...string) server {
	t.Helper()
	command := exec.Command(binary, slices.Concat(args, []string{"--listen=127.0.0.1:0", "--database=" + filepath.Join(t.TempDir(), "jobs.db")})...)
	command.Env = append([]string{}, env...) // nil would pass on the test's own.
	log, err := command.StderrPipe()
	check(t, err)
	check(t, command.Start())
	t.Cleanup(func() {
		_ = command.Process.Kill()
		_ = command.Wait()
	})
	var said strings.Builder
	for lines := bufio.NewScanner(io.TeeReader(log, &said)); lines.Scan(); {
		var line struct{ URL string }
		if json.Unmarshal(lines.Bytes(), &line) == nil && line.URL != "" {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			s := server{t: t, url: line.URL, process: command.Process}
			s.await("/readyz", http.StatusOK)
			return s
		}
	}
	t.Fatalf("schedd %v did not start:\n%s", args, &said)
	return server{}
}

func (s server) read(response *http.Response, err error) (status int, body string) {
	s.t.Helper()
	check(s.t, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	check(s.t, err)
	return response.StatusCode, string(content)
}

func (s server) get(path string) (status int, body string) {
	s.t.Helper()
	return s.read(http.Get(s.url + path))
}

func (s server) await(path string, want int) {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		status, body := s.get(path)
		if status == want {
			return
		}
		if time.Now().After(deadline) {
			s.t.Fatalf("%s answers %d, not %d: %s", path, status, want, body)
		}
	}
}

// scrape returns /metrics after a solve, since some series appear only with their first value.
func scrape(t *testing.T) string {
	t.Helper()
	s := serve(t, nil)
	request := strings.NewReader(readFile(t, "examples/multicast.json"))
	status, body := s.read(http.Post(s.url+"/v1/multicast", "application/json", request))
	if status != http.StatusOK {
		t.Fatalf("a solve answered %d: %s", status, body)
	}
	_, page := s.get("/metrics")
	return page
}
