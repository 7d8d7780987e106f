package xlsx

import (
	"bytes"
	"cmp"
	"slices"
)

// merge is the first column of a merged range. Its other columns stay as they are, so
// that a heading across a table does not name every column.
type merge struct{ column, top, bottom int32 }

// appendMerges reads a mergeCells element, and keeps the ranges of more than one row.
func (s *scanner) appendMerges(merges []merge) []merge {
	for depth := s.depth; s.child(depth); {
		first, last, _ := bytes.Cut([]byte(s.attribute("ref")), []byte(":"))
		column, top := parseReference(first)
		_, bottom := parseReference(last)
		switch {
		case bottom <= top || column < 0 || column >= MaxColumns:
		case len(merges) == MaxMerges:
			s.fail(pastLimit("the sheet has more than %d merged ranges", MaxMerges))
		default:
			merges = append(merges, merge{column: int32(column), top: int32(top), bottom: int32(bottom)})
		}
	}
	return merges
}

func sortMerges(merges []merge) {
	slices.SortFunc(merges, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
}

// merger carries the values of merged cells down the rows.
type merger struct {
	// waiting holds the ranges not yet reached, by their tops.
	waiting []merge
	// open holds, by column, the last range with a value. Ranges do not overlap.
	open []openMerge
}

type openMerge struct {
	text     string
	bottom   int
	look     Look
	isNumber bool
}

// apply must see the rows in order, hidden ones too.
func (m *merger) apply(row *Row) {
	for ; len(m.waiting) > 0 && int(m.waiting[0].top) <= row.Line; m.waiting = m.waiting[1:] {
		next := m.waiting[0]
		column := int(next.column)
		if int(next.top) < row.Line || column >= len(row.Cells) || row.Cells[column] == "" {
			continue
		}
		for len(m.open) <= column {
			m.open = append(m.open, openMerge{})
		}
		look, isNumber := row.NumberAt(column)
		m.open[column] = openMerge{text: row.Cells[column], bottom: int(next.bottom), look: look, isNumber: isNumber}
	}
	for len(m.open) > 0 && m.open[len(m.open)-1].bottom < row.Line {
		m.open = m.open[:len(m.open)-1]
	}
	if len(row.Cells) == 0 {
		return // Ranges alone make a taller row, not another.
	}
	for column, open := range m.open {
		if row.Line > open.bottom {
			continue
		}
		row.set(column, open.text)
		if open.isNumber {
			row.Numbers = append(row.Numbers, Number{column, open.look})
		}
	}
}
