package table

import (
	"bytes"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
)

// write converts the rows, once survey has settled the columns.
func (r *reading) write(s sheet, columns []*column) (*Converted, error) {
	out := &Converted{Members: map[string][]byte{}, lines: map[string][]int32{}, headers: map[string]string{}}
	for _, c := range columns {
		out.headers[c.Name] = c.header
	}
	var err error
	if r.unit, err = r.timeUnit(s.header, columns); err != nil {
		return nil, err
	}
	keyed := r.newLookupTable(columns)

	var (
		list   = bytes.NewBufferString("[")
		lines  []int32
		faults []input.Fault
	)
	for row, err := range s.body {
		if err != nil {
			return nil, err
		}
		object := append(list.AvailableBuffer(), '{')
		for _, c := range columns {
			cell := row.cell(c.index)
			if cell == "" {
				continue
			}
			v, err := r.read(c, row)
			if err == nil && c == keyed.value {
				err = keyed.add(row, v)
			} else if err == nil {
				object = append(append(append(object, '"'), c.Name...), `":`...)
				object = append(r.appendJSON(object, c, v), ',')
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
		if len(faults) >= input.MaxFaults {
			break
		}
	}
	if len(faults) > 0 {
		return nil, &input.Error{Kind: input.Invalid, Faults: faults[:min(len(faults), input.MaxFaults)]}
	}
	out.Members[r.List], out.lines[r.List] = closeList(list.Bytes()), lines
	keyed.writeTo(out)
	r.warnOfUnused(s.header, columns)
	out.Warnings = r.warnings
	return out, nil
}

func closeList(list []byte) []byte { return append(bytes.TrimSuffix(list, []byte(",")), ']') }

func appendText(dst []byte, text string) []byte {
	dst, _ = jsontext.AppendQuote(dst, text) // Invalid UTF-8 is replaced.
	return dst
}

// appendJSON appends a value of a column.
func (r *reading) appendJSON(dst []byte, c *column, v value) []byte {
	switch {
	case v.form == textForm:
		return appendText(dst, v.text)
	case v.form == instantForm:
		return append(v.instant.appendTo(append(dst, '"')), '"')
	case v.form == lengthForm:
		return appendText(dst, clock.FormatDuration(v.length))
	case c.Kind != Duration || c.unit == 0:
	case r.instants:
		return appendText(dst, inUnit(v.number.appendJSON(nil, c.decimal), c.unit, time.Second)+"s")
	case r.unit != 0:
		return append(dst, inUnit(v.number.appendJSON(nil, c.decimal), c.unit, r.unit)...)
	default:
		r.warn("The times were taken to be in the unit of the column %s; set unit if they are not.", quoted(c.header))
	}
	return v.number.appendJSON(dst, c.decimal)
}

// appendTo appends RFC 3339, with no offset if there is none.
func (i instant) appendTo(dst []byte) []byte {
	dst = i.wall.AppendFormat(dst, time.RFC3339Nano)
	if i.hasOffset && i.offset == 0 {
		return dst
	}
	dst = bytes.TrimSuffix(dst, []byte("Z"))
	if !i.hasOffset {
		return dst
	}
	sign := byte('+')
	if i.offset < 0 {
		sign = '-'
	}
	return time.Time{}.Add(i.offset.Abs()).AppendFormat(append(dst, sign), "15:04")
}
