package multicast

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

func benchmarkWholeSolve(b *testing.B, p *Problem, algorithm string) {
	b.ReportAllocs()
	for b.Loop() {
		if r, err := Solve(b.Context(), p, engine.Options{Algorithm: algorithm}); err != nil || !r.Status.HasPlan() {
			b.Fatalf("%+v, %v", r.Outcome, err)
		}
	}
}

// largestForEchoDP returns the most bookings, within 2% and up to a million, that
// echo_dp holds at one booking per tick on average.
func largestForEchoDP(duration int64) *Problem {
	for n := 1_000_000; ; n -= n / 50 {
		p := scattered(n, int64(n), duration, 1)
		if _, fits := newEchoTables(newDemand(p).plainTitle(0)); fits {
			return p
		}
	}
}

// BenchmarkAutoAgainstEchoDP times the whole of Solve, on one core and on
// shuffled bookings.
func BenchmarkAutoAgainstEchoDP(b *testing.B) {
	for _, duration := range []int64{120, 1200, 7020} {
		p := largestForEchoDP(duration)
		for _, algorithm := range []string{engine.Auto, EchoDP} {
			b.Run(fmt.Sprintf("duration=%d/bookings=%d/%s", duration, len(p.Bookings), algorithm), func(b *testing.B) {
				benchmarkWholeSolve(b, p, algorithm)
			})
		}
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
