package live

import (
	"cmp"
	"slices"
)

// A repair is an ejection chain: a new stream takes the place of others, whose bookings then
// need new streams in turn. It is a depth-first search with iterative deepening.
const (
	// repairWork bounds one repair, in streams and bookings looked at: a millisecond or two.
	repairWork = 30_000
	// admissionWork bounds one that a booking waits for. On a full schedule, each refusal costs this.
	admissionWork = 8_000
	// longestChain is the most times that one repair ejects planned streams.
	longestChain = 3
	// mostEjected is the most streams that one new stream ejects.
	mostEjected = 3
)

// stretch names the bookings of a title between the two streams around an instant.
type stretch struct {
	q  *queue
	at Instant
}

// need is what the bookings of a stretch lack. A start in [urgent, to] serves the one whose
// deadline is first, and a start in [all, to] also serves all who could share a stream with it.
type need struct {
	urgent, all, to Instant
}

// unserved returns the bookings of a stretch whose deadlines are before the next stream.
func (b *board) unserved(at stretch) (bookings []*Booking) {
	i, next := firstFrom(at.q.streams, at.at), Never
	if i < len(at.q.streams) {
		next = at.q.streams[i].Start
	}
	for _, booking := range at.q.audience(i) {
		b.work++
		if booking.deadline() < next {
			bookings = append(bookings, booking)
		}
	}
	return bookings
}

// allUnserved returns every booking that the board does not serve as promised.
func (b *board) allUnserved() (bookings []*Booking) {
	for i := range b.queues {
		q := &b.queues[i]
		for _, s := range q.streams {
			bookings = append(bookings, b.unserved(stretch{q, s.Start})...)
		}
		bookings = append(bookings, b.unserved(stretch{q, Never})...)
	}
	return bookings
}

func needOf(unserved []*Booking) need {
	n := need{to: Never}
	for _, b := range unserved {
		if b.deadline() < n.to {
			n.urgent, n.to = b.Earliest, b.deadline()
		}
	}
	for _, b := range unserved {
		if b.Earliest <= n.to {
			n.all = b.Earliest
		}
	}
	return n
}

type repair struct {
	*board
	notBefore Instant
	// limit is the board's work at which the search gives up.
	limit int
	// placed holds the streams of the chain so far, which are not ejected again.
	placed []*Stream
}

// mend looks for streams, from notBefore on, that serve a stretch and leave nobody else without
// one. If it finds none, the board is as it was.
func (b *board) mend(at stretch, notBefore Instant, work int) bool {
	r := repair{board: b, notBefore: notBefore, limit: b.work + work}
	for depth := 0; depth <= longestChain && b.work < r.limit; depth++ {
		if r.serve([]stretch{at}, depth) {
			return true
		}
	}
	return false
}

// serve serves all of some stretches, ejecting planned streams at most depth times.
func (r *repair) serve(open []stretch, depth int) bool {
	if len(open) == 0 {
		return true
	}
	q, unserved := open[0].q, r.unserved(open[0])
	if len(unserved) == 0 {
		return r.serve(open[1:], depth)
	}
	n := needOf(unserved)
	froms := slices.Compact([]Instant{max(n.all, r.notBefore), max(n.urgent, r.notBefore)})
	for _, from := range froms {
		// Expected room includes idle room, so on a full board one search is enough.
		taken := r.earliestSpot(q, from, n.to, expectedRoom)
		if taken == nowhere {
			continue
		}
		idle := r.earliestSpot(q, from, n.to, idleRoom)
		if r.try(q, idle, open[1:], depth) || taken != idle && r.try(q, taken, open[1:], depth) {
			return true
		}
	}
	for _, from := range froms {
		if depth > 0 && r.eject(q, from, n.to, open[1:], depth-1) {
			return true
		}
	}
	return false
}

// eject tries, on each channel, the first start in [from, to] and the first after each stream.
func (r *repair) eject(q *queue, from, to Instant, rest []stretch, depth int) bool {
	for _, channel := range r.carriers[q.index] {
		for start := r.firstStart(q.Title, from); start <= to && r.work < r.limit; {
			others, up := r.inTheWay(channel, start, start.Add(q.Duration))
			if up && len(others) == 0 {
				break
			}
			next := r.lanes[channel].downUntil(start, start.Add(q.Duration))
			if up {
				next = others[0].End.Add(r.Turnaround)
			}
			if up && len(others) <= mostEjected && r.try(q, spot{start, channel}, rest, depth) {
				return true
			}
			start = r.firstStart(q.Title, next)
		}
	}
	return false
}

// try puts a stream at a spot, and goes on with the rest and with those whom it displaces.
func (r *repair) try(q *queue, at spot, rest []stretch, depth int) bool {
	if at.start == Never {
		return false
	}
	others, _ := r.inTheWay(at.channel, at.start, at.start.Add(q.Duration))
	stays := func(other *Stream) bool { return !other.movable() || slices.Contains(r.placed, other) }
	// The first spot is always tried, as finding it may have cost the whole budget.
	if slices.ContainsFunc(others, stays) || r.work >= r.limit && len(r.placed) > 0 {
		return false
	}
	mark, s := len(r.journal), q.newStream(at.start, at.channel, StreamPlanned)
	open := []stretch{{q, s.Start + 1}}
	for _, ejected := range r.displace(s) {
		open = append(open, stretch{r.queue(ejected.Title), ejected.Start})
	}
	r.placed = append(r.placed, s)
	served := r.serve(append(open, rest...), depth)
	r.placed = r.placed[:len(r.placed)-1]
	if !served {
		r.rollBack(mark)
	}
	return served
}

// mendAll serves as many bookings as it can, the most urgent first, and returns the others.
func (b *board) mendAll(notBefore Instant) (left []*Booking) {
	// After this many repairs have failed, the rest only look for room that is free.
	const mostFailures = 20
	unserved := b.allUnserved()
	slices.SortStableFunc(unserved, func(x, y *Booking) int { return cmp.Compare(x.deadline(), y.deadline()) })
	failures := 0
	for _, booking := range unserved {
		q := b.queue(booking.Title)
		if q.serves(booking) {
			continue
		}
		if failures < mostFailures && b.mend(stretch{q, booking.Earliest}, notBefore, repairWork) {
			continue
		}
		failures++
		if at := b.earliestSpot(q, max(booking.Earliest, notBefore), booking.deadline(), idleRoom); at.start != Never {
			b.put(q.newStream(at.start, at.channel, StreamPlanned))
		}
	}
	if failures == 0 {
		return nil
	}
	return b.allUnserved()
}

// serves reports whether a waiting booking has a stream by its deadline.
func (q *queue) serves(b *Booking) bool {
	s := nextFrom(q.streams, b.Earliest)
	return s != nil && s.Start <= b.deadline()
}
