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

// clockFormatOf returns the unit of a clock format's first part, or 0 if the remark is
// no such format, and whether a dot follows that part.
func clockFormatOf(remark string) (lead time.Duration, dotted bool) {
	parts := clockFormat.FindStringSubmatch(remark)
	switch {
	case parts == nil:
		return 0, false
	case parts[1] != "":
		return time.Hour, parts[2] == "."
	}
	return time.Minute, parts[3] == "."
}

// datePattern is a date's format, such as mm/dd/yyyy, TT.MM.JJJJ or jj/mm/aaaa, or its order alone.
const datePattern = `(?:(?:yy|yyyy|aa|aaaa|jjjj)[-/._ ]?mm?[-/._ ]?(?:dd?|tt|jj|gg)|mm?[-/._ ]?(?:dd?|tt|jj|gg)[-/._ ]?(?:yy?|yyyy|aa|aaaa|jj|jjjj)|` +
	`(?:dd?|tt|jj|gg)[-/._ ]?mm?[-/._ ]?(?:yy?|yyyy|aa|aaaa|jj|jjjj)|ymd|mm/dd|dd/mm)\b`

var dateFormat = regexp.MustCompile(`(?i)\b` + datePattern)

// cutDateOrder takes a date's format out of a remark, and returns its order, if there is one.
func cutDateOrder(remark string) (order, rest string) {
	format := dateFormat.FindString(remark)
	lower := strings.ToLower(format)
	switch {
	case format == "":
		return "", remark
	case lower[0] == 'm':
		order = "mdy"
	case lower[0] == 'y', lower[0] == 'a', strings.HasPrefix(lower, "jjjj"): // Two j alone are a French day.
		order = "ymd"
	default:
		order = "dmy"
	}
	return order, strings.Trim(strings.Replace(remark, format, "", 1), " ,;")
}

// readRemark takes a unit, a format or an offset from the header of a column of times or
// durations, and from that of the times' date column.
func (r *reading) readRemark(c *column, remark string) {
	if c.Kind == Time {
		_, ofDays := splitHeader(c.dateHeader)
		daysOrder, ofDays := cutDateOrder(ofDays)
		c.dateOrder, remark = cutDateOrder(remark)
		c.dateOrder = cmp.Or(daysOrder, c.dateOrder)
		r.readRemarkOfDays(c, ofDays)
	}
	if remark == "" || c.Kind != Time && c.Kind != Duration {
		return
	}
	if c.Kind == Time && isHalfOfDay(remark) {
		c.half = remark
		return
	}
	lead, dotted := clockFormatOf(remark)
	c.unit, c.lead, c.dottedLengths = clock.UnitNamed(remark), lead, dotted && c.Kind == Duration
	if c.unit == time.Hour {
		c.lead = time.Hour // Minutes settle nothing: under (min), 1:45 may be a slip for 105.
	}
	isOffset := c.Kind == Time && c.takeOffset(remark)
	if c.unit == 0 && !isOffset && c.lead != time.Hour && (c.lead == 0 || c.Kind == Time) {
		r.warnOfRemark(remark, c.header)
	}
}

// readRemarkOfDays takes an offset from the header of a date column.
func (r *reading) readRemarkOfDays(c *column, remark string) {
	isOffset := c.takeOffset(remark)
	if remark != "" && !isOffset {
		r.warnOfRemark(remark, c.dateHeader)
	}
}

func (r *reading) warnOfRemark(remark, header string) {
	r.warn("%s in the header %s was ignored; if it is a time zone or a unit, set timezone or unit to match.", quoted(remark), quoted(header))
}

// takeOffset gives a remark's offset to all of a column's times, and reports whether it is one.
func (c *column) takeOffset(remark string) bool {
	offset, isNamed, ok := clock.ParseZone(remark)
	if !ok || isNamed { // In a header, EST often stands for the zone in any season.
		return false
	}
	c.offset, c.hasOffset = offset, true
	return true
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
