package table

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/schedd/schedd/internal/input/clock"
)

// timeSurvey is what the cells of a column of times show. Each witness is the first of its kind.
type timeSurvey struct {
	// instant is a date or a time of day. A number, such as 2015 or 20270305, may
	// spell one too (spelling), or not (plain).
	instant, spelling, plain witness
	// Numbers that do, and do not, look like a spreadsheet's count of days or part of a day.
	serial, notSerial, dayPart, notDayPart witness
	// Dates that exist only day first, only month first, or either way as different days.
	dayFirst, monthFirst, eitherOrder witness
	dotted                            bool
	// Times that end in a range's end, in an offset, or in what could be either;
	// and one of the last that would make an unlikely range.
	ranged, offset, rangeOrOffset, longRange witness

	// order and endsAreOffsets are what is settled from them.
	order          string
	endsAreOffsets bool
}

// Day numbers of 2009 to 2064 are taken for a spreadsheet's.
const firstSerial, lastSerial = 40_000, 60_000

// serialDate returns the time that a cell is if it counts a spreadsheet's days.
func serialDate(cell string) (time.Time, bool) {
	const digits = 5
	if len(cell) < digits || len(cell) > digits && cell[digits] != '.' && cell[digits] != ',' || !isDigits(cell[:digits]) {
		return time.Time{}, false
	}
	days, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil || days < firstSerial || days > lastSerial {
		return time.Time{}, false
	}
	dayZero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	return dayZero.Add(time.Duration(days * float64(24*time.Hour))).Round(time.Minute), true
}

const formatAsDates = "format the column as dates and times in the spreadsheet, and save it again"

func serialWords(cell string) string {
	date, _ := serialDate(cell)
	return fmt.Sprintf("looks like a spreadsheet's day number (a serial date) for %s; %s", date.Format("2006-01-02 15:04"), formatAsDates)
}

// lookAtPlain is a short cut of lookAtTime, and reports whether the cell is a plain time.
func (t *timeSurvey) lookAtPlain(line int, cell string) bool {
	m, isPlain := clock.ParsePlain(cell)
	// A time on a spreadsheet's day zero shows the order of the date beside it.
	const lastYearOfDayZero = 1970
	if !isPlain || m.Date.Parts[0] <= lastYearOfDayZero {
		return false
	}
	t.instant.note(true, line, cell)
	t.offset.note(m.HasOffset, line, cell)
	return true
}

// lookAtTime notes what a cell of a column of times shows.
func (r *reading) lookAtTime(c *column, row record, cell string, isNumber bool) {
	t, line := &c.times, row.line
	if isNumber && t.notSerial.line == 0 {
		_, isSerial := serialDate(cell)
		t.serial.note(isSerial, line, cell)
		t.notSerial.note(!isSerial, line, cell)
	}
	if isNumber && t.notDayPart.line == 0 {
		isFraction := strings.HasPrefix(cell, "0.") || strings.HasPrefix(cell, "0,")
		t.dayPart.note(isFraction, line, cell)
		t.notDayPart.note(!isFraction && cell != "0", line, cell)
	}
	if isNumber && t.plain.line > 0 && t.instant.line == 0 {
		return
	}
	m, err := c.moment(row, cell)
	if isNumber {
		const shortest = len("yyyymmddhhmm") // Shorter ones are common as plain numbers too.
		couldCount := isDigits(cell) && len(cell) < shortest && (c.unit != 0 || r.Unit != "" || r.durationIsNumber())
		spells := err == nil && (m.HasDate || c.hasDay) && !couldCount
		t.spelling.note(spells, line, cell)
		t.plain.note(!spells, line, cell)
	} else {
		t.instant.note(err == nil || strings.Contains(cell, ":"), line, cell)
	}
	if err != nil {
		return
	}
	t.ranged.note(m.IsRange && m.Doubt == 0, line, cell)
	t.offset.note(m.HasOffset && !m.IsRange, line, cell)
	t.rangeOrOffset.note(m.Doubt > 0, line, cell)
	const longestUsualSlot = 6 * time.Hour
	t.longRange.note(m.Doubt > longestUsualSlot, line, cell)
	if !m.HasDate && c.dateIndex >= 0 {
		cell = row.cell(c.dateIndex)
		m, _ = clock.ParseMoment(cell) // A bad one is reported when it is read.
	}
	if m.HasDate && m.Date.Order == "" {
		_, dayFirst := m.Date.In("dmy")
		_, monthFirst := m.Date.In("mdy")
		t.dayFirst.note(dayFirst && !monthFirst, line, cell)
		t.monthFirst.note(monthFirst && !dayFirst, line, cell)
		t.eitherOrder.note(dayFirst && monthFirst && m.Date.Parts[0] != m.Date.Parts[1], line, cell)
		t.dotted = m.Date.Dotted
	}
}

