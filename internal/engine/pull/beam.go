package pull

import (
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/minheap"
)

// beam is a dynamic program over a block's eager schedules, slot by slot. A state
// says who waits. Its estimate is its cost so far plus the priced bound on the rest,
// so no schedule through it costs less, and estimates never fall along a schedule.
//
// Each slot keeps only the states of least estimate. If that drops none that could
// beat the best known schedule, the search is exact; otherwise the least estimate
// that it dropped is a bound. It costs O(slots × width × waiting pages).
type beam struct {
	*paths
	prices []int64
	width  int
	// limit is the highest estimate that can beat the best known schedule, and floor
	// the least that has been dropped.
	limit, floor int64

	slot int32
	// newest is each page's latest arrival so far, and coming the rest of byRelease.
	newest, coming []int32
	// fresh holds the first arrival of each page that has one in this slot, ascending.
	fresh    []int32
	outlooks []outlook

	layer, next layer
	// seen is a hash table of the next layer's states, each plus one.
	seen  []int32
	kBest kBest
	// trail is a forest of broadcasts, each linked to the one before.
	trail []trace
	sent  []int32
}

// layer holds the states of one slot.
type layer struct {
	states  []state
	waiting []int32
}

type state struct {
	estimate int64
	// from and to delimit its part of layer.waiting: for each page that somebody waits
	// for, the oldest such arrival, ascending.
	from, to int32
	trace    int32
}

type trace struct {
	airing
	before int32
}

// outlook compares sending a page in one slot with postponing it, given the oldest
// arrival that waits for it.
type outlook struct {
	// slot is one more than the slot that send and wait are for.
	slot int32
	// send and wait are what either adds to an estimate.
	send, wait int64
	// later is the cost of postponing, and holds for slots before until.
	later int64
	until int32
}

// widestBeam returns the width at which a lane's share of the memory is used up.
func (b *block) widestBeam() int {
	const perBroadcast, perPage, perState = 12, 24, 600
	broadcasts := min(int(b.slots)*b.channels, len(b.arrivals))
	const slackOfAppend = 2
	return max(engine.MemoryBudget/lanes/slackOfAppend/(perBroadcast*broadcasts+perPage*b.pages()+perState), 1)
}

// searchBeam looks for a schedule that costs less than toBeat, and returns the best
// that it finds, or nil. No schedule costs less than the bound, which is at least 0.
func (p *paths) searchBeam(prices []int64, width int, toBeat int64) (best schedule, bound int64) {
	b := beam{
		paths: p, prices: prices, width: width, limit: (toBeat - 1) * p.unit, floor: toBeat * p.unit,
		slot: -1, newest: make([]int32, p.pages()), coming: p.byRelease, outlooks: make([]outlook, len(p.arrivals)),
		seen: make([]int32, 16),
	}
	root := p.boundAt(prices)
	b.advance()
	b.admit(nil, root, nobody)
	for b.slot < p.slots && len(b.next.states) > 0 && !p.meter.Stopped() {
		b.layer, b.next = b.next, b.layer
		b.expand()
	}
	if p.meter.Stopped() {
		return nil, 0
	}
	if len(b.next.states) > 0 {
		end := b.next.states[0]
		b.floor = min(b.floor, end.estimate)
		for t := end.trace; t != nobody; t = b.trail[t].before {
			best = append(best, b.trail[t].airing)
		}
		slices.Reverse(best)
	}
	return best, max(arith.CeilDiv(b.floor, p.unit), 0)
}

// advance moves on to the next slot, and starts an empty layer for it.
func (b *beam) advance() {
	b.slot++
	b.fresh = b.fresh[:0]
	for ; len(b.coming) > 0 && b.arrivals[b.coming[0]].release == b.slot; b.coming = b.coming[1:] {
		i := b.coming[0]
		page := b.arrivals[i].page
		b.newest[page] = i
		if i == b.first[page] || b.arrivals[i-1].release < b.slot {
			b.fresh = append(b.fresh, i)
		}
	}
	slices.Sort(b.fresh)
	b.next.states, b.next.waiting = b.next.states[:0], b.next.waiting[:0]
	clear(b.seen)
}

