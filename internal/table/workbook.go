package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/schedd/schedd/internal/wire"
)

// MaxUnpacked is the most that a workbook may hold once unpacked, in bytes.
const MaxUnpacked = 128 << 20

func isWorkbook(file []byte) bool { return bytes.HasPrefix(file, []byte("PK\x03\x04")) }

func unreadable() error {
	return fault(0, "", "this is not a readable .xlsx workbook; save it again as .xlsx, or as CSV")
}

func (r *reading) openWorkbook(file []byte, chosen choices) (sheet, error) {
	if err := r.checkUnpacked(file); err != nil {
		return sheet{}, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(file), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked})
	if err != nil || book.SheetCount == 0 {
		return sheet{}, unreadable()
	}
	defer book.Close()

	all := book.GetSheetList()
	names := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		visible, _ := book.GetSheetVisible(name) // The name is the book's own.
		return r.Sheet != "" && name != r.Sheet || r.Sheet == "" && !visible
	})
	if len(names) == 0 {
		return sheet{}, fault(0, "sheet", "there is no sheet %s; the workbook has %s", quoted(r.Sheet), listed(all))
	}
	var (
		best     header
		bestName string
		complete []string
	)
	for _, name := range names {
		h := r.findHeader(sheetRows(book, name), chosen)
		if h.beats(best) {
			best, bestName = h, name
		}
		if h.complete {
			complete = append(complete, name)
		}
	}
	if len(complete) > 1 {
		return sheet{}, fault(0, "sheet", "the sheets %s could each be the table; set sheet to the one to read", listed(complete))
	}
	if !best.complete {
		return sheet{header: best}, nil
	}
	if len(names) > 1 {
		r.warn("Only the sheet %s was read.", quoted(bestName))
	}
	rows, err := r.hold(sheetRows(book, bestName))
	return sheet{header: best, rows: rows}, err
}

// checkUnpacked trusts the archive's stated sizes, which its reader enforces.
func (r *reading) checkUnpacked(file []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return unreadable()
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, MaxUnpacked+1); size > MaxUnpacked {
			return wire.Reject(wire.TooLarge, wire.Fault{Detail: fmt.Sprintf("the workbook unpacks to more than %d MiB; save the sheet as CSV", MaxUnpacked>>20)})
		}
	}
	return r.Room(int64(size))
}

// hold keeps rows in memory, as parsing a sheet again would take far longer.
func (r *reading) hold(rows records) (records, error) {
	const cellBytes = 16
	var (
		held []record
		size int64
	)
	for row, err := range rows {
		if size += cellBytes * int64(len(row.cells)); err == nil {
			err = cmp.Or(r.ctx.Err(), r.Room(size))
		}
		if err != nil {
			return nil, err
		}
		held = append(held, record{line: row.line, cells: slices.Clone(row.cells)})
	}
	return func(yield func(record, error) bool) {
		for i := 0; i < len(held) && yield(held[i], nil); {
			i++
		}
	}, nil
}

// sheetRows reads each row twice over, as stored and as shown: a workbook stores
// a date as a number, and only its format tells the two apart.
func sheetRows(book *excelize.File, name string) records {
	return func(yield func(record, error) bool) {
		stored, err := book.Rows(name)
		if err != nil {
			yield(record{}, unreadable())
			return
		}
		defer stored.Close()
		shown, _ := book.Rows(name) // It has just worked.
		defer shown.Close()
		properties, _ := book.GetWorkbookProps() // Without them, dates count from 1900.
		from1904 := properties.Date1904 != nil && *properties.Date1904

		for line := 1; stored.Next() && shown.Next(); line++ {
			cells, err := stored.Columns(excelize.Options{RawCellValue: true})
			looks, _ := shown.Columns() // It fails when the other does.
			if err != nil {
				yield(record{}, unreadable())
				return
			}
			if len(cells) > maxColumns {
				yield(record{}, fault(line, "", "this row has more than %d columns; delete those that are not needed", maxColumns))
				return
			}
			for i := range min(len(cells), len(looks)) {
				cells[i] = cellText(cells[i], looks[i], from1904)
			}
			if cells = tidy(cells); len(cells) > 0 && !yield(record{line: line, cells: cells}, nil) {
				return
			}
		}
	}
}

var (
	dateLook = regexp.MustCompile(`(?i)\d:\d|\d/\d+/\d|\d-\d+-\d|\d\.\d+\.\d|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`)
	// padded is a whole number that its format writes with leading zeros, as ids are.
	padded = regexp.MustCompile(`^0\d+$`)
)

// cellText spells a cell as a clean CSV file would.
func cellText(stored, shown string, from1904 bool) string {
	const daysInYear = 366
	number, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || stored == shown || math.IsInf(number, 0) || math.IsNaN(number):
		return stored
	case padded.MatchString(shown) && number == math.Trunc(number):
		return shown
	case !dateLook.MatchString(shown) || number < 0:
		// Spreadsheets keep fifteen digits; the rest is the noise of binary fractions.
		number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	days, fraction := math.Modf(number)
	sinceMidnight := time.Duration(fraction * float64(24*time.Hour)).Round(time.Millisecond)
	if days < daysInYear {
		length := time.Duration(days)*24*time.Hour + sinceMidnight
		return strconv.Itoa(int(length.Hours())) + time.Time{}.Add(length).Format(":04:05.999")
	}
	date, err := excelize.ExcelDateToTime(days, from1904)
	if err != nil {
		return shown
	}
	return date.Add(sinceMidnight).Format("2006-01-02T15:04:05.999")
}
