package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/schedd/schedd/bench/internal/cases"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// Times are in seconds.
const (
	minute = 60
	day    = 24 * 60 * minute
	week   = 7 * day
	year   = 365 * day
)

// demand describes some days of bookings. Popularity follows Zipf's law, and the busiest
// hour, at 21:00, has nine times the bookings of the quietest.
type demand struct {
	titles, bookings, channels    int
	span, shortest, longest, grid int64
	// spread draws durations evenly in their logarithm.
	spread bool
}

// films is a large operator's day.
var films = demand{titles: 200, bookings: 100_000, channels: 300, span: day, shortest: 80 * minute, longest: 150 * minute, grid: 5 * minute}

// catalogue is a week in minutes. Titles are booked four times each on average, and at least
// 3,000 times in all, and the channels could show about a third of the bookings.
func catalogue(titles int) demand {
	bookings := max(4*titles, 3000)
	return demand{titles: titles, bookings: bookings, channels: bookings / 250, span: week, shortest: 80 * minute, longest: 150 * minute, grid: minute}
}

// generatedCases are the cases of a race that is given no file.
func generatedCases() []cases.Case {
	evening := demand{titles: 12, bookings: 2000, channels: 12, span: day, shortest: 80 * minute, longest: 150 * minute, grid: 10 * minute}
	all := []cases.Case{{Name: "a day, 12 titles, 10-minute grid", Problem: evening.problem()}}
	for _, titles := range []int{30, 300, 3000, 30_000} {
		all = append(all, cases.Case{Name: fmt.Sprintf("a week, %d titles", titles), Problem: catalogue(titles).problem()})
	}
	clips := demand{titles: 100, bookings: 3000, channels: 6, span: day, shortest: 10, longest: 180 * minute, grid: 1, spread: true}
	return append(all, cases.Case{Name: "a day in seconds, 100 titles of 10 s to 3 h", Problem: clips.problem()})
}

// problem returns the same problem every time.
func (d demand) problem() *multicast.Problem {
	random := rand.New(rand.NewPCG(1, 1))
	p := &multicast.Problem{Channels: d.channels, Grid: d.grid, MaxStreams: engine.NoLimit, NotBefore: multicast.Whenever}
	for range d.titles {
		duration := d.shortest + random.Int64N(d.longest-d.shortest+1)
		if d.spread {
			duration = int64(float64(d.shortest) * math.Pow(float64(d.longest)/float64(d.shortest), random.Float64()))
		}
		p.Durations = append(p.Durations, duration)
	}
	popularity := rand.NewZipf(random, 1.01, 1, uint64(d.titles-1))
	for len(p.Bookings) < d.bookings {
		at := random.Int64N(d.span)
		if rush := math.Cos(2 * math.Pi * (float64(at)/day - 21.0/24)); 1.8*random.Float64() < 1+0.8*rush {
			p.Bookings = append(p.Bookings, multicast.Booking{At: at, Weight: 1, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit, Title: int(popularity.Uint64())})
		}
	}
	return p
}
