package timetable

import (
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// contender is a departure at a tick, as the next stream of its queue.
type contender struct {
	departure
	tick int64
	// cost is the stream's price, plus the cost of the groups from next on. The two methods
	// below each add a share of the waiting to it.
	cost int64
	// upTo is the last group for which it beats every later contender.
	upTo int32
}

// solveByEnvelope is a shortest path over a queue's groups, from the last to the first, if
// they expire in order. A contender's cost for group i is then a line in the weight from i
// on. Once an earlier start beats a later one for some group, it does so for every earlier
// group, deadlines or not. So the contenders form a queue, as in Galil and Giancarlo's
// algorithm for concave costs, and each takes O(log groups).
func (b *batch) solveByEnvelope(q *modelQueue) {
	line, front := b.contenders[:0], 0
	if q.pin != engine.NoLimit {
		line = append(line, contender{departure: b.first[q.to], tick: q.pin, upTo: q.to})
	}
	for i := q.to - 1; i >= q.from; i-- {
		g, next := &b.groups[i], &b.groups[i+1]
		gap := b.startsAfter(q, i, g.weight-next.weight)
		for k := len(gap) - 1; k >= 0; k-- {
			c := &gap[k]
			c.cost += (b.last-c.tick)*next.weight - next.lead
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
		b.rest[i] = unreachable
		if front < len(line) && line[front].tick <= g.latest {
			best := &line[front]
			b.rest[i], b.first[i] = g.lead+best.cost-(b.last-best.tick)*g.weight, best.departure
		}
		if g.required != i {
			if declined := g.penalty - next.penalty + b.rest[i+1]; declined < b.rest[i] {
				b.rest[i], b.first[i] = declined, b.first[i+1]
			}
		}
	}
	b.contenders = line
}

// beats reports whether a group does no worse with the earlier of two contenders.
func (p *paths) beats(earlier, later *contender, i int32) bool {
	g := &p.groups[i]
	return later.tick > g.latest || earlier.cost-later.cost <= (later.tick-earlier.tick)*g.weight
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

// solveByStaircase is the same shortest path for groups that expire in any order. It keeps
// the contenders that cost less than every earlier one, and charges each group to each.
func (b *batch) solveByStaircase(q *modelQueue) {
	// stairs go from the latest contender, which is the cheapest, to the earliest.
	stairs := b.contenders[:0]
	stairs = append(stairs, contender{departure: b.first[q.to], tick: q.pin})
	for i := q.to - 1; i >= q.from; i-- {
		g := &b.groups[i]
		weight, penalty := g.weight-b.groups[i+1].weight, b.penalties(i, i+1)
		slope := weight
		if g.usefulUntil > 0 && b.starts[g.usefulUntil-1] > g.latest {
			// Once the group has expired, waiting costs it nothing more.
			slope = 0
		}
		for _, c := range slices.Backward(b.startsAfter(q, i, slope)) {
			stairs = append(stairs, c)
		}
		kept := 0
		for _, c := range stairs {
			switch {
			case c.tick <= g.latest && c.tick != engine.NoLimit:
				c.cost += weight * (c.tick - g.at)
			case g.required == i:
				continue
			default:
				c.cost += penalty
			}
			for kept > 0 && stairs[kept-1].cost >= c.cost {
				kept--
			}
			stairs[kept] = c
			kept++
		}
		b.work += int64(len(stairs))
		stairs = stairs[:kept]
		b.rest[i], b.first[i] = stairs[0].cost, stairs[0].departure
	}
	b.contenders = stairs
}

// startsAfter lists, in order, the starts from a group up to the next that are worth their
// wait: each saves more in price, over every earlier one, than slope × the further wait.
func (b *batch) startsAfter(q *modelQueue, i int32, slope int64) []contender {
	g, next := &b.groups[i], &b.groups[i+1]
	gap, base := b.gap[:0], b.perStream+b.rest[i+1]
	s := scan{queue: q, slot: g.slot, end: min(next.startsBefore, g.usefulUntil), origin: g.at, slope: slope, limit: unreachable}
	s.onlyBest = s.end-s.slot > shortestWait && q.inOrder && b.firstToWait(q, i)
	if g.startsBefore > g.slot {
		// In a relaxed timeline, the group arrives within a slot and can start right then.
		price, class := b.cheapestClass(q, g.slot, g.reach, g.at)
		if price != unreachable && g.at < next.at && b.nextOpen(q, g.slot) == g.slot {
			gap = append(gap, contender{departure: departure{g.slot, g.reach, class, i + 1}, tick: g.at, cost: base + price})
			s.limit = price
		}
		s.slot++
	}
	for s.slot < s.end {
		t, class, price := b.nextCheaper(&s)
		if t == noSlot {
			break
		}
		tick := b.starts[t]
		gap = append(gap, contender{departure: departure{t, q.reach[t], class, i + 1}, tick: tick, cost: base + price + b.surcharge})
		s.limit = price + slope*(tick-g.at)
	}
	if b.anchored != nil {
		gap = b.addAnchor(gap, q, i, s.end)
	}
	b.work += s.probes/probesPerWork + candidateWork*int64(len(gap))
	b.gap = gap
	return gap
}

// firstToWait reports whether no earlier group would wait until group i arrives, because
// a stream of its own at once would cost it less.
func (p *paths) firstToWait(q *modelQueue, i int32) bool {
	if i == q.from {
		return true
	}
	previous, at := &p.groups[i-1], p.groups[i].at
	if previous.latest < at {
		return true
	}
	price, _ := p.cheapestClass(q, previous.slot, previous.reach, previous.at)
	return price <= p.waiting(i-1, i, at)-p.perStream-p.surcharge && previous.at < at && p.nextOpen(q, previous.slot) == previous.slot
}

// addAnchor puts the anchored start after a group, if there is one before a slot, in its
// place among the other starts.
func (b *batch) addAnchor(gap []contender, q *modelQueue, i, end int32) []contender {
	a := b.anchored[i]
	if a.slot >= end {
		return gap
	}
	c := contender{
		departure: departure{a.slot, q.reach[a.slot], a.class, i + 1}, tick: b.starts[a.slot],
		cost: b.perStream + b.rest[i+1] + b.cover(a.slot, q.reach[a.slot], a.class),
	}
	place, taken := slices.BinarySearchFunc(gap, a.slot, func(c contender, t int32) int { return int(c.slot - t) })
	if !taken {
		return slices.Insert(gap, place, c)
	}
	if c.cost <= gap[place].cost {
		gap[place] = c
	}
	return gap
}

// startingFrom returns the least cost of serving a queue from group i on with no stream
// before slot t, and the slot of the first stream. The timeline must not be relaxed, and
// the groups [i, next) must be those that have arrived before slot t.
func (p *paths) startingFrom(i, next, t int32) (least int64, best int32) {
	g := &p.groups[i]
	q := &p.queues[g.queue]
	least, best = unreachable, noSlot
	if q.pinServes(g) {
		least = p.waitingOrPenalties(q, i, q.to, q.pin)
	}
	if g.required >= next {
		if declined := p.penalties(i, next) + p.rest[next]; declined < least {
			least, best = declined, p.first[next].slot
		}
	}
	end := min(p.groups[q.to].startsBefore, p.groups[next-1].usefulUntil)
	if g.required < q.to {
		end = min(end, p.groups[g.required].usefulUntil)
	}
	s := scan{queue: q, slot: t}
	for s.slot < end {
		for p.groups[next].slot <= s.slot {
			next++
		}
		s.origin, s.end = p.starts[s.slot], min(end, p.groups[next].startsBefore)
		// No start from here on costs less than this one would if the stream were free.
		floor := p.waitingOrPenalties(q, i, next, s.origin) + p.rest[next]
		if floor >= least {
			break
		}
		if !q.optional {
			s.slope, s.onlyBest = g.weight-p.groups[next].weight, true
		}
		consider := func(t int32, price int64) {
			if cost := p.waitingOrPenalties(q, i, next, p.starts[t]) + p.rest[next] + p.perStream + price; cost < least {
				least, best = cost, t
			}
		}
		if a := p.anchorAfter(next - 1); s.slot <= a.slot && a.slot < s.end {
			consider(a.slot, p.cover(a.slot, q.reach[a.slot], a.class))
		}
		if cheapest, known := p.bestAhead(&s); known && cheapest.slot < s.end {
			consider(cheapest.slot, cheapest.price+p.surcharge)
			s.slot = s.end
		}
		for s.slot < s.end {
			s.limit = least - floor - p.perStream - p.surcharge
			t, _, price := p.nextCheaper(&s)
			if t != noSlot {
				consider(t, price+p.surcharge)
			}
		}
		s.probes += probesPerRun
	}
	p.Spent += s.probes / probesPerWork
	return least, best
}
