package carousel

import (
	"context"
	"math"
)

// relaxation is the solution of Lemma 3: the best that the items could do if they
// only had to share the channels on average.
type relaxation struct {
	// price is the λ of Lemma 4, what a slot is worth. It is 0 if slots are spare.
	price float64
	// intervals are the items' ideal intervals. Their rates fit the channels.
	intervals []float64
	// bound is no more than the objective of any plan.
	bound float64
}

// idealInterval minimises evenCost over the intervals from the length to the window.
func (m message) idealInterval(price float64) float64 {
	length, window := float64(m.length), float64(m.window)
	switch pull := 2 * m.perTransmission(price); {
	case pull >= m.share*window*window:
		return window
	case pull <= m.share*length*length:
		return length
	default:
		return math.Sqrt(pull / m.share)
	}
}

// wholeInterval is the best whole number next to idealInterval.
func (m message) wholeInterval(price float64) float64 {
	ideal := m.idealInterval(price)
	down, up := math.Floor(ideal), math.Ceil(ideal)
	if m.evenCost(up, price) < m.evenCost(down, price) {
		return up
	}
	return down
}

// relax solves Lemma 3 in some tens of passes over the items, none of which may be
// longer than its window. The bound is the Lagrangian dual, so it is true however
// exact the price is, and even if the context ends the search for it.
//
// It is tighter than the paper's in two ways. Windows put a floor under the rates.
// And intervals are whole numbers: the proof of the lemma gathers an item's packets
// into blocks without taking any off the slots, so an item does no better than a
// mix of the two whole intervals next to its mean.
func relax(ctx context.Context, c *catalogue) relaxation {
	channels := float64(c.channels)
	r := relaxation{intervals: make([]float64, len(c.items))}
	r.price = clearingPrice(ctx, channels, c.roughPrice(), finePrecision, func(price float64) (load float64) {
		for _, m := range c.items {
			load += float64(m.length) / m.idealInterval(price)
		}
		return load
	})
	for i, m := range c.items {
		r.intervals[i] = m.idealInterval(r.price)
	}
	r.bound, _ = c.wholeDual(r.price)
	if len(c.items) <= repriceItems {
		bound, _ := c.wholeDual(clearingPrice(context.WithoutCancel(ctx), channels, r.price, finePrecision, func(price float64) float64 {
			_, load := c.wholeDual(price)
			return load
		}))
		r.bound = max(r.bound, bound)
	}
	r.bound = max(r.bound, c.downloadTime())
	return r
}

// downloadTime is the expected service time if every item had a channel to itself.
func (c *catalogue) downloadTime() float64 {
	total := 0.5
	for _, m := range c.items {
		total += m.share * float64(m.length)
	}
	return total
}

// roughPrice is the price if there were no costs and no limits, and items were short.
func (c *catalogue) roughPrice() float64 {
	var root float64
	for _, m := range c.items {
		root += math.Sqrt(m.share*float64(m.length)/2) / float64(c.channels)
	}
	return root * root
}

// repriceItems is the most items for which whole intervals get a price of their
// own. With more, intervals are long and rounding them changes next to nothing.
const repriceItems = 2000

// wholeDual gives each item its best whole interval at a price, and returns the
// bound that follows and the sum of the rates.
func (c *catalogue) wholeDual(price float64) (bound, load float64) {
	for _, m := range c.items {
		interval := m.wholeInterval(price)
		bound += m.evenCost(interval, 0)
		load += float64(m.length) / interval
	}
	// A load that differs from the channels only by rounding must not be multiplied
	// by a high price.
	excess := load - float64(c.channels)
	if noise := load * float64(len(c.items)) * 0x1p-53; excess > 0 {
		excess = max(excess-noise, 0)
	}
	return bound + price*excess, load
}
