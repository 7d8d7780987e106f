package carousel

import (
	"context"
	"math"
)

// The relative precisions to which prices are found: for bounds, for rounding rates, and
// for a fee on transmissions, each trial of which rounds the rates again.
const (
	finePrecision   = 1e-13
	coarsePrecision = 1e-4
	feePrecision    = 0.03
)

// clearingPrice returns about the least price at which load, which must never rise
// with the price, is within capacity. If there is none, or the context ends, the
// load at the returned price may be too high.
//
// Load goes nearly as price^−½, so the search works on logarithms: it widens a
// bracket around the guess, then interpolates, and bisects at every third step.
func clearingPrice(ctx context.Context, capacity, guess, precision float64, load func(price float64) float64) float64 {
	const (
		lowest, highest, rounding = -100.0, 100.0, 1e-15
		// A stride of twice the excess would just reach the price; a longer one brackets it.
		firstStride, stridePerExcess = 0.02, 2.5
		// Interpolation stays short of the bracket's end, so that the bracket always shrinks.
		farthest = 0.999
	)
	if load(0) <= capacity {
		return 0
	}
	low, high := math.Inf(-1), math.Inf(1)
	var over, under float64
	at, stride := 0.0, firstStride
	if guess > 0 {
		at = math.Log(guess)
	}
	for step := 1; high-low > precision && ctx.Err() == nil; step++ {
		excess := math.Log(load(math.Exp(at)) / capacity)
		switch {
		case excess > rounding:
			low, over = at, excess
		case -precision < excess && excess < -rounding:
			return math.Exp(at)
		default:
			high, under = at, excess
		}
		switch {
		case low >= highest || high <= lowest:
			return math.Exp(at)
		case math.IsInf(high-low, 0):
			stride = max(2*stride, stridePerExcess*math.Abs(excess))
			at += math.Copysign(stride, high+low) // toward the open end
		case step%3 == 0 || under > -rounding:
			at = (low + high) / 2
		default:
			at = low + (high-low)*min((over+precision/2)/(over-under), farthest)
		}
	}
	if math.IsInf(high, 0) {
		return math.Exp(at)
	}
	return math.Exp(high)
}
