package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/clock"
	"github.com/schedd/schedd/internal/wire"
)

// longestCell is more than any field allows, so that a cut cell is still refused.
const longestCell = 5000

// write converts the rows, once survey has settled the columns.
func (r *reading) write(s sheet, columns []*column) (*Converted, error) {
	out := &Converted{Members: map[string][]byte{}, lines: map[string][]int32{}, headers: map[string]string{}}
	for _, c := range columns {
		out.headers[c.Name] = c.header
	}
	r.instants = slices.ContainsFunc(columns, func(c *column) bool { return c.instant.line > 0 })
	var err error
	if r.unit, err = r.timeUnit(s.header, columns); err != nil {
		return nil, err
	}
	keyed := newLookupTable(r.Lookup, columns)

	var (
		list   = bytes.NewBufferString("[")
		lines  []int32
		value  []byte
		faults []wire.Fault
	)
	for row, err := range s.body {
		if err != nil {
			return nil, err
		}
		object := append(list.AvailableBuffer(), '{')
		for _, c := range columns {
			cell := c.text(row)
			if cell == "" {
				continue
			}
			if value, err = r.appendValue(value[:0], c, cell[:min(len(cell), longestCell)]); err == nil && c == keyed.value {
				err = keyed.add(row, value)
			} else if err == nil {
				object = append(append(append(append(append(object, '"'), c.Name...), `":`...), value...), ',')
			}
			if err != nil {
				faults = append(faults, cellFault(row.line, c, cell, err))
			}
		}
		list.Write(append(bytes.TrimSuffix(object, []byte(",")), "},"...))
		lines = append(lines, int32(row.line))
		if err := r.Room(int64(list.Len())); err != nil {
			return nil, err
		}
		if len(faults) >= wire.MaxFaults {
			break
		}
	}
	if len(faults) > 0 {
		return nil, &wire.Error{Kind: wire.Invalid, Faults: faults[:min(len(faults), wire.MaxFaults)]}
	}
	out.Members[r.List], out.lines[r.List] = closeList(list.Bytes()), lines
	keyed.writeTo(out)
	r.warnOfUnused(s.header, columns)
	out.Warnings = r.warnings
	return out, nil
}

func closeList(list []byte) []byte { return append(bytes.TrimSuffix(list, []byte(",")), ']') }

// badCell is what is wrong with a cell, and the parameter that may settle it.
type badCell struct{ words, parameter string }

func (b badCell) Error() string { return b.words }

func cellFault(line int, c *column, cell string, err error) wire.Fault {
	bad, _ := err.(badCell) //nolint:errorlint // It is never wrapped.
	return wire.Fault{Line: line, Parameter: bad.parameter, Detail: fmt.Sprintf("%s in the column %s %v", quoted(cell), quoted(c.header), err)}
}

func appendText(dst []byte, text string) []byte {
	dst, _ = jsontext.AppendQuote(dst, text) // Invalid UTF-8 is replaced.
	return dst
}

// appendValue appends a cell as JSON.
func (r *reading) appendValue(dst []byte, c *column, cell string) ([]byte, error) {
	if c.Kind == Text {
		return appendText(dst, cell), nil
	}
	n, isNumber := parseNumber(cell)
	switch {
	case c.Kind == Time && r.instants:
		instant, err := r.instant(c, cell)
		return appendText(dst, instant), err
	case c.Kind == Duration && !isNumber:
		return appendText(dst, cell), nil
	case c.Kind == Time && !isNumber:
		return dst, badCell{words: "is not a number, or a date and time such as 2027-03-05 20:15"}
	case !isNumber:
		return dst, badCell{words: "is not a number"}
	}
	digits, fits := n.appendJSON(dst, c.decimal)
	if !fits {
		return dst, badCell{words: "does not fit the decimal mark " + string(c.decimal), parameter: "decimal"}
	}
	switch {
	case c.Kind != Duration || c.unit == 0:
	case r.instants:
		return appendText(nil, inUnit(digits, c.unit, time.Second)+"s"), nil
	case r.unit != 0:
		return []byte(inUnit(digits, c.unit, r.unit)), nil
	default:
		r.warn("The times were taken to be in the unit of the column %s; set unit if they are not.", quoted(c.header))
	}
	return digits, nil
}

