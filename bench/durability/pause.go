package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
	"github.com/schedd/schedd/internal/jobs"
)

// pause thaws a frozen worker while its successor is still searching. The first has
// less of its time limit left, so it is the first with a result to store.
func pause(ctx context.Context, s *stage) error {
	const lease, timeLimit = "--job-lease=2s", 3 * time.Second
	schema, err := s.postgres(ctx)
	if err != nil {
		return err
	}
	sleeper, err := s.replica(ctx, schema.URL, lease)
	if err != nil {
		return err
	}
	j, err := clientOf(sleeper).startJob(ctx, s.hardRequest(3000, timeLimit))
	if err != nil {
		return err
	}
	resume, err := sleeper.Pause()
	if err != nil {
		return err
	}
	successor, err := s.replica(ctx, schema.URL, lease)
	if err != nil {
		return err
	}
	c := clientOf(successor)
	second, err := c.awaitStart(ctx, j.ID, j.StartedAt)
	if err = errors.Join(err, resume()); err != nil {
		return err
	}
	report("the job was run again %.1f s after its first start (%s)", second.StartedAt.Sub(j.StartedAt).Seconds(), lease)

	done, err := c.await(ctx, second)
	if err != nil {
		return err
	}
	if err := wantSuccesses(ctx, sleeper, 0); err != nil {
		return err
	}
	if err := errors.Join(sleeper.Stop(), wantSuccesses(ctx, successor, 1)); err != nil {
		return err
	}
	if err := c.wantUnchanged(ctx, done); err != nil {
		return err
	}
	report("the thawed worker stored nothing, and the job has one result")
	return nil
}

// wantSuccesses checks how many results a process has stored, once its workers are idle.
func wantSuccesses(ctx context.Context, process *service.Process, want float64) error {
	for {
		busy, busyErr := process.Metric(ctx, "schedd_workers_busy")
		stored, storedErr := process.Metric(ctx, `schedd_job_events_total{event="`+string(jobs.Succeeded)+`"}`)
		if err := errors.Join(busyErr, storedErr); err != nil || busy == 0 && stored == want {
			return err
		}
		if stored > want || sleep(ctx, 10*time.Millisecond) != nil {
			return fmt.Errorf("the replica at %s stored %v results, not %v", process.Address, stored, want)
		}
	}
}
