package input

import (
	"errors"
	"math/bits"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
)

// sampleRows is how many rows of each list kin-openapi sees. It needs some
// eighteen times a row's size in memory, so the rest are left to the decoder.
const sampleRows = 4

// checkCell reports whether a cell's literal fits its shape, and rejects it if not.
func (l *List) checkCell(column, row int, shape *Shape, literal []byte) bool {
	if shape.accepts(literal) {
		return true
	}
	l.reject(column, row, "%s", shape.mismatch(literal))
	return false
}

// checkRequired rejects each required field that has no bit in seen.
func (l *List) checkRequired(row int, seen uint64) {
	for missing := l.shape.required &^ seen; missing != 0; missing &= missing - 1 {
		column := bits.TrailingZeros64(missing)
		l.reject(column, row, "%s is missing; it must be %s", l.shape.names[column], l.shape.fields[column].Expected())
	}
}

// checkRoom fails if an array of this shape cannot take another row.
func (l *List) checkRoom(array *Shape) error {
	if most := array.schema.MaxItems; most != nil && uint64(l.len) == *most {
		return Reject(TooLarge, At(l.pointer, "has more than %d rows; split the request", *most))
	}
	return nil
}

// checkFilled rejects a list that is too short for an array of this shape.
func (l *List) checkFilled(array *Shape) {
	if least := array.schema.MinItems; uint64(l.len) < least {
		l.Reject("is empty; give at least %d row", least)
	}
}

// validate has kin-openapi check the document, with its lists cut short.
func (d *Document) validate() {
	err := d.root.shape.schema.VisitJSON(d.root.sampleRow(0), openapi3.VisitAsRequest())
	var broken *openapi3.SchemaError
	if errors.As(err, &broken) {
		d.Reject(At("/"+strings.Join(broken.JSONPointer(), "/"), "%s", broken.Reason))
	} else if err != nil {
		d.Reject(At("", "%v", err))
	}
}

// sampleRow returns a row in the untyped form that kin-openapi takes.
func (l *List) sampleRow(row int) any {
	if l.shape.isScalar() {
		return l.Values().At(row).untyped()
	}
	object := map[string]any{}
	for column, name := range l.shape.names {
		if child := l.child(column, row); child != nil {
			object[name] = child.sample()
		} else if value := l.column(column).At(row); value.Present() {
			object[name] = value.untyped()
		}
	}
	return object
}

func (l *List) sample() any {
	if l.single {
		return l.sampleRow(0)
	}
	rows := make([]any, min(l.len, sampleRows))
	for i := range rows {
		rows[i] = l.sampleRow(i)
	}
	return rows
}

func (v Value) untyped() any {
	if v.IsText() {
		return v.Text()
	}
	if raw := string(v.Raw()); raw == "true" || raw == "false" {
		return v.Bool()
	}
	return v.Float()
}
