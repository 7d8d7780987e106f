package table

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	clockPattern = `(\d{1,2})(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d{1,9}))?)?)?\s*(?:([ap])\.?\s?m\.?)?\s*(z|utc|gmt)?\s*([-+]\d\d(?::?\d\d)?)?`
	datePattern  = `(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?` +
		`(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/. ])\s*(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]\s*(\d{1,4})\.?`
)

var (
	dateAndClock = regexp.MustCompile(`^` + datePattern + `(?:(?:t|,?\s+(?:at\s+)?)` + clockPattern + `)?$`)
	clockAlone   = regexp.MustCompile(`^` + clockPattern + `$`)
	oddSpaces    = strings.NewReplacer("\u00a0", " ", "\u202f", " ")
)

// moment is a cell that spells a date, a time of day, or both.
type moment struct {
	// parts are the date's three numbers as they stand, and order says which is
	// which if the spelling tells: dmy, mdy, ymd or empty.
	parts           [3]int
	order           string
	hasDate, dotted bool
	hasShortYear    bool
	clock           string // hh:mm:ss, with any fraction and offset; empty if there is none
}

// isISO reports whether a cell starts as RFC 3339 does, and has nothing after
// that which needs rewriting.
func isISO(cell string) bool {
	return len(cell) >= 16 && cell[4] == '-' && cell[7] == '-' && cell[13] == ':' && isDigits(cell[:4]) &&
		(cell[10] == 'T' || cell[10] == ' ') && strings.Trim(cell[11:], "0123456789:.+-Z") == ""
}

func parseMoment(cell string) (moment, bool) {
	if len(cell) > 80 {
		return moment{}, false
	}
	cell = oddSpaces.Replace(strings.ToLower(cell))
	if parts := clockAlone.FindStringSubmatch(cell); parts != nil {
		clock, ok := spellClock(parts[1:])
		return moment{clock: clock}, ok
	}
	parts := dateAndClock.FindStringSubmatch(cell)
	if parts == nil {
		return moment{}, false
	}
	m := moment{hasDate: true, dotted: parts[2] == ".", hasShortYear: len(parts[1]) != 4 && len(parts[4]) < 4}
	for i, part := range []string{parts[1], parts[3], parts[4]} {
		if m.parts[i], _ = strconv.Atoi(part); !isDigits(part) {
			m.parts[i], m.order = monthNumber(part), []string{"mdy", "dmy"}[i]
		}
	}
	if len(parts[1]) == 4 && isDigits(parts[1]) {
		m.order, m.hasShortYear = "ymd", false
	}
	if parts[5] == "" {
		return m, true
	}
	var ok bool
	m.clock, ok = spellClock(parts[5:])
	return m, ok
}

// monthNumber returns 0 unless name starts an English month's name.
func monthNumber(name string) int {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), name) {
			return int(month)
		}
	}
	return 0
}

// spellClock takes the groups of clockPattern.
func spellClock(groups []string) (string, bool) {
	hour, _ := strconv.Atoi(groups[0])
	minute, _ := strconv.Atoi(groups[1])
	second, _ := strconv.Atoi(groups[2])
	fraction, half, zone, offset := groups[3], groups[4], groups[5], groups[6]
	if half == "" && groups[1] == "" || half != "" && hour > 12 {
		return "", false
	}
	if half != "" {
		hour = hour%12 + 12*strings.Index("ap", half)
	}
	clock := fmt.Sprintf("%02d:%02d:%02d", hour, minute, second)
	if fraction != "" {
		clock += "." + fraction
	}
	if offset == "" && zone != "" {
		offset = "Z"
	}
	return clock + offset, true
}

// date returns the day under an order, unless the spelling has its own, and
// whether that day exists.
func (m moment) date(order string) (time.Time, bool) {
	if m.order != "" {
		order = m.order
	}
	part := func(name string) int { return m.parts[strings.Index(order, name)] }
	year := part("y")
	if m.hasShortYear {
		year += 1900 + 100*min(max(69-year, 0), 1) // as POSIX has it: 69 to 99 are in the last century
	}
	day := time.Date(year, time.Month(part("m")), part("d"), 0, 0, 0, 0, time.UTC)
	return day, int(day.Month()) == part("m") && day.Day() == part("d")
}
