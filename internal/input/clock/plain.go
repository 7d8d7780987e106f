package clock

import (
	"strings"
	"time"
)

// ParsePlain reads only the spellings of most large inputs, without the scanner:
//
//	2027-03-05("T" | " ")20:15[:00[.5]]["Z" | offset]
//
// It takes none that could be a range, and ParseInstant reads all that it takes alike, if the day
// exists. It agrees with the grammar, which the tests check by writing the same text in full width.
func ParsePlain(text string) (Moment, bool) {
	const toMinutes = len("2027-03-05 20:15")
	if len(text) < toMinutes || text[4] != '-' || text[7] != '-' || text[10] != 'T' && text[10] != ' ' || text[13] != ':' {
		return Moment{}, false
	}
	year, month, dayOfMonth := plainNumber(text[:4]), plainNumber(text[5:7]), plainNumber(text[8:10])
	hour, minute, rest := plainNumber(text[11:13]), plainNumber(text[14:16]), text[toMinutes:]
	if min(year, month, dayOfMonth, hour, minute) < 0 || hour > 23 || minute > 59 {
		return Moment{}, false
	}
	m := Moment{
		Date:    Date{Parts: [3]int{year, month, dayOfMonth}, Order: "ymd"},
		Clock:   time.Duration(hour*60+minute) * time.Minute,
		HasDate: true, HasClock: true,
	}
	seconds, zone := cutSeconds(rest)
	m.Clock += seconds
	if zone == "" {
		return m, true
	}
	hasSeconds := len(zone) < len(rest)
	couldBeRange := zone[0] == '-' && text[10] == ' '
	if !hasSeconds && (couldBeRange || len(zone) != len("Z") && len(zone) != len("+01:00")) {
		return Moment{}, false
	}
	m.Offset, m.HasOffset = plainOffset(zone)
	return m, m.HasOffset
}

// plainNumber returns -1 for anything but digits.
func plainNumber(digits string) int {
	number := 0
	for i := range len(digits) {
		if !isDigit(digits[i]) {
			return -1
		}
		number = number*10 + int(digits[i]-'0')
	}
	return number
}

// cutSeconds takes :ss and any fraction from the start of a text.
func cutSeconds(text string) (seconds time.Duration, rest string) {
	if len(text) < len(":00") || text[0] != ':' {
		return 0, text
	}
	whole := plainNumber(text[1:3])
	if whole < 0 || whole > 59 {
		return 0, text
	}
	seconds, rest = time.Duration(whole)*time.Second, text[3:]
	if len(rest) < len(".5") || rest[0] != '.' || !isDigit(rest[1]) {
		return seconds, rest
	}
	rest = rest[1:]
	for place := time.Second / 10; place > 0 && rest != "" && isDigit(rest[0]); place /= 10 {
		seconds, rest = seconds+time.Duration(rest[0]-'0')*place, rest[1:]
	}
	return seconds, rest
}

// plainOffset reads Z, +01, +0100 or +01:00.
func plainOffset(text string) (time.Duration, bool) {
	if len(text) < len("+01") || text[0] != '+' && text[0] != '-' {
		return 0, text == "Z"
	}
	minutesText := strings.TrimPrefix(text[3:], ":")
	hours, minutes := plainNumber(text[1:3]), plainNumber(minutesText)
	if hours < 0 || minutes < 0 || minutes > 59 || len(minutesText) != len("00") && len(text) != len("+01") {
		return 0, false
	}
	offset := time.Duration(hours*60+minutes) * time.Minute
	if text[0] == '-' {
		offset = -offset
	}
	return offset, isOffset(offset)
}
