package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/allocation"
)

// zipfItems returns n items in random order, the k-th most popular with a
// popularity of 1/k. Lengths are log-normal around 1,000 with the given spread.
func zipfItems(n int, spread float64) []allocation.Item {
	random := rand.New(rand.NewPCG(1, 0))
	items := make([]allocation.Item, n)
	for i, rank := range random.Perm(n) {
		items[i] = allocation.Item{Popularity: 1 / float64(rank+1), Length: int64(math.Ceil(1000 * math.Exp(spread*random.NormFloat64())))}
	}
	return items
}

// timing is the least time that some runs took.
type timing usage.Cost

func (t timing) String() string {
	return fmt.Sprintf("%.0f ms\t%.0f ms", t.Wall.Seconds()*1000, t.Processor.Seconds()*1000)
}

func (b bench) fastest(task func()) timing { return timing(usage.Least(b.runs, task)) }

// solve times Solve, each run of it under the time limit.
func (b bench) solve(ctx context.Context, p *allocation.Problem, o engine.Options, limit time.Duration) (r allocation.Result, t timing, err error) {
	t = b.fastest(func() {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		o.TimeLimit = limit
		r, err = allocation.Solve(ctx, p, o)
	})
	return r, t, err
}
