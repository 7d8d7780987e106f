package allocation

import (
	"context"

	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/radix"
)

// heavySplit sets apart the items that are too long or too popular to fit a
// channel's fair part of the total size. The packet bound spreads such an item
// over several channels, and an ordered cut lets it divide its neighbours.
type heavySplit struct {
	// heavy are fewer than the channels, and largest first. light keep their order.
	heavy, light []load
	isHeavy      []bool
	channels     int
	// level is the total size of the light items over the channels that are left.
	level float64
}

// splitHeavy takes the largest items for as long as each is above the mean size
// of the channels that are left. It takes none if the context ends.
func (c *catalogue) splitHeavy(ctx context.Context) heavySplit {
	h := heavySplit{channels: c.channels}
	var left preciseSum
	largest := 0.0
	for _, item := range c.items {
		left, largest = left.plus(item.size()), max(largest, item.size())
	}
	h.level = left.value() / float64(c.channels)
	if largest < h.level || ctx.Err() != nil {
		return h
	}
	h.isHeavy = make([]bool, len(c.items))
	for _, r := range bySize(ctx, c.items) {
		item, free := c.items[r], c.channels-len(h.heavy)
		if free == 1 || item.weight == 0 || item.size() < h.level {
			break
		}
		h.heavy, h.isHeavy[r], left = append(h.heavy, item), true, left.plus(-item.size())
		h.level = max(left.value(), 0) / float64(free-1)
	}
	if ctx.Err() != nil {
		return heavySplit{}
	}
	h.light = make([]load, 0, len(c.items)-len(h.heavy))
	for r, item := range c.items {
		if !h.isHeavy[r] {
			h.light = append(h.light, item)
		}
	}
	return h
}

// assignment gives each heavy item a channel, and cuts the light ones over the rest.
// It returns nil if the context ends.
func (h heavySplit) assignment(ctx context.Context) assignment {
	l, free := newLine(ctx, h.light), h.channels-len(h.heavy)
	if l == nil {
		return nil
	}
	b := bestCut(ctx, l, nil, free)
	if !b.closed {
		return nil
	}
	light := b.cut().assignment()
	a, next := make(assignment, len(h.isHeavy)), int32(free)
	for r, heavy := range h.isHeavy {
		if heavy {
			a[r], next = next, next+1
		} else {
			a[r], light = light[0], light[1:]
		}
	}
	return a
}

// bound is the packet bound with the heavy items kept whole. Each pays its own
// cost and takes a channel. A light packet either joins a cut of the other
// channels, or pays its cross cost with the heavy item that suits it best.
//
// Heavy items that share a channel free one, which is worth the price of the cut,
// but pay a cross cost of at least twice the cost of the smallest. Any excess of
// the former over the latter comes off the bound.
func (h heavySplit) bound(ctx context.Context) float64 {
	g := fineGrid(ctx, h.light, h.channels)
	hosts := h.hosts(ctx)
	if ctx.Err() != nil {
		return 0
	}
	skip := make([]float64, g.line.steps())
	meter := pacing.Until(ctx)
	for i := range skip {
		if !meter.Spend(1) {
			return 0
		}
		block := g.line.run(i, i+1)
		for len(hosts) > 1 && block.cross(hosts[1]) <= block.cross(hosts[0]) {
			hosts = hosts[1:]
		}
		skip[i] = block.cross(hosts[0])
	}
	var own preciseSum
	for _, item := range h.heavy {
		own = own.plus(item.cost())
	}
	b := bestCut(ctx, g.line, skip, h.channels-len(h.heavy))
	last := len(h.heavy) - 1
	sharing := float64(last) * max(b.price-2*h.heavy[last].cost(), 0)
	return own.value() + b.bound - sharing - g.slack*float64(h.channels-1)
}

// hosts returns the heavy items that are the cheapest company at some density,
// shortest first: the lower left hull of their lengths and weights.
func (h heavySplit) hosts(ctx context.Context) []load {
	// takesOver is the density below which b, which is longer and lighter, is cheaper than a.
	takesOver := func(a, b load) float64 { return (a.weight - b.weight) / float64(b.length-a.length) }
	var hull []load
	for _, i := range radix.Order(ctx, len(h.heavy), 64, func(i int) uint64 { return uint64(h.heavy[i].length) }) {
		item, n := h.heavy[i], len(hull)
		if n > 0 && item.weight >= hull[n-1].weight {
			continue
		}
		for n > 0 && item.length == hull[n-1].length || n > 1 && takesOver(hull[n-1], item) >= takesOver(hull[n-2], hull[n-1]) {
			n--
		}
		hull = append(hull[:n], item)
	}
	return hull
}
