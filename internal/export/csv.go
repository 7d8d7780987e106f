package export

import (
	"encoding/csv"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode"
)

// Table is a plan as rows. A row is valid until the next.
type Table struct {
	Header []string
	Rows   iter.Seq[[]Cell]
}

// Cell is text that is safe to open in a spreadsheet.
type Cell string

// Text returns a user's text as a cell. If a spreadsheet would take it for a
// formula, it gains the apostrophe that marks text.
func Text(text string) Cell {
	visible := strings.TrimLeftFunc(text, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) })
	if strings.IndexAny(visible, "=+-@＝＋－＠") == 0 || strings.IndexAny(text, "\t\r\n") == 0 {
		return Cell("'" + text)
	}
	return Cell(text)
}

// Int returns a whole number as a cell.
func Int[N ~int | ~int32 | ~int64](n N) Cell { return Cell(strconv.FormatInt(int64(n), 10)) }

// Float returns a number as a cell.
func Float(x float64) Cell { return Cell(strconv.FormatFloat(x, 'f', -1, 64)) }

// WriteExcelCSV is WriteCSV after a byte order mark, without which Excel reads the
// file in the system's code page.
func (t Table) WriteExcelCSV(out io.Writer) error {
	if _, err := io.WriteString(out, "\ufeff"); err != nil {
		return err
	}
	return t.WriteCSV(out)
}

// WriteCSV writes the table after RFC 4180.
func (t Table) WriteCSV(out io.Writer) error {
	w := csv.NewWriter(out)
	if err := w.Write(t.Header); err != nil {
		return err
	}
	record := make([]string, len(t.Header))
	for row := range t.Rows {
		for i, cell := range row {
			record[i] = string(cell)
		}
		if err := w.Write(record); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}