func (r *reading) durationIsNumber() bool {
	_, isNumber := parseNumber(r.Duration)
	return isNumber
}

// settleTimes decides between numbers and instants, and how either are read.
func (r *reading) settleTimes(c *column, all []*column) error {
	t := &c.times
	if r.Date != "" {
		var err error
		r.day, err = time.Parse(time.DateOnly, r.Date)
		if err != nil {
			return fault(0, "date", "%s is not a day; write it like 2027-03-05", quoted(r.Date))
		}
	}
	r.instants = r.instants || t.instant.line > 0 || t.spelling.line > 0 && t.plain.line == 0
	if !r.instants {
		return r.checkPlainTimes(c, all)
	}
	if t.spelling.line > 0 {
		r.warn("In the column %s, numbers such as %s were read as dates or times of day.", quoted(c.header), quoted(t.spelling.cell))
	}
	return cmp.Or(r.settleOrder(c), r.settleRanges(c))
}

// checkPlainTimes looks for dates that a spreadsheet saved as numbers. They are
// refused if the durations show that instants were meant.
func (r *reading) checkPlainTimes(c *column, all []*column) error {
	t := &c.times
	wantsInstants := r.Duration != "" && !r.durationIsNumber()
	for _, other := range all {
		wantsInstants = wantsInstants || other.spelledLength.line > 0
	}
	wantsInstants = wantsInstants && r.Unit == ""
	isSerial := t.serial.line > 0 && t.notSerial.line == 0 && c.unit == 0
	switch {
	case isSerial && wantsInstants:
		return fault(t.serial.line, "", "%s in the column %s %s", quoted(t.serial.cell), quoted(c.header), serialWords(t.serial.cell))
	case isSerial && (r.Unit == "" || c.point.line > 0 || c.comma.line > 0):
		r.warn("Times such as %s were read as plain numbers, but look like a spreadsheet's day numbers; if they are dates, %s.", quoted(t.serial.cell), formatAsDates)
	case c.dateIndex >= 0 && wantsInstants && t.dayPart.line > 0 && t.notDayPart.line == 0:
		return fault(t.dayPart.line, "", "%s in the column %s looks like a spreadsheet's fraction of a day; %s", quoted(t.dayPart.cell), quoted(c.header), formatAsDates)
	case c.hasDay && t.plain.line > 0 && wantsInstants:
		return fault(t.plain.line, "", "%s in the column %s is a plain number; write a time of day like 20:15, or set unit if it is a count",
			quoted(t.plain.cell), quoted(c.header))
	case c.hasDay && t.plain.line > 0:
		r.warn("Times such as %s were read as plain numbers, with no day; if they are times of day, write them like 20:15.", quoted(t.plain.cell))
	}
	return nil
}

