package export

import (
	"io"
	"strconv"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

const flushAt = 64 << 10

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// JSONWriter streams one JSON object. Small parts are marshalled from structs; the
// rows of long lists are appended directly, so a result is never held whole.
// It keeps its first error, and then writes nothing more.
type JSONWriter struct {
	out io.Writer
	buf []byte
	// fresh is set while the innermost object or list is still empty.
	fresh bool
	err   error
}

// WriteJSON writes to out the JSON object whose members are written by members.
func WriteJSON(out io.Writer, members func(*JSONWriter)) error {
	pooled := buffers.Get().(*[]byte)
	w := &JSONWriter{out: out, buf: (*pooled)[:0], fresh: true}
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
func (w *JSONWriter) Key(name string) *JSONWriter {
	w.separate()
	w.buf = append(append(append(w.buf, '"'), name...), '"', ':')
	w.fresh = true
	return w
}

// Raw writes a value that is JSON already.
func (w *JSONWriter) Raw(value []byte) {
	w.separate()
	w.buf = append(w.buf, value...)
}

// Int writes a whole number.
func (w *JSONWriter) Int(n int64) {
	w.separate()
	w.buf = strconv.AppendInt(w.buf, n, 10)
}

// Float writes a finite number.
func (w *JSONWriter) Float(x float64) {
	if whole := int64(x); float64(whole) == x && whole > -1<<53 && whole < 1<<53 {
		w.Int(whole)
		return
	}
	w.separate()
	w.buf = jsontext.AppendFloat(w.buf, x, 64)
}

// Text writes a string.
func (w *JSONWriter) Text(text string) {
	w.separate()
	w.buf, _ = jsontext.AppendQuote(w.buf, text) // Invalid UTF-8 is replaced.
}

// Marshal writes a value by its struct tags.
func (w *JSONWriter) Marshal(value any) { w.Raw(w.marshal(value)) }

// Members writes the fields of a struct, which has at least one, as members of
// the open object.
func (w *JSONWriter) Members(fields any) {
	if object := w.marshal(fields); w.err == nil {
		w.Raw(object[1 : len(object)-1])
	}
}

// Object writes an object whose members are written by members.
func (w *JSONWriter) Object(members func()) { w.nest('{', '}', members) }

// List writes an array whose n values are written by value.
func (w *JSONWriter) List(n int, value func(i int)) {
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
func (w *JSONWriter) Rows(n int, members func(i int)) {
	w.List(n, func(i int) { w.Object(func() { members(i) }) })
}

func (w *JSONWriter) nest(opening, closing byte, inside func()) {
	w.separate()
	w.buf, w.fresh = append(w.buf, opening), true
	inside()
	w.buf, w.fresh = append(w.buf, closing), false
}

func (w *JSONWriter) separate() {
	if !w.fresh {
		w.buf = append(w.buf, ',')
	}
	w.fresh = false
}

func (w *JSONWriter) marshal(value any) []byte {
	encoded, err := json.Marshal(value, jsontext.AllowInvalidUTF8(true))
	if w.err == nil {
		w.err = err
	}
	return encoded
}

func (w *JSONWriter) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.buf)
	}
	w.buf = w.buf[:0]
}
