package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/problem/registry"
	"github.com/schedd/schedd/internal/store/storetest"
)

// serve runs the service until the test ends, and returns its URL.
func serve(t *testing.T, flags ...string) string {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	log, logged := io.Pipe()
	code := make(chan int, 1)
	flags = append(flags, "--listen", "127.0.0.1:0", "--database", storetest.SQLite(t))
	go func() {
		code <- run(ctx, flags, console{err: logged})
		logged.Close()
	}()
	t.Cleanup(func() {
		http.DefaultClient.CloseIdleConnections()
		if stop(); <-code != 0 {
			t.Error("the service did not shut down cleanly")
		}
	})
	for lines := bufio.NewScanner(log); lines.Scan(); {
		var line struct{ URL string }
		if json.Unmarshal(lines.Bytes(), &line) == nil && line.URL != "" {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			jobstest.Eventually(t, "the service is ready", func() bool {
				code, _, _ := execute(t.Context(), "", "health", "--listen", strings.TrimPrefix(line.URL, "http://"))
				return code == 0
			})
			return line.URL
		}
		t.Log(lines.Text())
	}
	t.Fatal("the service did not start")
	return ""
}

func fetch(t *testing.T, method, url, body, prefer string) (text, location string) {
	request, _ := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	request.Header.Set("Prefer", prefer)
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Error(err)
		return "", ""
	}
	defer reply.Body.Close()
	content, _ := io.ReadAll(reply.Body)
	return string(content), reply.Header.Get("Location")
}

// searches returns requests for each problem that take a real search, with parts
// that can run side by side.
func searches() map[string][]string {
	random := rand.New(rand.NewPCG(7, 7))
	request := func(head string, n int, row func(i int) string) string {
		rows := make([]string, n)
		for i := range rows {
			rows[i] = row(i)
		}
		return `{"time_limit":3600,"seed":5,` + head + "[" + strings.Join(rows, ",") + "]}"
	}
	item := func(i int) string {
		return fmt.Sprintf(`{"id":"i%d","popularity":%d,"length":%d}`, i, 1+900/(1+i), 1+random.IntN(30))
	}
	page := func(i int) string {
		at := i%3*1000 + random.IntN(15)
		return fmt.Sprintf(`{"page":"p%d","at":%d,"deadline":%d}`, random.IntN(8), at, at+2+random.IntN(6))
	}
	return map[string][]string{
		"multicast": {
			request(`"duration":30,"channels":3,"bookings":`, 6000, func(i int) string { return fmt.Sprintf(`{"at":%d}`, i%3*9000+random.IntN(1500)) }),
			request(`"channels":3,"titles":[{"id":"t0","duration":7},{"id":"t1","duration":11}],"duration":9,"bookings":`, 300, func(i int) string {
				return fmt.Sprintf(`{"title":"t%d","at":%d}`, random.IntN(5), i%3*1000+random.IntN(60))
			}),
		},
		"allocation": {request(`"channels":7,"items":`, 250, item)},
		"carousel":   {request(`"channels":2,"items":`, 10, item), request(`"algorithm":"randomized","items":`, 4, item)},
		"pull":       {request(`"requests":`, 200, page), request(`"goal":"delay_factor","requests":`, 200, page)},
	}
}

var solveSeconds = regexp.MustCompile(`"solve_seconds":[^,]*`)

func TestTheSameRequestGivesTheSamePlanEverywhere(t *testing.T) {
	services := []string{serve(t, "--workers", "1"), serve(t, "--workers", "5")}
	for _, kind := range registry.All {
		requests := searches()[kind.Name]
		if len(requests) == 0 {
			t.Errorf("%s has no request here", kind.Name)
		}
		for _, request := range requests {
			_, want, _ := execute(t.Context(), request, "solve", kind.Name, "-", "--workers", "1")
			if !strings.Contains(want, `"plan"`) {
				t.Fatalf("%s: no plan in %q", kind.Name, want)
			}
			check := func(way, got string) {
				if solveSeconds.ReplaceAllString(got, "") != solveSeconds.ReplaceAllString(want, "") {
					t.Errorf("%s, %s:\n%.300s\nand alone on one core:\n%.300s", kind.Name, way, got, want)
				}
			}
			var load sync.WaitGroup
			load.Go(func() {
				_, got, _ := execute(t.Context(), request, "solve", kind.Name, "-", "--workers", "4")
				check("on four cores", got)
			})
			for _, url := range services {
				load.Go(func() {
					got, _ := fetch(t, http.MethodPost, url+"/v1/"+kind.Name, request, "")
					check("through HTTP", got)
				})
				load.Go(func() {
					_, job := fetch(t, http.MethodPost, url+"/v1/"+kind.Name, request, "respond-async")
					fetch(t, http.MethodGet, url+job+"/events", "", "")
					got, _ := fetch(t, http.MethodGet, url+job+"/result", "", "")
					check("as a job", got)
				})
			}
			load.Wait()
		}
	}
}

// The README's first block has the two commands that serve and test. This runs
// each later one, and holds its output to the block that follows it, if any.
func TestTheCommandsInTheREADME(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		jobstest.Missing(t, "curl", err)
	}
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	address := strings.TrimPrefix(serve(t), "http://")
	blocks := regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(readme), -1)
	if len(blocks) < 3 {
		t.Fatalf("the README has %d blocks", len(blocks))
	}
	t.Chdir("../..")
	squeeze := func(text string) string {
		return strings.Join(strings.Fields(solveSeconds.ReplaceAllString(text, "")), "")
	}
	for i := 1; i < len(blocks); i++ {
		if blocks[i][1] != "sh" {
			continue
		}
		script := strings.NewReplacer("localhost:8080", address, "-o ", "-o "+t.TempDir()+"/", "curl ", "curl --fail --noproxy '*' ").Replace(blocks[i][2])
		output, err := exec.CommandContext(t.Context(), "sh", "-ec", script).Output()
		if err != nil {
			t.Errorf("%s: %v", script, err)
		}
		if i+1 < len(blocks) && blocks[i+1][1] == "json" && squeeze(string(output)) != squeeze(blocks[i+1][2]) {
			t.Errorf("the README's answer is not the real one:\n%s", output)
		}
	}
}
