// Command carousel plans large catalogues with Zipf popularity and unequal lengths, and
// checks the results against the targets, each in 10 s:
//
//	100,000 items    within 2% of the bound, under 1 GiB
//	1,000,000 items  within 3%, under 512 MiB
//
//	go run ./bench/carousel [-items N] [-channels 1] [-skew 0.8] [-longest 1000] [-lengths log] [-seed 1]
//
// With no -items it runs both, each in a process of its own. Any other number is held to
// the targets of the first, or if it is larger, of the second.
//
// The solve runs on one core, and is timed from the items to the checked plan. Memory
// is the peak of the whole process. It exits with 1 if a target is missed.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"time"

	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/carousel"
)

const (
	usualItems, manyItems = 100_000, 1_000_000
	targetTime            = 10 * time.Second
)

// targets returns the most excess over the bound, and the most memory.
func targets(items int) (excess float64, bytes int64) {
	if items > usualItems {
		return 0.03, 512 << 20
	}
	return 0.02, 1 << 30
}

// catalogue describes the problem to generate.
type catalogue struct {
	items, channels int
	skew            float64
	longest         int64
	lengths         string
	seed            uint64
}

var limit = flag.Duration("limit", targetTime, "time limit of the solve; raise it to read the processor time on a busy machine")

func main() {
	var c catalogue
	flag.IntVar(&c.items, "items", 0, "number of items")
	flag.IntVar(&c.channels, "channels", 1, "number of channels")
	flag.Float64Var(&c.skew, "skew", 0.8, "the item of rank k has popularity k^-skew")
	flag.Int64Var(&c.longest, "longest", 1000, "most packets in an item")
	flag.StringVar(&c.lengths, "lengths", "log", "how lengths are drawn: uniform, or log for uniform in the logarithm")
	flag.Uint64Var(&c.seed, "seed", 1, "seed of the lengths")
	flag.Parse()
	if err := run(c); err != nil {
		fmt.Fprintln(os.Stderr, "carousel:", err)
		os.Exit(1)
	}
}

func (c catalogue) problem() (*carousel.Problem, error) {
	if c.items < 1 || c.channels < 1 || c.longest < 1 || c.lengths != "log" && c.lengths != "uniform" {
		return nil, errors.New("-items, -channels and -longest must be positive, and -lengths log or uniform")
	}
	random := rand.New(rand.NewPCG(c.seed, 0))
	p := &carousel.Problem{Channels: c.channels, MaxPeriod: engine.NoLimit, Items: make([]carousel.Item, c.items)}
	for i := range p.Items {
		length := 1 + random.Int64N(c.longest)
		if c.lengths == "log" {
			length = int64(math.Pow(float64(c.longest+1), random.Float64()))
		}
		p.Items[i] = carousel.Item{Popularity: math.Pow(float64(i+1), -c.skew), Length: length, MaxService: engine.NoLimit}
	}
	return p, nil
}

// runBoth starts the program again for each size, as the peak of memory is the process's.
func runBoth() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	for _, items := range []int{usualItems, manyItems} {
		child := exec.CommandContext(context.Background(), self, append(os.Args[1:], "-items", strconv.Itoa(items))...)
		child.Stdout, child.Stderr = os.Stdout, os.Stderr
		err = errors.Join(err, child.Run())
	}
	return err
}

func run(c catalogue) error {
	if c.items == 0 {
		return runBoth()
	}
	p, err := c.problem()
	if err != nil {
		return err
	}
	var r carousel.Result
	cost := usage.Measure(func() {
		ctx, release := context.WithTimeout(context.Background(), *limit)
		defer release()
		r, err = carousel.Solve(ctx, p, engine.Options{TimeLimit: targetTime})
	})
	if err != nil {
		return fmt.Errorf("solve: %w", err)
	}
	memory := usage.PeakBytes()

	excess := r.Objective/r.Bound - 1
	fmt.Printf("%d items, %d channels: %s, stopped by %s\n", c.items, c.channels, r.Algorithm, r.StoppedBy)
	fmt.Printf("objective %.8g, %.2f%% above the bound; flat is %.2f times the bound\n", r.Objective, 100*excess, r.Baseline.Objective/r.Bound)
	fmt.Printf("period %d slots, %d runs\n", r.Plan.Period, r.Plan.Runs())
	fmt.Printf("%.2f s, %.2f s of CPU, peak memory %d MiB\n", cost.Wall.Seconds(), cost.Processor.Seconds(), memory>>20)
	targetExcess, targetMemory := targets(c.items)
	if excess > targetExcess || cost.Wall > targetTime || memory > targetMemory {
		return errors.New("a target was missed")
	}
	return nil
}