// settleOrder goes by the date_order option, else by a header, else by the cells.
func (r *reading) settleOrder(c *column) error {
	t := &c.times
	t.order = cmp.Or(r.DateOrder, c.dateOrder, "dmy")
	switch {
	case c.dateOrder != "" && c.dateOrder != t.order && t.eitherOrder.line > 0:
		r.warn("Dates were read in the order %s, as date_order says, although the header says %s.", t.order, c.dateOrder)
	case r.DateOrder != "" || c.dateOrder != "":
	case t.dayFirst.line > 0 && t.monthFirst.line > 0:
		return fault(t.monthFirst.line, "date_order", "%s has the month first, and %s on line %d the day; write all dates in one order",
			quoted(t.monthFirst.cell), quoted(t.dayFirst.cell), t.dayFirst.line)
	case t.monthFirst.line > 0:
		t.order = "mdy"
		r.warn("Dates were read with the month first, as %s on line %d must be.", quoted(t.monthFirst.cell), t.monthFirst.line)
	case t.dayFirst.line > 0:
		r.warn("Dates were read with the day first, as %s on line %d must be.", quoted(t.dayFirst.cell), t.dayFirst.line)
	case t.eitherOrder.line > 0 && t.dotted:
		r.warn("Dates with dots were read with the day first; set date_order=mdy if the month is first.")
	case t.eitherOrder.line > 0:
		return fault(t.eitherOrder.line, "date_order", "%s could have the day or the month first, and no row tells which; set date_order=dmy or date_order=mdy",
			quoted(t.eitherOrder.cell))
	}
	return nil
}

// settleRanges decides by a column's other cells whether 09:00-10:00 is a range or has an offset.
func (r *reading) settleRanges(c *column) error {
	t := &c.times
	unclear := t.rangeOrOffset
	seemsOffset := t.offset.line > 0 || t.longRange.line > 0
	if unclear.line > 0 && (t.ranged.line > 0 == seemsOffset) && (t.offset.line > 0 || t.ranged.line == 0) {
		return fault(unclear.line, "", "%s in the column %s could be a range, or a time with an offset from UTC; "+
			"write only the start of a range, or UTC before an offset, like 09:00 UTC-10:00", quoted(unclear.cell), quoted(c.header))
	}
	t.endsAreOffsets = t.ranged.line == 0
	if t.ranged.line > 0 {
		r.warn("Of ranges such as %s, only the start was read; duration says how long a stream lasts.", quoted(t.ranged.cell))
	} else if unclear.line > 0 {
		r.warn("%s was read as a time with an offset from UTC; if it is a range, write only its start.", quoted(unclear.cell))
	}
	return nil
}

// instant is a reading of a clock, and its offset if the table gives one.
type instant struct {
	// wall is the reading as if in UTC.
	wall      time.Time
	offset    time.Duration
	hasOffset bool
}

const namedZoneWarning = "Names of zones, such as CET, were read as fixed offsets, whatever the season."

// readTime keeps a plain time as it stands, unless its row may add to it.
func (r *reading) readTime(c *column, row record, cell string) (value, error) {
	m, isPlain := clock.ParsePlain(cell)
	isWhole := isPlain && c.half == "" && row.cell(c.halfIndex) == "" && (m.HasOffset || row.cell(c.zoneIndex) == "") &&
		(row.cell(c.dateIndex) == "" || !m.Date.IsDayZero())
	if !isWhole {
		read, err := r.readInstant(c, row, cell)
		return value{form: instantForm, instant: read}, err
	}
	if c.hasOffset && !m.HasOffset {
		cell = string(appendOffset([]byte(cell), c.offset))
	}
	if m.Date != c.lastDay {
		if _, err := r.midnight(c, m.Date); err != nil {
			return value{}, err
		}
		c.lastDay = m.Date
	}
	return value{text: cell}, nil
}

func (r *reading) readInstant(c *column, row record, cell string) (instant, error) {
	m, err := c.moment(row, cell)
	if err != nil {
		return instant{}, err
	}
	day, err := r.dayOf(c, row, m)
	if err != nil {
		return instant{}, err
	}
	if !m.HasClock {
		r.warn("Dates with no time were read as midnight.")
	}
	if m.Clock >= 24*time.Hour {
		r.warn("Times from 24:00 on were read as the early hours of the next day.")
	}
	if m.NamedZone {
		r.warn(namedZoneWarning)
	}
	read := instant{wall: day.Add(m.Clock), offset: c.offset, hasOffset: c.hasOffset}
	if m.HasOffset && (m.Doubt == 0 || c.times.endsAreOffsets) {
		read.offset, read.hasOffset = m.Offset, true
	}
	if !read.hasOffset {
		return r.inRowZone(c, row, read)
	}
	return read, nil
}

