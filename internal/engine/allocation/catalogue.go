package allocation

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/radix"
)

// batchSize is how many items or cells a tight loop takes at a time, so that it need
// not poll. It is a multiple of 64, as the knapsack keeps a bit for each cell.
const batchSize = 1 << 14

// catalogue is a problem as the searches see it.
type catalogue struct {
	// channels is no more than the number of items.
	channels int
	// items are by falling density, which is weight per packet; an item's place
	// here is its rank. index gives each rank's place in the problem.
	items []load
	index []int32
	// total is the load of all items.
	total load
	// packet and demand are the problem's unit of length and its total popularity.
	packet int64
	demand float64
}

// newCatalogue measures a problem. It leaves items and index to rank.
func newCatalogue(p *Problem) *catalogue {
	c := &catalogue{channels: min(p.Channels, len(p.Items)), packet: p.Items[0].Length}
	var demand preciseSum
	for _, item := range p.Items {
		demand = demand.plus(item.Popularity)
		c.total.length += item.Length
		c.packet = arith.GCD(c.packet, item.Length)
	}
	c.demand = demand.value()
	c.total = c.loadOf(Item{Popularity: c.demand, Length: c.total.length})
	return c
}

func (c *catalogue) loadOf(item Item) load {
	if c.packet > 1 {
		item.Length /= c.packet
	}
	return load{item.Length, item.Popularity / c.demand * (float64(c.packet) / 2)}
}

// rank sorts the items by density, and reports whether it finished before the context ended.
func (c *catalogue) rank(ctx context.Context, p *Problem) bool {
	c.index = radix.Order(ctx, len(p.Items), 64, func(i int) uint64 {
		return falling(p.Items[i].Popularity / c.demand / float64(p.Items[i].Length))
	})
	if c.index == nil {
		return false
	}
	c.items = make([]load, len(p.Items))
	for from := 0; from < len(c.items); from += batchSize {
		if ctx.Err() != nil {
			return false
		}
		// A loop that only copies lets many of its cache misses overlap.
		batch := c.items[from:min(from+batchSize, len(c.items))]
		for k, i := range c.index[from:][:len(batch)] {
			batch[k] = load{p.Items[i].Length, p.Items[i].Popularity}
		}
		for k, raw := range batch {
			batch[k] = c.loadOf(Item{Popularity: raw.weight, Length: raw.length})
		}
	}
	return true
}

// falling returns a key that rises as a non-negative number falls.
func falling(x float64) uint64 { return ^(math.Float64bits(x) << 1) }

// bySize returns the ranks of items, largest size first; or nil if the context ends.
func bySize(ctx context.Context, items []load) []int32 {
	return radix.Order(ctx, len(items), 64, func(r int) uint64 { return falling(items[r].cost()) })
}

// assignment gives the channel of each rank, counted from 0.
type assignment []int32

// groups returns each channel's load under an assignment, and the objective.
func (c *catalogue) groups(a assignment) (groups []load, cost float64) {
	totals := make([]point, c.channels)
	for r, channel := range a {
		totals[channel] = totals[channel].plus(c.items[r])
	}
	groups = make([]load, c.channels)
	var sum preciseSum
	for channel, total := range totals {
		groups[channel] = total.since(point{})
		sum = sum.plus(groups[channel].cost())
	}
	return groups, sum.value()
}
