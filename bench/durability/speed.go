package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

// throughput counts a job once its client has submitted it, waited for it and read its result.
func throughput(ctx context.Context, s *stage, process *service.Process, database string) error {
	const clients, target, processorTime = 32, 300, "process_cpu_seconds_total"
	before, err := process.Metric(ctx, processorTime)
	if err != nil {
		return err
	}
	c, count, began := clientOf(process), s.size(6000, 600), time.Now()
	err = inParallel(ctx, clients, count, func(ctx context.Context, n int) error {
		_, err := c.runJob(ctx, s.smallRequest(n))
		return err
	})
	if err != nil {
		return err
	}
	rate := float64(count) / time.Since(began).Seconds()
	after, err := process.Metric(ctx, processorTime)
	if err != nil {
		return err
	}
	report("%s: %.0f jobs a second (%d jobs, %d clients); schedd spent %.2f ms of processor time on each",
		database, rate, count, clients, 1000*(after-before)/float64(count))
	s.target(rate >= target, fmt.Sprintf("%d jobs a second on %s", target, database))
	return nil
}

// startDelay measures from just before a submission is sent to the job's started_at.
// Random pauses keep the submissions out of step with any polling.
func startDelay(ctx context.Context, s *stage, process *service.Process, database string) error {
	const target, shortestPause = 50 * time.Millisecond, 50 * time.Millisecond
	c, random := clientOf(process), rand.New(rand.NewPCG(s.seed, 0))
	took := make(delays, s.size(100, 10))
	for n := range took {
		if err := sleep(ctx, shortestPause+time.Duration(random.IntN(100))*time.Millisecond); err != nil {
			return err
		}
		r, sent := s.smallRequest(n), time.Now()
		done, err := c.runJob(ctx, r)
		if err != nil {
			return err
		}
		took[n] = done.StartedAt.Sub(sent)
	}
	report("%s: %s (%d jobs)", database, took, len(took))
	s.target(took.percentile(99) <= target, fmt.Sprintf("a start within %s on %s", target, database))
	return nil
}
