package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"text/tabwriter"
	"time"

	"github.com/schedd/schedd/bench/internal/cases"
	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
)

func showRace(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("race", flag.ContinueOnError)
	limit := flags.Duration("limit", 10*time.Second, "the time that each solver gets for each case")
	cores := flags.Int("cores", runtime.NumCPU(), "the cores that each solver may use")
	highs := flags.String("highs", "", "the HiGHS program to compare with")
	if err := flags.Parse(args); err != nil {
		return err
	}
	runtime.GOMAXPROCS(*cores)
	all, err := cases.Read(flags.Args())
	if err != nil {
		return err
	}
	if flags.NArg() == 0 {
		all = generatedCases()
	}

	table := newRaceTable(*limit)
	defer table.Flush()
	for _, c := range all {
		ours, err := measure(ctx, c.Problem, engine.Options{TimeLimit: *limit, Cores: engine.FixedCores(*cores - 1)})
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		table.row(c, "schedd", ours.trace, fmt.Sprintf("%s; %.1f s of CPU; peak so far %d MiB", ours.StoppedBy, ours.Processor.Seconds(), usage.PeakBytes()>>20))
		if *highs == "" {
			continue
		}
		theirs, err := runHiGHS(ctx, *highs, c.Problem, *limit, *cores)
		if errors.Is(err, errNoModel) {
			fmt.Fprintf(table, "%s\tHiGHS\t%v\n", c.Name, err)
			continue
		}
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		if end := theirs[len(theirs)-1]; end.contradicts(ours.Outcome) {
			return fmt.Errorf("%s: HiGHS ends at %s, against the objective %.0f and the bound %.0f", c.Name, end.format(0), ours.Objective, ours.Bound)
		}
		table.row(c, "HiGHS", theirs, "")
	}
	return nil
}

// contradicts reports whether one solver's plan beats the other's bound, beyond rounding.
func (s sample) contradicts(o engine.Outcome) bool {
	const tolerance = 1 + 1e-6
	return s.Objective != nil && *s.Objective*tolerance < o.Bound || s.Bound != nil && *s.Bound > o.Objective*tolerance
}

// raceTable has a column for each power of ten of seconds below the limit.
type raceTable struct {
	*tabwriter.Writer
	marks []float64
}

func newRaceTable(limit time.Duration) raceTable {
	t := raceTable{Writer: tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)}
	fmt.Fprint(t, "objective (gap) after\t")
	for mark := 0.1; mark < limit.Seconds(); mark *= 10 {
		t.marks = append(t.marks, mark)
		fmt.Fprintf(t, "\t%g s", mark)
	}
	fmt.Fprintln(t, "\tthe end\tseconds\t1% at\t")
	return t
}

func (t raceTable) row(c cases.Case, solver string, samples trace, note string) {
	fmt.Fprintf(t, "%s\t%s", c.Name, solver)
	for _, mark := range t.marks {
		fmt.Fprintf(t, "\t%s", samples.at(mark).format(float64(c.Offset)))
	}
	within := "-"
	if seconds, reached := samples.reaches(0.01); reached {
		within = fmt.Sprintf("%.2f", seconds)
	}
	end := samples[len(samples)-1]
	fmt.Fprintf(t, "\t%s\t%.2f\t%s\t%s\n", end.format(float64(c.Offset)), end.Seconds, within, note)
}
