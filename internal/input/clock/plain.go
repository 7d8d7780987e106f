package clock

import "time"

// plainMoment reads 2027-03-05 20:15[:00], the spelling of most large tables,
// without the scanner. It agrees with the grammar, which the tests check by
// writing the same text in full width.
func plainMoment(text string) (Moment, bool) {
	const shape = "0000-00-00 00:00:00"
	if len(text) != len(shape) && len(text) != len(shape)-len(":00") {
		return Moment{}, false
	}
	var numbers [6]int
	next := 0
	for i := range len(text) {
		switch c := text[i]; {
		case shape[i] == '0' && isDigit(c):
			numbers[next] = numbers[next]*10 + int(c-'0')
		case shape[i] != '0' && c == shape[i], shape[i] == ' ' && c == 'T':
			next++
		default:
			return Moment{}, false
		}
	}
	hour, minute, second := numbers[3], numbers[4], numbers[5]
	return Moment{
		Date:    Date{Parts: [3]int(numbers[:3]), Order: "ymd"},
		Clock:   time.Duration((hour*60+minute)*60+second) * time.Second,
		HasDate: true, HasClock: true,
	}, hour <= lastHour && minute <= 59 && second <= 59
}
