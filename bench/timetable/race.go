package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"text/tabwriter"
	"time"

	"github.com/schedd/schedd/bench/internal/cases"
)

const highsScript = "bench/timetable/highs/solve.js"

func showRace(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("race", flag.ContinueOnError)
	limit := flags.Duration("limit", 10*time.Second, "the time that each solver gets for each case")
	if err := flags.Parse(args); err != nil {
		return err
	}
	all, err := cases.Read(flags.Args())
	if err != nil {
		return err
	}
	var marks []float64
	for mark := 0.1; mark < limit.Seconds(); mark *= 10 {
		marks = append(marks, mark)
	}

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprint(table, "objective (gap) after\t")
	for _, mark := range marks {
		fmt.Fprintf(table, "\t%g s", mark)
	}
	fmt.Fprintln(table, "\tthe end\tseconds")
	for _, c := range all {
		ours, err := measure(ctx, c.Problem, *limit, 0)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		theirs, err := runHiGHS(ctx, c, *limit)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		if end := theirs[len(theirs)-1]; end.Objective != nil && *end.Objective < ours.Bound-0.5 || end.Bound != nil && *end.Bound > ours.Objective+0.5 {
			return fmt.Errorf("%s: HiGHS ends at %s, against the objective %.0f and the bound %.0f", c.Name, end.format(0), ours.Objective, ours.Bound)
		}
		row := func(name, solver string, t trace) {
			fmt.Fprintf(table, "%s\t%s", name, solver)
			for _, mark := range marks {
				fmt.Fprintf(table, "\t%s", t.at(mark).format(float64(c.Offset)))
			}
			end := t[len(t)-1]
			fmt.Fprintf(table, "\t%s\t%.2f\n", end.format(float64(c.Offset)), end.Seconds)
		}
		row(c.Name, "schedd", ours.trace)
		row("", "HiGHS", theirs)
	}
	return nil
}

// runHiGHS returns a trace with at least one sample.
func runHiGHS(ctx context.Context, c cases.Case, limit time.Duration) (t trace, err error) {
	model, err := timeIndexedModel(c.Problem)
	if err != nil {
		return nil, err
	}
	node := exec.CommandContext(ctx, "node", highsScript, strconv.FormatFloat(limit.Seconds(), 'f', -1, 64))
	node.Stdin, node.Stderr = bytes.NewReader(model), os.Stderr
	output, err := node.Output()
	if err != nil {
		return nil, fmt.Errorf("run %s, which needs Node.js and npm install: %w", highsScript, err)
	}
	for lines := json.NewDecoder(bytes.NewReader(output)); len(t) == 0 || lines.More(); {
		var s sample
		if err := lines.Decode(&s); err != nil {
			return nil, fmt.Errorf("read the output of HiGHS: %w", err)
		}
		t = append(t, s)
	}
	return t, nil
}
