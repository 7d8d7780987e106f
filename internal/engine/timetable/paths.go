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
	// bestStarts holds the answers of bestAhead.
	bestStarts map[trade]bestStart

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
		model: m, Meter: work, cores: o, bestStarts: map[trade]bestStart{},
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
	if samples := p.samples(); samples > 1 {
		market.Samples = samples
		market.Sample = func(k int, prices []int64, use []int32) { p.sample(k, samples, prices, use) }
	}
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
	p.countUse(0, 1, use)
	return total
}

// samples returns into how many samples the queues can be dealt, so that each is much like the whole.
func (p *paths) samples() int {
	// A sample has leastGroups and leastQueues, and no queue has the groups of more than
	// heaviestQueue samples.
	const leastGroups, leastQueues, heaviestQueue = 4000, 64, 2
	largest := int32(1)
	for _, q := range p.queues {
		largest = max(largest, q.to-q.from)
	}
	groups := len(p.arrivals)
	return min(groups/leastGroups, len(p.queues)/leastQueues, heaviestQueue*groups/int(largest))
}

// sample is the priced.Market's Sample. It solves every nth queue from the kth on.
func (p *paths) sample(k, n int, prices []int64, use []int32) {
	p.setPrices(prices)
	b := &p.batches[0]
	b.work = 0
	for place := k; place < len(p.queues); place += n {
		b.solveQueue(place)
	}
	p.Spent += b.work
	p.countUse(k, n, use)
}

// countUse sets use to n times what the paths of every nth queue take, from the kth on.
func (p *paths) countUse(k, n int, use []int32) {
	clear(p.change)
	streams, times := int32(0), int32(n)
	for place := k; place < len(p.queues); place += n {
		for d := p.first[p.queues[p.byDuration[place]].from]; d.slot != noSlot; d = p.first[d.next] {
			p.change[p.resource(d.slot, d.class)] += times
			p.change[p.resource(d.reach, d.class)] -= times
			streams += times
		}
	}
	for r := range p.capacity {
		use[r] = p.change[r]
		p.change[r+int(p.classes)] += p.change[r]
	}
	if p.capped {
		use[len(p.capacity)] = streams
	}
}

// setPrices takes in prices, and leaves in bound what they charge for all the capacity, negated.
func (p *paths) setPrices(prices []int64) {
	p.perStream, p.bound = p.streamCost, 0
	clear(p.bestStarts)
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
	p.Spent += priceWork * int64(len(p.capacity))
}

// solve finds every path, and returns the sum of the queues' costs. If the meter
// stops it, the paths mean nothing.
func (p *paths) solve(prices []int64) (total int64) {
	p.setPrices(prices)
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
	p.bound += total
	return total
}

func (b *batch) run() {
	b.work = 0
	for place := b.from; place < b.to; place++ {
		b.solveQueue(place)
	}
}

// solveQueue finds the paths of the queue at a place in byDuration.
func (b *batch) solveQueue(place int) {
	q := &b.queues[b.byDuration[place]]
	if q.inOrder {
		b.solveByEnvelope(q)
	} else {
		b.solveByStaircase(q)
	}
	b.work += pathWork * int64(q.to-q.from+1)
}
