package pull

import (
	"math"
	"math/bits"
)

// ratio is an exact objective or bound: num ≥ 0 over den ≥ 1. Only a delay factor
// has a den other than 1.
type ratio struct{ num, den int64 }

func whole(n int64) ratio { return ratio{n, 1} }

func (r ratio) float() float64 { return float64(r.num) / float64(r.den) }

func (r ratio) less(other ratio) bool {
	high, low := bits.Mul64(uint64(r.num), uint64(other.den))
	otherHigh, otherLow := bits.Mul64(uint64(other.num), uint64(r.den))
	return high < otherHigh || high == otherHigh && low < otherLow
}

// times returns r × n rounded down, or limit if that is less, and whether the
// result is exactly r × n.
func (r ratio) times(n, limit int64) (product int64, exact bool) {
	high, low := bits.Mul64(uint64(r.num), uint64(n))
	if high >= uint64(r.den) {
		return limit, false
	}
	quotient, remainder := bits.Div64(high, low, uint64(r.den))
	if quotient > uint64(limit) {
		return limit, false
	}
	return int64(quotient), remainder == 0
}

// atLeast returns the larger of two ratios.
func (r ratio) atLeast(other ratio) ratio {
	if r.less(other) {
		return other
	}
	return r
}

// midway returns a ratio from low to high that is close to their mean.
func midway(low, high ratio) ratio {
	mean := (low.float() + high.float()) / 2
	_, exponent := math.Frexp(mean)
	den := int64(1) << min(max(40-exponent, 0), 62)
	if mid := (ratio{int64(mean * float64(den)), den}); low.less(mid) && mid.less(high) {
		return mid
	}
	return low
}
