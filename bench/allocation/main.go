// Command allocation measures allocation.Solve on large catalogues with Zipf
// popularity, and fails if it misses a target.
//
//	go run ./bench/allocation [-runs 3] [-only unequal|equal|channels]
//
// The parts are:
//
//	unequal   100,000 items of unequal length: within 0.05% of the bound in 2 s and 1 GiB
//	equal     1,000,000 items of equal length on 64 channels: auto against dichotomic and a sort
//	channels  the same items on 2 to 500,000 channels
//
// Solve runs on one core, and is timed from the unsorted items to the checked plan.
// The fastest run counts. Processor time, which includes the garbage collector's, is
// printed too, because it suffers less on a busy machine.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"text/tabwriter"
)

func main() {
	runs := flag.Int("runs", 3, "how often to run each solver on each case")
	only := flag.String("only", "", "the one part to run: unequal, equal or channels")
	flag.Parse()
	b := bench{runs: max(*runs, 1), out: tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)}
	if err := b.run(context.Background(), *only); err != nil {
		fmt.Fprintln(os.Stderr, "allocation:", err)
		os.Exit(1)
	}
}

// bench holds what all parts share.
type bench struct {
	runs int
	out  *tabwriter.Writer
}

func (b bench) run(ctx context.Context, only string) error {
	var results []error
	// The part that reports memory goes first, since the figure is the process's peak.
	for _, part := range []struct {
		name string
		run  func(context.Context) error
	}{{"unequal", b.unequal}, {"equal", b.equal}, {"channels", b.channels}} {
		if only == "" || only == part.name {
			err := part.run(ctx)
			fmt.Fprintln(b.out)
			results = append(results, errors.Join(err, b.out.Flush()))
		}
	}
	if len(results) == 0 {
		return fmt.Errorf("there is no part %q", only)
	}
	return errors.Join(results...)
}
