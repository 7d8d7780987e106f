package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"time"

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
type timing struct{ wall, processor time.Duration }

func (t timing) String() string {
	return fmt.Sprintf("%.0f ms\t%.0f ms", t.wall.Seconds()*1000, t.processor.Seconds()*1000)
}

func (b bench) fastest(task func()) timing {
	least := timing{math.MaxInt64, math.MaxInt64}
	for range b.runs {
		runtime.GC()
		began, used := time.Now(), processorTime()
		task()
		least = timing{min(least.wall, time.Since(began)), min(least.processor, processorTime()-used)}
	}
	return least
}

// solve times Solve, each run of it under the time limit.
func (b bench) solve(ctx context.Context, p *allocation.Problem, o engine.Options, limit time.Duration) (r allocation.Result, t timing, err error) {
	t = b.fastest(func() {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		r, err = allocation.Solve(ctx, p, o)
	})
	return r, t, err
}

// peakBytes is all the memory that the runtime has mapped, which never falls.
func peakBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
