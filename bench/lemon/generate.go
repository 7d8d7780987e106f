package main

import (
	"math/rand/v2"

	"github.com/schedd/schedd/bench/internal/cases"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// Generated times are in minutes.
const hour, day = 60, 24 * 60

// generatedCases returns a film of two hours under each kind of rule, the same in every run.
func generatedCases() []cases.Case {
	costly := film(3, 8, 5_000)
	costly.StreamCost = 500
	capped := film(3, 8, 5_000)
	capped.MaxStreams = 100
	impatient := film(3, 8, 5_000)
	for i := range impatient.Bookings {
		impatient.Bookings[i].MaxWait = hour / 3
	}
	disturbed := film(2, 6, 5_000)
	disturbed.Pinned = []multicast.Pin{{Start: 21 * hour}, {Start: day + 21*hour}}
	disturbed.Outages = []multicast.Outage{{From: 18 * hour, To: 23 * hour, Channels: 2}}
	return []cases.Case{
		{Name: "a day, 3 channels", Problem: film(1, 3, 2_000)},
		{Name: "a week, 8 channels", Problem: film(7, 8, 20_000)},
		{Name: "stream_cost", Problem: costly},
		{Name: "max_streams", Problem: capped},
		{Name: "max_wait", Problem: impatient},
		{Name: "pins and an outage", Problem: disturbed},
	}
}

// film books half of its viewers round nine in the evening, and the rest at any time.
func film(days int64, channels, bookings int) *multicast.Problem {
	random := rand.New(rand.NewPCG(1, 0))
	p := &multicast.Problem{Durations: []int64{2 * hour}, Channels: channels, Grid: 1, MaxStreams: engine.NoLimit, NotBefore: multicast.Whenever}
	for i := range bookings {
		minute := random.Int64N(day)
		if i%2 == 0 {
			minute = int64(21*hour+2*hour*random.NormFloat64()) % day
		}
		p.Bookings = append(p.Bookings, multicast.Booking{At: day*random.Int64N(days) + minute, Weight: 1, MaxWait: engine.NoLimit})
	}
	return p
}
