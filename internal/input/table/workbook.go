package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/xlsx"
)

const (
	// maxRequest bounds the JSON that the used cells become, with a shared or merged cell
	// once for each use. It is 134 bytes for each of two million rows.
	maxRequest = 256 << 20
	// maxUsedCell, in characters, is the longest value that the contract allows in a row.
	maxUsedCell = 256
	// maxPreviewed bounds the cells in which a header is sought, over all sheets.
	maxPreviewed = 4 * headerReach * xlsx.MaxColumns
)

const calculateAgain = "open the workbook in a spreadsheet, recalculate it and save it again"

func isWorkbook(file []byte) bool { return bytes.HasPrefix(file, []byte("PK\x03\x04")) }

// explained turns an error of package xlsx into one for the user.
func explained(err error) error {
	if limit, ok := errors.AsType[*xlsx.LimitError](err); ok {
		return input.Reject(input.TooLarge, input.Fault{Line: limit.Line, Detail: limit.Reason + "; keep only the rows and columns that are needed, or save the sheet as CSV"})
	}
	if wide, ok := errors.AsType[*xlsx.WideRowError](err); ok {
		return fault(wide.Line, "", "%v; delete those that are not needed", wide)
	}
	if errors.Is(err, xlsx.ErrMalformed) {
		return fault(0, "", "this is not a readable .xlsx workbook; save it again as .xlsx, or as CSV")
	}
	return err
}

// worksheet is a sheet of a workbook, read as a table.
type worksheet struct {
	*xlsx.Sheet
	reading *reading
	header  header
	// used holds each column that the header gives to a field.
	used []usedColumn
}

type usedColumn struct {
	index int
	name  string
	kind  Kind
	// lead is the unit of the first part of a clock, if the header names a format.
	lead time.Duration
	// warned says that the looks of its cells have been warned of.
	warned bool
}

// openWorkbook keeps no rows: each pass over the table unpacks its sheet again.
func (r *reading) openWorkbook(file []byte, chosen choices) (sheet, error) {
	book, err := xlsx.Open(r.ctx, file, r.Room)
	if err != nil {
		return sheet{}, explained(err)
	}
	w, err := r.chooseNamedSheet(book.Sheets, chosen)
	if err != nil {
		return sheet{}, err
	}
	if err := w.measure(); err != nil {
		return sheet{}, err
	}
	w.findHeader(chosen) // It may have merged cells, which are known once the sheet is measured.
	for _, c := range w.used {
		if w.HidesColumn(c.index) {
			r.warn("The column %s is hidden, and was read.", quoted(w.header.cell(c.index)))
		}
	}
	return sheet{header: w.header, rows: w.records}, nil
}

// chooseSheet returns the sheet that is named, or else the visible one whose header fits best.
func (r *reading) chooseSheet(sheets []*xlsx.Sheet, chosen choices) (*worksheet, error) {
	var (
		best                  *worksheet
		all, hidden, complete []string
		previewed             int
	)
	for _, s := range sheets {
		all = append(all, s.Name)
		if r.Sheet == "" && s.Hidden {
			hidden = append(hidden, s.Name)
			continue
		}
		if r.Sheet != "" && !strings.EqualFold(s.Name, r.Sheet) { // Excel's names ignore case.
			continue
		}
		if previewed > maxPreviewed {
			return nil, fault(0, "sheet", "the workbook has too many sheets to search; set sheet to the one to read")
		}
		w := &worksheet{Sheet: s, reading: r}
		previewed += w.findHeader(chosen)
		if refusal, ok := errors.AsType[*input.Error](w.header.unread); ok && refusal.Kind == input.TooLarge {
			return nil, refusal
		}
		if best == nil || w.header.line > 0 && w.header.beats(best.header) {
			best = w
		}
		if w.header.complete {
			complete = append(complete, s.Name)
		}
	}
	switch {
	case best == nil && r.Sheet != "":
		return nil, fault(0, "sheet", "there is no sheet %s; the workbook has %s", quoted(r.Sheet), listed(all))
	case len(complete) > 1:
		return nil, fault(0, "sheet", "the sheets %s could each be the table; set sheet to the one to read", listed(complete))
	case len(hidden) > 0 && (best == nil || best.header.found == 0):
		return nil, fault(0, "sheet", "no visible sheet has a header with the columns %s; name them with columns, or set sheet to a hidden one: %s", r.fieldNames(), listed(hidden))
	case len(hidden) > 0:
		r.warn("Only the sheet %s was read%s, and no hidden one: %s.", quoted(best.Name), r.readAs(), listed(hidden))
	case len(all) > 1 && r.Sheet == "":
		r.warn("Only the sheet %s was read%s.", quoted(best.Name), r.readAs())
	}
	return best, nil
}

