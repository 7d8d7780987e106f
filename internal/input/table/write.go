package table

import (
	"bytes"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
)

// write converts the rows, once survey has settled the columns.
func (r *reading) write(s sheet, columns []*column, out input.Builder) error {
	var err error
	r.unit, err = r.timeUnit(s.header, columns)
	if err != nil {
		return err
	}
	keyed, rows := r.newLookupTable(columns), out.Rows(r.List)
	fields := make([]int, len(columns))
	for i, c := range columns {
		if c != keyed.value {
			fields[i] = rows.Column(c.Name, c.header)
		}
	}

	var (
		literal []byte
		faults  []input.Fault
		// size is that of the rows as a job would store them, which is more than they take here.
		size int
	)
	for row, err := range s.body {
		if err != nil {
			return err
		}
		if err := rows.Begin(row.line); err != nil {
			return err
		}
		for i, c := range columns {
			cell := row.cell(c.index)
			if cell == "" {
				continue
			}
			v, err := r.read(c, row)
			if err == nil && c == keyed.value {
				err = keyed.add(row, v)
			} else if err == nil {
				literal = r.appendJSON(literal[:0], c, v)
				rows.Set(fields[i], literal)
				size += len(c.Name) + len(literal) + len(`"":,`)
			}
			if err != nil {
				faults = append(faults, cellFault(row.line, c, cell, err))
			}
		}
		rows.End()
		size += len("{}")
		if err := r.Room(int64(size)); err != nil {
			return err
		}
		if len(faults) >= input.MaxFaults {
			break
		}
	}
	if len(faults) > 0 {
		return &input.Error{Kind: input.Invalid, Faults: faults[:min(len(faults), input.MaxFaults)]}
	}
	rows.Close()
	if err := keyed.writeTo(out); err != nil {
		return err
	}
	r.warnOfUnused(s.header, columns)
	for _, warning := range r.warnings {
		out.Warn(warning)
	}
	return nil
}

func appendText(dst []byte, text string) []byte {
	dst, _ = jsontext.AppendQuote(dst, text) // Invalid UTF-8 is replaced.
	return dst
}

// appendJSON appends a value of a column as a JSON literal, the form in which a document keeps it.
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
	dst = bytes.TrimSuffix(i.wall.AppendFormat(dst, time.RFC3339Nano), []byte("Z"))
	if !i.hasOffset {
		return dst
	}
	return appendOffset(dst, i.offset)
}

func appendOffset(dst []byte, offset time.Duration) []byte {
	if offset == 0 {
		return append(dst, 'Z')
	}
	sign := byte('+')
	if offset < 0 {
		sign = '-'
	}
	return time.Time{}.Add(offset.Abs()).AppendFormat(append(dst, sign), "15:04")
}
