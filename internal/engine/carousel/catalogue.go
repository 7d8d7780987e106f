package carousel

import (
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
)

// catalogue is a problem in the form that the searches use.
type catalogue struct {
	items []message
	// channels is at most the number of items, as no item can use two at once.
	channels int
	// maxPeriod is at most MaxSlots.
	maxPeriod int64
	// packets is the length of all items together.
	packets int64
	// maxRuns is what searches aim to stay within: MaxRuns, or less if runs are large.
	maxRuns int
}

// message is an item whose popularity is a share of the whole.
type message struct {
	share, cost float64
	length      int64
	// window is the longest that a packet may take to come round again: one slot
	// less than MaxService, and no more than MaxPeriod. Every stretch of that many
	// slots must hold a whole transmission's worth of packets.
	window int64
}

func newCatalogue(p *Problem) *catalogue {
	c := &catalogue{
		items:     make([]message, len(p.Items)),
		channels:  min(p.Channels, len(p.Items)),
		maxPeriod: min(p.MaxPeriod, MaxSlots),
		maxRuns:   MaxRuns,
	}
	var demand float64
	for _, item := range p.Items {
		demand += item.Popularity
	}
	for i, item := range p.Items {
		c.items[i] = message{share: item.Popularity / demand, cost: item.Cost, length: item.Length, window: min(item.MaxService-1, p.MaxPeriod)}
		c.packets += item.Length
	}
	return c
}

// shortestPeriod is the least period in which every item can be sent.
func (c *catalogue) shortestPeriod() int64 {
	period := arith.CeilDiv(c.packets, int64(c.channels))
	for _, m := range c.items {
		period = max(period, m.length)
	}
	return period
}

// evenCost is the item's part of the objective if it is sent in one piece at a fixed
// interval: the term of Lemma 3. Each packet is charged price on top of its cost.
func (m message) evenCost(interval, price float64) float64 {
	length := float64(m.length)
	return m.share*(interval/2+length) + m.perTransmission(price)/interval
}

// perTransmission is the part of evenCost that falls with the interval. It can be negative.
func (m message) perTransmission(price float64) float64 {
	length := float64(m.length)
	return length * (m.cost + price - m.share*(length-1)/2)
}

// fewestRepetitions is the least that a period must hold for the item to keep its window.
func (m message) fewestRepetitions(period int64) int64 { return arith.CeilDiv(period, m.window) }

// density is the least rate that keeps the item's window.
func (m message) density() float64 { return float64(m.length) / float64(m.window) }

// subset returns the catalogue of some of the items, which keep their shares.
func (c *catalogue) subset(items []int, channels int) *catalogue {
	part := &catalogue{items: make([]message, len(items)), channels: min(channels, len(items)), maxPeriod: c.maxPeriod, maxRuns: c.maxRuns}
	for k, i := range items {
		part.items[k] = c.items[i]
		part.packets += c.items[i].length
	}
	return part
}

// within returns a copy in which no window is longer than longest.
func (c *catalogue) within(longest int64) *catalogue {
	narrow := *c
	narrow.items = slices.Clone(c.items)
	for i := range narrow.items {
		narrow.items[i].window = min(narrow.items[i].window, longest)
	}
	return &narrow
}

// charging returns a copy in which each transmission costs a fee more.
func (c *catalogue) charging(fee float64) *catalogue {
	dearer := *c
	dearer.items = slices.Clone(c.items)
	for i, m := range c.items {
		dearer.items[i].cost += fee / float64(m.length)
	}
	return &dearer
}

// occupancy is the least share of all slots that keeps the windows.
func (c *catalogue) occupancy() (share float64) {
	for _, m := range c.items {
		share += m.density()
	}
	return share / float64(c.channels)
}

// capped reports whether the item's window restricts more than the period does.
func (c *catalogue) capped(m message) bool { return m.window < c.maxPeriod }
