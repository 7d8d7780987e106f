package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

// rig is one part's process, and its verdicts.
type rig struct {
	options
	process *service.Process
	client  *http.Client
	missed  []error
}

func newRig(o options, process *service.Process) *rig {
	return &rig{options: o, process: process, client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 4 * clients}}}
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
	var failure error
	read := func(series string) float64 {
		value, err := r.process.Metric(ctx, series)
		failure = errors.Join(failure, err)
		return value
	}
	seconds := func(series string) time.Duration { return time.Duration(read(series) * float64(time.Second)) }
	t := tally{
		processor: seconds("process_cpu_seconds_total"), planning: seconds("schedd_live_replan_duration_seconds_sum"),
		committed: int(read(`schedd_live_replans_total{outcome="committed"}`)), stale: int(read(`schedd_live_replans_total{outcome="stale"}`)),
	}
	return t, failure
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

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-time.After(pause):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
