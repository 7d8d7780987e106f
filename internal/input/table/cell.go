package table

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
)

// longestCell is more than any field allows, so that a cut cell is still refused.
const longestCell = 5000

// value is a cell once it has been read. Its form says which member holds it. A time or a length
// that a request may spell as the cell does stays text: messages quote it, and idempotency keys
// compare it with what earlier releases stored.
type value struct {
	form    form
	text    string
	number  number
	instant instant
	length  time.Duration
}

type form int

const (
	textForm form = iota
	numberForm
	instantForm
	lengthForm
)

// read returns a row's cell, which is not empty, as the survey has settled.
func (r *reading) read(c *column, row record) (value, error) {
	cell := row.cell(c.index)
	cell = cell[:min(len(cell), longestCell)]
	if c.Kind == Text {
		return value{text: c.spellings.unified(cell)}, nil
	}
	if c.Kind == Time && r.instants {
		return r.readTime(c, row, cell)
	}
	if c.dottedLengths {
		cell = strings.NewReplacer(".", ":", ",", ":").Replace(cell)
	}
	n, isNumber := parseNumber(cell)
	switch {
	case isNumber && !n.fits(c.decimal):
		return value{}, badCell{words: "does not fit the decimal mark " + string(c.decimal), parameter: "decimal"}
	case isNumber && c.lead != 0 && c.unit == 0 && r.instants && r.Unit == "":
		return value{}, badCell{words: "is a plain number, and the header names a format with a colon; write it like 1:45"}
	case isNumber:
		return value{form: numberForm, number: n}, nil
	case c.Kind == Duration:
		return r.readLength(c, cell)
	case c.Kind == Time:
		return value{}, badCell{words: "is not a number, or a date and time such as 2027-03-05 20:15"}
	}
	if _, err := clock.ParseMoment(cell); err == nil && c.Kind == Whole {
		return value{}, badCell{words: "is a date or a time of day, and this problem counts time in whole slots, one for each broadcast; " +
			"give slot numbers: the seconds since the earliest row, divided by the seconds in a slot and rounded down"}
	}
	return value{}, badCell{words: "is not a number"}
}

func (r *reading) readLength(c *column, cell string) (value, error) {
	length, err := clock.ParseDurationIn(cell, c.lead)
	if errors.Is(err, clock.ErrTwoParts) {
		return value{}, badCell{words: err.Error() + ", or end the header with (h:mm) or (m:ss)"}
	}
	if err != nil {
		return value{text: cell}, nil //nolint:nilerr // The request's reader refuses it, with the faults of other fields.
	}
	// A spreadsheet turns a typed 3:45 into 3:45:00, and 45:30 into 45:30:00.
	if c.lead == time.Minute && length >= time.Hour && strings.Count(cell, ":") == 2 && strings.HasSuffix(cell, ":00") {
		if length >= 24*time.Hour {
			r.warn("In the column %s, lengths from 24:00:00 on were read as minutes and seconds, as the header says; if they are hours, end the header with (h:mm).", quoted(c.header))
			return value{form: lengthForm, length: length / 60}, nil
		}
		r.warn("In the column %s, lengths like 1:45:00 were read as hours, although the header says minutes and seconds; if they are not, write them like 0:01:45.", quoted(c.header))
	}
	if _, err := clock.ParseDuration(cell); err == nil {
		return value{text: cell}, nil
	}
	return value{form: lengthForm, length: length}, nil
}

// badCell is what is wrong with a cell, and the parameter that may settle it.
type badCell struct{ words, parameter string }

func (b badCell) Error() string { return b.words }

func parameterOf(err error) string {
	bad, _ := errors.AsType[badCell](err)
	return bad.parameter
}

func cellFault(line int, c *column, cell string, err error) input.Fault {
	return input.Fault{Line: line, Parameter: parameterOf(err), Detail: fmt.Sprintf("%s in the column %s %v", quoted(cell), quoted(c.header), err)}
}

// spellings makes one name of those that differ only in Unicode form, such as é
// and e with a combining accent. A name that is always in one form stays in it,
// so that it still matches the rest of the request.
type spellings struct {
	// byComposed holds the spelling to use, by the composed form (NFC).
	byComposed map[string]string
	mixed      bool
}

func (s *spellings) note(name string) {
	if isASCII(name) {
		return
	}
	if s.byComposed == nil {
		s.byComposed = map[string]string{}
	}
	composed := norm.NFC.String(name)
	if first, known := s.byComposed[composed]; !known && !isASCII(composed) {
		s.byComposed[composed] = name
	} else if first != name {
		s.byComposed[composed], s.mixed = composed, true
	}
}

func (s *spellings) unified(name string) string {
	if !s.mixed || isASCII(name) {
		return name
	}
	if spelling, known := s.byComposed[norm.NFC.String(name)]; known {
		return spelling
	}
	return name
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] > 0x7f {
			return false
		}
	}
	return true
}
