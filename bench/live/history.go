package main

import (
	"context"
	"errors"
	"slices"
	"time"
)

const (
	historyDays = 30
	// probes is how many bookings are timed. They go one at a time, so that none shares a transaction.
	probes = 500
	// sameCost is the most by which a later booking's median time may exceed the first day's.
	sameCost = 1.25
)

func afterHistory(ctx context.Context, r *rig) error {
	old, stored, err := r.age(ctx, historyDays)
	if err != nil {
		return err
	}
	return r.beside(ctx, func(fresh *rig) error {
		young, _, err := fresh.age(ctx, 0)
		if err != nil {
			return err
		}
		var first, later outcome
		for range probes {
			if err := errors.Join(first.probe(ctx, young), later.probe(ctx, old)); err != nil {
				return err
			}
		}
		slices.Sort(first.latencies)
		slices.Sort(later.latencies)
		ratio := ms(later.percentile(50)) / ms(first.percentile(50))
		report("a median of %.2f ms on the first day, and %.2f ms after %d days and %d bookings: %.2f times",
			ms(first.percentile(50)), ms(later.percentile(50)), historyDays, stored, ratio)
		r.target(ratio <= sameCost, "the same cost after a month")
		return nil
	})
}

// age returns a schedule with so many days of history, made through the API, and the bookings of
// one more. Every viewer wants to watch at once, so that a day needs few plans.
func (r *rig) age(ctx context.Context, days int) (c *cinema, stored int, err error) {
	s := catalogue(titles, channels)
	s.TestClock, s.Grid = opening, "30m"
	c, err = r.open(ctx, "cinema", s, 0)
	for day := 0; day <= days && err == nil; day++ {
		var taken outcome
		taken, err = c.take(ctx, load{clients: 4 * clients, more: until(r.daily)})
		stored += taken.accepted
		if err == nil && day < days {
			err = c.move(ctx, 24*time.Hour)
		}
	}
	return c, stored, err
}

// probe times one booking.
func (o *outcome) probe(ctx context.Context, c *cinema) error {
	began := time.Now()
	err := c.book(ctx)
	o.latencies = append(o.latencies, time.Since(began))
	return err
}
