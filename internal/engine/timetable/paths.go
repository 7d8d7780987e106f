package timetable

import (
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/priced"
)

const (
	// unreachable is the cost of what cannot be done.
	unreachable = engine.NoLimit
	// noSlot is the slot of a stream that a path does without.
	noSlot = math.MaxInt32
)

// paths solves the Lagrangian subproblem. For one set of prices, it holds the cheapest way
// to serve each queue from each of its groups on, as if the other queues were not there.
type paths struct {
	*model
	*pacing.Meter
	// before[class][t] is the sum of the class's prices in the slots before t.
	before [][]int64
	// perStream is the stream cost, plus the price of a place under the cap.
	perStream int64
	// rest is, by group, the cost of serving it and the later ones; first is how
	// that starts.
	rest  []int64
	first []departure
	// bound is the Lagrangian bound of the prices.
	bound int64
	anchors

	// cores lends idle cores to the batches.
	cores   engine.Options
	batches []batch
	change  []int32
}

// departure is a stream that covers the slots [slot, reach) of a class, after which the
// group next is the first to wait.
type departure struct {
	slot, reach, class, next int32
}

// batch is a run of model.byDuration that one core solves, with its own scratch space.
type batch struct {
	*paths
	from, to        int
	work            int64
	contenders, gap []contender
}

const (
	// batchGroups is enough groups to be worth handing to another core, and batchesAtOnce
	// few enough batches to run between two looks at the meter.
	batchGroups   = 1 << 10
	batchesAtOnce = 32
	// failuresPerStride is the priced.Market's Patience.
	failuresPerStride = 8
	// briefCover is the cover below which streams do not tie neighbouring prices together.
	briefCover = 2
)

func newPaths(m *model, work *pacing.Meter, o engine.Options) *paths {
	p := &paths{
		model: m, Meter: work, cores: o,
		before: make([][]int64, m.classes), change: make([]int32, len(m.capacity)+int(m.classes)),
		rest: make([]int64, len(m.groups)), first: make([]departure, len(m.groups)),
	}
	for class := range p.before {
		p.before[class] = make([]int64, len(m.slots)+1)
	}
	groups := int32(batchGroups)
	for place, q := range m.byDuration {
		if groups >= batchGroups {
			p.batches, groups = append(p.batches, batch{paths: p, from: place}), 0
		}
		p.batches[len(p.batches)-1].to = place + 1
		queue := &m.queues[q]
		groups += queue.to - queue.from + 1
		p.first[queue.to].slot = noSlot
	}
	return p
}

// market offers the resources, and the cap on streams, for pricing.
func (p *paths) market() priced.Market {
	market := priced.Market{Capacity: p.capacity, Oracle: p.cheapest, MaxPrice: p.maxPrice, Patience: failuresPerStride}
	if p.capped {
		market.Capacity = append(slices.Clip(p.capacity), p.maxStreams)
		// The cap counts the streams of all time, and a slot only those that cover it.
		market.Pace = slices.Repeat([]float64{1}, len(market.Capacity))
		market.Pace[len(p.capacity)] = p.meanCover * min(p.meanCover/float64(len(p.slots)), 1)
	}
	if p.meanCover < briefCover && p.classes == 1 {
		market.Shape = (&smoother{paths: p}).smooth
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
	for q := range p.queues {
		for d := p.first[p.queues[q].from]; d.slot != noSlot; d = p.first[d.next] {
			p.change[p.resource(d.slot, d.class)]++
			p.change[p.resource(d.reach, d.class)]--
			streams++
		}
	}
	for r := range p.capacity {
		use[r] = p.change[r]
		p.change[r+int(p.classes)] += p.change[r]
	}
	if p.capped {
		use[len(p.capacity)] = streams
	}
	return total
}

// solve finds every path, and returns the sum of the queues' costs. If the meter
// stops it, the paths mean nothing.
func (p *paths) solve(prices []int64) (total int64) {
	p.perStream, p.bound = p.streamCost, 0
	for class, before := range p.before {
		for t, r := 0, class; t < len(p.slots); t, r = t+1, r+len(p.before) {
			before[t+1] = before[t] + prices[r]
			p.bound -= prices[r] * int64(p.capacity[r])
		}
	}
	if p.capped {
		p.perStream += prices[len(p.capacity)]
		p.bound -= prices[len(p.capacity)] * int64(p.maxStreams)
	}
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
	for q := range p.queues {
		total += p.rest[p.queues[q].from]
	}
	p.Spent += priceWork*int64(len(p.capacity)) + pathWork*int64(len(p.groups))
	p.bound += total
	return total
}

func (b *batch) run() {
	b.work = 0
	for _, q := range b.byDuration[b.from:b.to] {
		if queue := &b.queues[q]; queue.inOrder {
			b.solveByEnvelope(queue)
		} else {
			b.solveByStaircase(queue)
		}
	}
}
