package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
)

// inParallel calls do for 0 to count−1 on so many clients, and stops at the first error.
func inParallel(ctx context.Context, clients, count int, do func(ctx context.Context, n int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(clients)
	for n := 0; n < count && running.Err() == nil; n++ {
		group.Go(func() error { return do(running, n) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-time.After(pause):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// delays is a sample that is not empty.
type delays []time.Duration

func (d delays) percentile(p int) time.Duration {
	return slices.Sorted(slices.Values(d))[(len(d)-1)*p/100]
}

func (d delays) String() string {
	ms := func(p int) float64 { return d.percentile(p).Seconds() * 1000 }
	return fmt.Sprintf("median %.1f ms, p99 %.1f ms, longest %.1f ms", ms(50), ms(99), ms(100))
}
