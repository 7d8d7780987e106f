package clock

import (
	"errors"
	"math"
	"strings"
	"time"
)

var (
	// ErrTwoParts is a duration such as 1:45, with nothing to say what it counts.
	ErrTwoParts = errors.New("could be hours and minutes, or minutes and seconds; write all three, like 1:57:00")

	errNotDuration = errors.New(`is not a duration; write it like "117m", "1h57m", "PT1H57M" or "1:57:00"`)
	errNegative    = errors.New("is negative; give a length of time")
)

// ParseDuration reads this grammar, all of the text or nothing, with no allocation:
//
//	duration = "P" {number unit} ["T" {number unit}] | {number unit [","] ["and"]} [number | h:mm:ss | h:mm unit]
//
// A last number with no unit, as in 1h45, counts the next smaller one. Months
// and years are refused, as they have no fixed length.
func ParseDuration(text string) (time.Duration, error) { return ParseDurationIn(text, 0) }

// ParseDurationIn is ParseDuration where something else says that the first part
// of 1:45 counts hours or minutes. A lead of 0 says nothing.
func ParseDurationIn(text string, lead time.Duration) (time.Duration, error) {
	var s scanner
	if !s.load(text) {
		return 0, errNotDuration
	}
	negative := s.take("-")
	s.take("+")
	var (
		length time.Duration
		err    error
	)
	if s.take("p") {
		length, err = s.isoDuration()
	} else {
		length, err = s.terms(lead)
	}
	switch {
	case err != nil:
		return 0, err
	case !s.done() || length == overflow:
		return 0, errNotDuration
	case negative && length > 0:
		return 0, errNegative
	}
	return length, nil
}

// overflow is where sums and products of durations stop.
const overflow = time.Duration(math.MaxInt64)

func sum(a, b time.Duration) time.Duration { return min(a, overflow-b) + b }

// amount is a number whose unit is still to come.
type amount struct {
	whole int
	// fractionAt is the position of its decimal mark, if it has one.
	fractionAt  int
	hasFraction bool
}

func (s *scanner) amount() (amount, bool) {
	const mostDigits = 18 // They fit in 64 bits.
	count := s.digitsAhead()
	if count > mostDigits {
		return amount{}, false
	}
	a := amount{whole: s.digits(count)}
	a.fractionAt = s.at
	s.fraction(0)
	a.hasFraction = s.at > a.fractionAt
	couldBeThousands := s.at-a.fractionAt == len(",000") && s.text[a.fractionAt] == ','
	if !a.hasFraction && count > 0 {
		s.take(".")
	}
	return a, (count > 0 || a.hasFraction) && !couldBeThousands
}

// times returns an amount of a unit.
func (s *scanner) times(a amount, unit time.Duration) time.Duration {
	if time.Duration(a.whole) > overflow/unit {
		return overflow
	}
	here := s.at
	s.at = a.fractionAt
	length := sum(time.Duration(a.whole)*unit, s.fraction(unit))
	s.at = here
	return length
}

func (s *scanner) isoDuration() (time.Duration, error) {
	var total time.Duration
	inTime, terms := false, 0
	for _, designator := range [...]struct {
		letter string
		unit   time.Duration
	}{{"w", week}, {"d", day}, {"h", time.Hour}, {"m", time.Minute}, {"s", time.Second}} {
		inTime = inTime || designator.unit < day && s.take("t")
		start := s.at
		a, ok := s.amount()
		if ok && inTime == (designator.unit < day) && s.take(designator.letter) {
			total, terms = sum(total, s.times(a, designator.unit)), terms+1
		} else {
			s.at = start
		}
	}
	if terms == 0 {
		return 0, errNotDuration
	}
	return total, nil
}

func (s *scanner) terms(lead time.Duration) (time.Duration, error) {
	var total, last time.Duration
	for {
		a, ok := s.amount()
		if !ok {
			return 0, errNotDuration
		}
		if s.peek(0) == ':' && !a.hasFraction && (last == 0 || last >= day) {
			length, err := s.stopwatch(a, lead)
			return sum(total, length), err
		}
		unit := s.unit()
		switch {
		case unit != 0:
		case (last == time.Hour || last == time.Minute) && a.whole < 60 && !a.hasFraction && s.done():
			unit = last / 60
		case last == 0 && a.whole == 0 && !a.hasFraction && s.done():
			return 0, nil
		default:
			return 0, errNotDuration
		}
		total, last = sum(total, s.times(a, unit)), unit
		if s.done() {
			return total, nil
		}
		s.skip(", ")
		s.keyword("and", "und", "et", "y", "e", "en")
		s.skip(" ")
	}
}

// unit reads a unit's name or sign, or returns 0.
func (s *scanner) unit() time.Duration {
	switch {
	case s.take(`"`):
		return time.Second
	case s.take("'"):
		if s.take("'") {
			return time.Second
		}
		return time.Minute
	}
	unit, ok := lookUp(s, units)
	if ok && !isDigit(s.peek(1)) {
		s.take(".")
	}
	return unit
}

// stopwatch reads the rest of h:mm:ss, h:mm or m:ss.
func (s *scanner) stopwatch(first amount, lead time.Duration) (time.Duration, error) {
	second, ok := s.twoDigitsAfter(":")
	third, hasThird := s.twoDigitsAfter(":")
	if !ok || second > 59 || third > 59 {
		return 0, errNotDuration
	}
	fraction := s.fraction(time.Second)
	named := s.unit()
	switch {
	case !s.done():
		return 0, errNotDuration
	case hasThird && (named == 0 || named == time.Hour):
		lead = time.Hour
	case !hasThird && (named == time.Hour || named == time.Minute):
		lead = named
	case named != 0:
		return 0, errNotDuration
	case lead == 0:
		return 0, ErrTwoParts
	}
	if fraction > 0 && !hasThird && lead == time.Hour {
		return 0, errNotDuration
	}
	return sum(s.times(first, lead), time.Duration(second)*(lead/60)+time.Duration(third)*time.Second+fraction), nil
}

// Unit returns the length of seconds, minutes or hours, and 0 for any other name.
func Unit(name string) time.Duration {
	switch name {
	case "seconds":
		return time.Second
	case "minutes":
		return time.Minute
	case "hours":
		return time.Hour
	}
	return 0
}

var zeroParts = strings.NewReplacer("h0m0s", "h", "m0s", "m")

// FormatDuration writes a duration without its zero parts: 1h57m, not 1h57m0s.
func FormatDuration(length time.Duration) string { return zeroParts.Replace(length.String()) }
