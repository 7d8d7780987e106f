// Package priced bounds a problem by putting prices on its scarce resources.
//
// The problem is to make the cheapest choice that uses no resource beyond its
// capacity. Under any prices ≥ 0, an oracle finds the cheapest choice with the
// capacities left out and every use paid for. That cost, less the price of all
// the capacity, is a lower bound. The best prices give the bound of the linear
// program over mixtures of choices.
//
// Prices and costs are whole numbers, so a bound has no rounding error. Callers
// multiply their costs by a Unit, so that a price can be a fraction of a cost.
package priced

import (
	"math"
	"math/bits"
)

// Oracle makes the cheapest choice under the prices, which it must not change
// or keep. It adds what the choice takes of each resource to use, which is zero
// on entry, and returns the choice's own cost plus Σ price × use. The bound is
// true as long as no choice costs less than what is returned.
type Oracle func(prices []int64, use []int32) int64

// Market is a problem as an Ascent sees it.
type Market struct {
	Capacity []int32
	Oracle   Oracle
	// MaxPrice caps every price. It must keep the oracle's sums, and
	// Σ price × capacity, within ±2^62.
	MaxPrice int64
	// Pace, if set, multiplies each resource's steps. A resource whose use swings
	// n times as widely as the others' wants about 1/n.
	Pace []float64
	// Patience is how many steps in a row may fail before steps get shorter. More
	// is slower and ends closer to the best bound. Zero means 20.
	Patience int
}

// Unit returns the power of two, from 1 to 2^24, by which to multiply costs of
// at most maxCost so that they stay within 2^56 if they can.
func Unit(maxCost int64) int64 {
	return 1 << min(max(56-bits.Len64(uint64(maxCost)), 0), 24)
}

// RoundUp returns the least whole cost that a bound in 1/unit of a cost allows.
func RoundUp(bound, unit int64) int64 {
	if bound > 0 {
		return (bound-1)/unit + 1
	}
	return bound / unit
}

// Ascent searches for the best prices by the volume algorithm of Barahona and
// Anbil: it steps from the best prices so far along the overload of a running
// average of the oracle's choices. That average approaches the solution of the
// linear program. Unlike theirs, a step is scaled by the overload of single
// choices, as that of the average tends to zero. A step costs one call of the
// oracle and O(resources).
type Ascent struct {
	market      Market
	best, trial []int64
	bound       int64
	use         []int32
	// overload is the average choice's use, less the capacity.
	overload []float64
	// swing is the running average of the squared overload of single choices.
	swing float64
	// stride scales the steps, and share is the newest choice's part of the average.
	stride, share float64
	failures      int
}

const (
	firstStride, longestStride, shortestStride = 0.5, 20, 1e-3
	firstShare, leastShare                     = 0.15, 0.02
)

// NewAscent starts from the given prices, or from zero if they are nil. It calls
// the oracle once, and that choice is the first average.
func NewAscent(m Market, start []int64) *Ascent {
	n := len(m.Capacity)
	if m.Patience == 0 {
		m.Patience = 20
	}
	a := &Ascent{
		market: m, best: make([]int64, n), trial: make([]int64, n), use: make([]int32, n),
		overload: make([]float64, n), stride: firstStride, share: firstShare,
	}
	for r, price := range start {
		a.best[r] = min(max(price, 0), m.MaxPrice)
	}
	a.bound = a.ask(a.best)
	for r, used := range a.use {
		a.overload[r] = float64(used) - float64(m.Capacity[r])
		if over := a.overload[r]; over > 0 || a.best[r] > 0 {
			a.swing += a.pace(r) * over * over
		}
	}
	return a
}

// Bound returns the best lower bound so far, in the oracle's units.
func (a *Ascent) Bound() int64 { return a.bound }

// Prices returns the prices that prove Bound. They are valid until the next Step.
func (a *Ascent) Prices() []int64 { return a.best }

// Settled reports that further steps are unlikely to raise the bound.
func (a *Ascent) Settled() bool { return a.stride < shortestStride }

// Step calls the oracle once. The target sets the length of the step, and should
// be above Bound: the cost of a known solution, or a guess. To prove that a
// problem with no costs is infeasible, aim at a Unit and stop at a bound above 0.
//
// It returns the share of the oracle's newest choice in the average. To follow
// the average, a caller sets x = (1 − share) × x + share × newest.
func (a *Ascent) Step(target int64) (share float64) {
	length := a.stride * max(float64(target)-float64(a.bound), 1) / max(a.swing, 1)
	for r, over := range a.overload {
		price := float64(a.best[r]) + length*a.pace(r)*over + 0.5
		a.trial[r] = min(int64(math.Min(math.Max(price, 0), 1<<62)), a.market.MaxPrice)
	}
	bound := a.ask(a.trial)

	share = a.share
	var agreement, swing float64
	for r, over := range a.overload {
		fresh := float64(a.use[r]) - float64(a.market.Capacity[r])
		if fresh > 0 || a.trial[r] > 0 {
			agreement, swing = agreement+a.pace(r)*fresh*over, swing+a.pace(r)*fresh*fresh
		}
		a.overload[r] += share * (fresh - over)
	}
	a.swing += share * (swing - a.swing)

	if bound > a.bound {
		a.bound, a.best, a.trial, a.failures = bound, a.trial, a.best, 0
		if agreement >= 0 {
			a.stride = min(a.stride*1.1, longestStride)
		}
	} else if a.failures++; a.failures >= a.market.Patience {
		a.stride, a.share, a.failures = a.stride*0.6, max(a.share*0.85, leastShare), 0
	}
	return share
}

func (a *Ascent) pace(resource int) float64 {
	if a.market.Pace == nil {
		return 1
	}
	return a.market.Pace[resource]
}

// ask returns the bound that some prices prove, and leaves the choice's use in a.use.
func (a *Ascent) ask(prices []int64) int64 {
	clear(a.use)
	bound := a.market.Oracle(prices, a.use)
	for r, price := range prices {
		bound -= price * int64(a.market.Capacity[r])
	}
	return bound
}
