package clock

import "time"

// isOffset reports whether a zone could be that far ahead of UTC. All of today's
// are whole quarters of an hour, but older ones were not.
func isOffset(offset time.Duration) bool { return offset >= minOffset && offset <= maxOffset }

// isInUse reports whether some zone has a negative offset: few are not whole hours.
func isInUse(offset time.Duration) bool {
	const marquesas, newfoundland = -9*time.Hour - 30*time.Minute, -3*time.Hour - 30*time.Minute
	return offset%time.Hour == 0 || offset == marquesas || offset == newfoundland || offset == newfoundland+time.Hour
}

// ParseZone reads an offset alone, such as UTC, GMT+1 or +05:30, or a name for one, such as CET.
func ParseZone(text string) (offset time.Duration, isNamed, ok bool) {
	var (
		s scanner
		m Moment
	)
	ok = s.load(text) && s.zone(&m) && s.done() && isOffset(m.Offset)
	return m.Offset, m.NamedZone, ok
}

// zone = ["("] (utc [offset] | offset | name) [")"] [comment]
func (s *scanner) zone(m *Moment) bool {
	start := s.at
	s.skip(" ")
	bracketed := s.take("(")
	isUTC := s.keyword("z", "utc", "gmt", "ut")
	offset, isNumeric := s.offset(isUTC)
	isNamed := false
	if !isUTC && !isNumeric {
		offset, isNamed = lookUp(s, zoneNames)
	}
	if !isUTC && !isNumeric && !isNamed || bracketed && !s.take(")") {
		return s.back(start)
	}
	m.Offset, m.HasOffset, m.NamedZone = offset, true, isNamed
	if !isNamed && !s.done() {
		s.zoneComment()
	}
	return true
}

// offset = sign (hh | hhmm | hh:mm). After UTC, the hour may have one digit;
// elsewhere, +1 may mean the next day.
func (s *scanner) offset(afterUTC bool) (time.Duration, bool) {
	start := s.at
	s.skip(" ")
	sign := s.peek(0)
	if !s.take("+-") {
		return 0, s.back(start)
	}
	var hours, minutes int
	switch count := s.digitsAhead(); {
	case count == 2, count == 1 && afterUTC:
		hours = s.digits(count)
		minutes, _ = s.twoDigitsAfter(":")
	case count == 4, count == 3 && afterUTC:
		hours, minutes = s.digits(count-2), s.digits(2)
	default:
		return 0, s.back(start)
	}
	if minutes > 59 {
		return 0, s.back(start)
	}
	offset := time.Duration(hours)*time.Hour + time.Duration(minutes)*time.Minute
	if sign == '-' {
		offset = -offset
	}
	return offset, true
}

// zoneComment reads the name that programs write after an offset: CET,
// [Europe/Rome] or (Central European Standard Time).
func (s *scanner) zoneComment() {
	start := s.at
	if _, isName := lookUp(s, zoneNames); isName || s.keyword("utc", "gmt", "bst", "cst", "ist") {
		return
	}
	s.skip(" ")
	if s.take("([") {
		for len(s.word()) > 0 {
			s.skip("/_-")
		}
		if s.take(")]") {
			return
		}
	}
	s.at = start
}
