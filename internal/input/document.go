package input

import (
	"slices"
	"strconv"
)

// Document is a decoded body. Code that converts it reports bad values with
// Reject, carries on, and asks Err at the end, so the user hears of many at once.
type Document struct {
	// body holds every scalar as a JSON literal. Unless built is set, it is the JSON that was read.
	body   []byte
	built  bool
	root   *List
	faults []Fault
	Notes
}

// Root returns the outermost object.
func (d *Document) Root() Object { return d.root.Row(0) }

// Reject records a fault once, however many rows lead to it, unless there are MaxFaults already.
func (d *Document) Reject(fault Fault) {
	if !d.Full() && !slices.ContainsFunc(d.faults, fault.equal) {
		d.faults = append(d.faults, fault)
	}
}

// Full reports whether further faults would be dropped.
func (d *Document) Full() bool { return len(d.faults) >= MaxFaults }

// Err returns the recorded faults as an *Error, or nil.
func (d *Document) Err() error {
	if len(d.faults) == 0 {
		return nil
	}
	return &Error{Kind: Invalid, Faults: d.faults}
}

// span is where a scalar stands in the body. The zero span is an absent value.
type span struct{ start, end uint32 }

// List is the rows of a JSON array, stored by column. An object on its own is
// stored as a single row. A column ends at the last row that has a value in it.
type List struct {
	doc     *Document
	shape   *Shape // of one row
	pointer string
	single  bool
	len     int

	cells    [][]span
	children [][]*List

	// For rows from a table, lines has each one's line, and headers each column's header.
	lines   []int32
	headers []string
	// given has a bit for each field of the root that a table gave.
	given uint64
}

func newList(doc *Document, shape *Shape, pointer string, single bool) *List {
	return &List{doc: doc, shape: shape, pointer: pointer, single: single, cells: make([][]span, max(len(shape.names), 1))}
}

// Len returns the number of rows.
func (l *List) Len() int { return l.len }

// Row returns one row of a list of objects.
func (l *List) Row(i int) Object { return Object{list: l, row: i} }

// Column returns one scalar field of every row.
func (l *List) Column(name string) Column { return l.column(l.shape.mustField(name)) }

// Reject records a fault at the list as a whole.
func (l *List) Reject(format string, args ...any) { l.doc.Reject(At(l.pointer, format, args...)) }

// Values returns the rows of a list of scalars.
func (l *List) Values() Column { return l.column(0) }

func (l *List) column(index int) Column { return Column{list: l, index: index} }

func (l *List) setCell(column, row int, cell span) {
	l.cells[column] = put(l.cells[column], row, cell)
}

func (l *List) newChild(column, row int) *List {
	if shape := l.shape.fields[column]; shape.item != nil {
		return newList(l.doc, shape.item, l.pointerTo(column, row), false)
	}
	return newList(l.doc, l.shape.fields[column], l.pointerTo(column, row), true)
}

func (l *List) addChild(column, row int) *List {
	if l.children == nil {
		l.children = make([][]*List, len(l.shape.names))
	}
	child := l.newChild(column, row)
	l.children[column] = put(l.children[column], row, child)
	return child
}

func (l *List) child(column, row int) *List {
	if l.children == nil || row >= len(l.children[column]) {
		return nil
	}
	return l.children[column][row]
}

// put stores a value beyond the end of a column. It doubles the capacity, where
// append would copy a long column five times over.
func put[T any](column []T, row int, value T) []T {
	if row >= cap(column) {
		column = append(make([]T, 0, 2*row+1), column...)
	}
	column = column[:row+1]
	column[row] = value
	return column
}

func (l *List) pointerToRow(row int) string {
	if l.single {
		return l.pointer
	}
	return l.pointer + "/" + strconv.Itoa(row)
}

func (l *List) pointerTo(column, row int) string {
	if l.shape.isScalar() {
		return l.pointerToRow(row)
	}
	return l.pointerToRow(row) + "/" + l.shape.names[column]
}

// Object is a JSON object. Asking for a field that its schema lacks panics.
type Object struct {
	list *List
	row  int
}

// Pointer returns the object's place in the body.
func (o Object) Pointer() string { return o.list.pointerToRow(o.row) }

// Place returns the object's place as a message can name it: a table's line, or a pointer.
func (o Object) Place() string { return o.list.place(0, o.row, o.Pointer()) }

// Value returns a scalar field.
func (o Object) Value(name string) Value { return o.list.Column(name).At(o.row) }

// Column returns a scalar field of an object that is not in a list, as a column
// of one row.
func (o Object) Column(name string) Column { return o.list.Column(name) }

// List returns a field that is an array. An absent one has no rows.
func (o Object) List(name string) *List {
	column := o.list.shape.mustField(name)
	if child := o.list.child(column, o.row); child != nil {
		return child
	}
	return o.list.newChild(column, o.row)
}

// Has reports whether the body gives a field that is an array or an object.
func (o Object) Has(name string) bool {
	return o.list.child(o.list.shape.mustField(name), o.row) != nil
}

// Object returns a field that is an object, and whether the body has it.
func (o Object) Object(name string) (Object, bool) {
	column := slices.Index(o.list.shape.names, name)
	if column < 0 || o.list.child(column, o.row) == nil {
		return Object{}, false
	}
	return o.list.child(column, o.row).Row(0), true
}
