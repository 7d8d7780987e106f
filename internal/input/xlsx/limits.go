package xlsx

import (
	"errors"
	"fmt"
)

// The limits on what a workbook expands to.
const (
	// MaxUnpacked is the size of all parts. Excel takes about 300 bytes for a booking
	// with every column.
	MaxUnpacked = 1 << 30
	// MaxSheets is far beyond a sheet for each day of a year.
	MaxSheets = 1 << 10
	// MaxParts leaves each sheet room for its drawings and comments.
	MaxParts = 1 << 16
	// MaxDepth is how deeply XML may nest. Excel's extensions need about a dozen levels.
	MaxDepth = 64
	// MaxCellLength, in characters, is Excel's own limit.
	MaxCellLength = 32_767
	// MaxStyles passes Excel's 65,490 cell styles.
	MaxStyles = 1 << 16
	// MaxFormats passes Excel's 250 number formats.
	MaxFormats = 1 << 12
	// MaxSharedStrings bounds the strings that stay in memory.
	MaxSharedStrings = 8_000_000
	// MaxSharedBytes bounds their text.
	MaxSharedBytes = 128 << 20

	// MaxRows counts a sheet's rows with values: two million, a header and notes.
	MaxRows = 2_000_100
	// MaxColumns is the last column that may hold a value.
	MaxColumns = 1024
	// MaxCells counts each row's cells up to its last value.
	MaxCells = 100_000_000
	// MaxText counts a sheet's text, with a shared or merged cell once for each use.
	MaxText = 1 << 30
	// MaxMerges counts a sheet's merged ranges of more than one row.
	MaxMerges = 2_000_000
)

const (
	// maxToken bounds a tag, or the text between two. The longest cell fits with every
	// character escaped.
	maxToken = 1 << 20
	// sheetWidth is the number of Excel's columns, A to XFD.
	sheetWidth = 1 << 14
	// maxName, in bytes, bounds the names and ids that are kept. Excel's have 31 characters.
	maxName = 256

	// A workbook may have freeMarkup bytes of XML, markupPerByte for each byte of the
	// file, and markupPerValue for each value. Even empty rows with styles pack at no
	// more than about 40 to 1, as each has its number; padding packs at 1,000 to 1.
	freeMarkup, markupPerByte, markupPerValue = 32 << 20, 100, 128
	// freeUnpacked takes the place of freeMarkup in a bound on all parts, values included,
	// which the archive's directory settles before anything is unpacked.
	freeUnpacked = 128 << 20
)

// ErrMalformed says that a file is damaged, or is no workbook.
var ErrMalformed = errors.New("not a readable .xlsx workbook")

// LimitError says which limit a workbook passes.
type LimitError struct {
	// Line is the row at which it does so, or 0.
	Line   int
	Reason string
}

func (e *LimitError) Error() string { return e.Reason }

func pastLimit(format string, args ...any) error {
	return &LimitError{Reason: fmt.Sprintf(format, args...)}
}

// WideRowError names a row with a value beyond MaxColumns.
type WideRowError struct{ Line int }

func (e *WideRowError) Error() string {
	return fmt.Sprintf("this row has more than %d columns", MaxColumns)
}

// extent adds up what the rows of a sheet expand to.
type extent struct{ rows, cells, text int }

func (e *extent) add(cells []string) error {
	e.rows++
	e.cells += len(cells)
	for _, cell := range cells {
		e.text += len(cell)
	}
	switch {
	case e.rows > MaxRows:
		return pastLimit("the sheet has more than %d rows", MaxRows)
	case e.cells > MaxCells:
		return pastLimit("the sheet has more than %d cells", MaxCells)
	case e.text > MaxText:
		return pastLimit("the sheet's shared strings and other text expand to more than %d MiB", MaxText>>20)
	}
	return nil
}
