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
	"github.com/schedd/schedd/internal/jobs"
)

// client calls the service, and by default tries nothing twice.
type client struct {
	url  string
	http *http.Client
	// persistent makes it repeat what an outage broke, as a user's client should.
	persistent bool
}

func clientOf(process *service.Process) client {
	return client{url: process.URL(), http: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 512}}}
}

// job is the part of the contract's Job that the scenarios read.
type job struct {
	ID        string     `json:"id"`
	State     jobs.State `json:"state"`
	Error     string     `json:"error"`
	StartedAt time.Time  `json:"started_at"`
}

// statusError is an answer that is no success.
type statusError struct {
	status     int
	retryAfter string
	body       []byte
}

func (e *statusError) Error() string {
	return fmt.Sprintf("status %d: %s", e.status, bytes.TrimSpace(e.body))
}

// isOutage tells what a dead replica or a lost database causes from a wrong answer.
func isOutage(err error) bool {
	if answer, ok := errors.AsType[*statusError](err); ok {
		return answer.status == http.StatusBadGateway || answer.status == http.StatusServiceUnavailable
	}
	return err != nil
}

// open returns the body of a successful answer.
func (c client) open(ctx context.Context, method, path string, header http.Header, body []byte) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	if header != nil {
		request.Header = header
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := c.http.Do(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode < http.StatusMultipleChoices {
		return response.Body, nil
	}
	defer response.Body.Close()
	detail, _ := io.ReadAll(response.Body) // The status says enough.
	return nil, fmt.Errorf("%s %s: %w", method, path, &statusError{response.StatusCode, response.Header.Get("Retry-After"), detail})
}

func (c client) call(ctx context.Context, method, path string, header http.Header, body []byte) (answer []byte, err error) {
	for {
		var reply io.ReadCloser
		if reply, err = c.open(ctx, method, path, header, body); err == nil {
			answer, err = io.ReadAll(reply)
			reply.Close()
		}
		if !c.persistent || !isOutage(err) || sleep(ctx, 50*time.Millisecond) != nil {
			return answer, err
		}
	}
}

func (c client) get(ctx context.Context, path string) ([]byte, error) {
	return c.call(ctx, http.MethodGet, path, nil, nil)
}

func decode[T any](answer []byte, err error) (value T, _ error) {
	if err == nil {
		err = json.Unmarshal(answer, &value)
	}
	return value, err
}

func (c client) solve(ctx context.Context, r request) ([]byte, error) {
	return c.call(ctx, http.MethodPost, "/v1/multicast", nil, r.body)
}

func (c client) submit(ctx context.Context, r request) (job, error) {
	header := http.Header{"Prefer": {"respond-async"}}
	if r.idempotencyKey != "" {
		header.Set("Idempotency-Key", r.idempotencyKey)
	}
	return decode[job](c.call(ctx, http.MethodPost, "/v1/multicast", header, r.body))
}

func (c client) job(ctx context.Context, id string) (job, error) {
	return decode[job](c.get(ctx, "/v1/jobs/"+id))
}

func (c client) cancel(ctx context.Context, id string) error {
	_, err := c.call(ctx, http.MethodPost, "/v1/jobs/"+id+"/cancel", nil, nil)
	return err
}

// delete erases a job. After an outage, the first try may have done so.
func (c client) delete(ctx context.Context, id string) error {
	_, err := c.call(ctx, http.MethodDelete, "/v1/jobs/"+id, nil, nil)
	if answer, ok := errors.AsType[*statusError](err); ok && c.persistent && answer.status == http.StatusNotFound {
		return nil
	}
	return err
}

func (c client) result(ctx context.Context, id string) ([]byte, error) {
	return c.get(ctx, "/v1/jobs/"+id+"/result")
}

// finished is a job that has succeeded, with its result.
type finished struct {
	job
	result []byte
}

// await waits for a job, which must succeed.
func (c client) await(ctx context.Context, j job) (_ finished, err error) {
	for !j.State.Final() {
		if j, err = decode[job](c.get(ctx, "/v1/jobs/"+j.ID+"?wait=20s")); err != nil {
			return finished{}, err
		}
	}
	if j.State != jobs.Succeeded {
		return finished{}, fmt.Errorf("job %s ended as %s: %s", j.ID, j.State, j.Error)
	}
	result, err := c.result(ctx, j.ID)
	return finished{j, result}, err
}

// runJob takes a request from submission to result.
func (c client) runJob(ctx context.Context, r request) (finished, error) {
	j, err := c.submit(ctx, r)
	if err != nil {
		return finished{}, err
	}
	return c.await(ctx, j)
}

// awaitStart returns a job once a run of it has begun after the given time.
func (c client) awaitStart(ctx context.Context, id string, after time.Time) (job, error) {
	for {
		j, err := c.job(ctx, id)
		switch {
		case err != nil || j.StartedAt.After(after):
			return j, err
		case j.State.Final():
			return j, fmt.Errorf("job %s ended as %s with no new run", id, j.State)
		}
		if err := sleep(ctx, 5*time.Millisecond); err != nil {
			return j, err
		}
	}
}

// startJob submits a request, and returns its job once that has started.
func (c client) startJob(ctx context.Context, r request) (job, error) {
	j, err := c.submit(ctx, r)
	if err != nil {
		return j, err
	}
	return c.awaitStart(ctx, j.ID, time.Time{})
}

// wantUnchanged fails if a job has had a second result. Every run has its own
// solve_seconds, so that would differ from the bytes first read.
func (c client) wantUnchanged(ctx context.Context, done finished) error {
	stored, err := c.result(ctx, done.ID)
	if err == nil && !bytes.Equal(stored, done.result) {
		return fmt.Errorf("job %s has had two results:\n%s\n%s", done.ID, done.result, stored)
	}
	return err
}

// wantJobs fails unless the service lists exactly so many jobs.
func (c client) wantJobs(ctx context.Context, want int) error {
	type page struct {
		Jobs       []job  `json:"jobs"`
		NextCursor string `json:"next_cursor"`
	}
	listed := 0
	for cursor := ""; ; {
		p, err := decode[page](c.get(ctx, "/v1/jobs?limit=100"+cursor))
		if err != nil {
			return err
		}
		if listed, cursor = listed+len(p.Jobs), "&cursor="+p.NextCursor; p.NextCursor == "" {
			break
		}
	}
	if listed != want {
		return fmt.Errorf("the service lists %d jobs for %d submissions", listed, want)
	}
	return nil
}
