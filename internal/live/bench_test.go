package live_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/live"
)

const benchTitles, benchChannels, benchBookings = 200, 300, 10_000

// venue is a large schedule with Zipf demand, booked up to four hours ahead.
type venue struct {
	*live.Schedule
	random *rand.Rand
	zipf   *rand.Zipf
	firm   bool
	made   int
}

// venues differ in what makes admission hard.
var venues = []struct {
	name   string
	firm   bool
	adjust func(*live.Settings)
}{
	{"roomy", false, func(*live.Settings) {}},
	{"tight", false, func(s *live.Settings) { s.MaxWait = 20 * time.Minute }},
	{"firm", true, func(*live.Settings) {}},
	{"rules", false, func(s *live.Settings) {
		s.Turnaround, s.MaxWait, s.DeclineCost = 5*time.Minute, time.Hour, new(2*time.Hour)
		for i := range s.Titles {
			for channel := 1 + i%4; channel <= s.Channels && i%3 == 0; channel += 4 {
				s.Titles[i].Channels = append(s.Titles[i].Channels, channel)
			}
		}
	}},
}

func eachVenue(b *testing.B, measure func(*testing.B, *venue)) {
	for _, kind := range venues {
		b.Run(kind.name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 1))
			settings := live.Settings{
				Channels: benchChannels, Grid: live.DefaultGrid, Notice: live.DefaultNotice, MaxWait: 4 * time.Hour,
				TestClock: new(live.InstantOf(time.Date(2027, 3, 1, 18, 0, 0, 0, time.UTC))),
			}
			for i := range benchTitles {
				settings.Titles = append(settings.Titles, live.Title{ID: fmt.Sprint("t", i), Duration: time.Duration(80+random.IntN(70)) * time.Minute})
			}
			kind.adjust(&settings)
			s, err := live.New(0, settings, live.Limits{})
			if err != nil {
				b.Fatal(err)
			}
			v := &venue{Schedule: s, random: random, zipf: rand.NewZipf(random, 1.1, 3, benchTitles-1), firm: kind.firm}
			v.fill(b)
			b.ReportAllocs()
			measure(b, v)
			if err := s.Check(); err != nil {
				b.Fatal(err)
			}
		})
	}
}

// fill books over an hour, with a plan every quarter.
func (v *venue) fill(b *testing.B) {
	const quarters = 4
	for quarter := range int64(quarters) {
		for v.Header().Statistics.Accepted < (quarter+1)*benchBookings/quarters {
			v.book()
		}
		v.replan(b)
		v.Advance(v.Header().Now.Add(time.Hour / quarters))
	}
	v.Drain()
}

// book returns the id of the booking, or nothing if it was refused.
func (v *venue) book() string {
	v.made++
	booking, _ := v.Book(0, live.Request{
		ID: strconv.Itoa(v.made), Title: fmt.Sprint("t", v.zipf.Uint64()), Weight: 1, Firm: v.firm,
		At: v.Header().Now.Add(time.Duration(v.random.IntN(4*3600)) * time.Second),
	})
	return booking.ID
}

func (v *venue) replan(b *testing.B) {
	proposal, err := live.Plan(b.Context(), v.Snapshot(0), live.PlanOptions{})
	if err == nil {
		err = v.Commit(0, proposal)
	}
	if err != nil {
		b.Fatal(err)
	}
}

// BenchmarkBook also cancels each booking, so that the schedule keeps its size.
func BenchmarkBook(b *testing.B) {
	eachVenue(b, func(b *testing.B, v *venue) {
		var times []time.Duration
		var refused float64
		for b.Loop() {
			began := time.Now()
			id := v.book()
			v.Drain()
			times = append(times, time.Since(began))
			if id == "" {
				refused++
			} else if _, err := v.Cancel(0, id); err != nil {
				b.Fatal(err)
			}
		}
		slices.Sort(times)
		b.ReportMetric(float64(times[len(times)*99/100]), "p99-ns")
		b.ReportMetric(refused/float64(len(times)), "refused/op")
	})
}

// BenchmarkPlan is the part of a re-plan that needs no lock.
func BenchmarkPlan(b *testing.B) {
	eachVenue(b, func(b *testing.B, v *venue) {
		snapshot := v.Snapshot(0)
		for b.Loop() {
			if _, err := live.Plan(b.Context(), snapshot, live.PlanOptions{}); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// BenchmarkCommit is the part that bookings wait for. Some arrive during each search.
func BenchmarkCommit(b *testing.B) {
	const arrivals = 100
	eachVenue(b, func(b *testing.B, v *venue) {
		var stale, written float64
		for b.Loop() {
			b.StopTimer()
			proposal, err := live.Plan(b.Context(), v.Snapshot(v.Header().Now.Add(time.Minute)), live.PlanOptions{})
			if err != nil {
				b.Fatal(err)
			}
			for range arrivals {
				v.book()
			}
			v.Drain()
			b.StartTimer()
			if v.Commit(0, proposal) != nil {
				stale++
			}
			changes, _ := v.Drain()
			written += float64(len(changes.Streams) + len(changes.RemovedStreams))
		}
		b.ReportMetric(stale/float64(b.N), "stale/op")
		b.ReportMetric(written/float64(b.N), "streams/op")
	})
}
