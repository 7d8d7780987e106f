package timetable

import (
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/priced"
)

// unreachable is the cost of what cannot be done.
const unreachable = math.MaxInt64

// byPin stands for a slot when a queue's pin serves a group.
const byPin = math.MaxInt32

// paths holds, for one set of prices, the cheapest way to serve each queue from
// each of its groups on, as if the other queues were not there.
type paths struct {
	*model
	*pacing.Meter
	// before[t] is the sum of the prices of the slots before t.
	before []int64
	// perStream is the stream cost, plus the price of a place under the cap.
	perStream int64
	// rest is, by group, the cost of serving it and the later ones; first is how
	// that starts.
	rest  []int64
	first []departure
	// bound is what the prices prove.
	bound int64

	// shortcutsOf is by queue, and shortcuts lists the distinct ones.
	shortcutsOf, shortcuts []*shortcuts

	// cores lends idle cores to the batches.
	cores   engine.Options
	batches []batch
	change  []int32
}

// batch is a run of queues that one core solves, with its own scratch space.
type batch struct {
	*paths
	from, to        int
	work            int64
	contenders, gap []contender
}

// departure is a stream that covers the slots [slot, reach), after which the
// group next is the first to wait.
type departure struct {
	slot, reach, next int32
}

// contender is a departure at a tick. For group i it costs
// groups[i].lead + height − (last − tick) × groups[i].weight.
type contender struct {
	departure
	tick, height int64
	// upTo is the last group for which it beats every later contender.
	upTo int32
}

func newPaths(m *model, work *pacing.Meter, o engine.Options) *paths {
	p := &paths{
		model: m, Meter: work, cores: o, before: make([]int64, len(m.slots)+1), change: make([]int32, len(m.slots)+1),
		rest: make([]int64, len(m.groups)), first: make([]departure, len(m.groups)),
	}
	p.shortcutsOf, p.shortcuts = shareShortcuts(m)
	const batchSteps = 1 << 13
	for q, steps := 0, int32(batchSteps); q < len(m.queues); q++ {
		if steps >= batchSteps {
			p.batches, steps = append(p.batches, batch{paths: p, from: q}), 0
		}
		p.batches[len(p.batches)-1].to = q + 1
		if steps += 2 * (m.queues[q].to - m.queues[q].from); p.shortcutsOf[q] == nil {
			steps += int32(len(m.slots))
		}
	}
	return p
}

// market offers the channels of each slot, and the cap on streams, for pricing.
func (p *paths) market() priced.Market {
	market := priced.Market{Oracle: p.cheapest, MaxPrice: p.maxPrice, Patience: patience}
	for _, s := range p.slots {
		market.Capacity = append(market.Capacity, s.channels)
	}
	if p.capped {
		market.Capacity = append(market.Capacity, p.maxStreams)
		// The cap counts the streams of all time, and a slot only those that cover it.
		market.Pace = slices.Repeat([]float64{1}, len(market.Capacity))
		market.Pace[len(p.slots)] = p.meanCover * min(p.meanCover/float64(len(p.slots)), 1)
	}
	if p.meanCover < 2 {
		market.Shape = (&spreader{model: p.model, Meter: p.Meter}).spread
	}
	return market
}

// cheapest is the priced.Oracle. Once stopped it returns 0, which no choice undercuts.
func (p *paths) cheapest(prices []int64, use []int32) int64 {
	total := p.solve(prices)
	if p.Stopped() {
		return 0
	}
	clear(p.change)
	streams := int32(0)
	for _, q := range p.queues {
		for i := q.from; i < q.to && p.first[i].slot != byPin; i = p.first[i].next {
			p.change[p.first[i].slot]++
			p.change[p.first[i].reach]--
			streams++
		}
	}
	running := int32(0)
	for t := range p.slots {
		running += p.change[t]
		use[t] = running
	}
	if p.capped {
		use[len(p.slots)] = streams
	}
	return total
}

// solve finds every path, and returns the sum of the queues' costs. If the meter
// stops it, the paths mean nothing.
func (p *paths) solve(prices []int64) (total int64) {
	p.perStream, p.bound = p.streamCost, 0
	for t, s := range p.slots {
		p.before[t+1] = p.before[t] + prices[t]
		p.bound -= prices[t] * int64(s.channels)
	}
	if p.capped {
		p.perStream += prices[len(p.slots)]
		p.bound -= prices[len(p.slots)] * int64(p.maxStreams)
	}
	for _, s := range p.shortcuts {
		s.update(p.slots, p.before)
		p.Spent += 6 * int64(len(p.slots))
	}
	const batchesAtOnce = 16
	for batches := range slices.Chunk(p.batches, batchesAtOnce) {
		if !p.Proceed() {
			return 0
		}
		if len(batches) == 1 {
			batches[0].run()
		} else {
			p.cores.Each(len(batches), func(i int) { batches[i].run() })
		}
		for i := range batches {
			p.Spent += batches[i].work
		}
	}
	for _, q := range p.queues {
		total += p.rest[q.from]
	}
	p.Spent += int64(len(p.slots)*3 + len(p.groups)*8)
	p.bound += total
	return total
}

func (b *batch) run() {
	b.work = 0
	for q := b.from; q < b.to; q++ {
		b.solveQueue(&b.queues[q])
	}
}

