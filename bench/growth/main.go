// Command growth shows how the time of a one-title solve grows with its input.
//
//	go run ./bench/growth [-runs 3] [-seeds 3] [-only NAME] [-cpuprofile FILE] [TRACE.csv...]
//
// Each family of generated problems is solved at two sizes, ten times apart, and every
// answer must be proved optimal. A figure is the processor time of multicast.Solve, from the
// raw bookings to the checked plan: the least of the runs, and then the mean over the seeds.
//
// Traces take the place of the families. Each has a header, and whole seconds in its first
// column. Its larger size is the trace ten times over.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/pprof"
	"strings"
	"text/tabwriter"

	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// scale is the ratio of the two sizes.
const scale = 10

func main() {
	runs := flag.Int("runs", 3, "how often to solve each problem")
	seeds := flag.Int("seeds", 3, "how many problems to draw of each size")
	only := flag.String("only", "", "run only the families whose names contain this")
	profile := flag.String("cpuprofile", "", "write a processor profile to this file")
	flag.Parse()
	if err := compare(flag.Args(), *only, max(*runs, 1), max(*seeds, 1), *profile); err != nil {
		fmt.Fprintln(os.Stderr, "growth:", err)
		os.Exit(1)
	}
}

func compare(traces []string, only string, runs, seeds int, profile string) error {
	chosen, err := traceFamilies(traces)
	if err != nil {
		return err
	}
	if len(traces) == 0 {
		chosen = families
	}
	if profile != "" {
		file, err := os.Create(profile)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "family\tbookings\tms\tbookings\tms\tallocated MiB\tgrowth")
	var failures error
	for _, f := range chosen {
		if !strings.Contains(f.name, only) {
			continue
		}
		small, _, smallErr := measure(f, f.bookings, runs, seeds)
		large, allocated, largeErr := measure(f, scale*f.bookings, runs, seeds)
		if err := errors.Join(smallErr, largeErr); err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", f.name, err))
			continue
		}
		fmt.Fprintf(table, "%s\t%d\t%.1f\t%d\t%.1f\t%.0f\t%.1f×\n", f.name, f.bookings, small, scale*f.bookings, large, allocated, large/small)
	}
	return failures
}

func measure(f family, bookings, runs, seeds int) (milliseconds, allocatedMiB float64, err error) {
	for seed := range seeds {
		p := f.generate(bookings, uint64(seed)+1)
		var r multicast.Result
		cost := usage.Least(runs, func() { r, err = multicast.Solve(context.Background(), p, engine.Options{}) })
		if err != nil {
			return 0, 0, err
		}
		if r.Status != engine.Optimal {
			return 0, 0, fmt.Errorf("the status for %d bookings is %s", bookings, r.Status)
		}
		milliseconds += 1e3 * cost.Processor.Seconds() / float64(seeds)
		allocatedMiB += cost.AllocatedMiB / float64(seeds)
	}
	return milliseconds, allocatedMiB, nil
}
