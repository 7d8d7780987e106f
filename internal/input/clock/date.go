package clock

import (
	"strings"
	"time"
)

// Date is a day as it was spelled, which may leave the order of its numbers open.
type Date struct {
	// Parts are the three numbers as they stand. Order is dmy, mdy or ymd if the
	// spelling tells which is which, and otherwise empty.
	Parts [3]int
	Order string
	// Dotted says that dots stand between the numbers, and ShortYear that none has four digits.
	Dotted, ShortYear bool
	// weekday counts from 1 for Sunday, and is 0 if none was named.
	weekday int
}

// In returns the day's midnight in UTC, and whether the day exists. The order,
// dmy, mdy or ymd, counts only if the spelling has none.
func (d Date) In(order string) (time.Time, bool) {
	const firstShortYear = 69 // As in POSIX, 69 to 99 are in the last century.
	if d.Order != "" {
		order = d.Order
	}
	part := func(name byte) int { return d.Parts[strings.IndexByte(order, name)] }
	year, month, dayOfMonth := part('y'), time.Month(part('m')), part('d')
	if d.ShortYear && year < firstShortYear {
		year += 2000
	} else if d.ShortYear {
		year += 1900
	}
	midnight := time.Date(year, month, dayOfMonth, 0, 0, 0, 0, time.UTC)
	const shortestMonth = 28
	if month >= time.January && month <= time.December && dayOfMonth >= 1 && dayOfMonth <= shortestMonth {
		return midnight, true
	}
	_, gotMonth, gotDay := midnight.Date()
	return midnight, gotMonth == month && gotDay == dayOfMonth
}

// IsDayZero reports whether it is one of the days from which spreadsheets and
// databases count, and which they write in front of a bare time.
func (d Date) IsDayZero() bool {
	for _, order := range [...]string{"dmy", "mdy"} {
		midnight, exists := d.In(order)
		year, month, dayOfMonth := midnight.Date()
		switch [3]int{year, int(month), dayOfMonth} {
		case [3]int{1899, 12, 30}, [3]int{1899, 12, 31}, [3]int{1900, 1, 1}, [3]int{1904, 1, 1}, [3]int{1970, 1, 1}:
			return exists
		}
	}
	return false
}

// FitsWeekday reports whether a day falls on the weekday that was named, if one was.
func (d Date) FitsWeekday(midnight time.Time) bool {
	return d.weekday == 0 || d.weekday == int(midnight.Weekday())+1
}

// date = [weekday] (compactDate | dateInParts) [weekday]
func (s *scanner) date(d *Date) bool {
	start := s.at
	// "mar" is March or a Tuesday, so the reading with no weekday goes first.
	if !s.compactDate(d) && !s.dateInParts(d) {
		weekday := s.weekday()
		s.skip("., ")
		if s.at == start || !s.compactDate(d) && !s.dateInParts(d) {
			return s.back(start)
		}
		d.weekday = weekday
	}
	if d.weekday == 0 {
		d.weekday = s.weekday()
	}
	return true
}

// weekday reads a weekday's name, which may be in brackets, if one is there.
func (s *scanner) weekday() int {
	start := s.at
	s.skip(", (")
	number, ok := lookUp(s, weekdays)
	if !ok {
		s.at = start
		return 0
	}
	s.skip(".)")
	return number
}

// compactDate = yyyymmdd, which hhmm or hhmmss may follow at once. Few years
// are allowed, so that an ordinary number is seldom one.
func (s *scanner) compactDate(d *Date) bool {
	const firstYear, lastYear = 1970, 2099
	start := s.at
	if count := s.digitsAhead(); count != 8 && count != 12 && count != 14 {
		return false
	}
	*d = Date{Parts: [3]int{s.digits(4), s.digits(2), s.digits(2)}, Order: "ymd"}
	_, exists := d.In("")
	return exists && d.Parts[0] >= firstYear && d.Parts[0] <= lastYear || s.back(start)
}

// datePart is a number with that many digits, or a month's name with none.
type datePart struct{ value, digits int }

func (s *scanner) datePart() (datePart, bool) {
	count := s.digitsAhead()
	if count == 0 {
		month, _ := lookUp(s, months)
		return datePart{value: month}, month > 0
	}
	if count == 3 || count > 4 {
		return datePart{}, false
	}
	part := datePart{value: s.digits(count), digits: count}
	if s.peek(0) >= 'a' {
		s.keyword("st", "nd", "rd", "th", "er", "º")
	}
	return part, true
}

// dateGap reads what stands between two parts, and returns its first byte.
func (s *scanner) dateGap() byte {
	start, first := s.at, s.peek(0)
	s.skip("-~/.,_' ")
	if !isDigit(s.peek(0)) && s.keyword("of", "de", "del", "年", "月", "년", "월") {
		s.skip(" ")
		return ' '
	}
	if s.at == start {
		return 0
	}
	return first
}

// gapsAgree reports whether two gaps join three numbers into one date, as in 5.3.27 or 5/3 2027.
func gapsAgree(gaps [2]byte, yearLast bool) bool {
	return gaps[0] == gaps[1] && gaps[0] != ',' || gaps == [2]byte{'/', ' '} && yearLast
}

// dateInParts = part gap part gap part, with at most one month's name.
func (s *scanner) dateInParts(d *Date) bool {
	var (
		start = s.at
		parts [3]datePart
		gaps  [2]byte
		ok    bool
	)
	for i := range parts {
		if i > 0 {
			gaps[i-1] = s.dateGap()
		}
		parts[i], ok = s.datePart()
		if !ok {
			return s.back(start)
		}
	}
	first, second, last := parts[0].digits, parts[1].digits, parts[2].digits
	*d = Date{Parts: [3]int{parts[0].value, parts[1].value, parts[2].value}, Dotted: gaps[0] == '.', ShortYear: first != 4 && last != 4}
	switch {
	case last == 0, second == 4, first == 4 && last == 4, first == 0 && second == 0, first != 4 && last == 1 && (first != 2 || second == 0):
		return s.back(start)
	case last != 4 && s.peek(0) == ':' && first != 4: // In "5 Mar 20:15", 20 is no year.
		return s.back(start)
	case first != 0 && second != 0 && !gapsAgree(gaps, last == 4):
		return s.back(start)
	case first == 4:
		d.Order = "ymd"
	case first == 0:
		d.Order = "mdy"
	case second == 0:
		d.Order = "dmy"
	}
	// The counter for "day" is also Sunday's name, and may run into the next word.
	for _, counter := range [...]string{"日", "일"} {
		if s.end-s.at >= len(counter) && string(s.text[s.at:s.at+len(counter)]) == counter {
			s.at += len(counter)
		}
	}
	if !isDigit(s.peek(1)) {
		s.take(".")
	}
	return true
}
