package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

const (
	// Each request holds a worker for overloadLimit, which bounds what can be served.
	overloadWorkers = 2
	overloadLimit   = 50 * time.Millisecond
	overloadFactor  = 10
	// quickRefusal is the target for 99 refusals in 100.
	quickRefusal = 100 * time.Millisecond
)

func overload(ctx context.Context, s *stage) error {
	process, err := s.replica(ctx, s.sqlite(), fmt.Sprint("--workers=", overloadWorkers), "--queue=32", "--job-queue=32")
	if err != nil {
		return err
	}
	c, r := clientOf(process), s.hardRequest(300, overloadLimit)
	solve := func(ctx context.Context, _ int) error {
		_, err := c.solve(ctx, r)
		return err
	}
	submit := func(ctx context.Context, _ int) error {
		_, err := c.submit(ctx, r)
		return err
	}

	trials, began := s.size(100, 30), time.Now()
	if err := inParallel(ctx, 2*overloadWorkers, trials, solve); err != nil {
		return err
	}
	capacity := float64(trials) / time.Since(began).Seconds()
	report("it can serve %.0f a second", capacity)
	if err := s.flood(ctx, process, "solves", overloadFactor*capacity, solve); err != nil {
		return err
	}
	return s.flood(ctx, process, "jobs", overloadFactor*capacity, submit)
}

// flood sends at a fixed rate whatever the answers, and compares the memory of its
// first and second halves.
func (s *stage) flood(ctx context.Context, process *service.Process, what string, rate float64, send func(context.Context, int) error) error {
	const mostInFlight, samples, mebibyte = 400, 40, 1 << 20
	var (
		count    = max(int(rate*float64(s.size(20, 3))), samples)
		began    = time.Now()
		mu       sync.Mutex
		refusals delays
		highest  [2]int64
	)
	err := inParallel(ctx, mostInFlight, count, func(ctx context.Context, n int) error {
		if err := sleep(ctx, time.Until(began.Add(time.Duration(float64(n)/rate*float64(time.Second))))); err != nil {
			return err
		}
		sent := time.Now()
		err := send(ctx, n)
		took := time.Since(sent)

		mu.Lock()
		defer mu.Unlock()
		if answer, ok := errors.AsType[*statusError](err); ok && answer.status == http.StatusTooManyRequests && answer.retryAfter != "" {
			refusals, err = append(refusals, took), nil
		}
		if err != nil || n%(count/samples) != 0 {
			return err
		}
		memory, err := process.Memory()
		highest[2*n/count] = max(highest[2*n/count], memory.Now)
		return err
	})
	if err != nil {
		return err
	}
	s.target(len(refusals) > 0, "enough "+what+" to fill the queue")
	if len(refusals) == 0 {
		return nil
	}
	report("%d %s at %.0f a second: %d taken, %d refused with 429 in %s", count, what, rate, count-len(refusals), len(refusals), refusals)
	report("memory reached %d MiB in the first half, and %d MiB in the second", highest[0]/mebibyte, highest[1]/mebibyte)
	s.target(refusals.percentile(99) <= quickRefusal, fmt.Sprintf("refuse %s within %s", what, quickRefusal))
	// The allowance is for the garbage collector's swing.
	if highest[1] > highest[0]+highest[0]/4+16*mebibyte {
		return fmt.Errorf("memory grew under too many %s", what)
	}
	return nil
}
