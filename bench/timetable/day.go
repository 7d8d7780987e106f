package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
)

func showDay(ctx context.Context) error {
	const limit, firstPlanBy, wantedGap, mostMiB = 60 * time.Second, 1, 0.05, 1024
	m, err := measure(ctx, films.problem(), engine.Options{TimeLimit: limit})
	if err != nil {
		return err
	}
	peak := usage.PeakBytes() >> 20

	fmt.Printf("%d titles, %d bookings, %d channels\n", films.titles, films.bookings, films.channels)
	fmt.Printf("first plan       %.2f s (%s, %.0f)\n", m.trace[0].Seconds, m.Baseline.Algorithm, m.Baseline.Objective)
	for _, gap := range []float64{wantedGap, 0.01, 0.001} {
		if seconds, reached := m.trace.reaches(gap); reached {
			fmt.Printf("gap of %4.1f%%     %.2f s\n", 100*gap, seconds)
		}
	}
	fmt.Printf("stopped by %s %.2f s, at %s\n", m.StoppedBy, m.Wall.Seconds(), m.trace.at(m.Wall.Seconds()).format(0))
	fmt.Printf("peak memory      %d MiB\n", peak)
	if _, reached := m.trace.reaches(wantedGap); !reached || m.trace[0].Seconds > firstPlanBy || peak >= mostMiB {
		return errors.New("a target was missed")
	}
	return nil
}
