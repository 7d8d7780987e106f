package pull

import (
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/priced"
)

// pathCosts is a goal's cost of serving one page by itself, when any slot can be had
// at its price. Each page is then a shortest path over its own broadcasts.
type pathCosts interface {
	// reprice takes new prices, which the other methods then use.
	reprice(prices []int64)
	// solve fills in the steps of a page's arrivals, last to first.
	solve(page int32) (work int)
	// serve returns the cost of arrival i and its page's later ones, if the next
	// broadcast is in this slot and costs nothing. Arrival last is the latest released.
	serve(i, last, slot int32) (cost int64, work int)
	// postpone returns the least cost of the same arrivals if the next broadcast is
	// after this slot, and the slot that it is in, or never.
	postpone(i, last, slot int32) (cost int64, until int32, work int)
}

// step starts the cheapest way to serve an arrival and its page's later ones.
type step struct {
	cost int64
	// slot is that of the first broadcast, or never; last is the latest arrival before it.
	slot, last int32
}

// paths is a block's Lagrangian relaxation: channels are unlimited, but each use of
// a slot is paid for. Its best prices give the bound of the time-indexed linear
// program, which for Throughput is program (1) of the paper. Costs and prices are
// in 1/unit of the block's cost.
type paths struct {
	*block
	pathCosts
	meter *pacing.Meter
	unit  int64
	// typicalPrice is the order of size of a price where few requests wait.
	typicalPrice float64
	steps        []step
	// choice holds the broadcasts of the last cheapest paths, by page and then slot.
	choice []airing
}

// newPaths takes a block whose goal is TotalResponse or Throughput.
func newPaths(b *block, m *pacing.Meter) *paths {
	p := &paths{block: b, meter: m, unit: priced.Unit(b.weight() * int64(b.slots)), steps: make([]step, len(b.arrivals))}
	p.typicalPrice = max(float64(b.weight()*p.unit)/float64(len(b.arrivals)), 1)
	if b.goal == TotalResponse {
		p.pathCosts = newResponsePaths(p)
	} else {
		p.pathCosts = newWindowPaths(p)
	}
	return p
}

// after returns the least cost of the arrivals that follow one on its page.
func (p *paths) after(i int32) int64 {
	if i+1 < p.first[p.arrivals[i].page+1] {
		return p.steps[i+1].cost
	}
	return 0
}

// cheapest is the priced.Oracle. If it is stopped, it leaves out some pages, whose
// cost is at least 0, and so still gives a true bound.
func (p *paths) cheapest(prices []int64, use []int32) (cost int64) {
	p.reprice(prices)
	p.meter.Spend(int64(slotWork * len(prices)))
	p.choice = p.choice[:0]
	for page := range int32(p.pages()) {
		if !p.meter.Spend(int64(p.solve(page))) {
			break
		}
		cost += p.steps[p.first[page]].cost
		for i := p.first[page]; i < p.first[page+1] && p.steps[i].slot != never; i = p.steps[i].last + 1 {
			use[p.steps[i].slot]++
			p.choice = append(p.choice, airing{p.steps[i].slot, page})
		}
	}
	return cost
}

// boundAt solves every page under some prices, and returns the bound that they prove.
func (p *paths) boundAt(prices []int64) int64 {
	bound := p.cheapest(prices, make([]int32, p.slots))
	for _, price := range prices {
		bound -= price * int64(p.channels)
	}
	return bound
}
