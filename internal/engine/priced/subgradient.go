package priced

import (
	"math"
	"slices"
)

// Cool is another way to raise the bound, for thousands of loosely tied resources.
// There, a Step that helps in some places nearly always hurts in others, and so is
// refused. Cool takes every step instead: it is the subgradient method with
// momentum, and with lengths that fall geometrically from first to last. A length
// is the rise in price for one unit of overload.
//
// It calls proceed before each step, and ends early if that returns false. It does
// not move the average that Step follows.
func (a *Ascent) Cool(first, last float64, steps int, proceed func() bool) {
	const (
		momentum = 0.5 // damps the zigzag between two choices
		// The mean of about the latest 1/recent of the prices is tried every so often.
		recent, every = 8, 16
	)
	prices := make([]float64, len(a.best))
	for r, price := range a.best {
		prices[r] = float64(price)
	}
	mean, drift := slices.Clone(prices), make([]float64, len(prices))
	for step := 1; step <= steps && proceed(); step++ {
		a.try(prices)
		for r, used := range a.use {
			drift[r] = momentum*drift[r] + (1-momentum)*(float64(used)-float64(a.market.Capacity[r]))
		}
		copy(a.direction, drift)
		a.shape(a.trial)
		length, share := first*math.Pow(last/first, float64(step)/float64(steps)), min(recent/float64(step), 1)
		for r, slope := range a.direction {
			prices[r] = min(max(prices[r]+length*slope, 0), float64(a.market.MaxPrice))
			mean[r] += share * (prices[r] - mean[r])
		}
		if (steps-step)%every == 0 {
			a.try(mean)
		}
	}
}
