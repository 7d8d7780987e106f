package allocation

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/radix"
)

// load is an item, a part of one, or a group of them. Its length is in packets,
// the largest unit that divides every length of the problem. Its weight is its
// probability times half a packet, so that the costs of a plan's groups add up
// to the objective.
type load struct {
	length int64
	weight float64
}

func (l load) plus(m load) load { return load{l.length + m.length, l.weight + m.weight} }

// cost is what the load adds to the objective on a channel of its own.
func (l load) cost() float64 { return float64(l.length) * l.weight }

// size is the square root of cost. By the Cauchy–Schwarz inequality a group's size
// is at least the sum of its items' sizes, and equal to it if their densities are.
func (l load) size() float64 { return math.Sqrt(l.cost()) }

func (l load) density() float64 { return l.weight / float64(l.length) }

// cross is what two loads add to the objective by sharing a channel.
func (l load) cross(m load) float64 {
	return float64(l.length)*m.weight + float64(m.length)*l.weight
}

// preciseSum is a sum with about twice the digits of a float64, so that the
// difference of two close sums is still accurate.
type preciseSum struct{ high, low float64 }

func (s preciseSum) plus(x float64) preciseSum {
	high := s.high + x
	taken := high - s.high
	return preciseSum{high, s.low + ((s.high - (high - taken)) + (x - taken))}
}

func (s preciseSum) minus(t preciseSum) float64 { return (s.high - t.high) + (s.low - t.low) }

func (s preciseSum) value() float64 { return s.high + s.low }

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
	for from := 0; from < len(c.items); from += pacing.PollEvery {
		if ctx.Err() != nil {
			return false
		}
		// A loop that only copies lets many of its cache misses overlap.
		batch := c.items[from:min(from+pacing.PollEvery, len(c.items))]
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
