package table

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/schedd/schedd/internal/clock"
)

var (
	units = map[string]time.Duration{
		"ms": time.Millisecond, "millisecond": time.Millisecond, "s": time.Second, "sec": time.Second, "second": time.Second,
		"m": time.Minute, "min": time.Minute, "minute": time.Minute, "h": time.Hour, "hr": time.Hour, "hour": time.Hour,
		"d": 24 * time.Hour, "day": 24 * time.Hour,
	}
	fixedOffset = regexp.MustCompile(`^(?:utc|gmt)\s*(?:([-+])(\d\d?)(?::?(\d\d))?)?$`)
)

// readRemark takes a unit or an offset from the header of a column of times or durations.
func (r *reading) readRemark(c *column, remark string) {
	if remark == "" || c.Kind != Time && c.Kind != Duration {
		return
	}
	lower := strings.ToLower(remark)
	c.unit = cmp.Or(units[lower], units[strings.TrimSuffix(lower, "s")])
	if parts := fixedOffset.FindStringSubmatch(lower); parts != nil && c.Kind == Time {
		hours, _ := strconv.Atoi(parts[2])
		if c.offset = "Z"; parts[1] != "" {
			c.offset = fmt.Sprintf("%s%02d:%s", parts[1], hours, cmp.Or(parts[3], "00"))
		}
	}
	if c.unit == 0 && c.offset == "" {
		r.warn("%s in the header %s was ignored; if it is a time zone or a unit, set timezone or unit to match.", quoted(remark), quoted(c.header))
	}
}

// timeUnit returns the unit of times that are plain numbers, or 0 if nothing names it.
func (r *reading) timeUnit(h header, columns []*column) (time.Duration, error) {
	unit := clock.Unit(r.Unit)
	for _, c := range columns {
		if c.Kind == Time && c.instant.line == 0 {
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
