package multicast

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sort"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/engine"
)

// benchmarkWholeSolve leaves a first solve untimed, so that the heap has grown.
func benchmarkWholeSolve(b *testing.B, p *Problem, algorithm string) {
	mustSolve(b, p, algorithm)
	b.ReportAllocs()
	for b.Loop() {
		if r, err := Solve(b.Context(), p, engine.Options{Algorithm: algorithm}); err != nil || !r.Status.HasPlan() {
			b.Fatalf("%+v, %v", r.Outcome, err)
		}
	}
}

// largestForEchoDP returns the most bookings, to the hundred, that echo_dp holds at
// one booking per tick on average.
func largestForEchoDP(duration int64) *Problem {
	hundreds := sort.Search(10_000, func(i int) bool {
		n := 100 * (i + 1)
		_, fits := newEchoTables(newDemand(scattered(n, int64(n), duration, 1)).plainTitle())
		return !fits
	})
	return scattered(100*hundreds, 100*int64(hundreds), duration, 1)
}

// BenchmarkAutoAgainstEchoDP times the whole of Solve, on one core and on
// shuffled bookings.
func BenchmarkAutoAgainstEchoDP(b *testing.B) {
	for _, duration := range []int64{120, 1200} {
		b.Run(fmt.Sprintf("duration=%d", duration), func(b *testing.B) {
			p := largestForEchoDP(duration)
			for _, algorithm := range []string{engine.Auto, EchoDP} {
				b.Run(fmt.Sprintf("bookings=%d/%s", len(p.Bookings), algorithm), func(b *testing.B) { benchmarkWholeSolve(b, p, algorithm) })
			}
		})
	}
}

// BenchmarkOneChannelScaling grows the bookings and their span together.
func BenchmarkOneChannelScaling(b *testing.B) {
	for _, shape := range []struct {
		name                      string
		ticksPerBooking, duration int64
		sorted                    bool
	}{
		{"dense", 1, 120, false},
		{"dense-sorted", 1, 120, true},
		{"sparse", 60, 120, false},
		{"milliseconds", 30_000, 7_020_000, false},
	} {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/bookings=%d", shape.name, n), func(b *testing.B) {
				p := scattered(n, int64(n)*shape.ticksPerBooking, shape.duration, 1)
				if shape.sorted {
					slices.SortFunc(p.Bookings, func(x, y Booking) int { return cmp.Compare(x.At, y.At) })
				}
				benchmarkWholeSolve(b, p, engine.Auto)
			})
		}
	}
}

// BenchmarkOneChannelStop reports the longest time from the end of the context to
// the answer, for limits that fall in each stage of a solve.
func BenchmarkOneChannelStop(b *testing.B) {
	for name, span := range map[string]int64{"dense": 1_000_000, "sparse": 60_000_000} {
		b.Run(name, func(b *testing.B) {
			p := scattered(1_000_000, span, 120, 1)
			mustSolve(b, p, engine.Auto)
			var longest time.Duration
			for i := 0; b.Loop(); i++ {
				deadline := time.Now().Add(time.Duration(i%8) * 20 * time.Millisecond)
				ctx, cancel := context.WithDeadline(b.Context(), deadline)
				r, err := Solve(ctx, p, engine.Options{})
				longest = max(longest, time.Since(deadline))
				cancel()
				if err != nil || !r.Status.HasPlan() {
					b.Fatalf("%+v, %v", r.Outcome, err)
				}
			}
			b.ReportMetric(longest.Seconds()*1000, "late-ms")
		})
	}
}
