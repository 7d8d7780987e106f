package priced

import (
	"math"
	"slices"
)

// StepSchedule sets the steps of HeavyBall.
type StepSchedule struct {
	// Steps fall geometrically in length from First to Last. A length is the typical change of
	// a price, as a share of the mean of the prices that are not zero.
	Steps       int
	First, Last float64
	// Momentum is the share of the last step's direction in the next.
	Momentum float64
	// LeastLevel stands in for that mean while the prices are lower.
	LeastLevel float64
	// LeastSpread is how many resources an overload is taken to cover at least, so that
	// the first few prices do not leap.
	LeastSpread float64
}

// HeavyBall raises the bound by the normalised subgradient method with Polyak's momentum. It
// takes every step, better or not, which suits thousands of loosely tied resources. As the
// lengths follow the prices, one schedule fits markets of any scale.
//
// It calls proceed before each step, and ends early if that returns false. It does not move
// the average that Step follows.
func (a *Ascent) HeavyBall(s StepSchedule, proceed func() bool) {
	// The mean of about the latest 1/recent of the prices is tried every so often. It is far
	// better than any one of them. With samples, it spans one turn of them at least, and is
	// tried less often, as the whole choice costs so many more steps.
	const recent, usuallyEvery = 16, 16
	samples := max(a.market.Samples, 1)
	every := usuallyEvery * max(samples/2, 1)
	prices := make([]float64, len(a.best))
	for r, price := range a.best {
		prices[r] = float64(price)
	}
	mean, velocity := slices.Clone(prices), make([]float64, len(prices))
	for step := 1; step <= s.Steps && proceed(); step++ {
		a.subgradient(step, prices)
		for r, used := range a.use {
			a.direction[r] = float64(used - a.market.Capacity[r])
		}
		a.shape(a.trial)
		var squares, total, positive float64
		for r, slope := range a.direction {
			squares += slope * slope
			total += prices[r]
			if prices[r] > 0 {
				positive++
			}
		}
		if squares == 0 && a.market.Sample == nil {
			return
		}
		push := (1 - s.Momentum) / math.Sqrt(max(squares, 1)/min(positive+s.LeastSpread, float64(len(prices))))
		length := max(total/(positive+1), s.LeastLevel) * s.First * math.Pow(s.Last/s.First, float64(step)/float64(s.Steps))
		share, highest := max(min(recent/float64(step), 1/float64(samples)), 1/float64(step)), float64(a.market.MaxPrice)
		for r, slope := range a.direction {
			velocity[r] = s.Momentum*velocity[r] + push*slope
			price := prices[r] + length*velocity[r]
			if price < 0 {
				price = 0
			} else if price > highest {
				price = highest
			}
			prices[r] = price
			mean[r] += share * (price - mean[r])
		}
		if (s.Steps-step)%every == 0 {
			a.try(mean)
		}
	}
}

// subgradient leaves in a.use what the choice at some prices takes, or a sample's estimate of it.
func (a *Ascent) subgradient(step int, prices []float64) {
	if a.market.Sample == nil {
		a.try(prices)
		return
	}
	for r, price := range prices {
		a.trial[r] = a.whole(price)
	}
	a.market.Sample(step%a.market.Samples, a.trial, a.use)
}

// try asks the oracle at some prices, and keeps them if they are the best so far.
func (a *Ascent) try(prices []float64) {
	for r, price := range prices {
		a.trial[r] = a.whole(price)
	}
	if bound := a.ask(a.trial); bound > a.bound {
		a.bound = bound
		copy(a.best, a.trial)
	}
}
