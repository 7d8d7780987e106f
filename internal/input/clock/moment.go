package clock

import (
	"errors"
	"time"
)

const (
	// maxOffset and minOffset are the furthest that any zone is from UTC.
	maxOffset, minOffset = 14 * time.Hour, -12 * time.Hour
	// lastHour ends a broadcast day, whose listings count on past midnight.
	lastHour = 35
	// longestRange is the most that a slot can last and still be mistaken for an offset.
	longestRange = 12 * time.Hour
)

// Moment is a date, a time of day, or both, as people write them.
type Moment struct {
	Date Date
	// Clock is the reading since midnight. On a broadcast day it may pass 24 hours.
	Clock time.Duration
	// Offset is how far the clock is ahead of UTC.
	Offset                       time.Duration
	HasDate, HasClock, HasOffset bool
	// NamedZone says that the offset comes from a name such as CET.
	NamedZone bool
	// IsRange says that an end follows. If HasOffset is set too and Doubt is not 0,
	// as in 09:00-10:00, the same characters are one or the other, and Doubt is
	// how long the range would be.
	IsRange bool
	Doubt   time.Duration
}

// The ways in which a text is no Moment. Each continues a sentence that starts with the text.
var (
	ErrNotMoment = errors.New("is not a date and time; write it like 2027-03-05 20:15")
	errOffset    = errors.New("has an offset that no time zone has; offsets run from -12:00 to +14:00")
	errZoneName  = errors.New("ends in a word that is no clear time zone; delete it and set timezone, or write an offset such as +01:00")
)

// ParseMoment reads this grammar, all of the text or nothing, with no allocation:
//
//	moment = date [joint time] | time [joint date] | [weekday] month day time year
//	time   = clock [zone] [dash [date joint] clock [zone]]
func ParseMoment(text string) (Moment, error) {
	if m, ok := ParsePlain(text); ok {
		return m, nil
	}
	var s scanner
	if !s.load(text) {
		return Moment{}, ErrNotMoment
	}
	if s.peek(0) == '[' && s.text[s.end-1] == ']' { // as in an access log
		s.at, s.end = s.at+1, s.end-1
	}
	start, reason := s.at, ErrNotMoment
	for form := range 3 {
		var m Moment
		s.at = start
		matched := form == 0 && s.dateFirst(&m) || form == 1 && s.timeFirst(&m) || form == 2 && s.yearLast(&m)
		switch {
		case !matched:
		case s.done() && m.HasOffset && !isOffset(m.Offset):
			return Moment{}, errOffset
		case s.done():
			return m, nil
		case m.HasDate && m.HasClock && len(s.word()) > 0:
			reason = errZoneName
		}
	}
	return Moment{}, reason
}

func (s *scanner) dateFirst(m *Moment) bool {
	m.HasDate = s.date(&m.Date)
	if !m.HasDate || s.done() {
		return m.HasDate
	}
	isISO := s.peek(0) == 't'
	s.joint()
	return s.time(m, isISO)
}

func (s *scanner) timeFirst(m *Moment) bool {
	if !s.time(m, false) {
		return false
	}
	if s.done() {
		return true
	}
	s.joint()
	m.HasDate = s.date(&m.Date)
	return m.HasDate
}

// yearLast reads the form of ctime and date(1): Fri Mar 5 20:15:00 UTC 2027.
func (s *scanner) yearLast(m *Moment) bool {
	weekday := s.weekday()
	month, _ := lookUp(s, months)
	s.skip(" ")
	dayOfMonth, ok := s.datePart()
	s.skip(" ")
	if month == 0 || !ok || dayOfMonth.digits == 0 || !s.time(m, false) {
		return false
	}
	s.skip(" ")
	if s.digitsAhead() != 4 {
		return false
	}
	m.Date, m.HasDate = Date{Parts: [3]int{month, dayOfMonth.value, s.digits(4)}, Order: "mdy", weekday: weekday}, true
	return true
}

// joint reads what stands between a date and a time.
func (s *scanner) joint() {
	s.skip(" ,:_@-~")
	if !isDigit(s.peek(0)) {
		s.keyword("t", "at", "on", "um", "à", "às", "alle", "ore", "om")
		s.skip(" ")
	}
}

// time reads a clock with its zone, and the end of a range. After the T of
// ISO 8601, whatever can be an offset is one.
func (s *scanner) time(m *Moment, isISO bool) bool {
	from, ok := s.clock()
	if !ok {
		return false
	}
	m.HasClock, m.Clock = true, from.sinceMidnight()
	if s.done() {
		return !from.bareHour
	}
	afterClock := s.at
	var asRange Moment
	to, isRange := s.rangeEnd(&asRange)
	afterRange := s.at

	s.at = afterClock
	hasZone := !from.bareHour && s.zone(m)
	if !isRange || s.at > afterRange {
		if hasZone && !s.done() {
			_, m.IsRange = s.rangeEnd(&asRange)
		}
		return !from.bareHour
	}
	length := (to.sinceMidnight() - m.Clock + 2*day) % day
	if hasZone && s.at == afterRange {
		likeRange := from.form == to.form && length > 0 && length <= longestRange
		switch {
		case !likeRange, isOffset(m.Offset) && (isISO || from.half != noHalf):
			return true // If no zone has the offset, it will be refused.
		case isOffset(m.Offset) && isInUse(m.Offset):
			m.IsRange, m.Doubt = true, length
			return true
		}
	}

	s.at = afterRange
	m.IsRange, m.Offset, m.HasOffset, m.NamedZone = true, asRange.Offset, asRange.HasOffset, asRange.NamedZone
	if from.half == noHalf && to.half != noHalf && from.hour >= 1 && from.hour <= 12 {
		// In 8:00-9:30 PM, the start is the last such reading before the end.
		const halfDay = day / 2
		m.Clock = (to.sinceMidnight() - length%halfDay + day) % day
		return true
	}
	return !from.bareHour
}