// findHeader looks among hidden rows only if no visible one will do. It returns the
// number of cells that it has seen.
func (w *worksheet) findHeader(chosen choices) (cells int) {
	var (
		visible, first []record
		unread         error
	)
	for row, err := range w.Rows() {
		if err != nil {
			unread = explained(err)
			break
		}
		kept := record{line: row.Line, cells: slices.Clone(row.Cells)}
		cells += len(kept.cells)
		if len(kept.cells) > 0 {
			first = append(first, kept)
		}
		if len(kept.cells) > 0 && !row.Hidden {
			visible = append(visible, kept)
		}
		if len(first) == headerReach {
			break
		}
	}
	w.header = w.reading.findHeader(recordsOf(visible), chosen)
	if !w.header.complete && len(first) > len(visible) {
		w.header = w.reading.findHeader(recordsOf(first), chosen)
	}
	w.header.unread = unread

	w.used = nil
	for f, matches := range w.header.matches {
		for _, i := range matches {
			_, remark := splitHeader(w.header.cell(i))
			lead, _ := clockFormatOf(remark)
			w.used = append(w.used, usedColumn{index: i, name: w.reading.Fields[f].Name, kind: w.reading.Fields[f].Kind, lead: lead})
		}
	}
	for _, name := range companions {
		for _, i := range w.header.companions[name] {
			w.used = append(w.used, usedColumn{index: i, name: name, kind: Time})
		}
	}
	return cells
}

func recordsOf(rows []record) records {
	return func(yield func(record, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
	}
}

func (w *worksheet) isEntry(row *xlsx.Row) bool {
	return row.Line > w.header.line || row.Line == w.header.line && w.header.absent
}

// measure refuses a sheet that is too large before anything is built from it, and
// says which rows are hidden.
func (w *worksheet) measure() error {
	var size, visible, hidden, firstHidden int
	err := w.Measure(func(row *xlsx.Row) error {
		switch {
		case !w.isEntry(row) || len(row.Cells) == 0:
		case !row.Hidden:
			visible++
			return w.checkSize(row, &size)
		case hidden == 0:
			hidden, firstHidden = 1, row.Line
		default:
			hidden++
		}
		return nil
	})
	const unhide = "clear the filter or unhide rows to have them read"
	switch {
	case err != nil:
		return explained(err)
	case hidden > 0 && visible == 0:
		return fault(firstHidden, "", "every row below the header is hidden; %s", unhide)
	case hidden == 1:
		w.reading.warn("The hidden row on line %d was left out; %s.", firstHidden, unhide)
	case hidden > 1:
		w.reading.warn("%d hidden rows were left out, the first on line %d; %s.", hidden, firstHidden, unhide)
	}
	return w.reading.Room(int64(size))
}

// checkSize adds a row's used cells to a total, and holds both to their limits.
func (w *worksheet) checkSize(row *xlsx.Row, total *int) error {
	for _, c := range w.used {
		cell := record{cells: row.Cells}.cell(c.index)
		if len(cell) > maxUsedCell && utf8.RuneCountInString(cell) > maxUsedCell {
			return fault(row.Line, "", "%s in the column %s is longer than %d characters; shorten it", quoted(cell), quoted(w.header.cell(c.index)), maxUsedCell)
		}
		*total += jsonSize(c.name, cell)
	}
	if *total > maxRequest {
		return input.Reject(input.TooLarge, input.Fault{Line: row.Line, Detail: fmt.Sprintf(
			"the workbook expands to more than %d MiB, as a shared string counts in every row that uses it; shorten the titles and ids, or send fewer rows", maxRequest>>20)})
	}
	return nil
}

// jsonSize estimates the bytes that a cell takes in the request.
func jsonSize(name, cell string) int {
	if cell == "" {
		return 0
	}
	size := len(`"":"",`) + len(name) + len(cell)
	for i := range len(cell) {
		if cell[i] < ' ' {
			size += len(`u0000`)
		} else if cell[i] == '"' || cell[i] == '\\' {
			size++
		}
	}
	return size
}

// records yields the visible entries.
func (w *worksheet) records(yield func(record, error) bool) {
	size := 0
	for row, err := range w.Rows() {
		if err != nil {
			yield(record{}, explained(err))
			return
		}
		if row.Hidden || !w.isEntry(row) {
			continue
		}
		if err := w.prepare(row, &size); err != nil {
			yield(record{}, err)
			return
		}
		if hasValue(row) && !yield(record{line: row.Line, cells: row.Cells}, nil) {
			return
		}
	}
}

// prepare checks a row's used cells, and spells their numbers as they were meant.
func (w *worksheet) prepare(row *xlsx.Row, size *int) error {
	for i := range w.used {
		c := &w.used[i]
		for _, flaw := range row.Flaws {
			switch {
			case flaw.Column != c.index:
			case flaw.Kind == xlsx.Failed:
				return fault(row.Line, "", "the column %s has the error %s; correct its formula", quoted(w.header.cell(c.index)), quoted(row.Cells[c.index]))
			case flaw.Kind == xlsx.NotCalculated:
				return fault(row.Line, "", "the formula in the column %s has no saved value; %s", quoted(w.header.cell(c.index)), calculateAgain)
			default:
				w.reading.warn("Formulas in the column %s were saved as 0, and may not have been calculated; %s.", quoted(w.header.cell(c.index)), calculateAgain)
			}
		}
		if look, isNumber := row.NumberAt(c.index); isNumber {
			row.Cells[c.index] = w.asMeant(c, witness{line: row.Line, cell: row.Cells[c.index]}, look)
		}
	}
	return w.checkSize(row, size)
}

// hasValue reports whether a row holds more than formulas that were filled down past the table's end.
func hasValue(row *xlsx.Row) bool {
	values := 0
	for _, cell := range row.Cells {
		if cell != "" {
			values++
		}
	}
	for _, flaw := range row.Flaws {
		if flaw.Kind == xlsx.Failed {
			values--
		}
	}
	return values > 0
}
