package multicast

import (
	"math"

	"github.com/schedd/schedd/internal/engine/arith"
)

// periodic is the policy of a fixed timetable: from the first booking on, the
// booked titles take turns in a round just long enough for the channels to show
// each once. One title thus starts every ⌈duration / channels⌉, rounded up to the
// grid. A showing that nobody waits for is left out, and one that finds no free
// channel starts late.
func periodic(d *demand) policy {
	channels := int64(d.Channels)
	origin, airtime := int64(math.MaxInt64), int64(0)
	offsets := make([]int64, len(d.Durations))
	for title, bookings := range d.bookingsOf {
		if len(bookings) > 0 {
			origin = min(origin, d.firstStart(bookings[0].At))
			offsets[title] = airtime / channels / d.Grid * d.Grid
			airtime += arith.NextMultiple(d.hold(title), d.Grid)
		}
	}
	round := arith.NextMultiple(arith.CeilDiv(airtime, channels), d.Grid)
	return policy{name: Periodic, due: func(title int, oldest int64) int64 {
		first := origin + offsets[title]
		return first + arith.NextMultiple(max(oldest-first, 0), round)
	}}
}
