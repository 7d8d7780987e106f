package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

func showIdle(ctx context.Context) error {
	const limit, gapLimit = 60 * time.Second, 0.01
	priced := films.problem()
	priced.StreamCost = 60 * minute
	pages := demand{titles: 2000, bookings: 30_000, channels: 1, span: day, shortest: 1, longest: 1, grid: 1}

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "request\tlater half moved by\tgap\tseconds\tMiB allocated")
	for _, c := range []struct {
		name    string
		problem *multicast.Problem
	}{{"films", films.problem()}, {"films with stream_cost", priced}, {"one-second pages", pages.problem()}} {
		for _, days := range []int64{0, 1, year / day} {
			m, err := measure(ctx, withPause(*c.problem, days*day), engine.Options{TimeLimit: limit, GapLimit: gapLimit})
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			fmt.Fprintf(table, "%s\t%d days\t%.2f%%\t%.2f\t%.0f\n", c.name, days, 100*engine.Gap(m.Objective, m.Bound), m.Wall.Seconds(), m.AllocatedMiB)
		}
	}
	return nil
}

// withPause returns a problem with the later half of its bookings delayed.
func withPause(p multicast.Problem, pause int64) *multicast.Problem {
	p.Bookings = slices.Clone(p.Bookings)
	slices.SortStableFunc(p.Bookings, func(a, b multicast.Booking) int { return cmp.Compare(a.At, b.At) })
	for i := len(p.Bookings) / 2; i < len(p.Bookings); i++ {
		p.Bookings[i].At += pause
	}
	return &p
}
