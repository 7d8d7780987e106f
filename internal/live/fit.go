package live

import (
	"slices"
	"sort"
)

// spot is a place for a stream. Its start is Never if there is none.
type spot struct {
	start   Instant
	channel int
}

var nowhere = spot{start: Never}

// room says what a search for a spot regards as free.
type room int

const (
	// idleRoom is channel time that the plan does not use.
	idleRoom room = iota
	// expectedRoom also holds what the plan keeps for expected demand.
	expectedRoom
)

// earliestSpot returns the first place for a title that starts in [from, to]. Among channels it
// takes the one that leaves the least idle time before the stream (best fit).
func (b *board) earliestSpot(q *queue, from, to Instant, r room) spot {
	best, bestBusy := nowhere, -Never
	first := b.firstStart(q.Title, from)
	if first > to {
		return nowhere
	}
	for _, channel := range b.carriers[q.index] {
		start, busy := b.earliestOn(channel, q, first, min(to, best.start), r)
		if start < best.start || start == best.start && start != Never && busy > bestBusy {
			best, bestBusy = spot{start, channel}, busy
		}
	}
	return best
}

// earliestOn returns the first start on a channel in [first, to], or Never, and until when the
// channel is busy before it. The grid and the title's windows must allow first.
func (b *board) earliestOn(channel int, q *queue, first, to Instant, r room) (start, busy Instant) {
	l := &b.lanes[channel]
	i := b.firstHolding(l, first)
	start, busy = first, -Never
	if i > 0 {
		busy = l.streams[i-1].End
	}
	hold := Instant(0).Add(b.hold(q.Title))
	for allowed := true; start <= to && start != Never; {
		b.work++
		if i < len(l.streams) && l.streams[i].Start < start+hold {
			s := l.streams[i]
			free := s.End.Add(b.Turnaround)
			if free > start && (r == idleRoom || s.State != StreamExpected) {
				start, busy, allowed = free, s.End, false
			}
			i++
			continue
		}
		up := l.downUntil(start, start.Add(q.Duration))
		switch {
		case up > start:
			start, busy, allowed = up, up, false
		case allowed:
			return start, busy
		default:
			start, allowed = b.firstStart(q.Title, start), true
		}
	}
	return Never, busy
}

// firstHolding returns the index of the first stream of a lane that holds it after t.
func (b *board) firstHolding(l *lane, t Instant) int {
	// Most lanes are so short that a scan beats a binary search.
	const short = 8
	t = t.Add(-b.Turnaround)
	if len(l.streams) <= short {
		i := 0
		for i < len(l.streams) && l.streams[i].End <= t {
			i++
		}
		return i
	}
	return sort.Search(len(l.streams), func(i int) bool { return l.streams[i].End > t })
}

// downUntil returns the last end of the outages that overlap [start, end), or −Never.
func (l *lane) downUntil(start, end Instant) Instant {
	until := -Never
	for _, o := range l.outages {
		if o.From < end && start < o.To {
			until = max(until, o.To)
		}
	}
	return until
}

// inTheWay returns the streams that keep one over [start, end) off a channel, and whether the
// channel is up then. The list is valid until the board changes.
func (b *board) inTheWay(channel int, start, end Instant) (streams []*Stream, up bool) {
	b.work++
	l := &b.lanes[channel]
	from := b.firstHolding(l, start)
	to := max(from, firstFrom(l.streams, end.Add(b.Turnaround)))
	return l.streams[from:to], l.downUntil(start, end) < start
}

// isFree reports whether a stream fits on a channel as the board stands.
func (b *board) isFree(channel int, s *Stream) bool {
	others, up := b.inTheWay(channel, s.Start, s.End)
	return up && len(others) == 0
}

// displace puts a stream on its channel, and returns those that it took off to make room.
func (b *board) displace(s *Stream) []*Stream {
	others, _ := b.inTheWay(s.Channel, s.Start, s.End)
	others = slices.Clone(others)
	for _, other := range others {
		b.take(other)
	}
	b.put(s)
	return others
}

// channelsFor returns those that may carry a stream, whatever channel a pin names.
func (b *board) channelsFor(s *Stream) []int {
	if q := b.queue(s.Title); q != nil && !s.Pinned {
		return b.carriers[q.index]
	}
	return b.allChannels
}

// bound reports whether a stream is a pin on the channel that the settings name for it.
func (r *rules) bound(s *Stream) bool { return s.Pinned && r.pinChannel[s.showing()] == s.Channel }
