package timetable

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

// plainCost returns the cost of serving a queue from group i on with no stream
// before slot from, by trying every slot. It trusts the paths of later groups.
func plainCost(p *paths, i, from int32) int64 {
	g := &p.groups[i]
	q, least := &p.queues[g.queue], int64(unreachable)
	if q.pin != Never && q.pin <= g.latest {
		least = p.waiting(i, q.to, q.pin)
	}
	next := i
	for t := from; t < p.groups[q.to].startsBefore; t++ {
		for p.groups[next].slot <= t {
			next++
		}
		least = min(least, p.startingAt(i, next, t))
	}
	return least
}

func TestPathsMatchTryingEverySlot(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		part := randomPart(t, rapid.SampledFrom([]int{3, 2 * leastSharers}).Draw(t, "queues"), rapid.Int64Range(1, 4).Draw(t, "longest"))
		p := randomPaths(t, part, part.slotsAt(part.evenStarts(part.Grid)))
		if p == nil {
			return
		}
		for _, i := range p.arrivals {
			slot := p.groups[i].slot
			if want := plainCost(p, i, slot); p.rest[i] != want {
				t.Fatalf("group %d costs %d, want %d", i, p.rest[i], want)
			}
			got, _ := p.startingFrom(i, i+1, slot+1)
			if want := plainCost(p, i, slot+1); got != want {
				t.Fatalf("group %d costs %d from slot %d on, want %d", i, got, slot+1, want)
			}
		}
	})
}
