package live

import (
	"context"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/multicast"
)

// rescueWork bounds the search that an outage or a change of settings may need, in the engine's
// units: some tens of milliseconds.
const rescueWork = 5_000_000

// rescue is for bookings that repairs have left unserved. It has the multicast solver plan the
// hours around them again, starting from the board, so as to break the fewest promises. It takes
// that plan if it leaves fewer unserved, and returns those who then are.
func (b *board) rescue(unserved []*Booking, notBefore Instant, work int64) []*Booking {
	mark := len(b.journal)
	r := newRescueRequest(b, unserved, notBefore)
	result, err := multicast.Solve(context.Background(), &r.request, engine.Options{MaxWork: work})
	// The solver refuses what is beyond its range or its memory. The repairs' plan then stands.
	if err != nil || result.Plan == nil {
		return unserved
	}
	r.adopt(result.Plan.Streams())
	left := b.mendAll(notBefore)
	if len(left) < len(unserved) {
		return left
	}
	b.rollBack(mark)
	return unserved
}

// rescueRequest is a part of a board as a multicast request, whose titles are the board's.
type rescueRequest struct {
	*board
	request multicast.Request
	// The streams that start in [from, to] are loose, but for pins. No other moves.
	from, to Instant
	loose    []*Stream
}

func newRescueRequest(b *board, unserved []*Booking, notBefore Instant) *rescueRequest {
	var longest time.Duration
	for i := range b.Titles {
		longest = max(longest, b.hold(&b.Titles[i]))
	}
	r := &rescueRequest{board: b, from: Never, to: notBefore}
	for _, booking := range unserved {
		r.from, r.to = min(r.from, booking.Earliest), max(r.to, booking.Earliest, booking.Latest)
	}
	// Two streams either way leave the search room to move the neighbours of neighbours.
	r.from, r.to = max(r.from.Add(-2*longest), notBefore), r.to.Add(2*longest)
	r.request = b.MulticastRequest(b.zone)
	r.request.NotBefore = new(problem.Time(r.from))
	for i := range b.queues {
		r.addBookings(&b.queues[i])
	}
	for channel := range b.lanes {
		r.addLane(channel, r.to.Add(longest))
	}
	return r
}

// MulticastRequest returns one with the titles and the channels, and no bookings or pins.
func (s *Settings) MulticastRequest(zone *time.Location) multicast.Request {
	r := multicast.Request{
		Clock: problem.Clock{Zone: zone}, Channels: s.Channels, Grid: problem.Span(s.Grid), Turnaround: problem.Span(s.Turnaround),
	}
	for _, t := range s.Titles {
		title := multicast.Title{ID: t.ID, Duration: problem.Span(t.Duration), Channels: t.Channels}
		for _, w := range t.Windows {
			var window multicast.Window
			if w.From > 0 {
				window.From = new(problem.Time(w.From))
			}
			if w.To < Never {
				window.To = new(problem.Time(w.To))
			}
			title.Windows = append(title.Windows, window)
		}
		r.Titles = append(r.Titles, title)
	}
	return r
}

// addBookings adds those whose streams are loose, and those that lack one. Each promise costs the
// same to break: far more than any wait. One that is broken already only counts by its wait.
func (r *rescueRequest) addBookings(q *queue) {
	const brokenPromise = 100
	for _, b := range q.waiting[:q.readyBy(r.to)] {
		next := nextFrom(q.streams, b.Earliest)
		at, last := max(b.Earliest, r.from), min(b.deadline(), r.to)
		if at > last || q.serves(b) && (next.Start < r.from || next.Start > r.to) {
			continue
		}
		cost := brokenPromise * r.to.Sub(r.from)
		if b.Late {
			cost = last.Sub(at)
		}
		r.request.Bookings.Add(multicast.Booking{
			Title: q.index, At: problem.Time(at), Weight: 1, MaxWait: new(problem.Duration(last - at)), DeclineCost: new(problem.Span(cost)),
		})
	}
}

// addLane adds what is on a channel before some time. A stream that can serve nobody in the
// request is an outage, which lasts through its turnarounds.
func (r *rescueRequest) addLane(channel int, edge Instant) {
	down := func(from, to Instant) {
		if from, to = max(from, r.from), min(to, edge); from < to {
			r.request.Outages = append(r.request.Outages, multicast.Outage{From: problem.Time(from), To: problem.Time(to), Channel: channel})
		}
	}
	for _, o := range r.lanes[channel].outages {
		down(o.From, o.To)
	}
	for _, s := range r.lanes[channel].streams {
		if !s.unfixed() || s.Start < r.from || s.Start > r.to {
			down(s.Start.Add(-r.Turnaround), s.End.Add(r.Turnaround))
			continue
		}
		stream := multicast.Stream{Title: r.titleIndex[s.Title], Start: problem.Time(s.Start), Channel: channel}
		r.request.Hint = append(r.request.Hint, stream)
		if s.Pinned {
			r.request.Pinned = append(r.request.Pinned, multicast.Pin(stream))
		} else {
			r.loose = append(r.loose, s)
		}
	}
}

// adopt puts the solver's streams in place of the loose ones. It leaves out any that breaks a rule
// of the board, whose grid starts again at each midnight where the solver's runs on.
func (r *rescueRequest) adopt(plan []multicast.Stream) {
	for _, s := range slices.Backward(r.loose) {
		r.take(s)
	}
	for _, s := range plan {
		q, start := &r.queues[s.Title], Instant(s.Start)
		stream := q.newStream(start, s.Channel, StreamPlanned)
		if r.firstStart(q.Title, start) == start && q.startingAt(start) == nil && r.isFree(s.Channel, stream) {
			r.put(stream)
		}
	}
}
