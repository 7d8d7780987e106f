package input

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"
)

// Column is one scalar field of every row of a list.
type Column struct {
	list  *List
	index int
}

// Len returns the number of rows.
func (c Column) Len() int { return c.list.len }

// Used reports whether any row has a value in this column.
func (c Column) Used() bool { return len(c.list.cells[c.index]) > 0 }

// At returns one row's value.
func (c Column) At(row int) Value { return Value{column: c, row: row} }

// Floats returns a column of numbers, or nil if no row has one.
func (c Column) Floats() []float64 {
	if !c.Used() {
		return nil
	}
	values := make([]float64, c.Len())
	for row := range values {
		values[row] = c.At(row).Float()
	}
	return values
}

// Ints returns a column of whole numbers, with absent for a row that has none. If no row
// has one, it returns nil.
func (c Column) Ints(absent int64) []int64 {
	if !c.Used() {
		return nil
	}
	values := make([]int64, c.Len())
	for row := range values {
		values[row] = c.At(row).IntOr(absent)
	}
	return values
}

// Texts returns a column of strings, which shares the document's body but does not keep
// the document alive.
func (c Column) Texts() Texts {
	if !c.Used() {
		return Texts{}
	}
	return Texts{body: slices.Clip(c.list.doc.body), cells: slices.Clip(c.list.cells[c.index])}
}

// Value is a scalar that fits its schema, or is absent. An absent value reads as
// the schema's default, or else as zero.
type Value struct {
	column Column
	row    int
}

func (v Value) span() span {
	if cells := v.column.list.cells[v.column.index]; v.row < len(cells) {
		return cells[v.row]
	}
	return span{}
}

// Present reports whether the body gives the value.
func (v Value) Present() bool { return v.span().end > 0 }

// Raw returns the value's JSON, which callers must not change. It is empty if
// the value is absent and has no default.
func (v Value) Raw() []byte {
	list := v.column.list
	if at := v.span(); at.end > 0 {
		return list.doc.body[at.start:at.end]
	}
	if list.shape.isScalar() {
		return nil
	}
	return list.shape.fields[v.column.index].fallback
}

// IsText reports whether the value is a string.
func (v Value) IsText() bool {
	raw := v.Raw()
	return len(raw) > 0 && raw[0] == '"'
}

// Bytes returns a string's text or a number's digits, which callers must not change.
func (v Value) Bytes() []byte {
	raw := v.Raw()
	if len(raw) > 0 && raw[0] == '"' {
		return unquote(raw)
	}
	return raw
}

// Text returns a copy of Bytes.
func (v Value) Text() string { return string(v.Bytes()) }

// Float returns a number.
func (v Value) Float() float64 { return parseFloat(v.Raw()) }

// Int returns a number whose schema makes it whole and keeps it within 2^53.
func (v Value) Int() int64 { return int64(v.Float()) }

// Bool returns a value that is true or false.
func (v Value) Bool() bool { return string(v.Raw()) == "true" }

// IntOr is Int, with a value for an absent one.
func (v Value) IntOr(absent int64) int64 {
	if !v.Present() {
		return absent
	}
	return v.Int()
}

// Pointer returns the value's place in the body.
func (v Value) Pointer() string { return v.column.list.pointerTo(v.column.index, v.row) }

// Place returns the value's place as a message can name it.
func (v Value) Place() string { return v.column.list.place(v.column.index, v.row, v.Pointer()) }

// String returns the value as it can stand in a message.
func (v Value) String() string { return Excerpt(string(v.Raw())) }

// Reject records a fault at this value.
func (v Value) Reject(format string, args ...any) {
	v.column.list.reject(v.column.index, v.row, format, args...)
}

// Index finds the rows of a column of ids by their text. It is an open hash
// table of row numbers: a map of strings would be six times the size.
type Index struct {
	ids   Column
	seed  maphash.Seed
	slots []indexSlot
}

type indexSlot struct {
	rowPlusOne int32
	hash       uint32
}

// Index indexes a column of ids, and rejects each that repeats an earlier one.
func (c Column) Index() *Index {
	x := &Index{ids: c, seed: maphash.MakeSeed()}
	filled := len(c.list.cells[c.index])
	x.slots = make([]indexSlot, 1<<bits.Len(uint(filled+filled/2)))
	for row := range filled {
		id := c.At(row)
		if !id.Present() {
			continue
		}
		slot, hash := x.slot(id.Bytes())
		if slot.rowPlusOne > 0 {
			id.Reject("the id %s is already used by %s; ids must be unique", id, c.list.Row(int(slot.rowPlusOne-1)).Place())
			continue
		}
		*slot = indexSlot{rowPlusOne: int32(row + 1), hash: hash}
	}
	return x
}

// Find returns the row that has an id, or -1.
func (x *Index) Find(id []byte) int {
	slot, _ := x.slot(id)
	return int(slot.rowPlusOne - 1)
}

// slot returns the slot that holds an id, or the empty one where it belongs.
func (x *Index) slot(id []byte) (*indexSlot, uint32) {
	hash := uint32(maphash.Bytes(x.seed, id))
	for i := int(hash); ; i++ {
		slot := &x.slots[i&(len(x.slots)-1)]
		if slot.rowPlusOne == 0 || slot.hash == hash && bytes.Equal(x.ids.At(int(slot.rowPlusOne-1)).Bytes(), id) {
			return slot, hash
		}
	}
}
