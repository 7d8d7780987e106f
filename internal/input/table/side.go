package table

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/input/xlsx"
)

// Side is a field of the request that may come as a table beside the main one: as a file of its
// own, or as the sheet of the same workbook that has the field's name.
type Side struct {
	Field  string
	Fields []Field
	// Within, if set, is the member that takes the rows of a field that is an object.
	Within string
	// Nested, if set, lets several rows make one entry.
	Nested *Nested
}

// Side returns the side of a field, if it has one.
func (l Layout) Side(field string) (Side, bool) {
	i := slices.IndexFunc(l.Sides, func(s Side) bool { return s.Field == field })
	if i < 0 {
		return Side{}, false
	}
	return l.Sides[i], true
}

// Nested gathers the Fields of the rows that share a Key into a List within their entry.
type Nested struct {
	Key, List string
	Fields    []string
}

// Basis is what a side must know of the main list, since its own cells need not show it.
type Basis struct {
	// Instants says that the times are dates. Otherwise Unit is theirs, or 0 if unknown.
	Instants bool
	Unit     time.Duration
	// Sheets holds the names of the workbook's sheets that are sides, by their fields.
	Sheets map[string]string
}

// SideValue is a side that has been read.
type SideValue struct {
	JSON []byte
	// Lines has the line of each entry, and NestedLines those of its nested rows.
	Lines       []int
	NestedLines [][]int
	Warnings    []string
}

// ErrNotSide is a sheet that has a side's name, but not its columns.
var ErrNotSide = errors.New("the sheet lacks the columns")

// ConvertSide reads CSV or a workbook as the JSON of a side. Errors are as for Convert. If
// options.Sheet names the sheet, a header that does not fit gives ErrNotSide.
func ConvertSide(ctx context.Context, file []byte, side Side, basis Basis, options Options) (SideValue, error) {
	r := &reading{Layout: Layout{List: side.Field, Fields: side.Fields}, Options: options, ctx: ctx, side: &side, instants: basis.Instants}
	s, err := r.open(file)
	if err != nil {
		return SideValue{}, err
	}
	if options.Sheet != "" && !s.header.complete && s.header.unread == nil && len(r.chosen) == 0 {
		return SideValue{}, ErrNotSide
	}
	columns, err := r.columnsOf(s)
	if err != nil {
		return SideValue{}, err
	}
	if s.hasRows() { // A list of outages is often empty.
		if err := r.survey(s, columns); err != nil {
			return SideValue{}, err
		}
	}
	r.unit = basis.Unit
	value, err := r.writeSide(s, columns)
	r.warnOfUnused(s.header, columns)
	value.Warnings = r.warnings
	return value, err
}

func (s sheet) hasRows() bool {
	for range s.body { //nolint:errcheck // A bad row counts; the survey reports it.
		return true
	}
	return false
}

func (s *Side) isIn(sheet *xlsx.Sheet) bool {
	return !sheet.Hidden && lettersOf(sheet.Name) == s.Field
}

// chooseNamedSheet is chooseSheet, but lets the sheets' names decide first: a side prefers the
// sheet that is named for it, and the main table leaves such sheets to the sides.
func (r *reading) chooseNamedSheet(sheets []*xlsx.Sheet, chosen choices) (*worksheet, error) {
	if r.Sheet != "" {
		return r.chooseSheet(sheets, chosen)
	}
	var preferred []*xlsx.Sheet
	r.sideSheets = map[string]string{}
	for _, sheet := range sheets {
		i := slices.IndexFunc(r.Sides, func(s Side) bool { return s.isIn(sheet) && r.sideSheets[s.Field] == "" })
		if i >= 0 {
			r.sideSheets[r.Sides[i].Field] = sheet.Name
		} else if r.side == nil || r.side.isIn(sheet) {
			preferred = append(preferred, sheet)
		}
	}
	if len(preferred) > 0 && len(preferred) < len(sheets) {
		warnings := r.warnings
		w, err := r.chooseSheet(preferred, chosen)
		if err != nil || w.header.complete {
			return w, err
		}
		r.warnings = warnings
	}
	r.sideSheets = nil
	return r.chooseSheet(sheets, chosen)
}

// readAs qualifies "was read" where other sheets are read as something else.
func (r *reading) readAs() string {
	if len(r.sideSheets) == 0 {
		return ""
	}
	return " as " + r.List
}
