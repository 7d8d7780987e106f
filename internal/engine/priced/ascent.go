// Package priced is Lagrangian relaxation: it bounds a problem by putting prices, the
// multipliers, on its scarce resources. It searches for them by the volume algorithm
// (Ascent.Step) or the subgradient method (Ascent.Cool and Ascent.HeavyBall). Bound never falls,
// and Prices prove it.
//
// The problem is to make the cheapest choice that uses no resource beyond its
// capacity. Under any prices ≥ 0, an oracle finds the cheapest choice with the
// capacities left out and every use paid for. That cost, less the price of all
// the capacity, is a lower bound. The best prices give the bound of the linear
// program over mixtures of choices.
//
// Prices and costs are whole numbers, so a bound has no rounding error. Callers
// multiply their costs by a Unit, so that a price can be a fraction of a cost,
// and round the bound up to a whole cost.
package priced

import (
	"cmp"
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
	// Sample, if set, makes only the kth of Samples parts of the choice, and sets use to Samples
	// times what that part takes. HeavyBall then steers by the parts in turn, which is the
	// incremental subgradient method. Its bounds still come from Oracle alone.
	Sample  func(k int, prices []int64, use []int32)
	Samples int
	// MaxPrice caps every price. It must keep the oracle's sums, and
	// Σ price × capacity, within ±2^62.
	MaxPrice int64
	// Pace, if set, multiplies each resource's steps. A resource whose use swings
	// n times as widely as the others' wants about 1/n.
	Pace []float64
	// Shape, if set, turns overloads into the direction of a step from some prices,
	// in place, so that the prices of neighbours can move together. For given
	// prices it must be linear, symmetric and positive definite.
	Shape func(overload []float64, prices []int64)
	// Patience is how many steps in a row may fail before steps get shorter. More
	// is slower and ends closer to the best bound. Zero means 20.
	Patience int
}

// Unit returns the power of two, from 1 to 2^24, by which to multiply costs of
// at most maxCost so that they stay within 2^56 if they can.
func Unit(maxCost int64) int64 {
	return 1 << min(max(56-bits.Len64(uint64(maxCost)), 0), 24)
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
	// direction is scratch space for a step.
	direction []float64
	// swing is the running average of the squared overload of single choices.
	swing float64
	// stride scales the steps, and share is the newest choice's part of the average.
	stride, share float64
	failures      int
}

const (
	// The stride grows a little with each success, and falls fast with a run of failures.
	firstStride, longestStride, shortestStride = 0.5, 20, 1e-3
	strideGrowth, strideDecay, usualPatience   = 1.1, 0.6, 20
	// The share falls with it, so that the average steadies as the prices do.
	firstShare, leastShare, shareDecay = 0.15, 0.02, 0.85
)

// NewAscent starts from the given prices, or from zero if they are nil. It calls
// the oracle once, and that choice is the first average.
func NewAscent(m Market, start []int64) *Ascent {
	n := len(m.Capacity)
	m.Patience = cmp.Or(m.Patience, usualPatience)
	a := &Ascent{
		market: m, best: make([]int64, n), trial: make([]int64, n), use: make([]int32, n),
		overload: make([]float64, n), direction: make([]float64, n), stride: firstStride, share: firstShare,
	}
	for r, price := range start {
		a.best[r] = min(max(price, 0), m.MaxPrice)
	}
	a.bound = a.ask(a.best)
	for r, used := range a.use {
		a.overload[r] = float64(used) - float64(m.Capacity[r])
	}
	a.swing, _ = a.weighNewest(a.best)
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
	copy(a.direction, a.overload)
	a.shape(a.best)
	for r, slope := range a.direction {
		a.trial[r] = a.whole(float64(a.best[r]) + length*slope)
	}
	bound := a.ask(a.trial)

	share = a.share
	swing, agreement := a.weighNewest(a.trial)
	for r, over := range a.overload {
		a.overload[r] += share * (float64(a.use[r]) - float64(a.market.Capacity[r]) - over)
	}
	a.swing += share * (swing - a.swing)

	if bound > a.bound {
		a.bound, a.best, a.trial, a.failures = bound, a.trial, a.best, 0
		if agreement >= 0 {
			a.stride = min(a.stride*strideGrowth, longestStride)
		}
		return share
	}
	a.failures++
	if a.failures >= a.market.Patience {
		a.stride, a.share, a.failures = a.stride*strideDecay, max(a.share*shareDecay, leastShare), 0
	}
	return share
}

// shape turns the overloads in a.direction into a direction. Room to spare in a
// resource whose price cannot fall plays no part.
func (a *Ascent) shape(prices []int64) {
	for r, price := range prices {
		if price == 0 {
			a.direction[r] = max(a.direction[r], 0)
		}
	}
	for r, pace := range a.market.Pace {
		a.direction[r] *= pace
	}
	if a.market.Shape != nil {
		a.market.Shape(a.direction, prices)
	}
}

// weighNewest returns the product of the newest choice's direction with its own
// overload, and with the average's.
func (a *Ascent) weighNewest(prices []int64) (swing, agreement float64) {
	for r, used := range a.use {
		a.direction[r] = float64(used) - float64(a.market.Capacity[r])
	}
	a.shape(prices)
	for r, slope := range a.direction {
		if over := float64(a.use[r]) - float64(a.market.Capacity[r]); over > 0 || prices[r] > 0 {
			swing, agreement = swing+slope*over, agreement+slope*a.overload[r]
		}
	}
	return swing, agreement
}

// whole returns the nearest price that is allowed.
func (a *Ascent) whole(price float64) int64 {
	if price+0.5 < float64(a.market.MaxPrice) {
		return int64(max(price+0.5, 0))
	}
	return a.market.MaxPrice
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
