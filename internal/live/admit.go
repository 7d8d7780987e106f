package live

import (
	"time"
)

const (
	// paceShare is the part of its headway that a new stream keeps from the one before.
	paceShare = 0.9
	// rationedTime is how far ahead a shortage keeps channels from titles that are not worth
	// them. The forecast says little about later times.
	rationedTime = 12 * time.Hour
	// rationShare is the part of the price of a shortage that a new stream must be worth.
	rationShare = 1.0
)

// admission finds the start for one booking. It leaves its edits in the journal, and the
// booking out of its queue.
type admission struct {
	*Schedule
	q       *queue
	booking *Booking
	outlook *forecast
}

// admit returns the start that a booking can have. If that is after its Latest, it is only an
// offer, which may be Never, and the board is as it was.
func (s *Schedule) admit(q *queue, b *Booking) Instant {
	a := admission{Schedule: s, q: q, booking: b}
	join := Never
	if stream := q.next(b.Earliest); stream != nil {
		join = stream.Start
	}
	from := max(b.Earliest, s.notBefore())
	if join <= b.Latest && join <= s.board.onGrid(from) {
		return join
	}
	a.outlook = s.demand.current(s.header.Now, s.board.rules)
	from, kind := a.ration(from)
	if join <= b.Latest {
		return a.improveOn(join, from, kind)
	}
	if at := a.findSpot(from, kind); at.start != Never {
		return a.open(at)
	}
	if kind == expectedRoom && a.rearrange() {
		return q.next(b.Earliest).Start
	}
	return min(join, s.board.earliestSpot(q, max(from, b.Latest+1), join-1, kind).start)
}

// admitEarliest is admit with no look-ahead, and no repairs.
func (s *Schedule) admitEarliest(q *queue, b *Booking) Instant {
	join := Never
	if stream := q.next(b.Earliest); stream != nil {
		join = stream.Start
	}
	at := s.board.earliestSpot(q, max(b.Earliest, s.notBefore()), join-1, idleRoom)
	if at.start <= b.Latest {
		s.board.put(q.newStream(at.start, at.channel, StreamPlanned))
	}
	return min(join, at.start)
}

// ration returns from when, and in what room, the booking may have a new stream. In a shortage,
// the stream must be worth its channel. To take room from expected demand the booking alone must
// be worth two streams, as it may well displace two.
func (a *admission) ration(from Instant) (Instant, room) {
	if a.outlook.shortage == 0 {
		return from, expectedRoom
	}
	r := a.board.rules
	price := a.outlook.shortage * r.hold(a.q.Title).Seconds()
	own := a.booking.Weight * r.DeclineCost.Seconds()
	switch {
	case own >= 2*price:
		return from, expectedRoom
	case own+a.outlook.streamWorth(r, a.q.index) >= rationShare*price:
		return from, idleRoom
	default:
		return max(from, a.header.Now.Add(rationedTime)), idleRoom
	}
}

// improveOn opens a stream before the one that the booking could join, if the waiting that this
// saves is worth the stream and the channel. It returns the booking's start.
func (a *admission) improveOn(join, from Instant, most room) Instant {
	r, f := a.board.rules, a.outlook
	crowded := f.headway(r, a.q.index) > 0
	for kind := idleRoom; kind <= most; kind++ {
		price := r.StreamCost.Seconds()
		if crowded || kind == expectedRoom {
			price += f.waiting * r.hold(a.q.Title).Seconds()
		}
		// The search is skipped if no start at all could be worth it.
		if a.gain(from, join, join) <= price {
			break
		}
		at := a.board.earliestSpot(a.q, from, join-1, kind)
		if at.start != Never && a.gain(at.start, at.start, join) > price {
			return a.open(at)
		}
	}
	return join
}

// gain returns the waiting that is saved if the booking, and all who are expected by some time,
// start at another than the next.
func (a *admission) gain(start, expectedBy, next Instant) float64 {
	f := a.outlook
	since := max(a.q.lastStartBefore(start), a.header.Now, start.Add(-a.board.MaxWait))
	expected := f.shares[a.q.index] * f.unbooked(expectedBy) * expectedBy.Sub(since).Seconds()
	return (a.booking.Weight + expected) * next.Sub(start).Seconds()
}

// findSpot returns a place for a new stream that starts in time. A popular title keeps its
// headway from its last stream if it can, or else the first few bookings would spend every channel.
func (a *admission) findSpot(from Instant, most room) spot {
	b, latest := &a.board, a.booking.Latest
	headway := time.Duration(paceShare * float64(a.outlook.headway(b.rules, a.q.index)))
	if a.outlook.shortage > 0 {
		headway = max(headway, b.reach()-b.Grid)
	}
	paced := min(a.q.lastStartBefore(from).Add(headway), latest.Add(-b.Grid)+1)
	if paced > from {
		if at := a.cheapestSpot(paced, most); at.start != Never {
			return at
		}
	}
	return a.cheapestSpot(from, most)
}

// cheapestSpot takes room from expected demand if the wait for an idle channel costs more.
func (a *admission) cheapestSpot(from Instant, most room) spot {
	b := &a.board
	idle := b.earliestSpot(a.q, from, a.booking.Latest, idleRoom)
	if most == idleRoom || idle.start <= b.onGrid(from) {
		return idle
	}
	taken := b.earliestSpot(a.q, from, min(a.booking.Latest, idle.start-1), expectedRoom)
	if taken.start == Never {
		return idle
	}
	if idle.start == Never || a.gain(taken.start, taken.start, idle.start) > a.outlook.waiting*b.hold(a.q.Title).Seconds() {
		return taken
	}
	return idle
}

func (a *admission) open(at spot) Instant {
	a.board.displace(a.q.newStream(at.start, at.channel, StreamPlanned))
	return at.start
}

// rearrange makes room by moving other streams within their promises: by a repair or, on a
// small schedule, by a short search.
func (a *admission) rearrange() bool {
	const fewStreams, fewBookings, work = 40, 400, 200_000
	b := a.booking
	if a.board.firstStart(a.q.Title, max(b.Earliest, a.notBefore())) > b.Latest {
		return false
	}
	a.q.enqueue(b)
	defer a.q.dequeue(b)
	if a.board.mend(stretch{a.q, b.Earliest}, a.notBefore(), admissionWork) {
		return true
	}
	if len(a.streams) > fewStreams || len(a.bookings) > fewBookings {
		return false
	}
	left := a.board.rescue([]*Booking{b}, a.notBefore(), work)
	if len(left) > 0 {
		a.board.rollBack(0)
	}
	return len(left) == 0
}
