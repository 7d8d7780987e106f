package table

import (
	"slices"
	"strings"
	"time"

	"github.com/schedd/schedd/internal/input/clock"
)

// column is a field's place in a table, and how its cells are spelled.
type column struct {
	Field
	index  int
	header string
	// unit and offset are those that the header names, if any, and lead is the unit of
	// the first part of 1:45. dottedLengths says that 1.45 stands for that.
	unit, offset, lead       time.Duration
	hasOffset, dottedLengths bool
	// dateIndex is the column that can give the day of a bare time, or -1, and
	// joined says that it has. hasDay says that it or the request names days.
	dateIndex      int
	dateHeader     string
	joined, hasDay bool
	saidShortYear  bool
	// lastDay is the last plain date that was found to exist.
	lastDay clock.Date
	// otherDays is a column of days that gave way to the date option, or -1, and tookDate
	// says that a time has taken its day from that option.
	otherDays int
	tookDate  bool
	// dateOrder is the order of day, month and year that a header names, if any.
	dateOrder string
	// zoneIndex is the column that can give the zone of a local time, or -1, and zoned says
	// that it has. zones holds those of its cells that have been read.
	zoneIndex  int
	zoneHeader string
	zoned      bool
	zones      map[string]*time.Location
	// halfIndex is the column that says AM or PM, or -1.
	halfIndex int

	// The first cells that are a number only with a point, only with a comma, or
	// with either to different values.
	point, comma, eitherMark witness
	decimal                  mark
	// spelledLength is the first duration that is not a number.
	spelledLength witness

	times     timeSurvey
	spellings spellings
	// half is the AM or PM that the header gives to all its times.
	half string
}

// witness is a cell that shows something. Its line is 0 if there is none.
type witness struct {
	line int
	cell string
}

func (w *witness) note(holds bool, line int, cell string) {
	if holds && w.line == 0 {
		*w = witness{line: line, cell: cell}
	}
}

// body yields the rows below the header.
func (s sheet) body(yield func(record, error) bool) {
	for row, err := range s.rows {
		if (row.line > s.header.line || row.line == s.header.line && s.header.absent || row.line == 0) && !yield(row, err) {
			return
		}
	}
}

// survey reads every row, and settles how each column is to be read.
func (r *reading) survey(s sheet, columns []*column) error {
	var last record
	for row, err := range s.body {
		if err != nil {
			return err
		}
		if len(row.cells) > s.header.width && s.delimiter != 0 {
			return fault(row.line, "delimiter", "this row has %d cells, and the header has %d; put quotes around a cell that holds the delimiter, or name every column",
				len(row.cells), s.header.width)
		}
		for _, c := range columns {
			r.look(c, row)
		}
		last = record{line: row.line, cells: append(last.cells[:0], row.cells[0])}
	}
	if last.line == 0 {
		return fault(s.header.line, "", "there are no rows below the header; if curl sent the file, use --data-binary, as -d removes line endings")
	}
	if name, _ := splitHeader(last.cells[0]); slices.Contains([]string{"total", "totals", "sum", "grandtotal"}, name) {
		return fault(last.line, "", "the last row is named %s, and looks like a sum of the others; delete it, or move it up if it is an entry", quoted(last.cells[0]))
	}
	for _, c := range columns {
		if c.Kind == Time {
			if err := r.settleTimes(c, columns); err != nil {
				return err
			}
		}
		if c.Kind == Time && r.instants || c.dottedLengths {
			c.point, c.comma, c.eitherMark = witness{}, witness{}, witness{} // The dot in 20.15 is no decimal mark.
		}
	}
	for _, c := range columns {
		if err := r.settleDecimal(c, columns, s.delimiter); err != nil {
			return err
		}
	}
	return nil
}

func (r *reading) look(c *column, row record) {
	cell := row.cell(c.index)
	if c.Shared {
		c.spellings.note(cell[:min(len(cell), longestCell)])
	}
	if c.Kind == Text || cell == "" {
		return
	}
	if c.Kind == Time && c.times.lookAtPlain(row.line, cell) {
		return
	}
	n, isNumber := parseNumber(cell)
	if isNumber {
		c.point.note(!n.withComma, row.line, cell)
		c.comma.note(!n.withPoint, row.line, cell)
		c.eitherMark.note(n.ambiguous(), row.line, cell)
	}
	c.spelledLength.note(c.Kind == Duration && !isNumber, row.line, cell)
	if c.Kind == Time {
		r.lookAtTime(c, row, cell, isNumber)
	}
}

func (r *reading) settleDecimal(c *column, all []*column, delimiter rune) error {
	somePoint := slices.ContainsFunc(all, func(c *column) bool { return c.point.line > 0 })
	someComma := slices.ContainsFunc(all, func(c *column) bool { return c.comma.line > 0 })
	unclear := c.eitherMark
	hasComma := strings.Contains(unclear.cell, ",")
	c.decimal = '.'
	switch {
	case r.Decimal != "":
		c.decimal = map[string]mark{"point": '.', "comma": ','}[r.Decimal]
		return nil
	case c.point.line > 0 && c.comma.line > 0:
		return fault(c.comma.line, "decimal", "%s has a decimal comma, and %s on line %d a decimal point; use one mark in the column %s",
			quoted(c.comma.cell), quoted(c.point.cell), c.point.line, quoted(c.header))
	case c.comma.line > 0:
		c.decimal = ','
	case c.point.line > 0 || unclear.line == 0:
	case delimiter == 0 && !hasComma:
		return nil // A workbook stores its numbers with a point.
	case somePoint != someComma:
		if someComma {
			c.decimal = ','
		}
	case c.Kind == Whole && !strings.HasSuffix(unclear.cell, "000"):
		if !hasComma {
			c.decimal = ','
		}
		r.warn("In the column %s, %s was read as thousands.", quoted(c.header), quoted(unclear.cell))
		return nil
	case !hasComma && delimiter == ',':
		return nil
	case !hasComma && delimiter != ';':
		r.warn("In the column %s, the point in %s was read as a decimal mark; set decimal=comma if it marks thousands.", quoted(c.header), quoted(unclear.cell))
	default:
		return fault(unclear.line, "decimal", "%s in the column %s could be a fraction or thousands; set decimal=comma or decimal=point",
			quoted(unclear.cell), quoted(c.header))
	}
	if c.decimal == ',' {
		r.warn("In the column %s, a comma was read as the decimal mark.", quoted(c.header))
	} else if hasComma {
		r.warn("In the column %s, a comma was read as marking thousands.", quoted(c.header))
	}
	return nil
}
