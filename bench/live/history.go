package main

import (
	"context"
	"time"
)

const (
	historyDays = 30
	// probes is how many bookings are timed. They go one at a time, so that none shares a transaction.
	probes = 500
	// sameCost is the most by which a later booking's median time may exceed the first day's.
	sameCost = 1.25
)

// afterHistory makes its history through the API. Every viewer wants to watch at once, so that a
// day needs few plans.
func afterHistory(ctx context.Context, r *rig) error {
	s := catalogue(titles, channels)
	s.TestClock, s.Grid = opening, "30m"
	c, err := r.open(ctx, "cinema", s, 0)
	if err != nil {
		return err
	}
	var (
		probed []outcome
		stored int
	)
	for day := 0; day <= historyDays; day++ {
		bulk, err := c.take(ctx, load{clients: 4 * clients, more: until(r.daily)})
		if err != nil {
			return err
		}
		stored += bulk.accepted
		if day == 0 || day == historyDays {
			probe, err := c.take(ctx, load{clients: 1, more: until(probes)})
			if err != nil {
				return err
			}
			report("day %d, after %d bookings: %s", day+1, stored, probe)
			probed, stored = append(probed, probe), stored+probe.accepted
		}
		if err := c.move(ctx, 24*time.Hour); err != nil {
			return err
		}
	}
	ratio := ms(probed[1].percentile(50)) / ms(probed[0].percentile(50))
	report("the median is %.2f times the first day's", ratio)
	r.target(ratio <= sameCost, "the same cost after a month")
	return nil
}
