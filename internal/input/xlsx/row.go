package xlsx

import (
	"bytes"
	"errors"
	"strconv"
)

// Row is a row that has a value or a flaw.
type Row struct {
	// Line is its number, from 1.
	Line int
	// Cells are trimmed, and end with the last that has a value. Dates are in ISO 8601,
	// times and lengths h:mm:ss, and numbers have a decimal point.
	Cells []string
	// Hidden says that a filter, a collapsed outline or the author has hidden it.
	Hidden bool
	// Numbers holds the cells that are stored as numbers or dates, as against text that
	// looks like one, in which a point may mark thousands.
	Numbers []Number
	Flaws   []Flaw
}

// Number is a cell that is stored as a number or a date.
type Number struct {
	Column int
	Look   Look
}

// NumberAt returns the look of a column's cell, and whether it is among Numbers.
func (r *Row) NumberAt(column int) (Look, bool) {
	for _, number := range r.Numbers {
		if number.Column == column {
			return number.Look, true
		}
	}
	return Ordinary, false
}

// Flaw is a formula whose value cannot be trusted.
type Flaw struct {
	Column int
	Kind   FlawKind
}

// FlawKind says what is wrong with a formula.
type FlawKind int

// The kinds of flaw.
const (
	// Failed leaves an error such as #N/A in the cell.
	Failed FlawKind = iota
	// NotCalculated leaves the cell empty.
	NotCalculated
	// Provisional is a 0 in a workbook that asks to be calculated when it is opened.
	// Libraries that cannot calculate write that for every formula.
	Provisional
)

// rowReader reads the rows of a sheet's sheetData element.
type rowReader struct {
	*scanner
	book *Book
	// asStored leaves numbers and dates unconverted, where only sizes matter.
	asStored bool
	row      Row
	value    []byte
}

// The depths of a sheet's elements.
const sheetDepth, dataDepth, rowDepth, cellDepth = 1, 2, 3, 4

// nextRow reads up to the next row that has a value or a flaw.
func (r *rowReader) nextRow() bool {
	for r.child(dataDepth) {
		if !r.is("row") {
			continue
		}
		r.startRow()
		for column, count := -1, 1; r.child(rowDepth); count++ {
			if count > sheetWidth {
				r.fail(&WideRowError{Line: r.row.Line})
			} else if r.is("c") {
				column = r.readCell(column + 1)
			}
		}
		if r.err != nil {
			r.failInRow(r.err)
			return false
		}
		if len(r.row.Cells) > 0 || len(r.row.Flaws) > 0 {
			return true
		}
	}
	return false
}

// failInRow ends the reading if there is an error, and notes the row at which a limit was passed.
func (r *rowReader) failInRow(err error) {
	if err == nil {
		return
	}
	if limit, ok := errors.AsType[*LimitError](err); ok {
		limit.Line = r.row.Line
	}
	r.fail(err)
}

func (r *rowReader) startRow() {
	last := r.row.Line
	r.row = Row{Line: last + 1, Cells: r.row.Cells[:0], Numbers: r.row.Numbers[:0], Flaws: r.row.Flaws[:0]}
	for name, value := r.nextAttribute(); name != nil; name, value = r.nextAttribute() {
		switch string(name) {
		case "r":
			r.row.Line, _ = index(value) // A bad number gives 0, which fails below.
		case "hidden":
			r.row.Hidden = r.row.Hidden || isTrue(string(value))
		case "ht":
			height, err := strconv.ParseFloat(string(value), 64)
			r.row.Hidden = r.row.Hidden || err == nil && height == 0
		}
	}
	if r.row.Line <= last {
		r.fail(ErrMalformed)
	}
}

// cellType is a cell's t attribute.
type cellType int

const (
	numberCell cellType = iota
	sharedCell
	textCell
	booleanCell
	errorCell
	dateCell
)

func cellTypeOf(attribute []byte) cellType {
	switch string(attribute) {
	case "s":
		return sharedCell
	case "str", "inlineStr":
		return textCell
	case "b":
		return booleanCell
	case "e":
		return errorCell
	case "d":
		return dateCell
	}
	return numberCell
}

// readCell adds a cell to the row, at the next column unless it names its own, and
// returns that column.
func (r *rowReader) readCell(next int) int {
	column, kind, style := next, numberCell, 0
	for name, value := r.nextAttribute(); name != nil; name, value = r.nextAttribute() {
		switch string(name) {
		case "r":
			column, _ = parseReference(value)
		case "t":
			kind = cellTypeOf(value)
		case "s":
			style, _ = index(value) // A bad style is the default one.
		}
	}
	var hasFormula, hasValue bool
	r.value = r.value[:0]
	for r.child(cellDepth) {
		switch {
		case r.is("v") && len(r.value) == 0:
			r.value, hasValue = r.appendText(r.value), true
		case r.is("is"):
			r.value, hasValue, kind = r.appendRichText(r.value[:0]), true, textCell
		case r.is("f"):
			hasFormula = true
		}
	}
	text := r.cellText(kind, style)
	switch {
	case column < next: // A cell out of order could overwrite another.
		r.fail(ErrMalformed)
	case text != "" && column >= MaxColumns:
		r.fail(&WideRowError{Line: r.row.Line})
	case text != "":
		r.row.set(column, text)
		*r.allowance += markupPerValue
	}
	switch {
	case kind == errorCell && text != "":
		r.row.Flaws = append(r.row.Flaws, Flaw{column, Failed})
	case hasFormula && len(r.value) == 0 && (kind != textCell || !hasValue): // Only text can be empty.
		r.row.Flaws = append(r.row.Flaws, Flaw{column, NotCalculated})
	case hasFormula && r.book.calculatesOnLoad && string(r.value) == "0":
		r.row.Flaws = append(r.row.Flaws, Flaw{column, Provisional})
	}
	if text != "" && (kind == numberCell || kind == dateCell) {
		r.row.Numbers = append(r.row.Numbers, Number{column, r.book.format(style).look})
	}
	return column
}

func (r *rowReader) cellText(kind cellType, style int) string {
	stored := r.cleaned(r.value)
	switch {
	case len(stored) == 0:
		return ""
	case kind == sharedCell:
		i, isIndex := index(stored)
		text, exists := r.book.shared.at(i)
		if !isIndex || !exists {
			r.fail(ErrMalformed)
		}
		return text
	case kind == booleanCell && isTrue(string(stored)):
		return "TRUE"
	case kind == booleanCell:
		return "FALSE"
	case kind == numberCell && !r.asStored:
		return r.book.numberText(stored, style)
	case kind == dateCell && !r.asStored:
		return r.book.isoText(string(stored))
	}
	return string(stored)
}

func (r *Row) set(column int, text string) {
	if missing := column + 1 - len(r.Cells); missing > 0 {
		r.Cells = append(r.Cells, make([]string, missing)...)
	}
	r.Cells[column] = text
}

// parseReference returns the column, from 0, and the line of a reference such as B7.
// They are -1 and 0 where it has none.
func parseReference(reference []byte) (column, line int) {
	const letters = 26
	reference = bytes.TrimPrefix(reference, []byte("$"))
	for len(reference) > 0 && column <= sheetWidth {
		letter := reference[0] | ('a' - 'A')
		if letter < 'a' || letter > 'z' {
			break
		}
		column, reference = letters*column+int(letter-'a')+1, reference[1:]
	}
	line, _ = index(bytes.TrimPrefix(reference, []byte("$")))
	return column - 1, line
}