// solveQueue is a shortest path over a queue's groups, from the last to the first.
// Once an earlier start beats a later one for some group, it does so for every
// earlier group, deadlines or not. So the contenders form a queue, as in Galil and
// Giancarlo's algorithm for concave costs, and each takes O(log groups).
func (b *batch) solveQueue(q *modelQueue) {
	line, front := b.contenders[:0], 0
	if q.pin != Never {
		line = append(line, contender{departure: departure{slot: byPin, next: q.to}, tick: q.pin, upTo: q.to})
	}
	for i := q.to - 1; i >= q.from; i-- {
		gap := b.startsAfter(q, i)
		for k := len(gap) - 1; k >= 0; k-- {
			c := &gap[k]
			c.upTo = i
			for len(line) > front {
				back := &line[len(line)-1]
				if from := min(back.upTo, i); !b.beats(c, back, from) {
					c.upTo = b.takeover(c, back, q.from, from)
					break
				}
				line = line[:len(line)-1]
			}
			if c.upTo >= q.from {
				line = append(line, *c)
			}
		}
		for front+1 < len(line) && line[front+1].upTo >= i {
			front++
		}
		g, best := &b.groups[i], &line[front]
		b.rest[i], b.first[i] = g.lead+best.height-(b.last-best.tick)*g.weight, best.departure
	}
	b.contenders = line
}

// startsAfter lists the starts from a group up to the next that are worth their
// wait: each saves more in price than it costs that group alone.
func (b *batch) startsAfter(q *modelQueue, i int32) []contender {
	g, next := &b.groups[i], &b.groups[i+1]
	gap, weight, least := b.gap[:0], g.weight-next.weight, int64(unreachable)
	base, skip := b.perStream+b.rest[i+1]-next.lead, b.shortcutsOf[g.queue]
	t, tick, reach := g.slot, g.at, g.reach
	for {
		if reach != barred {
			if price := b.before[reach] - b.before[t]; price+weight*(tick-g.at) < least {
				least = price + weight*(tick-g.at)
				gap = append(gap, contender{departure: departure{t, reach, i + 1}, tick: tick, height: base + price + (b.last-tick)*next.weight})
			}
		}
		if skip != nil && reach != barred && tick == b.slots[t].start {
			t = skip.after(b.slots, t, next.startsBefore, weight)
			b.work += 2
		} else {
			t++
		}
		if b.work++; t >= next.startsBefore {
			break
		}
		if tick, reach = b.slots[t].start, q.reach[t]; tick > g.latest || weight*(tick-g.at) >= least {
			break
		}
	}
	b.work += 4 * int64(len(gap))
	b.gap = gap
	return gap
}

// beats reports whether a group does no worse with the earlier of two contenders.
func (p *paths) beats(earlier, later *contender, i int32) bool {
	g := &p.groups[i]
	return later.tick > g.latest || earlier.height-later.height <= (later.tick-earlier.tick)*g.weight
}

// takeover returns the last group in [from, to) for which the earlier contender
// beats the later, or from − 1. It gallops down from to, as the answer is mostly near.
func (p *paths) takeover(earlier, later *contender, from, to int32) int32 {
	low := to - 1
	for stride := int32(2); low >= from && !p.beats(earlier, later, low); stride *= 2 {
		to, low = low, max(low-stride, from-1)
	}
	for to-low > 1 {
		if middle := (low + to) / 2; p.beats(earlier, later, middle) {
			low = middle
		} else {
			to = middle
		}
	}
	return low
}

// startingAt returns the cost of serving a queue from group i on with a first
// stream in slot t, after which the group next is the first to wait.
func (p *paths) startingAt(i, next, t int32) int64 {
	g := &p.groups[i]
	reach, tick := p.queues[g.queue].reach[t], p.slots[t].start
	if reach == barred || tick > g.latest {
		return unreachable
	}
	return p.waiting(i, next, tick) + p.before[reach] - p.before[t] + p.perStream + p.rest[next]
}

// startingFrom returns the least cost of serving a queue from group i on with no
// stream before slot t, and the slot of the first stream. The model must not be
// relaxed, and no group before next may be later than slot t.
func (p *paths) startingFrom(i, next, t int32) (least int64, best int32) {
	g := &p.groups[i]
	q := &p.queues[g.queue]
	least, best = unreachable, byPin
	if q.pin != Never && q.pin <= g.latest {
		least = p.waiting(i, q.to, q.pin)
	}
	for skip, end := p.shortcutsOf[g.queue], p.groups[q.to].startsBefore; t < end && p.slots[t].start <= g.latest; {
		for p.groups[next].slot <= t {
			next++
		}
		// No start from here on costs less than this one would if the stream were free.
		cost, reach := p.waiting(i, next, p.slots[t].start)+p.rest[next], q.reach[t]
		if cost >= least {
			break
		}
		if reach != barred {
			if cost += p.perStream + p.before[reach] - p.before[t]; cost < least {
				least, best = cost, t
			}
		}
		if skip != nil && reach != barred {
			t = skip.after(p.slots, t, p.groups[next].startsBefore, g.weight-p.groups[next].weight)
		} else {
			t++
		}
		p.Spent += 2
	}
	return least, best
}
