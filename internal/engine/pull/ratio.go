package pull

import (
	"math"
	"math/bits"

	"github.com/schedd/schedd/internal/engine/arith"
)

// ratio is an exact objective or bound: num ≥ 0 over den ≥ 1. Only a delay factor
// has a den other than 1.
type ratio struct{ num, den int64 }

func whole(n int64) ratio { return ratio{n, 1} }

func (r ratio) float() float64 { return float64(r.num) / float64(r.den) }

func (r ratio) less(other ratio) bool { return arith.ProductLess(r.num, other.den, other.num, r.den) }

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

// between returns a ratio about some share of the way from one to another. If there
// is no room strictly between them, it returns the first.
func between(from, to ratio, share float64) ratio {
	x := from.float() + share*(to.float()-from.float())
	const precisionBits, mostBits = 40, 62
	_, exponent := math.Frexp(x)
	den := int64(1) << min(max(precisionBits-exponent, 0), mostBits)
	if r := (ratio{int64(x * float64(den)), den}); share > 0 && (from.less(r) && r.less(to) || to.less(r) && r.less(from)) {
		return r
	}
	return from
}
