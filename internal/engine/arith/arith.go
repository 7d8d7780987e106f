// Package arith has the whole-number arithmetic that the standard library lacks.
package arith

import "math/bits"

// CeilDiv returns a ÷ b rounded up, for b ≥ 1.
func CeilDiv(a, b int64) int64 {
	if a > 0 {
		return (a-1)/b + 1
	}
	return a / b
}

// NextMultiple returns the least multiple of step ≥ 1 that is at least t.
func NextMultiple(t, step int64) int64 {
	if step == 1 {
		return t
	}
	over := t % step
	if over > 0 {
		return t - over + step
	}
	return t - over
}

// GCD returns the greatest common divisor of a ≥ 0 and b, which is 0 if both are.
// It suits a running divisor in a: once that has settled, a call divides once at most.
func GCD(a, b int64) int64 {
	for b = max(b, -b); a > 1 && a != b; {
		a, b = b%a, a
	}
	if a == 0 {
		return b
	}
	return a
}

// LCMWithin returns the least common multiple of two positive numbers, if it is no
// more than limit.
func LCMWithin(a, b, limit int64) (lcm int64, ok bool) {
	factor := a / GCD(a, b)
	if factor > limit/b {
		return 0, false
	}
	return factor * b, true
}

// ProductLess reports whether a × b < c × d, for non-negative numbers of any size.
func ProductLess(a, b, c, d int64) bool {
	leftHigh, leftLow := bits.Mul64(uint64(a), uint64(b))
	rightHigh, rightLow := bits.Mul64(uint64(c), uint64(d))
	_, borrow := bits.Sub64(leftLow, rightLow, 0)
	_, borrow = bits.Sub64(leftHigh, rightHigh, borrow)
	return borrow == 1
}
