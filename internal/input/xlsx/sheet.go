package xlsx

import (
	"cmp"
	"iter"
	"slices"
)

// Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool

	book *Book
	part string
	// measured says that Measure has succeeded, and has set merges.
	measured bool
	merges   []merge
	// hiddenColumns holds the first and last column of each hidden range.
	hiddenColumns [][2]int
}

// Measure reads the whole sheet, holds it to the limits, and learns its hidden columns
// and its merged ranges, which a sheet stores behind its rows. It passes each row to
// check as it is stored: unmerged, and with numbers for dates. An error from check ends it.
func (s *Sheet) Measure(check func(*Row) error) error {
	r := &rowReader{scanner: s.book.scan(s.part, &s.book.allowance), book: s.book, asStored: true}
	var (
		size   extent
		merges []merge
	)
	for r.child(sheetDepth) {
		switch {
		case r.is("cols"):
			s.readColumns(r.scanner)
		case r.is("mergeCells"):
			merges = r.appendMerges(merges)
		case r.is("sheetData"):
			for r.nextRow() {
				r.failInRow(cmp.Or(size.add(r.row.Cells), check(&r.row)))
			}
		}
	}
	if err := r.finish(); err != nil {
		return err
	}
	sortMerges(merges)
	s.measured, s.merges = true, merges
	return nil
}

func (s *Sheet) readColumns(in *scanner) {
	for depth := in.depth; in.child(depth); {
		first, _ := index([]byte(in.attribute("min"))) // A bad range is empty.
		last, _ := index([]byte(in.attribute("max")))
		if isTrue(in.attribute("hidden")) && first > 0 && len(s.hiddenColumns) < MaxColumns {
			s.hiddenColumns = append(s.hiddenColumns, [2]int{first - 1, last - 1})
		}
	}
}

// HidesColumn reports whether a column, from 0, of a measured sheet is hidden.
func (s *Sheet) HidesColumn(column int) bool {
	return slices.ContainsFunc(s.hiddenColumns, func(span [2]int) bool { return span[0] <= column && column <= span[1] })
}

// Rows unpacks the sheet anew, and yields its rows, each valid until the next. An error
// is the last thing yielded. Once the sheet has been measured, a merged cell stands in
// each of its rows.
func (s *Sheet) Rows() iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		r := &rowReader{book: s.book}
		if s.measured {
			r.scanner = s.book.scanAgain(s.part)
		} else {
			r.scanner = s.book.scan(s.part, &s.book.allowance)
		}
		merged := merger{waiting: s.merges}
		var size extent
		for r.child(sheetDepth) {
			for isData := r.is("sheetData"); isData && r.nextRow(); {
				merged.apply(&r.row)
				if err := size.add(r.row.Cells); err != nil {
					r.failInRow(err)
				} else if !yield(&r.row, nil) {
					return
				}
			}
		}
		if r.err != nil {
			yield(nil, r.err)
		}
	}
}
