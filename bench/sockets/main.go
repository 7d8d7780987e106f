// Command sockets measures the service from outside, from the first byte sent to
// the last received, beside what each figure is compared with.
//
//	go run ./bench/sockets [large] [growth] [small] [workers] [probes]
//
// With no arguments it runs all five. It builds the binary, serves on loopback,
// and needs Linux to read memory. Run it on a quiet machine.
package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

// rig is what the measurements share.
type rig struct {
	ctx    context.Context
	dir    string
	binary service.Binary
	client *http.Client
}

var parts = []string{"large", "growth", "small", "workers", "probes"}

func main() {
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(wanted []string) error {
	ctx, release := context.WithTimeout(context.Background(), 15*time.Minute)
	defer release()
	dir, err := os.MkdirTemp("", "schedd-sockets")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	r := &rig{ctx: ctx, dir: dir, client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}}
	measures := map[string]func() error{"large": r.large, "growth": r.growth, "small": r.small, "workers": r.workers, "probes": r.probes}
	if len(wanted) == 0 {
		wanted = parts
	}
	for _, name := range wanted {
		if measures[name] == nil {
			return fmt.Errorf("there is no part %q; use %s", name, strings.Join(parts, ", "))
		}
	}
	r.binary, err = service.Build(ctx, dir)
	if err != nil {
		return err
	}
	for _, name := range wanted {
		fmt.Println("==", name)
		if err := measures[name](); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// serve runs measure against a fresh process.
func (r *rig) serve(measure func(*service.Process) error, flags ...string) error {
	dir, err := os.MkdirTemp(r.dir, "run")
	if err != nil {
		return err
	}
	process, err := r.binary.Start(r.ctx, dir, flags...)
	if err != nil {
		return err
	}
	defer process.Kill()
	return measure(process)
}

// call is one request. It is a GET if it has no body.
type call struct {
	route string
	body  []byte
	async bool
}

// send returns how long the whole exchange took, and the reply's Location.
func (r *rig) send(p *service.Process, c call) (took time.Duration, location string, err error) {
	method := http.MethodGet
	if c.body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(r.ctx, method, p.URL()+c.route, bytes.NewReader(c.body))
	if err != nil {
		return 0, "", err
	}
	if bytes.HasPrefix(c.body, []byte("{")) {
		request.Header.Set("Content-Type", "application/json")
	}
	if c.async {
		request.Header.Set("Prefer", "respond-async")
	}
	began := time.Now()
	reply, err := r.client.Do(request)
	if err != nil {
		return 0, "", err
	}
	defer reply.Body.Close()
	if reply.StatusCode >= http.StatusMultipleChoices {
		problem, _ := io.ReadAll(reply.Body)
		return 0, "", fmt.Errorf("%s: %s", c.route, problem)
	}
	_, err = io.Copy(io.Discard, reply.Body)
	return time.Since(began), reply.Header.Get("Location"), err
}

func percentile(times []time.Duration, p int) time.Duration {
	slices.Sort(times)
	return times[(len(times)-1)*p/100]
}

func ms(d time.Duration) float64 { return d.Seconds() * 1000 }
