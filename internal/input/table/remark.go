package table

import (
	"cmp"
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/schedd/schedd/internal/input/clock"
)

// clockFormat is a remark such as h:mm, mm:ss, hh:mm:ss or h.mm.
var clockFormat = regexp.MustCompile(`^(?i)(?:(h|hh|hrs?|hours?)([:.])(?:mm?|mins?|minutes?)(?:[:.]ss)?|(?:mm?|mins?|minutes?)([:.])(?:ss?|secs?|seconds?))$`)

// readRemark takes a unit, a format or an offset from the header of a column of times or durations.
func (r *reading) readRemark(c *column, remark string) {
	if remark == "" || c.Kind != Time && c.Kind != Duration {
		return
	}
	if c.Kind == Time && isHalfOfDay(remark) {
		c.half = remark
		return
	}
	c.unit = clock.UnitNamed(remark)
	if c.unit == time.Hour {
		c.lead = time.Hour // Minutes settle nothing: under (min), 1:45 may be a slip for 105.
	}
	if parts := clockFormat.FindStringSubmatch(remark); parts != nil {
		c.lead, c.dottedLengths = time.Minute, c.Kind == Duration && parts[2]+parts[3] == "."
		if parts[1] != "" {
			c.lead = time.Hour
		}
	}
	if offset, ok := clock.ParseOffset(remark); ok && c.Kind == Time {
		c.offset, c.hasOffset = offset, true
	}
	if c.unit == 0 && !c.hasOffset && c.lead != time.Hour && (c.lead == 0 || c.Kind == Time) {
		r.warn("%s in the header %s was ignored; if it is a time zone or a unit, set timezone or unit to match.", quoted(remark), quoted(c.header))
	}
}

// timeUnit returns the unit of times that are plain numbers, or 0 if nothing names it.
func (r *reading) timeUnit(h header, columns []*column) (time.Duration, error) {
	unit := clock.Unit(r.Unit)
	for _, c := range columns {
		if c.Kind == Time && !r.instants {
			if c.unit != 0 && unit != 0 && c.unit != unit {
				return 0, fault(h.line, "unit", "the header %s names another unit than %s; make them agree", quoted(c.header), r.Unit)
			}
			unit = cmp.Or(c.unit, unit)
		}
	}
	return unit, nil
}

// inUnit converts a JSON number from one unit to another, to nine decimals.
func inUnit(number []byte, from, to time.Duration) string {
	value, _ := new(big.Rat).SetString(string(number)) // Its exponent has at most three digits.
	text := value.Mul(value, big.NewRat(int64(from), int64(to))).FloatString(9)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}
