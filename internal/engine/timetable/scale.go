package timetable

import (
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/priced"
)

// scale holds the sizes of a model's numbers.
type scale struct {
	// unit multiplies the problem's costs, so that a price can be a fraction of one.
	unit, streamCost, maxPrice int64
	// ceiling is more than any plan costs, in the problem's units.
	ceiling int64
	// typicalCost is that of every group waiting half a duration, typicalStep that of
	// one group waiting a slot, spread over the slots of a stream, and meanCover is how
	// many those are. They only scale the steps of prices.
	typicalCost            int64
	typicalStep, meanCover float64
}

const (
	// finestUnit resolves prices well enough that a finer one gains no bound.
	finestUnit = 1 << 12
	// mostPriced is what all prices that enter one sum may come to. With costs, it stays
	// within 2^62.
	mostPriced = 1 << 59
	// streamCostSteps is how many steps a price takes to reach the stream cost, where that
	// outweighs the waiting.
	streamCostSteps = 16
)

// chooseScale must run while the groups still have their own weights and penalties.
func (m *model) chooseScale(p *Problem) (s scale) {
	var weight, longest int64
	terms := 2*int64(len(m.groups)) + int64(len(m.arrivals))*m.widestReach()
	for _, channels := range m.capacity {
		terms += int64(channels) + 1
	}
	share := 1 / float64(len(m.arrivals))
	for _, i := range m.arrivals {
		g := &m.groups[i]
		duration := m.queues[g.queue].duration
		weight, longest = weight+g.weight, max(longest, duration)
		s.ceiling += g.weight*(m.last-g.at) + g.penalty + p.StreamCost
		s.typicalCost += g.weight * min(duration, m.last-g.at) / 2
		cover := float64(max(g.reach-g.slot, 1))
		s.meanCover += share * cover
		s.typicalStep += share * float64(g.weight) * float64(arith.NextMultiple(duration, p.Grid)) / cover
	}
	s.ceiling++
	s.maxPrice = mostPriced / terms
	likelyPrice := float64(weight)*float64(longest) + float64(p.StreamCost) + 1
	s.unit = int64(min(max(float64(s.maxPrice)/likelyPrice, 1), finestUnit))
	s.unit = min(s.unit, priced.Unit(s.ceiling+weight*(m.last-m.slots[0].start)))
	s.typicalStep = max(s.typicalStep, float64(p.StreamCost)/streamCostSteps, 1) * float64(s.unit) / max(s.meanCover, 1)
	s.streamCost, s.typicalCost = p.StreamCost*s.unit, (s.typicalCost+p.StreamCost+1)*s.unit
	return s
}

// widestReach returns no fewer slots than any stream covers.
func (m *model) widestReach() int64 {
	longest := &m.queues[0]
	for q := range m.queues {
		if m.queues[q].duration > longest.duration {
			longest = &m.queues[q]
		}
	}
	widest := int32(0)
	for t, reach := range longest.reach {
		widest = max(widest, reach-int32(t))
	}
	for _, i := range m.arrivals {
		widest = max(widest, m.groups[i].reach-m.groups[i].slot)
	}
	return int64(widest)
}
