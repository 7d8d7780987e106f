package main

import (
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// Ticks are seconds, or milliseconds where filmMS is the duration.
const (
	minute = 60
	day    = 24 * 60 * minute
	week   = 7 * day
	film   = 117 * minute
	filmMS = 1000 * film
)

// family is problems of one shape. bookings is the smaller of the two sizes.
type family struct {
	name     string
	bookings int
	generate generator
}

type generator func(bookings int, seed uint64) *multicast.Problem

var families = []family{
	{"seconds, 100,000 a day", 100_000, steady(day)},
	{"seconds, 100,000 a week", 10_000, steady(week)},
	{"seconds, turnaround", 10_000, steady(week).with(func(p *multicast.Problem) { p.Turnaround = 5 * minute })},
	{"seconds, decline after 10 minutes", 10_000, steady(week).with(decline(10 * minute))},
	{"seconds, decline after 2 hours", 10_000, steady(week).with(decline(120 * minute))},
	{"minutes, decline after 10", 100_000, steady(week).with(decline(10 * minute)).with(func(p *multicast.Problem) { p.Grid = minute })},
	{"evenly, 1 s under the duration", 100_000, evenly(film-1, film)},
	{"evenly, 1 ms under the duration", 10_000, evenly(filmMS-1, filmMS)},
	{"evenly, every minute", 100_000, evenly(1000*minute, filmMS+1)},
	{"evenly, every 7.001 s", 100_000, evenly(7001, filmMS)},
	{"3 channels, evenly, 1 s under a third", 10_000, evenly(film/3-1, film).with(threeChannels)},
	{"3 channels, evenly, every minute", 10_000, evenly(minute, film).with(threeChannels)},
	{"3 channels, evenly, every 7 s", 10_000, evenly(7, film).with(threeChannels)},
	{"3 channels, evenly, every 1,001 s", 1_000, evenly(1001, film).with(threeChannels)},
}

// steady draws bookings at random, 100,000 in a span, for 8 channels and no grid.
func steady(span int64) generator {
	return func(bookings int, seed uint64) *multicast.Problem {
		random, times := rand.New(rand.NewPCG(seed, 0)), make([]int64, bookings)
		for i := range times {
			times[i] = random.Int64N(span * int64(bookings) / 100_000)
		}
		slices.Sort(times)
		return oneTitle(times, film, 8)
	}
}

// evenly spaces bookings on one channel, as timed tickets do.
func evenly(spacing, duration int64) generator {
	return func(bookings int, _ uint64) *multicast.Problem {
		times := make([]int64, bookings)
		for i := range times {
			times[i] = spacing * int64(i)
		}
		return oneTitle(times, duration, 1)
	}
}

func (g generator) with(change func(*multicast.Problem)) generator {
	return func(bookings int, seed uint64) *multicast.Problem {
		p := g(bookings, seed)
		change(p)
		return p
	}
}

func threeChannels(p *multicast.Problem) { p.Channels = 3 }

func decline(cost int64) func(*multicast.Problem) {
	return func(p *multicast.Problem) {
		for i := range p.Bookings {
			p.Bookings[i].DeclineCost = cost
		}
	}
}

func oneTitle(times []int64, duration int64, channels int) *multicast.Problem {
	p := &multicast.Problem{
		Durations: []int64{duration}, Channels: channels, Grid: 1,
		MaxStreams: engine.NoLimit, NotBefore: multicast.Whenever,
	}
	for _, at := range times {
		p.Bookings = append(p.Bookings, multicast.Booking{At: at, Weight: 1, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit})
	}
	return p
}
