package live

import (
	"cmp"
	"slices"
	"sort"
)

// board is the plan, indexed by channel and by title. Changes to streams that are not fixed go
// through put and take, which keep a journal, so that any attempt can be rolled back. A stream is
// not edited while the journal may hold it: a copy takes its place.
type board struct {
	*rules
	// lanes are by channel; the first is not used.
	lanes []lane
	// queues are in the order of the titles.
	queues  []queue
	journal []edit
	// work counts the streams and bookings that searches have looked at.
	work int
}

// lane is what occupies a channel.
type lane struct {
	// streams are in order of start, and do not overlap.
	streams []*Stream
	outages []*Outage
}

// queue is the demand for a title, and what serves it.
type queue struct {
	*Title
	index int
	// streams are those that are not fixed, in order of start. No two start together.
	streams []*Stream
	// fixed are in order of start.
	fixed []*Stream
	// waiting holds the planned bookings, in order of Earliest and then Number.
	waiting []*Booking
}

type edit struct {
	stream *Stream
	added  bool
}

func newBoard(r *rules) board {
	b := board{rules: r, lanes: make([]lane, r.Channels+1), queues: make([]queue, len(r.Titles))}
	for i := range b.queues {
		b.queues[i] = queue{Title: &r.Titles[i], index: i}
	}
	return b
}

// queue returns that of a title, or nil. A fixed stream may outlast its title.
func (b *board) queue(title string) *queue {
	i, known := b.titleIndex[title]
	if !known {
		return nil
	}
	return &b.queues[i]
}

// link adds a stream to the indexes, and unlink removes it.
func (b *board) link(s *Stream) {
	for _, list := range b.listsOf(s) {
		if list != nil {
			*list = slices.Insert(*list, firstFrom(*list, s.Start), s)
		}
	}
}

func (b *board) unlink(s *Stream) {
	for _, list := range b.listsOf(s) {
		if list != nil {
			i := firstFrom(*list, s.Start)
			i += slices.Index((*list)[i:], s)
			*list = slices.Delete(*list, i, i+1)
		}
	}
}

func (b *board) listsOf(s *Stream) (lists [2]*[]*Stream) {
	lists[0] = &b.lanes[s.Channel].streams
	switch q := b.queue(s.Title); {
	case q == nil || s.State == StreamInterrupted:
	case s.State == StreamFixed:
		lists[1] = &q.fixed
	default:
		lists[1] = &q.streams
	}
	return lists
}

func (b *board) put(s *Stream) {
	b.link(s)
	b.journal = append(b.journal, edit{stream: s, added: true})
}

func (b *board) take(s *Stream) {
	b.unlink(s)
	b.journal = append(b.journal, edit{stream: s})
}

// rollBack undoes the journal from an index on.
func (b *board) rollBack(mark int) {
	for _, e := range slices.Backward(b.journal[mark:]) {
		if e.added {
			b.unlink(e.stream)
		} else {
			b.link(e.stream)
		}
	}
	b.journal = b.journal[:mark]
}

// newStream returns a stream of a title that has no id yet, and is not on the board.
func (q *queue) newStream(start Instant, channel int, state StreamState) *Stream {
	return &Stream{Title: q.ID, Start: start, End: start.Add(q.Duration), Channel: channel, State: state, Until: Never}
}

// movable reports whether a repair may give the stream another time.
func (s *Stream) movable() bool { return s.unfixed() && !s.Pinned }

func (s *Stream) unfixed() bool { return s.State == StreamPlanned || s.State == StreamExpected }

// firstFrom returns the index of the first stream that starts from t on.
func firstFrom(streams []*Stream, t Instant) int {
	return sort.Search(len(streams), func(i int) bool { return streams[i].Start >= t })
}

// nextFrom returns the first stream that starts from t on, or nil.
func nextFrom(streams []*Stream, t Instant) *Stream {
	if i := firstFrom(streams, t); i < len(streams) {
		return streams[i]
	}
	return nil
}

// next returns the first stream, fixed or not, that starts from t on, or nil.
func (q *queue) next(t Instant) *Stream {
	fixed, planned := nextFrom(q.fixed, t), nextFrom(q.streams, t)
	if fixed == nil || planned != nil && planned.Start < fixed.Start {
		return planned
	}
	return fixed
}

// startingAt returns the stream that starts at t and is not fixed, or nil.
func (q *queue) startingAt(t Instant) *Stream {
	if s := nextFrom(q.streams, t); s != nil && s.Start == t {
		return s
	}
	return nil
}

// lastStartBefore returns the last start before t of an open stream, or −Never.
func (q *queue) lastStartBefore(t Instant) Instant {
	last := -Never
	for _, streams := range [][]*Stream{q.fixed, q.streams} {
		if i := firstFrom(streams, t); i > 0 {
			last = max(last, streams[i-1].Start)
		}
	}
	return last
}

// readyBy counts the waiting bookings that a stream at t is not too early for.
func (q *queue) readyBy(t Instant) int {
	return sort.Search(len(q.waiting), func(i int) bool { return q.waiting[i].Earliest > t })
}

// audience returns the bookings that wait for the stream at an index. Those at the index after
// the last have no stream.
func (q *queue) audience(i int) []*Booking {
	from, to := 0, len(q.waiting)
	if i > 0 {
		from = q.readyBy(q.streams[i-1].Start)
	}
	if i < len(q.streams) {
		to = q.readyBy(q.streams[i].Start)
	}
	return q.waiting[from:to]
}

func (q *queue) audienceOf(s *Stream) []*Booking { return q.audience(firstFrom(q.streams, s.Start)) }

func (q *queue) placeOf(b *Booking) int {
	i, _ := slices.BinarySearchFunc(q.waiting, b, func(x, y *Booking) int {
		return cmp.Or(cmp.Compare(x.Earliest, y.Earliest), cmp.Compare(x.Number, y.Number))
	})
	return i
}

func (q *queue) enqueue(b *Booking) { q.waiting = slices.Insert(q.waiting, q.placeOf(b), b) }

func (q *queue) dequeue(b *Booking) {
	i := q.placeOf(b)
	q.waiting = slices.Delete(q.waiting, i, i+1)
}

// deadline is the last start that serves the booking. A late one takes any, but not none.
func (b *Booking) deadline() Instant {
	if b.Late {
		return Never - 1
	}
	return b.Latest
}

// settle brings the states of the two streams from t on in line with their audiences: an expected
// stream that somebody waits for becomes planned, and a planned one that nobody waits for goes.
func (b *board) settle(q *queue, t Instant) {
	first := firstFrom(q.streams, t)
	for i := min(first+1, len(q.streams)-1); i >= first; i-- {
		s, wanted := q.streams[i], len(q.audience(i)) > 0
		switch {
		case s.State == StreamExpected && wanted:
			planned := *s
			planned.State = StreamPlanned
			b.take(s)
			b.put(&planned)
		case s.State == StreamPlanned && !wanted && !s.Pinned:
			b.take(s)
		}
	}
}

// settleJournal settles the streams around every edit.
func (b *board) settleJournal() {
	for _, e := range b.journal {
		if q := b.queue(e.stream.Title); q != nil {
			b.settle(q, e.stream.Start)
		}
	}
}
