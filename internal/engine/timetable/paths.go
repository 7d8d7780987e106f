package timetable

import (
	"math"
	"slices"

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
	*meter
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

	contenders, gap []contender
	change          []int32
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

func newPaths(m *model, work *meter) *paths {
	return &paths{
		model: m, meter: work, before: make([]int64, len(m.slots)+1), change: make([]int32, len(m.slots)+1),
		rest: make([]int64, len(m.groups)), first: make([]departure, len(m.groups)),
	}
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
	return market
}

// cheapest is the priced.Oracle. Once stopped it returns 0, which no choice undercuts.
func (p *paths) cheapest(prices []int64, use []int32) int64 {
	total := p.solve(prices)
	if p.stopped {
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
	for q := range p.queues {
		if !p.proceed() {
			return 0
		}
		p.solveQueue(&p.queues[q])
		total += p.rest[p.queues[q].from]
	}
	p.work += int64(len(p.slots)*3 + len(p.groups)*8)
	p.bound += total
	return total
}

// solveQueue is a shortest path over a queue's groups, from the last to the first.
// Once an earlier start beats a later one for some group, it does so for every
// earlier group, deadlines or not. So the contenders form a queue, as in Galil and
// Giancarlo's algorithm for concave costs, and each takes O(log groups).
func (p *paths) solveQueue(q *modelQueue) {
	line, front := p.contenders[:0], 0
	if q.pin != Never {
		line = append(line, contender{departure: departure{slot: byPin, next: q.to}, tick: q.pin, upTo: q.to})
	}
	for i := q.to - 1; i >= q.from; i-- {
		gap := p.startsAfter(q, i)
		for k := len(gap) - 1; k >= 0; k-- {
			c := &gap[k]
			c.upTo = i
			for len(line) > front {
				back := &line[len(line)-1]
				if from := min(back.upTo, i); !p.beats(c, back, from) {
					c.upTo = p.takeover(c, back, q.from, from)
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
		g, best := &p.groups[i], &line[front]
		p.rest[i], p.first[i] = g.lead+best.height-(p.last-best.tick)*g.weight, best.departure
	}
	p.contenders = line
}

// startsAfter lists the starts from a group up to the next that are worth their
// wait: each saves more in price than it costs that group alone.
func (p *paths) startsAfter(q *modelQueue, i int32) []contender {
	g, next := &p.groups[i], &p.groups[i+1]
	gap, weight, least := p.gap[:0], g.weight-next.weight, int64(unreachable)
	base := p.perStream + p.rest[i+1] - next.lead
	t, tick, reach := g.slot, g.at, g.reach
	for {
		if reach != barred {
			if price := p.before[reach] - p.before[t]; price+weight*(tick-g.at) < least {
				least = price + weight*(tick-g.at)
				gap = append(gap, contender{departure: departure{t, reach, i + 1}, tick: tick, height: base + price + (p.last-tick)*next.weight})
			}
		}
		if t++; int(t) == len(p.slots) {
			break
		}
		if tick, reach = p.slots[t].start, q.reach[t]; tick >= next.at || tick > g.latest || weight*(tick-g.at) >= least {
			break
		}
	}
	p.work += int64(t-g.slot) + 4*int64(len(gap))
	p.gap = gap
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
	for ; int(t) < len(p.slots); t++ {
		tick := p.slots[t].start
		if tick > g.latest || tick >= q.pin {
			break
		}
		for p.groups[next].slot <= t {
			next++
		}
		// No start from here on costs less than this one would if the stream were free.
		cost := p.waiting(i, next, tick) + p.rest[next]
		if cost >= least {
			break
		}
		if reach := q.reach[t]; reach != barred {
			if cost += p.perStream + p.before[reach] - p.before[t]; cost < least {
				least, best = cost, t
			}
		}
		p.work += 2
	}
	return least, best
}
