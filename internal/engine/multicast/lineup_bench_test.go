package multicast

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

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

// BenchmarkHintAfterAChange draws 1% of a day's bookings anew, and solves with and without the old
// plan. It reports the share of the cold solve's time in which the hinted one is as good, or -1 if it
// never is, and the share of the old streams that the hinted one has moved by its end.
func BenchmarkHintAfterAChange(b *testing.B) {
	const day, limit = 1440, 10 * time.Second
	timed := func(p *Problem, heard func(engine.Progress, time.Duration)) (Result, time.Duration) {
		ctx, cancel := context.WithTimeout(b.Context(), limit)
		defer cancel()
		began := time.Now()
		r, err := Solve(ctx, p, engine.Options{Progress: func(now engine.Progress) { heard(now, time.Since(began)) }})
		if err != nil {
			b.Fatal(err)
		}
		return r, time.Since(began)
	}
	ignore := func(engine.Progress, time.Duration) {}
	for _, size := range []struct{ titles, bookings, channels int }{{30, 3000, 12}, {100, 20_000, 50}} {
		b.Run(fmt.Sprintf("titles=%d", size.titles), func(b *testing.B) {
			p := catalogue(size.titles, size.bookings, day, 80, size.channels)
			p.Grid = 5
			old, _ := timed(p, ignore)
			random := rand.New(rand.NewPCG(1, 0))
			p.Bookings = slices.Clone(p.Bookings)
			for i := range len(p.Bookings) / 100 {
				p.Bookings[i].At = random.Int64N(day)
			}
			for b.Loop() {
				p.Hint = nil
				cold, coldTime := timed(p, ignore)
				p.Hint = old.Plan
				share := -1.0
				warm, _ := timed(p, func(now engine.Progress, after time.Duration) {
					if share < 0 && now.Objective <= cold.Objective {
						share = after.Seconds() / coldTime.Seconds()
					}
				})
				b.ReportMetric(share, "time-share")
				b.ReportMetric(warm.Objective/cold.Objective, "objective-ratio")
				b.ReportMetric(1-float64(warm.Hint.Kept)/float64(len(old.Plan)), "moved-share")
			}
		})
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
