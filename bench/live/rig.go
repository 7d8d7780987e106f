package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
	"github.com/schedd/schedd/internal/store/storetest"
)

// rig is a process with default flags and a database of its own, and the verdicts on it.
type rig struct {
	options
	dir     string
	process *service.Process
	// schema is nil on SQLite.
	schema *storetest.Schema
	// receivers has the one origin that webhooks may have.
	receivers *httptest.Server
	client    *http.Client
	missed    []error
}

func startRig(ctx context.Context, o options, parent, database string) (r *rig, err error) {
	o.database = database
	r = &rig{options: o, client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 4 * clients}}}
	r.dir, err = os.MkdirTemp(parent, database)
	if err != nil {
		return nil, err
	}
	r.receivers = httptest.NewServer(http.HandlerFunc(receive))
	flags := []string{"--webhook-origins", r.receivers.URL}
	if database == "postgres" {
		r.schema, err = storetest.NewSchema(ctx)
		if err != nil {
			return nil, errors.Join(err, r.clear())
		}
		flags = append(flags, "--database", r.schema.URL)
	}
	r.process, err = o.binary.Start(ctx, r.dir, flags...)
	if err != nil {
		return nil, errors.Join(err, r.clear())
	}
	return r, nil
}

// clear ends the process, drops its schema, and returns the targets missed.
func (r *rig) clear() error {
	if r.process != nil {
		r.process.Kill()
	}
	r.receivers.Close()
	if r.schema != nil {
		r.missed = append(r.missed, r.schema.Drop())
	}
	return errors.Join(r.missed...)
}

// beside compares the rig with a new one. As both run at once, a machine whose speed drifts
// treats them alike.
func (r *rig) beside(ctx context.Context, compare func(fresh *rig) error) error {
	fresh, err := startRig(ctx, r.options, r.dir, r.database)
	if err != nil {
		return err
	}
	err = compare(fresh)
	return errors.Join(err, fresh.clear())
}

func (r *rig) target(met bool, what string) {
	if !met {
		r.missed = append(r.missed, errors.New("missed: "+what))
	}
}

func report(format string, args ...any) { fmt.Printf("  "+format+"\n", args...) }

func ms(d time.Duration) float64 { return d.Seconds() * 1000 }

// errNoRoom is the answer 409.
var errNoRoom = errors.New("no room")

// send posts or puts a body under /v1/schedules, and reads the whole answer.
func send[Body any](ctx context.Context, r *rig, method, path string, body Body) error {
	encoded, err := json.Marshal(body)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, method, r.process.URL()+"/v1/schedules/"+path, bytes.NewReader(encoded))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	reply, err := r.client.Do(request)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	answer, err := io.ReadAll(reply.Body)
	switch {
	case reply.StatusCode == http.StatusConflict:
		return fmt.Errorf("%w: %s", errNoRoom, answer)
	case reply.StatusCode >= http.StatusMultipleChoices:
		return fmt.Errorf("%s %s: %s", method, path, answer)
	}
	return err
}

// tally is what the service has counted.
type tally struct {
	processor, planning time.Duration
	committed, stale    int
}

func (r *rig) tally(ctx context.Context) (tally, error) {
	values, err := r.process.Metrics(ctx, "process_cpu_seconds_total", "schedd_live_replan_duration_seconds_sum",
		`schedd_live_replans_total{outcome="committed"}`, `schedd_live_replans_total{outcome="stale"}`)
	duration := func(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
	return tally{processor: duration(values[0]), planning: duration(values[1]), committed: int(values[2]), stale: int(values[3])}, err
}

// spent returns what the service counts during a task.
func (r *rig) spent(ctx context.Context, task func() error) (tally, error) {
	before, err := r.tally(ctx)
	if err == nil {
		err = task()
	}
	if err != nil {
		return tally{}, err
	}
	after, err := r.tally(ctx)
	return tally{after.processor - before.processor, after.planning - before.planning, after.committed - before.committed, after.stale - before.stale}, err
}