// instant returns a cell in RFC 3339, with no offset if it has none.
func (r *reading) instant(c *column, cell string) (string, error) {
	if !isISO(cell) {
		m, ok := parseMoment(cell)
		day := r.Date
		switch {
		case !ok:
			return "", badCell{words: "is not a date and time; write it like 2027-03-05 20:15"}
		case m.hasDate:
			date, exists := m.date(c.order)
			if day = date.Format(time.DateOnly); !exists {
				return "", badCell{words: "is no day of the calendar in the order " + cmp.Or(m.order, c.order), parameter: "date_order"}
			}
			if m.hasShortYear {
				r.warn("Years of two digits were read as 1969 to 2068, in the order %s; set date_order if that is wrong.", cmp.Or(m.order, c.order))
			}
		case day == "":
			return "", badCell{words: "has no day; add a date column, or set date, such as date=2027-03-05", parameter: "date"}
		}
		if m.clock == "" {
			r.warn("Dates with no time were read as midnight.")
		}
		cell = day + "T" + cmp.Or(m.clock, "00:00:00")
	}
	if c.offset != "" && !strings.ContainsAny(cell[len(time.DateOnly):], "Z+-") {
		cell += c.offset
	}
	return cell, nil
}

// lookupTable gathers the one value of each key.
type lookupTable struct {
	*Lookup
	// value is nil if the table has no such column.
	value    *column
	keyIndex int
	keys     []string
	entries  map[string]witness
}

func newLookupTable(lookup *Lookup, columns []*column) *lookupTable {
	t := &lookupTable{Lookup: lookup, keyIndex: -1, entries: map[string]witness{}}
	for _, c := range columns {
		if lookup != nil && c.Name == lookup.Value {
			t.value = c
		} else if lookup != nil && c.Name == lookup.Key {
			t.keyIndex = c.index
		}
	}
	return t
}

func (t *lookupTable) add(row record, value []byte) error {
	key := row.cell(t.keyIndex)
	first, known := t.entries[key]
	if !known {
		t.keys, t.entries[key] = append(t.keys, key), witness{line: row.line, cell: string(value)}
	} else if first.cell != string(value) && !sameDuration(first.cell, string(value)) {
		return badCell{words: fmt.Sprintf("differs from line %d, for the same %s; give each %[2]s one %[3]s", first.line, t.Key, t.Value)}
	}
	return nil
}

// sameDuration compares two JSON values, such as "117m" and "1:57:00".
func sameDuration(a, b string) bool {
	length := func(value string) (time.Duration, error) {
		if text, isText := strings.CutPrefix(value, `"`); isText {
			return clock.ParseDuration(strings.TrimSuffix(text, `"`))
		}
		return time.ParseDuration(value + "s")
	}
	first, err := length(a)
	second, _ := length(b)
	return err == nil && a[0] == '"' == (b[0] == '"') && first == second
}

func (t *lookupTable) writeTo(out *Converted) {
	list := []byte("[")
	for _, key := range t.keys {
		entry := t.entries[key]
		if key == "" {
			out.Members[t.Value], out.lines[t.Value] = []byte(entry.cell), []int32{int32(entry.line)}
			continue
		}
		list = fmt.Appendf(appendText(append(list, `{"id":`...), key[:min(len(key), longestCell)]), `,%q:%s},`, t.Value, entry.cell)
		out.lines[t.List] = append(out.lines[t.List], int32(entry.line))
	}
	if len(list) > 1 {
		out.Members[t.List] = closeList(list)
	}
}
