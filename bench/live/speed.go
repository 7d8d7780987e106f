package main

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

const (
	clients      = 32
	openBookings = 10_000
	// bookedAhead spreads them over the time that the planner looks at.
	bookedAhead = 4 * time.Hour

	// The targets: at steadyRate a 99th percentile within slowest, and from all clients leastRate.
	steadyRate, leastRate = 200, 500
	slowest               = 25 * time.Millisecond

	steadyTime, floodTime = 10 * time.Second, 5 * time.Second
)

// filled returns a schedule with its open bookings.
func (r *rig) filled(ctx context.Context, s settings) (*cinema, error) {
	c, err := r.open(ctx, "cinema", s, bookedAhead)
	if err != nil {
		return nil, err
	}
	filling, err := c.take(ctx, load{clients: clients, more: until(openBookings)})
	if err == nil {
		report("filling: %s", filling)
	}
	return c, err
}

// onTheRealClock goes on until the background planner has made a plan under the load.
func onTheRealClock(ctx context.Context, r *rig) error {
	// The planner's turn is 10 s before streams get fixed, once a minute. This notice brings one soon.
	const firstPlan, lead, patience = 13 * time.Second, 10 * time.Second, 2 * time.Minute
	s, fixing := catalogue(titles, channels), time.Now().Add(firstPlan+lead)
	s.Notice = fixing.Truncate(time.Minute).Add(2 * time.Minute).Sub(fixing).Round(time.Second).String()
	c, err := r.filled(ctx, s)
	if err != nil {
		return err
	}
	before, err := r.tally(ctx)
	if err != nil {
		return err
	}
	var planned atomic.Bool
	stop := keepDoing(ctx, func() error {
		now, err := r.tally(ctx)
		planned.Store(now.committed+now.stale > before.committed+before.stale)
		time.Sleep(time.Second)
		return err
	})
	steady, err := c.take(ctx, load{clients: clients, rate: steadyRate, more: func(_ int, took time.Duration) bool {
		return took < steadyTime || !planned.Load() && took < patience
	}})
	if err = errors.Join(err, stop()); err != nil {
		return err
	}
	report("steady: %s; %d plans committed, %d stale", steady, steady.committed, steady.stale)
	r.target(planned.Load(), "a plan is made under the load")
	r.target(steady.percentile(99) <= slowest, "a 99th percentile within "+slowest.String())
	return nil
}

// whilePlanning moves a test clock to each of the planner's turns as soon as the last plan is
// stored, so streams are fixed and plans are made without a pause.
func whilePlanning(ctx context.Context, r *rig) error {
	s := catalogue(titles, channels)
	s.TestClock = opening
	c, err := r.filled(ctx, s)
	if err != nil {
		return err
	}
	stop := keepDoing(ctx, func() error { return c.move(ctx, time.Minute) })
	steady, err := c.take(ctx, load{clients: clients, rate: steadyRate, more: lasting(steadyTime)})
	var flood outcome
	if err == nil {
		flood, err = c.take(ctx, load{clients: clients, more: lasting(floodTime)})
	}
	if err = errors.Join(err, stop()); err != nil {
		return err
	}
	report("steady: %s", steady)
	report("flood: %s", flood)
	report("%d plans in all", time.Duration(c.moved.Load())/time.Minute)
	r.target(steady.percentile(99) <= slowest, "a 99th percentile within "+slowest.String())
	r.target(flood.perSecond() >= leastRate, "500 bookings a second")
	return nil
}

// keepDoing repeats a step in the background. stop waits for the one under way, and returns the
// error that ended them, if any.
func keepDoing(ctx context.Context, step func() error) (stop func() error) {
	going, end := context.WithCancel(ctx)
	result := make(chan error, 1)
	go func() {
		var err error
		for err == nil && going.Err() == nil {
			err = step()
		}
		result <- err
	}()
	return func() error {
		end()
		return <-result
	}
}
