package xlsx

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"time"
)

const (
	day = 24 * time.Hour
	// firstDate is the least count of days that is taken for a date. Nobody schedules
	// for the epoch's own year, so less is a time of day or a length.
	firstDate = 366
	// lastDate is 31 December 9999, counted from 1900.
	lastDate = 2_958_465
	// noDate is what Excel shows for a date or time that is out of range.
	noDate = "########"
	// dateLayout keeps milliseconds, as Excel does.
	dateLayout = "2006-01-02T15:04:05.999"
)

var (
	// Excel counts a 29 February 1900, so its later dates count from the day before day 0.
	epoch1900 = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
)

// numberText spells a stored number as a clean CSV file would.
func (b *Book) numberText(stored []byte, style int) string {
	f := b.format(style)
	if f.kind == plainNumber && isDigits(stored) {
		return f.filled(string(stored))
	}
	number, err := strconv.ParseFloat(string(stored), 64)
	switch {
	case err != nil || math.IsInf(number, 0) || math.IsNaN(number):
		return string(stored)
	case f.kind == plainNumber:
		return f.filled(decimalText(number))
	case number < 0 || number >= lastDate+1:
		return noDate
	}
	days, fraction := math.Modf(number)
	sinceMidnight := timeOfDay(fraction, stored)
	if f.kind == elapsed || days < firstDate {
		return lengthText(int(days), sinceMidnight)
	}
	epoch := epoch1900
	if b.from1904 {
		epoch = epoch1904
	}
	return epoch.AddDate(0, 0, int(days)).Add(sinceMidnight).Format(dateLayout)
}

// timeOfDay converts a fraction of a day. Some writers keep only a few decimals, so a
// number such as 0.833333 stands for the whole minute that rounds to it.
func timeOfDay(fraction float64, stored []byte) time.Duration {
	const fewestDecimals = 5 // They tell seconds apart.
	exact := time.Duration(fraction * float64(day))
	minute := exact.Round(time.Minute)
	_, decimals, _ := bytes.Cut(stored, []byte("."))
	if len(decimals) >= fewestDecimals && float64((exact-minute).Abs()) <= float64(day)/2/math.Pow10(len(decimals)) {
		return minute
	}
	return exact.Round(time.Millisecond)
}

func (f format) filled(number string) string {
	if missing := int(f.digits) - len(number); missing > 0 && isDigits([]byte(number)) {
		return strings.Repeat("0", missing) + number
	}
	return number
}

// decimalText keeps a spreadsheet's fifteen digits; the rest is the noise of binary fractions.
func decimalText(number float64) string {
	const digits, smallest, largest = 15, 1e-20, 1e21
	rounded := strconv.FormatFloat(number, 'g', digits, 64)
	if size := math.Abs(number); size < smallest || size >= largest || !strings.Contains(rounded, "e") {
		return rounded
	}
	number, _ = strconv.ParseFloat(rounded, 64) // It has just been formatted.
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// lengthText returns h:mm:ss, with as many hours as it takes.
func lengthText(days int, rest time.Duration) string {
	return strconv.Itoa(24*days+int(rest/time.Hour)) + time.Time{}.Add(rest).Format(":04:05.999")
}

// isoText spells a cell stored in ISO 8601 as numberText would. What has an offset, or
// is a length such as PT2H, is clean as it stands.
func (b *Book) isoText(stored string) string {
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly, time.TimeOnly, "T15:04:05", "2006-01-02T15:04", "15:04"} {
		moment, err := time.Parse(layout, stored)
		if err != nil {
			continue
		}
		// Writers put a bare time on no day, or on either day before 1900.
		days := 0
		switch year := moment.Year(); {
		case year < 1900:
		case year == 1900:
			days = moment.YearDay()
		case year == 1904 && b.from1904:
			days = moment.YearDay() - 1
		default:
			return moment.Round(time.Millisecond).Format(dateLayout)
		}
		return lengthText(days, moment.Sub(moment.Truncate(day)).Round(time.Millisecond))
	}
	return stored
}
