package carousel

import (
	"context"
	"math"
)

// countSet is the numbers of repetitions that items may have in one period.
type countSet interface {
	// nearest is the item's best number for an ideal interval, or 0 if none keeps its window.
	nearest(m message, ideal float64) int64
	// next is the least number above count, or 0.
	next(m message, count int64) int64
}

// frequencyTable says how often each item is sent in a period, but not when.
type frequencyTable struct {
	*catalogue
	period int64
	counts []int64
	// price is what a slot had to cost for the counts to fit.
	price float64
}

// fitFrequencies rounds the square-root rule to a count set: it finds the least price at which
// the items' nearest numbers fit the channels. It reports whether there is one.
func fitFrequencies(ctx context.Context, c *catalogue, period int64, choices countSet, guess float64) (frequencyTable, bool) {
	r, fits := sparsestTable(c, period, choices)
	if !fits {
		return r, false
	}
	var packets float64
	r.price = math.NaN()
	packetsAt := func(price float64) float64 {
		if price != r.price && ctx.Err() == nil {
			r.price, packets = price, 0
			for i, m := range c.items {
				r.counts[i] = choices.nearest(m, m.idealInterval(price))
				packets += float64(r.counts[i] * m.length)
			}
		}
		return packets
	}
	fits = packetsAt(clearingPrice(ctx, r.capacity(), guess, coarsePrecision, packetsAt)) <= r.capacity()
	return r, fits && ctx.Err() == nil
}

// sparsestTable sends each item as seldom as its window allows, and reports whether that fits.
func sparsestTable(c *catalogue, period int64, choices countSet) (frequencyTable, bool) {
	r := frequencyTable{catalogue: c, period: period, counts: make([]int64, len(c.items))}
	for i, m := range c.items {
		r.counts[i] = choices.nearest(m, float64(m.window))
		if r.counts[i] == 0 {
			return r, false
		}
	}
	return r, r.spare() >= 0
}

func (r frequencyTable) capacity() float64 { return float64(r.period) * float64(r.channels) }

func (r frequencyTable) spare() float64 { return r.capacity() - r.packetsSent() }

func (r frequencyTable) packetsSent() (packets float64) {
	for i, m := range r.items {
		packets += float64(r.counts[i] * m.length)
	}
	return packets
}

func (r frequencyTable) transmissions() (total float64) {
	for _, count := range r.counts {
		total += float64(count)
	}
	return total
}

func (r frequencyTable) interval(count int64) float64 { return float64(r.period) / float64(count) }

// estimate is the objective if every item kept an even interval and were never
// interrupted. No plan with these counts does better.
func (r frequencyTable) estimate() (objective float64) {
	for i, m := range r.items {
		objective += m.evenCost(r.interval(r.counts[i]), 0)
	}
	return objective
}

// fillSpareSlots gives the slots that rounding left over to the items that gain most from each.
func (r frequencyTable) fillSpareSlots(ctx context.Context, choices countSet) {
	const rounds = 4 // each sorts the items, and little is left after the first
	spare := r.spare()
	for round, changed := 0, true; round < rounds && changed && ctx.Err() == nil; round++ {
		var (
			items []int
			gains []float64
		)
		extra := func(i int) float64 {
			return float64((choices.next(r.items[i], r.counts[i]) - r.counts[i]) * r.items[i].length)
		}
		for i, m := range r.items {
			if packets := extra(i); packets > 0 && packets <= spare {
				if gain := m.evenCost(r.interval(r.counts[i]), 0) - m.evenCost(r.interval(choices.next(m, r.counts[i])), 0); gain > 0 {
					items, gains = append(items, i), append(gains, gain/packets)
				}
			}
		}
		changed = len(items) > 0
		for _, k := range rankBy(len(items), func(k int) float64 { return -gains[k] }) {
			if i := items[k]; extra(i) <= spare {
				spare -= extra(i)
				r.counts[i] = choices.next(r.items[i], r.counts[i])
			}
		}
	}
}

// tighten shortens the period to the best one for the counts.
func (r *frequencyTable) tighten() {
	var waiting, sending float64
	shortest := int64(math.Ceil(r.packetsSent() / float64(r.channels)))
	for i, m := range r.items {
		waiting += m.share / float64(2*r.counts[i])
		sending += m.perTransmission(0) * float64(r.counts[i])
		shortest = max(shortest, r.counts[i]*m.length)
	}
	if best := math.Sqrt(max(sending, 0) / waiting); best < float64(r.period) {
		r.period = min(max(int64(math.Round(best)), shortest), r.period)
	}
}

// anyCount is the count set of every number that fits the period.
type anyCount struct {
	period int64
	margin
}

// margin is the part of each window that is kept in hand for uneven intervals. Half
// of it goes with the window, and half with its square root, as short windows need more.
type margin struct {
	// share is the part of an average window, and root that window's square root.
	share, root float64
}

// newMargin returns the margin that raises the densities by about a share.
func newMargin(c *catalogue, share float64) margin {
	var density, weighted float64
	for _, m := range c.items {
		density += m.density()
		weighted += m.density() / math.Sqrt(float64(m.window))
	}
	return margin{share: share, root: density / weighted}
}

// longestInterval is the part of a window that is not kept in hand.
func (g margin) longestInterval(window int64) float64 {
	whole := float64(window)
	return whole / (1 + g.share*(1+g.root/math.Sqrt(whole))/2)
}

func (a anyCount) nearest(m message, ideal float64) int64 {
	exact := float64(a.period) / ideal
	count := int64(exact)
	if float64(count)*float64(count+1) < exact*exact {
		count++
	}
	count = max(count, 1)
	least := int64(1)
	if m.window < a.period {
		least = m.fewestRepetitions(a.period)
		count = max(count, least, int64(math.Ceil(float64(a.period)/a.longestInterval(m.window))))
	}
	if count*m.length > a.period {
		count = a.period / m.length
		if count < least {
			return 0
		}
	}
	return count
}

func (a anyCount) next(m message, count int64) int64 {
	if (count+1)*m.length > a.period {
		return 0
	}
	return count + 1
}
