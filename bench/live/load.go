package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// load is a way to send bookings.
type load struct {
	clients int
	// rate, unless 0, gives each request its turn. It is timed from then, so that a stall counts
	// against every request that it delays.
	rate float64
	// more reports whether to go on, given the bookings accepted so far and the time taken.
	more func(accepted int, took time.Duration) bool
}

func until(count int) func(int, time.Duration) bool {
	return func(accepted int, _ time.Duration) bool { return accepted < count }
}

func lasting(length time.Duration) func(int, time.Duration) bool {
	return func(_ int, took time.Duration) bool { return took < length }
}

// outcome is what a load came to.
type outcome struct {
	tally
	accepted int
	took     time.Duration
	// latencies are in order, and include those of refusals.
	latencies []time.Duration
}

func (c *cinema) take(ctx context.Context, l load) (o outcome, err error) {
	var accepted atomic.Int64
	each := make([][]time.Duration, l.clients)
	o.tally, err = c.rig.spent(ctx, func() error {
		group, ctx := errgroup.WithContext(ctx)
		began := time.Now()
		for client := range l.clients {
			group.Go(func() error {
				for turn := client; l.more(int(accepted.Load()), time.Since(began)); turn += l.clients {
					due := time.Now()
					if l.rate > 0 {
						due = began.Add(time.Duration(float64(turn) / l.rate * float64(time.Second)))
						time.Sleep(time.Until(due))
					}
					err := c.book(ctx)
					each[client] = append(each[client], time.Since(due))
					if err == nil {
						accepted.Add(1)
					} else if !errors.Is(err, errNoRoom) {
						return err
					}
				}
				return nil
			})
		}
		defer func() { o.took = time.Since(began) }()
		return group.Wait()
	})
	o.accepted, o.latencies = int(accepted.Load()), slices.Concat(each...)
	slices.Sort(o.latencies)
	return o, err
}

func (o outcome) perSecond() float64 { return float64(o.accepted) / o.took.Seconds() }

func (o outcome) percentile(p int) time.Duration { return o.latencies[(len(o.latencies)-1)*p/100] }

func (o outcome) String() string {
	text := fmt.Sprintf("%.0f accepted a second, and %d refused in all; median %.1f ms, p99 %.1f ms, longest %.1f ms; %.2f ms of processor each",
		o.perSecond(), len(o.latencies)-o.accepted, ms(o.percentile(50)), ms(o.percentile(99)), ms(o.percentile(100)),
		ms(o.processor)/float64(len(o.latencies)))
	if o.planning > 0 {
		text += fmt.Sprintf("; planning for %.1f of %.1f s", o.planning.Seconds(), o.took.Seconds())
	}
	return text
}
