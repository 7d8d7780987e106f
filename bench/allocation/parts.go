package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/allocation"
)

const (
	equalItems, unequalItems = 1_000_000, 100_000
	// ample is a time limit that no run should reach.
	ample = 10 * time.Minute
)

// unequal runs each case twice: until it is within the target, and until it stops
// by itself or at the time limit.
func (b bench) unequal(ctx context.Context) error {
	const target, limit, mostBytes, spread = 0.0005, 2 * time.Second, 1 << 30, 1.5
	var missed error
	items := zipfItems(unequalItems, spread)
	fmt.Fprintf(b.out, "%d items of unequal length, time limit %v\n", len(items), limit)
	fmt.Fprintln(b.out, "channels\tgap_limit\tgap\tstopped by\ttime\tprocessor\tflat / auto")
	for _, channels := range []int{2, 8, 64, 512} {
		for _, gapLimit := range []float64{target, 0} {
			r, t, err := b.solve(ctx, &allocation.Problem{Channels: channels, Items: items}, engine.Options{GapLimit: gapLimit}, limit)
			if err != nil {
				return err
			}
			gap := engine.Gap(r.Objective, r.Bound)
			fmt.Fprintf(b.out, "%d\t%g%%\t%.6f%%\t%s\t%v\t%.2f\n", channels, 100*gapLimit, 100*gap, r.StoppedBy, t, r.Baseline.Objective/r.Objective)
			if gap > target {
				missed = errors.Join(missed, fmt.Errorf("the gap on %d channels is %.4f%%", channels, 100*gap))
			}
		}
	}
	peak := usage.PeakBytes()
	fmt.Fprintf(b.out, "peak memory: %d MiB\n", peak>>20)
	if peak > mostBytes {
		missed = errors.Join(missed, errors.New("the peak memory is over 1 GiB"))
	}
	return missed
}

// equal compares auto with the paper's algorithm, and with the standard library's
// sort of the items by popularity.
func (b bench) equal(ctx context.Context) error {
	const channels, target = 64, 10
	p := &allocation.Problem{Channels: channels, Items: zipfItems(equalItems, 0)}
	auto, autoTime, err := b.solve(ctx, p, engine.Options{}, ample)
	if err != nil {
		return err
	}
	paper, paperTime, err := b.solve(ctx, p, engine.Options{Algorithm: allocation.Dichotomic}, ample)
	if err != nil {
		return err
	}
	sorted := make([]allocation.Item, len(p.Items))
	sortTime := b.fastest(func() {
		copy(sorted, p.Items)
		slices.SortFunc(sorted, func(x, y allocation.Item) int { return cmp.Compare(y.Popularity, x.Popularity) })
	})

	speedup := paperTime.Wall.Seconds() / autoTime.Wall.Seconds()
	fmt.Fprintf(b.out, "%d items of equal length, %d channels\n", len(p.Items), channels)
	fmt.Fprintln(b.out, "method\ttime\tprocessor\tobjective")
	fmt.Fprintf(b.out, "auto\t%v\t%.6f\n", autoTime, auto.Objective)
	fmt.Fprintf(b.out, "dichotomic\t%v\t%.6f\n", paperTime, paper.Objective)
	fmt.Fprintf(b.out, "slices.SortFunc\t%v\t\n", sortTime)
	fmt.Fprintf(b.out, "dichotomic / auto: %.1f (target: at least %d)\n", speedup, target)
	fmt.Fprintf(b.out, "auto / sort: %.2f (goal: at most 2)\n", autoTime.Wall.Seconds()/sortTime.Wall.Seconds())
	switch {
	case engine.Gap(auto.Objective, paper.Objective) > 1e-12:
		return errors.New("auto and dichotomic disagree")
	case speedup < target:
		return fmt.Errorf("auto is only %.1f times as fast as dichotomic", speedup)
	}
	return nil
}

// channels shows how the time of auto depends on the number of channels.
func (b bench) channels(ctx context.Context) error {
	items := zipfItems(equalItems, 0)
	fmt.Fprintf(b.out, "%d items of equal length\n", len(items))
	fmt.Fprintln(b.out, "channels\ttime\tprocessor")
	for _, channels := range []int{2, 64, 1000, 20_000, 500_000} {
		r, t, err := b.solve(ctx, &allocation.Problem{Channels: channels, Items: items}, engine.Options{}, ample)
		if err != nil {
			return err
		}
		if r.Status != engine.Optimal {
			return fmt.Errorf("the plan on %d channels is only %s", channels, r.Status)
		}
		fmt.Fprintf(b.out, "%d\t%v\n", channels, t)
	}
	return nil
}
