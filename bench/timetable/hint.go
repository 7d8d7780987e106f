package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/schedd/schedd/bench/internal/cases"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

func showHint(ctx context.Context, files []string) error {
	const mostTime, mostMoved = 0.2, 0.1
	days, err := cases.Read(files)
	if err != nil {
		return err
	}
	if len(files) == 0 {
		days = generatedDays()
	}
	options := engine.Options{TimeLimit: 10 * time.Second}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "case\tcold: objective\tseconds\tmoved\thinted: objective\tas good after\tstops after\tmoved")
	var missed error
	for _, c := range days {
		before, err := measure(ctx, c.Problem, options)
		if err != nil {
			return err
		}
		changed := withChanges(*c.Problem)
		cold, err := measure(ctx, changed, options)
		if err != nil {
			return err
		}
		changed.Hint = before.Plan
		warm, err := measure(ctx, changed, options)
		if err != nil {
			return err
		}
		asGood, moved := warm.trace.matches(cold.Objective), movedShare(before.Plan, warm.Plan)
		fmt.Fprintf(table, "%s\t%.0f\t%.2f\t%.1f%%\t%+.3f%%\t%.2f\t%.2f\t%.1f%%\n", c.Name, cold.Objective, cold.Wall.Seconds(),
			100*movedShare(before.Plan, cold.Plan), 100*(warm.Objective/cold.Objective-1), asGood, warm.Wall.Seconds(), 100*moved)
		if asGood > mostTime*cold.Wall.Seconds() || moved >= mostMoved {
			missed = errors.New("a target was missed")
		}
	}
	return missed
}

func generatedDays() (days []cases.Case) {
	for _, d := range []demand{
		{titles: 30, bookings: 15_000, channels: 24, span: day, shortest: 80 * minute, longest: 150 * minute, grid: minute},
		{titles: 300, bookings: 3000, channels: 40, span: day, shortest: 80 * minute, longest: 150 * minute, grid: minute},
		films,
	} {
		days = append(days, cases.Case{Name: fmt.Sprintf("%d titles, %d bookings", d.titles, d.bookings), Problem: d.problem()})
	}
	return days
}

// withChanges returns a problem in which one booking in a hundred is cancelled, and another is
// made for the time of one booking and the title of a second.
func withChanges(p multicast.Problem) *multicast.Problem {
	random := rand.New(rand.NewPCG(2, 2))
	old := p.Bookings
	p.Bookings = slices.Clone(old)
	for _, i := range random.Perm(len(old))[:len(old)/100] {
		p.Bookings[i].At, p.Bookings[i].Title = old[random.IntN(len(old))].At, old[random.IntN(len(old))].Title
	}
	return &p
}

// matches returns the seconds after which the objective was no worse than another, or infinity.
func (t trace) matches(objective float64) float64 {
	for _, s := range t {
		if *s.Objective <= objective {
			return s.Seconds
		}
	}
	return math.Inf(1)
}

// movedShare returns the share of a plan's streams that a later one lacks, at that time on that channel.
func movedShare(before, after multicast.Plan) float64 {
	kept := make(map[multicast.Stream]bool, len(after))
	for _, s := range after {
		kept[s] = true
	}
	moved := 0
	for _, s := range before {
		if !kept[s] {
			moved++
		}
	}
	return float64(moved) / float64(len(before))
}
