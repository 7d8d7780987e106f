package multicast

import (
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
)

// plain is one title as the paper poses it, plus a price per stream. The grid and
// NotBefore are folded in: each booking moves to the first tick at which a stream
// could start, and the duration, with the turnaround, rounds up to the grid, so that booking times and
// their echoes are all allowed starts. Every other rule is left out.
type plain struct {
	// bookings have distinct, ascending times. Their MaxWait means nothing.
	bookings             []Booking
	duration, streamCost int64
	// unavoidable is the cost of the waits that moving the bookings took away.
	unavoidable int64
}

// plainTitle returns the only title, which has bookings, as a plain problem.
func (d *demand) plainTitle() plain { return d.plainBookings(0, d.bookingsOf[0]) }

// plainBookings is plainTitle for some of any title's bookings, none of them optional.
func (d *demand) plainBookings(title int, bookings []Booking) plain {
	q := plain{bookings: bookings, duration: arith.NextMultiple(d.hold(title), d.Grid), streamCost: d.StreamCost}
	if d.Grid == 1 && d.NotBefore <= bookings[0].At {
		return q
	}
	start := d.firstStart(bookings[0].At)
	ticks := (d.firstStart(bookings[len(bookings)-1].At)-start)/d.Grid + 1
	q.bookings = make([]Booking, 0, min(int64(len(bookings)), ticks))
	for _, b := range bookings {
		if b.At > start {
			start = d.firstStart(b.At)
		}
		q.unavoidable += b.Weight * (start - b.At)
		b.At = start
		q.bookings = appendMerging(q.bookings, &b)
	}
	return q
}

// split cuts the problem into independent parts at gaps of two durations (the
// paper's Lemma 3.2), passing over gaps until a part has atLeast bookings. The
// lemma fails when streams have a price, and then there is one part.
//
// The parts leave out the unavoidable cost. Their optima add up to a lower bound
// wherever the cuts are, so a proof need not trust the lemma.
func (q plain) split(atLeast int) []plain {
	var parts []plain
	rest := q.bookings
	for i := atLeast; i < len(rest) && q.streamCost == 0; i++ {
		if rest[i].At-rest[i-1].At >= 2*q.duration {
			parts = append(parts, plain{bookings: rest[:i], duration: q.duration})
			rest, i = rest[i:], atLeast-1
		}
	}
	return append(parts, plain{bookings: rest, duration: q.duration, streamCost: q.streamCost})
}

// echoBytes is the memory that echoes takes for each start, with the copies that
// growing slices leave behind.
const echoBytes = 3 * (8 + 4)

// echoes returns the paper's candidate starts P, ascending: the booking times and
// their echoes at multiples of the duration, up to the first after the last
// booking. next gives the first booking after each. It gives up beyond limit starts.
//
// This is the paper's GENERATE, with the list as its own queue. Unlike the printed
// procedure, it moves on from a booking that coincides with an echo.
func (q plain) echoes(limit int) (starts []int64, next []int32, fits bool) {
	n := len(q.bookings)
	for i, queued := 0, 0; len(starts) <= limit; {
		start := int64(math.MaxInt64)
		if queued < len(starts) && starts[queued] <= q.bookings[n-1].At {
			start = starts[queued] + q.duration
		}
		switch {
		case i < n && q.bookings[i].At < start:
			start, i = q.bookings[i].At, i+1
		case i < n && q.bookings[i].At == start:
			i, queued = i+1, queued+1
		case start < math.MaxInt64:
			queued++
		default:
			return starts, next, true
		}
		if len(starts) == cap(starts) {
			starts, next = slices.Grow(starts, len(starts)), slices.Grow(next, len(next))
		}
		starts, next = append(starts, start), append(next, int32(i))
	}
	return nil, nil, false
}
