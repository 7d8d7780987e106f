// Package clock converts between the times that people write and whole numbers:
// decimals, RFC 3339 instants, and a grammar of dates, times of day and durations.
package clock

import (
	"bytes"
	"errors"
	"strconv"
)

// MaxSteps is the largest size that ParseDecimal returns.
const MaxSteps = 100_000_000_000_000_000

// MaxDecimals is how many decimal places of a time are kept.
const MaxDecimals = 6

// ErrRange is a number beyond MaxSteps.
var ErrRange = errors.New("is too large")

// ParseDecimal returns a well-formed JSON number times 10^decimals, computed
// without floating point, and whether that took no rounding.
func ParseDecimal(number []byte, decimals int) (steps int64, exact bool, err error) {
	number, negative := bytes.CutPrefix(number, []byte("-"))
	// point is how many of the digits stand before the decimal point, once scaled.
	end, point := len(number), -1
	for i, c := range number {
		if c == '.' {
			point = i
		} else if c > '9' {
			end = i
			break
		}
	}
	if point < 0 {
		point = end
	}
	point += decimals
	if end < len(number) {
		exponent, _ := strconv.ParseInt(string(number[end+1:]), 10, 16) // It saturates.
		point += int(exponent)
	}

	exact = true
	for _, c := range number[:end] {
		switch {
		case c == '.':
			continue
		case point > 0:
			steps = steps*10 + int64(c-'0')
		case point == 0 && c >= '5':
			steps++
			fallthrough
		default:
			exact = exact && c == '0'
		}
		point--
		if steps > MaxSteps {
			return 0, false, ErrRange
		}
	}
	for ; point > 0 && steps > 0; point-- {
		steps *= 10
		if steps > MaxSteps {
			return 0, false, ErrRange
		}
	}
	if negative {
		steps = -steps
	}
	return steps, exact, nil
}

// AppendDecimal appends steps / 10^decimals, with no trailing zeros.
func AppendDecimal(dst []byte, steps int64, decimals int) []byte {
	if steps < 0 {
		dst, steps = append(dst, '-'), -steps
	}
	one := Pow10(decimals)
	dst = strconv.AppendInt(dst, steps/one, 10)
	if fraction := steps % one; fraction != 0 {
		point := len(dst)
		dst = strconv.AppendInt(dst, one+fraction, 10) // The leading 1 keeps the zeros.
		dst[point] = '.'
		dst = bytes.TrimRight(dst, "0")
	}
	return dst
}

// Pow10 returns 10^n for n up to MaxDecimals.
func Pow10(n int) int64 { return [...]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}[n] }
