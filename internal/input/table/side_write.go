package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/input"
)

// maxNestedRows bounds the rows of a side that must be held until its end. It is two for each
// of the most titles.
const maxNestedRows = 200_000

// sideRow is a row's JSON literals, by column. An empty cell has none.
type sideRow struct {
	line     int
	literals [][]byte
	// nested holds the JSON objects of the rows that have its key, and nestedLines their lines.
	nested      [][]byte
	nestedLines []int
}

// sideWriter turns rows into a JSON list.
type sideWriter struct {
	*reading
	columns []*column
	value   SideValue
	faults  []input.Fault
	// held are the entries that later rows may add to, in order and by key.
	held  []*sideRow
	byKey map[string]*sideRow
}

func (r *reading) writeSide(s sheet, columns []*column) (SideValue, error) {
	w := &sideWriter{reading: r, columns: columns, value: SideValue{JSON: []byte("[")}, byKey: map[string]*sideRow{}}
	size, count := 0, 0
	// lone is the last row so far if it has a single cell, after a row with more.
	var lone record
	widest := 0
	for row, err := range s.body {
		if err != nil {
			return SideValue{}, err
		}
		lone, widest = record{}, max(widest, len(row.cells))
		if len(row.cells) == 1 && widest > 1 {
			lone = record{line: row.line, cells: slices.Clone(row.cells)}
		}
		read := w.readRow(row)
		for i, literal := range read.literals {
			size += len(columns[i].Name) + len(literal) + len(`"":,`)
		}
		if err := r.Room(int64(size)); err != nil {
			return SideValue{}, err
		}
		count++
		switch {
		case r.side.Nested == nil:
			w.writeEntry(read)
		case count > maxNestedRows:
			return SideValue{}, input.Reject(input.TooLarge, input.Fault{Line: row.line, Detail: fmt.Sprintf("has more than %d rows; split the request", maxNestedRows)})
		default:
			w.hold(read)
		}
		if len(w.faults) >= input.MaxFaults {
			break
		}
	}
	if len(w.faults) > 0 {
		return SideValue{}, &input.Error{Kind: input.Invalid, Faults: w.faults[:min(len(w.faults), input.MaxFaults)]}
	}
	if lone.cells != nil {
		r.warn("Line %d has only %s, which was read as an entry; if it is a note, delete it.", lone.line, quoted(lone.cells[0]))
	}
	for _, entry := range w.held {
		w.writeEntry(entry)
		w.value.NestedLines = append(w.value.NestedLines, entry.nestedLines)
	}
	w.value.JSON = append(w.value.JSON, ']')
	if r.side.Within != "" {
		w.value.JSON = fmt.Appendf(nil, "{%q:%s}", r.side.Within, w.value.JSON)
	}
	return w.value, nil
}

func (w *sideWriter) readRow(row record) *sideRow {
	read := &sideRow{line: row.line, literals: make([][]byte, len(w.columns))}
	for i, c := range w.columns {
		cell := row.cell(c.index)
		if cell == "" {
			continue
		}
		v, err := w.read(c, row)
		switch {
		case err != nil:
			w.faults = append(w.faults, cellFault(row.line, c, cell, err))
		case c.Many:
			read.literals[i] = listOf(cell)
		default:
			read.literals[i] = w.appendJSON(nil, c, v)
		}
	}
	return read
}

// listOf splits a cell such as "hd, sd" into a JSON list. It is sorted, so that two rows compare equal.
func listOf(cell string) []byte {
	var items [][]byte
	for item := range strings.FieldsFuncSeq(cell, func(c rune) bool { return strings.ContainsRune(",;|\n", c) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, appendText(nil, item))
		}
	}
	slices.SortFunc(items, bytes.Compare)
	return jsonList(items)
}

func jsonList(items [][]byte) []byte {
	return slices.Concat([]byte("["), bytes.Join(items, []byte(",")), []byte("]"))
}

// hold adds a row to the entry of its key. Its cells that are not nested must be empty, or agree.
func (w *sideWriter) hold(row *sideRow) {
	nested := w.side.Nested
	key := string(row.literals[slices.IndexFunc(w.columns, func(c *column) bool { return c.Name == nested.Key })])
	entry, known := w.byKey[key]
	if !known || key == "" {
		entry = &sideRow{line: row.line, literals: make([][]byte, len(w.columns))}
		w.held, w.byKey[key] = append(w.held, entry), entry
	}
	inner := make([][]byte, len(w.columns))
	for i, c := range w.columns {
		literal, earlier := row.literals[i], entry.literals[i]
		switch {
		case literal == nil:
		case slices.Contains(nested.Fields, c.Name):
			inner[i] = literal
		case earlier == nil:
			entry.literals[i] = literal
		case !bytes.Equal(earlier, literal):
			w.faults = append(w.faults, input.Fault{Line: row.line, Detail: fmt.Sprintf(
				"the column %s differs from an earlier row of %s, which starts on line %d; rows with one %s may differ only in %s",
				quoted(c.header), input.Excerpt(key), entry.line, nested.Key, strings.Join(nested.Fields, " and "))})
		}
	}
	if members := w.members(inner); len(members) > 0 {
		entry.nested, entry.nestedLines = append(entry.nested, jsonObject(members)), append(entry.nestedLines, row.line)
	}
}

func (w *sideWriter) members(literals [][]byte) (members [][]byte) {
	for i, literal := range literals {
		if literal != nil {
			members = append(members, fmt.Appendf(nil, "%q:%s", w.columns[i].Name, literal))
		}
	}
	return members
}

func jsonObject(members [][]byte) []byte {
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}"))
}

func (w *sideWriter) writeEntry(entry *sideRow) {
	members := w.members(entry.literals)
	if len(entry.nested) > 0 {
		members = append(members, fmt.Appendf(nil, "%q:%s", w.side.Nested.List, jsonList(entry.nested)))
	}
	if len(w.value.Lines) > 0 {
		w.value.JSON = append(w.value.JSON, ',')
	}
	w.value.JSON, w.value.Lines = append(w.value.JSON, jsonObject(members)...), append(w.value.Lines, entry.line)
}
