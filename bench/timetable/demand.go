package main

import (
	"math"
	"math/rand/v2"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// Times are in seconds.
const (
	minute = 60
	day    = 24 * 60 * minute
	year   = 365 * day
)

// demand describes a day of bookings. Popularity follows Zipf's law, and the busiest
// hour, at 21:00, has nine times the bookings of the quietest.
type demand struct {
	titles, bookings, channels int
	shortest, longest, grid    int64
}

// films is a large operator's day.
var films = demand{titles: 200, bookings: 100_000, channels: 300, shortest: 80 * minute, longest: 150 * minute, grid: 5 * minute}

// problem returns the same problem every time.
func (d demand) problem() *multicast.Problem {
	random := rand.New(rand.NewPCG(1, 1))
	p := &multicast.Problem{Channels: d.channels, Grid: d.grid, MaxStreams: engine.NoLimit, NotBefore: multicast.Whenever}
	for range d.titles {
		p.Durations = append(p.Durations, d.shortest+random.Int64N(d.longest-d.shortest+1))
	}
	popularity := rand.NewZipf(random, 1.01, 1, uint64(d.titles-1))
	for len(p.Bookings) < d.bookings {
		at := random.Int64N(day)
		if rush := math.Cos(2 * math.Pi * (float64(at)/day - 21.0/24)); 1.8*random.Float64() < 1+0.8*rush {
			p.Bookings = append(p.Bookings, multicast.Booking{At: at, Weight: 1, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit, Title: int(popularity.Uint64())})
		}
	}
	return p
}
