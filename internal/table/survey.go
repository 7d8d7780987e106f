package table

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// column is a field's place in a table, and how its cells are spelled.
type column struct {
	Field
	index  int
	header string
	// unit and offset are those that the header names, if any.
	unit   time.Duration
	offset string
	// dateIndex is the column that can give the day of a bare time, or -1, and
	// joined says that it has.
	dateIndex int
	joined    bool

	// The first cells that are a number only with a point, only with a comma, or
	// with either to different values.
	point, comma, eitherMark witness
	decimal                  mark
	// The first numbers that do, and do not, look like a spreadsheet's count of days.
	serial, notSerial witness

	// The first dates that exist only day first, only month first, or either way as
	// different days; and the first cell that is a date or a time of day.
	dayFirst, monthFirst, eitherOrder, instant witness
	dotted                                     bool
	order                                      string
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
		if (row.line > s.header.line || row.line == 0) && !yield(row, err) {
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
			c.look(row)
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
		if c.Kind == Time && c.serial.line > 0 && c.notSerial.line == 0 {
			r.warn("Times such as %s were read as plain numbers; if they are dates, format the column as dates and save it again.", quoted(c.serial.cell))
		}
		if err := cmp.Or(r.settleDecimal(c, columns, s.delimiter), r.settleOrder(c)); err != nil {
			return err
		}
	}
	return nil
}

// text returns a row's cell, with the day in front if it is a bare time.
func (c *column) text(row record) string {
	cell := row.cell(c.index)
	if day := row.cell(c.dateIndex); day != "" && (len(cell) < 3 || !isDigits(cell[:3])) {
		if m, ok := parseMoment(cell); ok && !m.hasDate {
			c.joined = true
			return strings.TrimSuffix(day, "T00:00:00") + " " + cell
		}
	}
	return cell
}

func (c *column) look(row record) {
	if c.Kind == Text {
		return
	}
	cell := c.text(row)
	if n, ok := parseNumber(cell); ok {
		c.point.note(!n.withComma, row.line, cell)
		c.comma.note(!n.withPoint, row.line, cell)
		c.eitherMark.note(n.ambiguous(), row.line, cell)
		thisCentury := len(cell) >= 5 && cell[0] == '4' && (len(cell) == 5 || cell[5] < '0')
		c.serial.note(thisCentury && len(cell) > 9, row.line, cell)
		c.notSerial.note(!thisCentury, row.line, cell)
		return
	}
	if c.Kind != Time || cell == "" {
		return
	}
	if isISO(cell) {
		c.instant.note(true, row.line, cell)
		return
	}
	m, ok := parseMoment(cell)
	if c.instant.note(ok, row.line, cell); ok && m.hasDate && m.order == "" {
		_, dayFirst := m.date("dmy")
		_, monthFirst := m.date("mdy")
		c.dayFirst.note(dayFirst && !monthFirst, row.line, cell)
		c.monthFirst.note(monthFirst && !dayFirst, row.line, cell)
		c.eitherOrder.note(dayFirst && monthFirst && m.parts[0] != m.parts[1], row.line, cell)
		c.dotted = m.dotted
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

func (r *reading) settleOrder(c *column) error {
	if _, err := time.Parse(time.DateOnly, r.Date); r.Date != "" && err != nil {
		return fault(0, "date", "%s is not a day; write it like 2027-03-05", quoted(r.Date))
	}
	c.order = cmp.Or(r.DateOrder, "dmy")
	switch {
	case r.DateOrder != "":
	case c.dayFirst.line > 0 && c.monthFirst.line > 0:
		return fault(c.monthFirst.line, "date_order", "%s has the month first, and %s on line %d the day; use one order, and set date_order=dmy or date_order=mdy",
			quoted(c.monthFirst.cell), quoted(c.dayFirst.cell), c.dayFirst.line)
	case c.monthFirst.line > 0:
		c.order = "mdy"
		r.warn("Dates were read with the month first, as %s on line %d must be.", quoted(c.monthFirst.cell), c.monthFirst.line)
	case c.dayFirst.line > 0:
		r.warn("Dates were read with the day first, as %s on line %d must be.", quoted(c.dayFirst.cell), c.dayFirst.line)
	case c.eitherOrder.line > 0 && c.dotted:
		r.warn("Dates with dots were read with the day first; set date_order=mdy if the month is first.")
	case c.eitherOrder.line > 0:
		return fault(c.eitherOrder.line, "date_order", "%s could have the day or the month first, and no row tells which; set date_order=dmy or date_order=mdy",
			quoted(c.eitherOrder.cell))
	}
	return nil
}
