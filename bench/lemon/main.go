// Command lemon times multicast.Solve beside LEMON, a general min-cost flow
// library, and checks that they find the same optimum.
//
//	go run ./bench/lemon [-runs 3] [CASES.jsonl[.gz]...]
//
// Each line of a file is {"name": …, "request": …}, with a feasible one-title
// request to /v1/multicast in whole numbers. With no file, it generates its cases.
// It needs g++ and LEMON's headers (Debian: liblemon-dev).
//
// Both run on one core, and the fastest run counts. Solve is timed from the raw
// bookings to the checked plan. LEMON is timed on a network that is already
// built, and is credited with the faster of network simplex and cost scaling.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"text/tabwriter"
	"time"

	"github.com/schedd/schedd/bench/internal/cases"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

func main() {
	runs := flag.Int("runs", 3, "how often to run each solver on each case")
	flag.Parse()
	if err := compare(context.Background(), flag.Args(), max(*runs, 1)); err != nil {
		fmt.Fprintln(os.Stderr, "lemon:", err)
		os.Exit(1)
	}
}

func compare(ctx context.Context, files []string, runs int) error {
	all, err := cases.Read(files)
	if err != nil {
		return err
	}
	if len(files) == 0 {
		all = generatedCases()
	}
	if len(all) == 0 {
		return errors.New("the files hold no cases")
	}
	dir, err := os.MkdirTemp("", "lemon")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	lemon, err := compilePeer(ctx, dir)
	if err != nil {
		return err
	}

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "case\tobjective\tarcs\tsimplex ms\tscaling ms\tschedd ms\tratio")
	logSum, least := 0.0, math.Inf(1)
	for _, c := range all {
		if len(c.Problem.Durations) > 1 {
			return fmt.Errorf("%s: LEMON's model takes one title", c.Name)
		}
		objective, seconds, err := timeSolve(ctx, c.Problem, runs)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		net := fullNetwork(c.Problem)
		answers, err := lemon.solve(ctx, net, runs)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		for _, a := range answers {
			if theirs := net.unavoidable - a.cost; float64(theirs) != objective {
				return fmt.Errorf("%s: LEMON finds %d, and Solve %.0f", c.Name, theirs, objective)
			}
		}
		simplex, scaling := answers[0].seconds, answers[1].seconds
		ratio := min(simplex, scaling) / seconds
		logSum, least = logSum+math.Log(ratio), min(least, ratio)
		fmt.Fprintf(table, "%s\t%.0f\t%d\t%.1f\t%.1f\t%.2f\t%.1f\n",
			c.Name, objective, len(net.arcs), 1e3*simplex, 1e3*scaling, 1e3*seconds, ratio)
	}
	fmt.Fprintf(table, "geometric mean\t\t\t\t\t\t%.1f\n", math.Exp(logSum/float64(len(all))))
	fmt.Fprintf(table, "least\t\t\t\t\t\t%.1f\n", least)
	return nil
}

func timeSolve(ctx context.Context, p *multicast.Problem, runs int) (objective, seconds float64, err error) {
	seconds = math.Inf(1)
	for range runs {
		start := time.Now()
		r, err := multicast.Solve(ctx, p, engine.Options{})
		seconds = min(seconds, time.Since(start).Seconds())
		if err != nil {
			return 0, 0, err
		}
		if r.Status != engine.Optimal {
			return 0, 0, fmt.Errorf("the status is %s", r.Status)
		}
		objective = r.Objective
	}
	return objective, seconds, nil
}