// moment reads a row's time. Beside a date column, 1899-12-30 20:15 is a bare time.
func (c *column) moment(row record, cell string) (clock.Moment, error) {
	m, err := parseMoment(cell)
	if half := cmp.Or(row.cell(c.halfIndex), c.half); half != "" && err == nil && m.Clock < 13*time.Hour {
		if withHalf, err := clock.ParseMoment(cell + " " + half); err == nil {
			m = withHalf
		}
	}
	if m.HasDate && m.HasClock && row.cell(c.dateIndex) != "" && m.Date.IsDayZero() {
		m.HasDate = false
	}
	return m, err
}

// parseMoment is clock.ParseMoment, with a spreadsheet's day numbers named as such.
func parseMoment(cell string) (clock.Moment, error) {
	m, err := clock.ParseMoment(cell)
	if err == nil {
		return m, nil
	}
	if _, isSerial := serialDate(cell); isSerial {
		return m, badCell{words: serialWords(cell)}
	}
	return m, err
}

// dayOf returns the midnight from which a time counts: its own, its row's or the request's.
func (r *reading) dayOf(c *column, row record, m clock.Moment) (time.Time, error) {
	beside := row.cell(c.dateIndex)
	switch {
	case m.HasDate:
		return r.midnight(c, m.Date)
	case beside != "":
	case r.Date != "":
		c.tookDate = true
		return r.day, nil
	case c.dateIndex >= 0:
		return time.Time{}, badCell{words: fmt.Sprintf("has no day, as its cell in the column %s is empty; give every row its date", quoted(c.dateHeader))}
	default:
		return time.Time{}, badCell{words: "has no day; add a date column, or set date, such as date=2027-03-05", parameter: "date"}
	}
	c.joined = true
	var midnight time.Time
	day, err := parseMoment(beside)
	switch {
	case err == clock.ErrNotMoment || err == nil && !day.HasDate: //nolint:errorlint // It is never wrapped.
		err = badCell{words: "is not a date with its year; write it like 2027-03-05"}
	case err == nil && day.Clock != 0 && day.Clock != m.Clock:
		err = badCell{words: "has another time of day; keep only the date there"}
	case err == nil:
		if day.HasOffset && !m.HasOffset {
			r.warn("The offsets in the date column were ignored; set timezone to place the times.")
		}
		midnight, err = r.midnight(c, day.Date)
	}
	if err != nil {
		return midnight, badCell{
			words:     fmt.Sprintf("takes its day from the column %s, where %s %v", quoted(c.dateHeader), quoted(beside), err),
			parameter: parameterOf(err),
		}
	}
	return midnight, nil
}

func (r *reading) midnight(c *column, date clock.Date) (time.Time, error) {
	midnight, exists := date.In(c.times.order)
	order := cmp.Or(date.Order, c.times.order)
	switch {
	case !exists && date.Order == "" && r.DateOrder == "" && c.dateOrder != "":
		return midnight, badCell{words: "is no day of the calendar in the header's order, " + order + "; correct it, or set date_order", parameter: "date_order"}
	case !exists && date.Order == "":
		return midnight, badCell{words: "is no day of the calendar in the order " + order, parameter: "date_order"}
	case !exists:
		return midnight, badCell{words: "is no day of the calendar in the order " + order}
	case !date.FitsWeekday(midnight):
		return midnight, badCell{words: fmt.Sprintf("names the wrong weekday: %s is a %s", midnight.Format("2 January 2006"), midnight.Weekday())}
	case date.ShortYear && !c.saidShortYear:
		c.saidShortYear = true
		r.warn("Years of two digits were read as 1969 to 2068, in the order %s; set date_order if that is wrong.", order)
	}
	return midnight, nil
}
