// Package table turns a spreadsheet, as people really save it, into the rows of
// a request.
//
// It reads the rows twice: first to learn how each column spells its numbers and
// dates, then to put them in the request's columns. What it assumes becomes a warning. What it cannot
// tell becomes an error that names the line and the option that settles it.
package table

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/schedd/schedd/internal/input"
)

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	Text Kind = iota
	Number
	// Whole is a number with no fraction, so 1,234 in it can only be a thousand and more.
	Whole
	// Time is a number, or a date and time.
	Time
	// Duration is a number, or text such as 1h57m.
	Duration
)

// Field is a column that a table may have.
type Field struct {
	Name     string
	Kind     Kind
	Required bool
	// Shared is text that names something which many rows refer to, such as a title.
	Shared bool
	// Many is text that lists several values, in a Side.
	Many bool
	// Aliases are its usual other names, and Fallbacks the names that count only
	// if no column has a better one. Guesses are fallbacks that give way to any other
	// whose cells say as much. All are separated by commas.
	Aliases, Fallbacks, Guesses string
}

// Layout describes a table for one problem.
type Layout struct {
	// List is the request's field that takes the rows.
	List   string
	Fields []Field
	// Lookup, if set, names a column that belongs to a key rather than to a row.
	Lookup *Lookup
	// Sides are the other fields that may come as tables of their own.
	Sides []Side
}

// Lookup moves the Value column into a List of {id, Value}, with one entry for each
// Key. Rows with no key set the request's own field of that name.
type Lookup struct{ List, Key, Value string }

// Options settle what a file leaves open. The contract describes them as query
// parameters. All may be empty.
type Options struct {
	Columns, DateOrder, Date, Decimal, Delimiter, Encoding, Sheet string
	// Unit and Duration are the request's fields of those names.
	Unit, Duration string
	// Room is asked before memory is taken for something that a small file can make
	// large. An error from it ends the reading, and is returned.
	Room func(bytes int64) error
}

// records yields rows that are not empty, with their cells trimmed. A row is
// valid until the next. It may be ranged over again.
type records = iter.Seq2[record, error]

type record struct {
	line  int
	cells []string
	// width counts the empty cells at the end too.
	width int
}

func (r record) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// sheet is a table whose header has been found.
type sheet struct {
	header header
	// rows includes the header and what stands above it.
	rows records
	// delimiter is 0 for a workbook.
	delimiter rune
}

// reading is the state of one conversion.
type reading struct {
	Layout
	Options
	// ctx ends the reading: every source of records watches it.
	ctx      context.Context
	chosen   choices
	warnings []string
	// side is nil for the main table. foreign holds the choices of columns for other tables.
	side    *Side
	foreign []string
	// sideSheets holds the names of the workbook's sheets that are sides, by their fields.
	sideSheets map[string]string
	// day is the Date option.
	day time.Time
	// instants says that the times are dates. Otherwise unit is theirs, or 0 if unknown.
	instants bool
	unit     time.Duration
}

func (r *reading) warn(format string, args ...any) {
	warning := format
	if len(args) > 0 { // A fixed warning may be given for every row.
		warning = fmt.Sprintf(format, args...)
	}
	if !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

// Convert reads CSV or an .xlsx workbook into a request. A cell that cannot be read gives
// an *input.Error, and the end of ctx its error. One that breaks the contract is left to out.
func Convert(ctx context.Context, file []byte, layout Layout, options Options, out input.Builder) (Basis, error) {
	r := &reading{Layout: layout, Options: options, ctx: ctx}
	s, err := r.open(file)
	if err != nil {
		return Basis{}, err
	}
	columns, err := r.columnsOf(s)
	if err != nil {
		return Basis{}, err
	}
	if err := r.survey(s, columns); err != nil {
		return Basis{}, err
	}
	err = r.write(s, columns, out)
	return Basis{Instants: r.instants, Unit: r.unit, Sheets: r.sideSheets}, err
}

// open finds a file's table and its header.
func (r *reading) open(file []byte) (s sheet, err error) {
	r.chosen, err = r.chosenColumns()
	if err != nil {
		return sheet{}, err
	}
	open := r.openText
	if isWorkbook(file) {
		open = r.openWorkbook
	}
	s, err = open(file, r.chosen)
	return s, cmp.Or(r.ctx.Err(), err)
}

// tidy trims a row's cells, and drops its empty ones from the end. A Markdown code fence,
// which comes along with a pasted table, is an empty row.
func tidy(cells []string) []string {
	for i, cell := range cells {
		cell = strings.TrimSpace(cell)
		// Excel writes ="007" to keep text from becoming a number.
		if len(cell) >= 3 && strings.HasPrefix(cell, `="`) && strings.Count(cell, `"`) == 2 && cell[len(cell)-1] == '"' {
			cell = cell[2 : len(cell)-1]
		}
		cells[i] = cell
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 1 && strings.HasPrefix(cells[0], "```") {
		return nil
	}
	return cells
}

// fault returns an error at a line, which may be 0, that a parameter may settle.
func fault(line int, parameter, format string, args ...any) *input.Error {
	return input.Reject(input.Invalid, input.Fault{Line: line, Parameter: parameter, Detail: fmt.Sprintf(format, args...)})
}

func quoted(text string) string { return fmt.Sprintf("%q", input.Excerpt(text)) }