// rangeEnd = dash [date joint] clock [zone]
func (s *scanner) rangeEnd(m *Moment) (reading, bool) {
	start := s.at
	s.skip(" ")
	if !s.take("-~") && !s.keyword("to", "until", "till", "bis", "à", "tot") {
		return reading{}, s.back(start)
	}
	s.skip(" ")
	if s.date(&m.Date) {
		s.joint()
	}
	to, ok := s.clock()
	if !ok || to.bareHour {
		return reading{}, s.back(start)
	}
	s.zone(m)
	return to, true
}

// half is AM or PM.
type half int

const (
	noHalf half = iota
	morning
	afternoon
)

// form is how a clock is written. The two ends of a range have the same one.
type form struct{ compact, hasSeconds bool }

// reading is what a clock shows.
type reading struct {
	hour int
	// past is the time since the hour.
	past time.Duration
	half half
	form form
	// bareHour is a number alone, which is a time only at the start of a range such as 8-9pm.
	bareHour bool
}

func (r reading) sinceMidnight() time.Duration {
	hour := r.hour
	switch r.half {
	case morning:
		hour %= 12
	case afternoon:
		hour = hour%12 + 12
	case noHalf:
	}
	return time.Duration(hour)*time.Hour + r.past
}

// clock = "noon" | [half] (hmm | hhmmss | h:mm[:ss] | h "h" [mm ["m" [ss "s"]]] | h) ["h"] [half]
func (s *scanner) clock() (reading, bool) {
	var (
		start          = s.at
		r              reading
		minute, second int
	)
	if !isDigit(s.peek(0)) {
		if s.keyword("noon", "midday") {
			return reading{hour: 12, half: afternoon}, true
		}
		if s.peek(0) > 'z' { // Only East Asian halves stand first.
			r.half, _ = lookUp(s, halves)
			s.skip(" ")
		}
	}
	switch count := s.digitsAhead(); count {
	case 1, 2:
		r.hour = s.digits(count)
		minute, second = s.afterHour(&r)
	case 3, 4:
		r.hour, minute, r.form.compact = s.digits(count-2), s.digits(2), true
	case 6:
		r.hour, minute, second, r.form = s.digits(2), s.digits(2), s.digits(2), form{compact: true, hasSeconds: true}
	default:
		return r, s.back(start)
	}
	r.past = time.Duration(minute)*time.Minute + time.Duration(second)*time.Second
	if r.form.hasSeconds {
		r.past += s.fraction(time.Second)
	}
	if !s.done() && !s.hourWord() && r.half == noHalf {
		r.half = s.half()
	}
	r.bareHour = r.bareHour && r.half == noHalf
	if minute > 59 || second > 59 || r.hour > lastHour || r.half != noHalf && r.hour > 12 {
		return r, s.back(start)
	}
	return r, true
}

func (s *scanner) hourWord() bool {
	return s.keyword("h", "hs", "hrs", "hours", "uhr", "u", "uur", "時", "时", "点", "시")
}

// afterHour reads the minutes and seconds, with marks or words between them.
func (s *scanner) afterHour(r *reading) (minute, second int) {
	mark := ":"
	if s.peek(0) == '.' {
		mark = "."
	}
	minute, hasMinutes := s.twoDigitsAfter(mark)
	if hasMinutes {
		second, r.form.hasSeconds = s.twoDigitsAfter(mark)
		return minute, second
	}
	if !s.hourWord() {
		r.bareHour = true
		return 0, 0
	}
	minute, hasMinutes = s.counted("m", "min", "分", "분")
	if hasMinutes {
		second, r.form.hasSeconds = s.counted("s", "秒", "초")
	}
	return minute, second
}

// counted reads one or two digits and one of the words, or two digits that do not start a date.
func (s *scanner) counted(words ...string) (int, bool) {
	start := s.at
	s.skip(" ")
	spaced, count := s.at > start, s.digitsAhead()
	if count != 1 && count != 2 {
		return 0, s.back(start)
	}
	value := s.digits(count)
	if s.keyword(words...) || count == 2 && (!spaced || s.done() || s.peek(0) == ' ' && !isDigit(s.peek(1)) && s.peek(1) < 'a') {
		return value, true
	}
	return 0, s.back(start)
}

// half reads am, a.m., a. m. or a, and the like.
func (s *scanner) half() half {
	found, ok := lookUp(s, halves)
	if ok && s.take(".") && s.keyword("m") {
		s.take(".")
	}
	return found
}
