package wire

import (
	"io"
	"strconv"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

const flushAt = 64 << 10

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// Writer streams one JSON object. Small parts are marshalled from structs; the
// rows of long lists are appended directly, so a result is never held whole.
// It keeps its first error, and then writes nothing more.
type Writer struct {
	out io.Writer
	buf []byte
	// fresh is set while the innermost object or list is still empty.
	fresh bool
	err   error
}

// Write writes to out the JSON object whose members are written by members.
func Write(out io.Writer, members func(*Writer)) error {
	pooled := buffers.Get().(*[]byte)
	w := &Writer{out: out, buf: (*pooled)[:0], fresh: true}
	w.nest('{', '}', func() { members(w) })
	w.buf = append(w.buf, '\n')
	w.flush()
	if cap(w.buf) <= 4*flushAt {
		*pooled = w.buf
		buffers.Put(pooled)
	}
	return w.err
}

// Key starts a member, whose value must come next. The name must need no escapes.
func (w *Writer) Key(name string) *Writer {
	w.separate()
	w.buf = append(append(append(w.buf, '"'), name...), '"', ':')
	w.fresh = true
	return w
}

// Raw writes a value that is JSON already.
func (w *Writer) Raw(value []byte) {
	w.separate()
	w.buf = append(w.buf, value...)
}

// Int writes a whole number.
func (w *Writer) Int(n int64) {
	w.separate()
	w.buf = strconv.AppendInt(w.buf, n, 10)
}

// Float writes a finite number.
func (w *Writer) Float(x float64) {
	if whole := int64(x); float64(whole) == x && whole > -1<<53 && whole < 1<<53 {
		w.Int(whole)
		return
	}
	w.separate()
	w.buf = jsontext.AppendFloat(w.buf, x, 64)
}

// Text writes a string.
func (w *Writer) Text(text string) {
	w.separate()
	w.buf, _ = jsontext.AppendQuote(w.buf, text) // Invalid UTF-8 is replaced.
}

// Marshal writes a value by its struct tags.
func (w *Writer) Marshal(value any) { w.Raw(w.marshal(value)) }

// Members writes the fields of a struct, which has at least one, as members of
// the open object.
func (w *Writer) Members(fields any) {
	if object := w.marshal(fields); w.err == nil {
		w.Raw(object[1 : len(object)-1])
	}
}

// Object writes an object whose members are written by members.
func (w *Writer) Object(members func()) { w.nest('{', '}', members) }

// List writes an array whose n values are written by value.
func (w *Writer) List(n int, value func(i int)) {
	w.nest('[', ']', func() {
		for i := 0; i < n && w.err == nil; i++ {
			value(i)
			if len(w.buf) >= flushAt {
				w.flush()
			}
		}
	})
}

// Rows writes an array of n objects whose members are written by members.
func (w *Writer) Rows(n int, members func(i int)) {
	w.List(n, func(i int) { w.Object(func() { members(i) }) })
}

func (w *Writer) nest(opening, closing byte, inside func()) {
	w.separate()
	w.buf, w.fresh = append(w.buf, opening), true
	inside()
	w.buf, w.fresh = append(w.buf, closing), false
}

func (w *Writer) separate() {
	if !w.fresh {
		w.buf = append(w.buf, ',')
	}
	w.fresh = false
}

func (w *Writer) marshal(value any) []byte {
	encoded, err := json.Marshal(value, jsontext.AllowInvalidUTF8(true))
	if w.err == nil {
		w.err = err
	}
	return encoded
}

func (w *Writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.buf)
	}
	w.buf = w.buf[:0]
}
