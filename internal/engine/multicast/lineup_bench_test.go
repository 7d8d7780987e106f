package multicast

import (
	"fmt"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

// replan returns a live schedule's problem: streams on air on named channels, a few bookings, more
// that are only expected, and the last plan as a hint.
func replan(b *testing.B, titles, bookings, channels int) *Problem {
	const now, horizon, shortest = 100, 400, 80
	p := catalogue(titles, bookings, horizon, shortest, channels)
	p.Grid, p.Turnaround = 5, 5
	for i := range p.Bookings {
		if p.Bookings[i].At > now {
			p.Bookings[i].DeclineCost = 120
		}
	}
	last, err := Solve(b.Context(), p, engine.Options{MaxWork: 1e7})
	if err != nil {
		b.Fatal(err)
	}
	p.NotBefore, p.Hint = now, last.Plan
	for _, s := range last.Plan {
		if s.Start < now {
			p.Pinned = append(p.Pinned, Pin(s))
		}
	}
	return p
}

// BenchmarkHintedFixedCost times a hinted solve that is allowed no work, and one that is allowed little.
func BenchmarkHintedFixedCost(b *testing.B) {
	for _, size := range []struct{ titles, bookings, channels int }{{10, 100, 4}, {60, 2000, 20}} {
		p := replan(b, size.titles, size.bookings, size.channels)
		for _, work := range []int64{1, 2e6} {
			b.Run(fmt.Sprintf("bookings=%d/work=%d", size.bookings, work), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if r, err := Solve(b.Context(), p, engine.Options{MaxWork: work}); err != nil || !r.Hint.Valid {
						b.Fatalf("%+v, %+v, %v", r.Outcome, r.Hint, err)
					}
				}
			})
		}
	}
}

func BenchmarkCapacityBesideAHugeOutage(b *testing.B) {
	p, q := hugeOutage()
	for b.Loop() {
		if _, err := Capacity(b.Context(), p, engine.Options{}, q, func(int, Result) {}); err != nil {
			b.Fatal(err)
		}
	}
}