// expand makes the next layer from the best ways to fill the current slot.
func (b *beam) expand() {
	slot := b.slot
	b.kBest.reset(b.channels)
	for _, s := range b.layer.states {
		waiting := b.layer.waiting[s.from:s.to]
		estimate := s.estimate + int64(b.channels)*b.prices[slot]
		crowded := len(waiting) > b.channels
		for _, i := range waiting {
			o := &b.outlooks[i]
			if o.slot != slot+1 {
				b.look(i, o)
			}
			if crowded {
				estimate += o.wait
				b.kBest.offer(minheap.Item{Key: o.send - o.wait, ID: i})
			} else {
				estimate += o.send
				b.kBest.offer(minheap.Item{Key: 0, ID: i})
			}
		}
		b.kBest.close(estimate)
		if !b.meter.Spend(int64(stateWork + scanWork*len(waiting))) {
			return
		}
	}
	b.advance()
	for tries := 0; ; tries++ {
		estimate, ok := b.kBest.least()
		if !ok || estimate > b.limit {
			return
		}
		if len(b.next.states) == b.width || tries == triesPerState*b.width {
			b.floor = min(b.floor, estimate)
			return
		}
		var parent int32
		parent, b.sent = b.kBest.take(b.sent[:0])
		slices.Sort(b.sent)
		s := b.layer.states[parent]
		if b.admit(b.layer.waiting[s.from:s.to], estimate, s.trace) {
			added := &b.next.states[len(b.next.states)-1]
			for _, i := range b.sent {
				b.trail = append(b.trail, trace{airing{slot, b.arrivals[i].page}, added.trace})
				added.trace = int32(len(b.trail) - 1)
			}
		}
		if !b.meter.Spend(int64(successorWork + scanWork*int(s.to-s.from) + len(b.fresh) + broadcastWork*len(b.sent))) {
			return
		}
	}
}

// triesPerState limits the choices that are tried, when most lead to known states.
const triesPerState = 8

func (b *beam) look(i int32, o *outlook) {
	last := b.newest[b.arrivals[i].page]
	now, work := b.serve(i, last, b.slot)
	if o.until <= b.slot {
		var more int
		o.later, o.until, more = b.postpone(i, last, b.slot)
		work += more
	}
	least := min(now+b.prices[b.slot], o.later)
	o.slot, o.send, o.wait = b.slot+1, now-least, o.later-least
	b.meter.Spend(int64(candidateWork + work))
}

// admit adds to the next layer the state that follows from sending b.sent while
// others waited, unless the layer has it already.
func (b *beam) admit(waited []int32, estimate int64, trace int32) bool {
	from := len(b.next.waiting)
	waiting, sent, fresh := b.next.waiting, b.sent, b.fresh
	for _, i := range waited {
		if len(sent) > 0 && sent[0] == i {
			sent = sent[1:]
			continue
		}
		page := b.arrivals[i].page
		for i <= b.newest[page] && b.lapsed(i, b.slot) {
			i++
		}
		if i > b.newest[page] {
			continue
		}
		for ; len(fresh) > 0 && fresh[0] <= b.newest[page]; fresh = fresh[1:] {
			if fresh[0] < b.first[page] {
				waiting = append(waiting, fresh[0])
			}
		}
		waiting = append(waiting, i)
	}
	waiting = append(waiting, fresh...)

	b.next.waiting = waiting
	cell := b.find(waiting[from:])
	if *cell != 0 {
		b.next.waiting = waiting[:from]
		return false
	}
	b.next.states = append(b.next.states, state{estimate, int32(from), int32(len(waiting)), trace})
	*cell = int32(len(b.next.states))
	if 2*len(b.next.states) > len(b.seen) {
		b.seen = make([]int32, 4*len(b.seen))
		for k, s := range b.next.states {
			*b.find(waiting[s.from:s.to]) = int32(k + 1)
		}
	}
	return true
}

// find returns the cell of seen that holds a state, or the empty one that should.
func (b *beam) find(waiting []int32) *int32 {
	var hash uint64
	for _, i := range waiting {
		hash = (hash + uint64(i) + 1) * 0x9e3779b97f4a7c15
	}
	for k := int(hash >> 33); ; k++ {
		cell := &b.seen[k&(len(b.seen)-1)]
		if *cell == 0 {
			return cell
		}
		if s := b.next.states[*cell-1]; slices.Equal(b.next.waiting[s.from:s.to], waiting) {
			return cell
		}
	}
}
