package main

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// rolling restarts each replica in turn, with no drain delay, under clients that
// never try twice and send no idempotency key.
func rolling(ctx context.Context, s *stage) error {
	const clients, settle = 16, 300 * time.Millisecond
	c, _, err := s.postgresCluster(ctx)
	if err != nil {
		return err
	}
	var (
		restarts = s.size(5, 2) * len(c.replicas)
		rounds   atomic.Int64
		over     atomic.Bool
	)
	group, loading := errgroup.WithContext(ctx)
	for range clients {
		group.Go(func() error {
			for !over.Load() {
				r := s.smallRequest(int(rounds.Add(1)))
				direct, err := c.solve(loading, r)
				if err != nil {
					return err
				}
				done, err := c.runJob(loading, r)
				if err != nil {
					return err
				}
				if err := sameResult(done.result, direct); err != nil {
					return err
				}
			}
			return nil
		})
	}
	group.Go(func() error {
		defer over.Store(true)
		for i := range restarts {
			replica := c.replicas[i%len(c.replicas)]
			if err := sleep(loading, settle); err != nil {
				return err
			}
			if err := replica.Stop(); err != nil {
				return err
			}
			if err := replica.Restart(ctx); err != nil {
				return err
			}
		}
		return nil
	})
	if err := group.Wait(); err != nil {
		return err
	}
	report("%d restarts under %d solves and as many jobs: no request failed", restarts, rounds.Load())
	return c.wantJobs(ctx, int(rounds.Load()))
}
