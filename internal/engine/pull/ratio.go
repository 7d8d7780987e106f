package pull

import "math/bits"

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
