package carousel

import (
	"context"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine/minheap"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/radix"
)

// A due time is a share of the period in dueBits bits, packed above an item's index.
const (
	dueBits  = 33
	itemBits = 64 - dueBits
)

// dueTimes lists the pieces by the time at which each would ideally be sent. Items
// with equal counts take turns, each for a time in proportion to its length, so every
// such class is an even load and nothing has to be sent far from its time. The list is
// in no order if the context ends.
func dueTimes(ctx context.Context, r frequencyTable, c cut) []uint64 {
	type class struct{ packets, placed float64 }
	classes := map[int64]*class{}
	for i, m := range r.items {
		if classes[r.counts[i]] == nil {
			classes[r.counts[i]] = &class{}
		}
		classes[r.counts[i]].packets += float64(m.length)
	}
	due := make([]uint64, 0, int(c.pieces(r)))
	for i, m := range r.items {
		count, k, length := r.counts[i], c.piecesOf(m), float64(m.length)
		peers := classes[count]
		_, offset := math.Modf(float64(count) * math.Phi)
		middle := 1 + offset + (peers.placed+length/2)/peers.packets
		peers.placed += length
		step := min(length/peers.packets, c.stretch*length/r.interval(count)) / float64(k)
		first, scale := middle-step*float64(k-1)/2, (1<<dueBits)/float64(count)
		for repetition := range count {
			for j := range k {
				due = append(due, uint64((first+float64(repetition)+step*float64(j))*scale)<<itemBits|uint64(i))
			}
		}
	}
	due, _ = radix.Sort(ctx, due, make([]uint64, len(due)), itemBits, dueBits)
	return due
}

// edfQueue gives a ring its first order. Each piece waits from its due time, and of
// those that wait, the one with the earliest deadline goes next. So frequent items keep
// time, and rare ones take up the unevenness of the load.
type edfQueue struct {
	*ring
	due     []uint64
	strict  bool
	sources []source
	// opening is the due time at which the backlog is least. The period begins there,
	// so that none is left at its end.
	opening int
}

// source is an item in a queue.
type source struct {
	// leeway is how long after its due time a piece's deadline is.
	leeway float64
	// next is the piece to send, and waiting says how many have fallen due.
	next, waiting int32
}

// leewayShare is the share of its interval by which a piece yields to more urgent ones.
const leewayShare = 0.05

// newEDFQueue prepares a ring in which item i has the pieces from firsts[i] on.
func newEDFQueue(g *ring, due []uint64, firsts []int32, c cut) *edfQueue {
	q := &edfQueue{ring: g, due: due, strict: c.strict, sources: make([]source, len(g.items))}
	sizes := make([]float64, len(g.items))
	for i, m := range g.items {
		interval := g.interval(g.counts[i])
		leeway := min(leewayShare*interval, float64(m.window)-interval)
		switch {
		case m.window >= g.period && c.strict:
			leeway = float64(g.period) + interval
		case m.window >= g.period:
			leeway = leewayShare * interval
		case c.strict:
			leeway = float64(m.window) - interval
		}
		q.sources[i], sizes[i] = source{leeway: leeway, next: firsts[i]}, float64(m.length)/float64(c.piecesOf(m))
	}
	sent, lead := 0.0, math.Inf(-1)
	for k := range due {
		item, at := q.arrival(k)
		if at-sent > lead {
			q.opening, lead = k, at-sent
		}
		sent += sizes[item]
	}
	return q
}

// arrival returns the item and due time of the kth piece, counting on into a second period.
func (q *edfQueue) arrival(k int) (item int, at float64) {
	if k >= len(q.due) {
		k, at = k-len(q.due), float64(q.period)
	}
	return int(q.due[k] % (1 << itemBits)), at + float64(q.due[k]>>itemBits)*(float64(q.period)/(1<<dueBits))
}

// run sets the ring's order, and leaves each piece's start in its gap. It reports
// whether the context let it. A strict queue takes a piece's deadline from when it was
// last sent; for the first transmissions, only a second run knows that.
func (q *edfQueue) run(ctx context.Context, second bool) bool {
	var (
		waiting minheap.Heap[int32] // items, by deadline
		now     float64
		arrived int
	)
	sources := slices.Clone(q.sources)
	deadline := func(item int, due float64) int64 {
		s := sources[item]
		if window := q.items[item].window; q.strict && window < q.period {
			a := s.next + s.waiting
			if before := q.pieces[a].before; before < s.next {
				return int64(q.pieces[before].gap) + window
			} else if before > a && second {
				return int64(q.pieces[before].gap) + window - q.period
			}
		}
		return int64(due + s.leeway)
	}
	_, origin := q.arrival(q.opening)
	spare := q.spare()
	clear(q.idle)
	meter := pacing.Until(ctx)
	for position := range q.due {
		if !meter.Spend(1) {
			return false
		}
		for ; arrived < len(q.due); arrived++ {
			item, at := q.arrival(q.opening + arrived)
			at -= origin
			if at > now+0.5 {
				if len(waiting) > 0 {
					break
				}
				rest := min(math.Round(at-now), spare)
				q.idle[position-1], now, spare = rest, now+rest, spare-rest
			}
			waiting.Push(minheap.Entry[int32]{Key: deadline(item, at), Value: int32(item)})
			sources[item].waiting++
		}
		s := &sources[waiting.Pop().Value]
		p := &q.pieces[s.next]
		q.order[position], p.gap = s.next, now
		now += p.size
		s.next, s.waiting = s.next+1, s.waiting-1
	}
	q.idle[len(q.due)-1] = spare
	return true
}
