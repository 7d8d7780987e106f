package input

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
)

// Builder fills a document's columns from a table. It checks each cell as Decode would, and
// notes each row's line and each column's header, which faults then give as their place.
type Builder struct{ doc *Document }

// NewBuilder starts a document of a shape, with room for about so many bytes of cells.
func NewBuilder(shape *Shape, sizeHint int) Builder {
	doc := &Document{body: make([]byte, 0, sizeHint), built: true}
	doc.root = newList(doc, shape, "", true)
	doc.root.headers = make([]string, len(shape.names))
	return Builder{doc: doc}
}

// Warn records something that was assumed about the table.
func (b Builder) Warn(warning string) { b.doc.Warn(warning) }

// Has reports whether the table has given one of the request's own fields.
func (b Builder) Has(name string) bool {
	column := b.doc.root.shape.field([]byte(name))
	return column >= 0 && b.doc.root.given&(1<<column) != 0
}

// Set gives one of the request's own fields a JSON literal, from a cell of the table.
func (b Builder) Set(name string, literal []byte, line int, header string) {
	root := b.doc.root
	column := root.shape.mustField(name)
	root.given |= 1 << column
	root.lines, root.headers[column] = []int32{int32(line)}, header
	root.store(column, 0, literal)
}

// Rows starts one of the request's lists.
func (b Builder) Rows(name string) *Rows {
	root := b.doc.root
	column := root.shape.mustField(name)
	root.given |= 1 << column
	list := root.addChild(column, 0)
	list.headers = make([]string, len(list.shape.names))
	return &Rows{list: list, shape: root.shape.fields[column]}
}

// Finish adds the members of a JSON object, which the table must not have given, and checks
// the whole. Bad input gives an *Error.
func (b Builder) Finish(fields []byte) (*Document, error) {
	start := len(b.doc.body)
	b.doc.body = append(b.doc.body, fields...)
	return b.doc, b.doc.parse(bytes.NewBuffer(fields), start)
}

// Rows is a list that a table fills, row by row.
type Rows struct {
	list  *List
	shape *Shape
	// seen has a bit for each field of the open row.
	seen uint64
}

// Column returns the number by which Set knows a field, and notes its header.
func (r *Rows) Column(name, header string) int {
	column := r.list.shape.mustField(name)
	r.list.headers[column] = header
	return column
}

// Begin opens a row. It fails if the list is full.
func (r *Rows) Begin(line int) error {
	if err := r.list.checkRoom(r.shape); err != nil {
		return err
	}
	r.list.lines = put(r.list.lines, r.list.len, int32(line))
	r.list.len++
	r.seen = 0
	return nil
}

// Set gives a field of the open row a JSON literal, which it copies.
func (r *Rows) Set(column int, literal []byte) {
	r.seen |= 1 << column
	r.list.store(column, r.list.len-1, literal)
}

// End closes a row.
func (r *Rows) End() { r.list.checkRequired(r.list.len-1, r.seen) }

// Close ends the list.
func (r *Rows) Close() { r.list.checkFilled(r.shape) }

func (l *List) store(column, row int, literal []byte) {
	d := l.doc
	if cap(d.body)-len(d.body) < len(literal) {
		d.body = slices.Grow(d.body, len(d.body)+len(literal)) // As in put.
	}
	start := len(d.body)
	d.body = append(d.body, literal...)
	l.setCell(column, row, span{start: uint32(start), end: uint32(len(d.body))})
	l.checkCell(column, row, l.shape.fields[column], literal)
}

// Header returns the header of the table's column that gave a field of the rows, if one did.
func (l *List) Header(name string) string {
	if l.headers == nil {
		return ""
	}
	if column := l.shape.field([]byte(name)); column >= 0 {
		return l.headers[column]
	}
	return ""
}

// Header is as for a List.
func (o Object) Header(name string) string { return o.list.Header(name) }

// line returns the line of the table that a cell came from, or 0.
func (l *List) line(column, row int) int {
	if row >= len(l.lines) || l.single && l.headers[column] == "" {
		return 0
	}
	return int(l.lines[row])
}

// place returns the line that a cell came from, or else the pointer given, for a message.
func (l *List) place(column, row int, pointer string) string {
	if line := l.line(column, row); line > 0 {
		return "line " + strconv.Itoa(line)
	}
	return pointer
}

// reject records a fault at a cell.
func (l *List) reject(column, row int, format string, args ...any) {
	if l.doc.Full() {
		return
	}
	fault := At(l.pointerTo(column, row), format, args...)
	fault.Line = l.line(column, row)
	if fault.Line > 0 && l.headers[column] != "" {
		fault.Detail = fmt.Sprintf("in the column %q: %s", Excerpt(l.headers[column]), fault.Detail)
	}
	l.doc.Reject(fault)
}
