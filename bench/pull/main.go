// Command pull runs the pull solver on a whole trace of requests. It compares auto
// with every named rule for each goal, and shows that idle time is free.
//
//	go run ./bench/pull [flags] [TRACE.csv]
//
// The trace has a header and the columns at (whole seconds), item and size; size is
// ignored. With no file, it generates a trace.
// Deadlines are made up: 3 to 20 slots after each request, from a fixed seed.
// It exits with status 1 if a rule beats auto, or a year of idle time changes a result.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pull"
)

var (
	slots    = flag.String("slots", "1,10", "slot lengths in seconds; longer slots congest the channel")
	goals    = flag.String("goals", "total_response,max_response,throughput,delay_factor", "goals to solve for")
	tables   = flag.String("tables", "rules,idle", "tables to print")
	channels = flag.Int("channels", 1, "number of channels")
	limit    = flag.Duration("limit", 9*time.Second, "time limit of each solve")
	idleGap  = flag.Float64("idle-gap", 0.05, "gap limit in the idle table, so that the clock stops no solve")
)

func main() {
	flag.Parse()
	if flag.NArg() > 1 {
		fmt.Fprintln(os.Stderr, "usage: pull [flags] [TRACE.csv]")
		flag.PrintDefaults()
		os.Exit(2)
	}
	if err := run(flag.Arg(0)); err != nil {
		fmt.Fprintln(os.Stderr, "pull:", err)
		os.Exit(1)
	}
}

// table is a Markdown table with a row for each slot length and goal.
type table struct {
	columns []string
	row     func(p *pull.Problem, slotSeconds int64) (cells []string, err error)
}

func run(path string) error {
	t, err := readTrace(path)
	if err != nil {
		return err
	}
	if *channels < 1 {
		return errors.New("-channels must be at least 1")
	}
	fmt.Printf("%d requests for %d pages; channels: %d; one core\n", len(t.hits), t.pages, *channels)
	for name := range strings.SplitSeq(*tables, ",") {
		chosen, known := map[string]table{"rules": rulesTable, "idle": idleTable}[name]
		if !known {
			return fmt.Errorf("there is no table %q; use rules or idle", name)
		}
		if err := chosen.print(t); err != nil {
			return err
		}
	}
	return nil
}

func (tb table) print(t trace) error {
	fmt.Printf("\n| Slot | Goal | %s |\n%s|\n", strings.Join(tb.columns, " | "), strings.Repeat("|---", len(tb.columns)+2))
	for length := range strings.SplitSeq(*slots, ",") {
		seconds, err := strconv.ParseInt(length, 10, 64)
		if err != nil || seconds < 1 {
			return fmt.Errorf("the slot length %q is not a positive whole number", length)
		}
		for name := range strings.SplitSeq(*goals, ",") {
			goal := pull.Goal(name)
			if goal != pull.TotalResponse && goal != pull.MaxResponse && !goal.NeedsDeadlines() {
				return fmt.Errorf("there is no goal %q", name)
			}
			cells, err := tb.row(t.problem(goal, *channels, seconds), seconds)
			if err != nil {
				return fmt.Errorf("%s at %d s: %w", goal, seconds, err)
			}
			fmt.Printf("| %d s | %s | %s |\n", seconds, goal, strings.Join(cells, " | "))
		}
	}
	return nil
}

// measurement is a result with what it took.
type measurement struct {
	pull.Result
	usage.Cost
}

func measure(p *pull.Problem, o engine.Options) (m measurement, err error) {
	m.Cost = usage.Measure(func() {
		ctx, cancel := context.WithTimeout(context.Background(), *limit)
		defer cancel()
		o.TimeLimit = *limit
		m.Result, err = pull.Solve(ctx, p, o)
	})
	return m, err
}
