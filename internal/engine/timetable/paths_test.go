package timetable

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// byEverySlot returns the cost of serving a queue from group i on with no stream before a
// slot, by trying every slot and class. It trusts the paths of later groups.
func byEverySlot(p *paths, i, from int32) int64 {
	q := &p.queues[p.groups[i].queue]
	paid := func(next int32, tick int64) (cost int64) {
		for j := i; j < next; j++ {
			switch g := &p.groups[j]; {
			case tick != engine.NoLimit && tick <= g.latest:
				cost = plus(cost, p.waiting(j, j+1, tick))
			case g.required == j:
				return unreachable
			default:
				cost = plus(cost, p.penalties(j, j+1))
			}
		}
		return cost
	}
	least, next := paid(q.to, q.pin), i
	for t := from; t < p.groups[q.to].startsBefore; t++ {
		for p.groups[next].slot <= t {
			next++
		}
		for _, class := range q.classes {
			if tick := p.slots[t].start; p.nextOpen(q, t) == t && p.fits(q, p.resource(t, class), tick) {
				price := p.perStream + p.cover(t, q.reach[t], class)
				if p.anchorAfter(next-1) != (anchor{slot: t, class: class}) {
					price += p.surcharge
				}
				least = min(least, plus(paid(next, tick), price+p.rest[next]))
			}
		}
	}
	return least
}

func TestPathsMatchTryingEverySlot(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		part := randomPart(t, 3, rapid.Int64Range(1, 12).Draw(t, "longest"))
		p, prices := randomPaths(t, part)
		if p == nil {
			return
		}
		if rapid.Bool().Draw(t, "anchored") {
			p.anchors = p.anchorTo(newBeam(p, 1, engine.NoLimit, engine.MemoryBudget).run().streams, rapid.Int64Range(1, 99).Draw(t, "surcharge")*p.unit)
			p.solve(prices)
		}
		for _, i := range p.arrivals {
			slot, next := p.groups[i].slot, i
			if want := byEverySlot(p, i, slot); p.rest[i] != want {
				t.Fatalf("group %d costs %d, want %d", i, p.rest[i], want)
			}
			for p.groups[next].slot == slot {
				next++
			}
			got, _ := p.startingFrom(i, next, slot+1)
			if want := byEverySlot(p, i, slot+1); got != want {
				t.Fatalf("group %d costs %d from slot %d on, want %d", i, got, slot+1, want)
			}
		}
	})
}

func TestTheCheckerAcceptsExactlyWhatPricesProve(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		part := randomPart(t, 3, rapid.Int64Range(1, 12).Draw(t, "longest"))
		p, prices := randomPaths(t, part)
		if p == nil || p.bound <= 0 {
			return
		}
		proof := certificate{problem: &part.Problem, slots: p.slots, prices: prices, unit: p.unit, claimed: arith.CeilDiv(p.bound, p.unit) + p.offset}
		if err := proof.check(engine.Options{}); err != nil {
			t.Fatal(err)
		}
		proof.claimed++
		if proof.check(engine.Options{}) == nil {
			t.Fatalf("the checker accepts %d, which is too high", proof.claimed)
		}
	})
}
