package live

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/live/lookahead"
)

const (
	// likely is the chance of a viewer from which the plan keeps room for a stream.
	likely = 0.5
	// placingCost is how many steps of the look-ahead take as long as one on the board.
	placingCost = 10
)

// draft lays out the streams of the next few hours afresh, on a board of its own.
type draft struct {
	*board
	outlook *forecast
	now     Instant
	// slots are the starts that it weighs, and then the horizon.
	slots []Instant
	// titles are those of the look-ahead, in its order.
	titles []*queue
}

func newDraft(p *Snapshot) *draft {
	now := p.header.Now
	return &draft{board: p.board(), outlook: p.outlook, now: now, slots: p.outlook.slotsFrom(now.Add(p.rules.Notice), p.rules)}
}

// run reports whether it found a plan that keeps every promise, which is then in the journal.
func (d *draft) run(ctx context.Context, maxWork int64) bool {
	d.clear()
	prices := lookahead.Solve(ctx, d.problem(), maxWork)
	cleared := slices.Clone(d.journal)
	d.sweep(prices, maxWork/placingCost)
	if len(d.mendAll(d.slots[0])) == 0 {
		return true
	}
	d.rollBack(len(cleared))
	d.reserve(cleared)
	d.sweep(prices, maxWork/placingCost)
	return len(d.mendAll(d.slots[0])) == 0
}

// clear takes off the board the streams before the horizon, but for pins and for those with a
// booking that no slot can serve, such as a firm one.
func (d *draft) clear() {
	for i := range d.queues {
		q := &d.queues[i]
		var loose []*Stream
		for j, s := range q.streams[:firstFrom(q.streams, d.slots[len(d.slots)-1])] {
			if s.movable() && !slices.ContainsFunc(q.audience(j), func(b *Booking) bool { return !d.hasSlot(q, b) }) {
				loose = append(loose, s)
			}
		}
		for _, s := range slices.Backward(loose) {
			d.take(s)
		}
	}
}

// hasSlot reports whether a booking leaves a choice, and some slot can serve it.
func (d *draft) hasSlot(q *queue, b *Booking) bool {
	if b.Earliest == b.deadline() {
		return false
	}
	first, _ := slices.BinarySearch(d.slots, b.Earliest)
	for _, t := range d.slots[first:] {
		if t > b.deadline() {
			break
		}
		if len(q.Windows) == 0 || d.firstStart(q.Title, t) == t {
			return true
		}
	}
	return false
}

// reserve puts back those of the cleared streams without which a promise would break. Each title's
// come last first.
func (d *draft) reserve(cleared []edit) {
	for _, e := range cleared {
		d.put(e.stream)
	}
	for _, e := range slices.Backward(cleared) {
		if q := d.queue(e.stream.Title); !q.needs(e.stream) {
			d.take(e.stream)
		}
	}
}

// needs reports whether a stream has a booking that the next would be too late for.
func (q *queue) needs(s *Stream) bool {
	next := Never
	if stream := nextFrom(q.streams, s.Start+1); stream != nil {
		next = stream.Start
	}
	return slices.ContainsFunc(q.audienceOf(s), func(b *Booking) bool { return b.deadline() < next })
}

// bid is a title's wish for a stream.
type bid struct {
	title int
	gain  float64
}

// sweep goes through the slots, and gives the channels that are free to the titles that gain most.
// If its work runs out, the later slots are left to the repairs.
func (d *draft) sweep(prices *lookahead.Prices, maxWork int64) {
	// After so many titles that may go anywhere have found no channel, a slot is taken to be full.
	const mostMisses = 8
	last := slices.Repeat([]int{-1}, len(d.titles))
	var bids []bid
	began := d.work
	for slot, start := range d.slots[:len(d.slots)-1] {
		if int64(d.work-began) > maxWork {
			return
		}
		bids = bids[:0]
		for i, q := range d.titles {
			gain, chance := prices.Gain(i, last[i], slot)
			switch {
			case q.startingAt(start) != nil:
				last[i] = slot
			case gain > 0 && chance >= likely:
				bids = append(bids, bid{i, gain})
			case gain > 0:
				last[i] = slot
			}
		}
		slices.SortStableFunc(bids, func(a, b bid) int { return cmp.Compare(b.gain, a.gain) })
		misses := 0
		for _, b := range bids {
			q := d.titles[b.title]
			switch {
			case misses == mostMisses:
			case d.start(q, start):
				last[b.title] = slot
			case len(q.Channels) == 0:
				misses++
			}
		}
	}
}

// start adds a stream if there is a channel for it. It takes the place of the title's next, if
// that is a reserve that it makes needless.
func (d *draft) start(q *queue, start Instant) bool {
	mark := len(d.journal)
	stream := q.newStream(start, 0, StreamExpected)
	d.put(stream)
	next := nextFrom(q.streams, start+1)
	needless := next != nil && next.movable() && !q.needs(next)
	d.rollBack(mark)
	if needless {
		d.take(next)
	}
	if len(d.colour([]*Stream{stream})) > 0 {
		d.rollBack(mark)
		return false
	}
	return true
}
