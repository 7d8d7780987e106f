package table

import (
	"strings"
	"time"

	"github.com/schedd/schedd/internal/input/xlsx"
)

// asMeant spells a stored number. A spreadsheet converts what is typed, and the cell's look
// is the only trace of that: the title 9/11 becomes a date, and the time 20.30 becomes 20.3.
func (w *worksheet) asMeant(c *usedColumn, stored witness, look xlsx.Look) string {
	warn := func(words string) {
		if !c.warned {
			c.warned = true
			w.reading.warn("In the column %s, cells such as %s on line %d %s.", quoted(w.header.cell(c.index)), quoted(stored.cell), stored.line, words)
		}
	}
	cell := stored.cell
	isLength := c.kind == Duration && strings.Count(cell, ":") == 2
	switch {
	case c.kind == Text && look != xlsx.Ordinary && look != xlsx.TwoDecimals:
		warn("are stored as dates, times or numbers, and were read by their values; if the spreadsheet converted what was typed, " +
			"format the column as text and type them again")
	case isLength && c.lead == time.Minute && look == xlsx.HoursMinutes && strings.HasSuffix(cell, ":00"):
		warn("are stored as hours and minutes, and were read as minutes and seconds, as the header says; if they are hours, end the header with (h:mm)")
		return strings.TrimSuffix(cell, ":00")
	case isLength && c.lead == time.Hour && look == xlsx.MinutesSeconds:
		warn("show minutes and seconds, and were read so, although the header says hours; if they are hours, type them again like 1:45:00")
	}
	if c.kind == Text || strings.Contains(cell, ":") {
		return cell
	}
	if look == xlsx.TwoDecimals && (c.kind == Time || c.lead != 0) {
		cell = withTwoDecimals(cell)
	}
	return unmistakable(cell, w.reading.Decimal)
}

// withTwoDecimals pads a number that could be a clock, so that 20.3 is 20.30.
func withTwoDecimals(number string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	if !isDigits(whole) || len(whole) > len("mmm") || len(fraction) >= len("00") {
		return number
	}
	return whole + "." + (fraction + "00")[:2]
}

// unmistakable spells a stored number so that its point cannot pass for a mark of
// thousands, whatever the text cells around it and the decimal option say.
func unmistakable(number, decimal string) string {
	if decimal == "comma" {
		return strings.Replace(number, ".", ",", 1)
	}
	if _, fraction, _ := strings.Cut(number, "."); len(fraction) == len("000") && isDigits(fraction) {
		return number + "0"
	}
	return number
}
