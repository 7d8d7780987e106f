package input

import (
	"errors"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
)

// sampleRows is how many rows of each list kin-openapi sees. It needs some
// eighteen times a row's size in memory, so the rest are left to the decoder.
const sampleRows = 4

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
