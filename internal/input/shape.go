package input

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// Shape is a schema compiled for reading. It knows the keywords that request
// schemas use: closed objects, arrays, and scalars with ranges, lengths and enums.
type Shape struct {
	schema *openapi3.Schema

	// An object has names, with a shape for each and a bit for each required one.
	names    []string
	fields   []*Shape
	required uint64

	// An array has an item.
	item *Shape

	// A scalar has a schema for numbers, one for strings, or both.
	number, text *openapi3.Schema
	// Or it is true or false.
	boolean bool
	// fallback is the JSON of the default, if there is one.
	fallback []byte
}

// Compile prepares a schema for Decode. It panics on one that it cannot express,
// which is a mistake in the embedded contract.
func Compile(schema *openapi3.Schema) *Shape {
	if len(schema.AllOf) == 1 {
		return Compile(schema.AllOf[0].Value)
	}
	s := &Shape{schema: schema}
	switch {
	case schema.Type.Is(openapi3.TypeObject):
		s.names = slices.Sorted(maps.Keys(schema.Properties))
		for i, name := range s.names {
			s.fields = append(s.fields, Compile(schema.Properties[name].Value))
			if slices.Contains(schema.Required, name) {
				s.required |= 1 << i
			}
		}
	case schema.Type.Is(openapi3.TypeArray):
		s.item = Compile(schema.Items.Value)
	case len(schema.OneOf) > 0:
		for _, choice := range schema.OneOf {
			s.allow(choice.Value)
		}
	default:
		s.allow(schema)
	}
	if schema.Default != nil {
		s.fallback, _ = json.Marshal(schema.Default) // It was decoded from the same notation.
	}
	return s
}

func (s *Shape) allow(scalar *openapi3.Schema) {
	switch {
	case scalar.Type.Is(openapi3.TypeString):
		s.text = scalar
	case scalar.Type.Is(openapi3.TypeNumber), scalar.Type.Is(openapi3.TypeInteger):
		s.number = scalar
	case scalar.Type.Is(openapi3.TypeBoolean):
		s.boolean = true
	default:
		panic(fmt.Sprintf("input: cannot read a schema of type %v", scalar.Type))
	}
}

func (s *Shape) isObject() bool { return s.names != nil }
func (s *Shape) isScalar() bool { return s.number != nil || s.text != nil || s.boolean }

// field returns the index of an object's field, or -1.
func (s *Shape) field(name []byte) int {
	for i, known := range s.names {
		if string(name) == known {
			return i
		}
	}
	return -1
}

// mustField is field for names in code, where a miss is a bug.
func (s *Shape) mustField(name string) int {
	i := slices.Index(s.names, name)
	if i < 0 {
		panic("input: the schema has no field " + name)
	}
	return i
}

// Literal returns the JSON for a field that a user has given as plain text: a number, a list
// or an object if the field takes one and the text is one, else a string. A list whose rows
// need only an id may also be given as ids with commas between them.
func (s *Shape) Literal(name, text string) []byte {
	value := jsontext.Value(strings.TrimSpace(text))
	if i := s.field([]byte(name)); i >= 0 {
		field, kind := s.fields[i], value.Kind()
		switch {
		case field.item != nil && slices.Equal(field.item.schema.Required, []string{"id"}) && kind != '[' && kind != '{':
			return rowsOfIDs(text)
		case value.IsValid() && (field.number != nil && kind == '0' || !field.isScalar()):
			return value
		}
	}
	quoted, _ := jsontext.AppendQuote(nil, text) // Invalid UTF-8 is replaced.
	return quoted
}

func rowsOfIDs(text string) []byte {
	var rows []map[string]string
	for id := range strings.SplitSeq(text, ",") {
		rows = append(rows, map[string]string{"id": strings.TrimSpace(id)})
	}
	list, _ := json.Marshal(rows, jsontext.AllowInvalidUTF8(true)) // Strings always marshal.
	return list
}

// accepts reports whether a scalar shape allows one well-formed JSON literal.
func (s *Shape) accepts(raw []byte) bool {
	switch {
	case raw[0] == '"':
		return s.text != nil && acceptsText(s.text, unquote(raw))
	case raw[0] == '-' || raw[0] >= '0' && raw[0] <= '9':
		return s.number != nil && acceptsNumber(s.number, parseFloat(raw))
	}
	return s.boolean && (raw[0] == 't' || raw[0] == 'f')
}

func acceptsText(schema *openapi3.Schema, text []byte) bool {
	if len(schema.Enum) > 0 {
		return slices.Contains(schema.Enum, any(string(text)))
	}
	length := uint64(utf8.RuneCount(text))
	return length >= schema.MinLength && (schema.MaxLength == nil || length <= *schema.MaxLength)
}

func acceptsNumber(schema *openapi3.Schema, x float64) bool {
	return !math.IsInf(x, 0) &&
		(schema.Min == nil || x >= *schema.Min) &&
		(schema.Max == nil || x <= *schema.Max) &&
		(x == math.Trunc(x) || !schema.Type.Is(openapi3.TypeInteger))
}

// Expected says in words what the shape allows.
func (s *Shape) Expected() string {
	switch {
	case s.isObject():
		return "an object with the fields " + strings.Join(s.names, ", ")
	case s.item != nil:
		return "a list"
	case s.boolean:
		return "true or false"
	case s.text == nil:
		return expectedNumber(s.number)
	case s.number == nil:
		return expectedText(s.text)
	}
	return expectedNumber(s.number) + ", or " + expectedText(s.text)
}

func expectedNumber(schema *openapi3.Schema) string {
	words := "a number"
	if schema.Type.Is(openapi3.TypeInteger) {
		words = "a whole number"
	}
	plain := func(x *float64) string { return strconv.FormatFloat(*x, 'f', -1, 64) }
	switch {
	case schema.Min != nil && schema.Max != nil:
		return words + " from " + plain(schema.Min) + " to " + plain(schema.Max)
	case schema.Min != nil:
		return words + " of at least " + plain(schema.Min)
	}
	return words
}

func expectedText(schema *openapi3.Schema) string {
	switch {
	case len(schema.Enum) > 0:
		var choices []string
		for _, choice := range schema.Enum {
			choices = append(choices, fmt.Sprint(choice))
		}
		return "one of " + strings.Join(choices, ", ")
	case schema.MaxLength == nil:
		return "a string"
	case schema.MinLength > 0:
		return fmt.Sprintf("a string of %d to %d characters", schema.MinLength, *schema.MaxLength)
	}
	return fmt.Sprintf("a string of at most %d characters", *schema.MaxLength)
}

// mismatch words the fault of a value that starts with raw and does not fit.
func (s *Shape) mismatch(raw []byte) string {
	got := Excerpt(string(raw))
	switch {
	case raw[0] == '{':
		got = "an object"
	case raw[0] == '[':
		got = "a list"
	case bytes.Equal(raw, []byte("null")):
		got = "null; leave out a field that has no value"
	case raw[0] != '"' && s.number == nil && s.text != nil:
		got += "; put it in quotes"
	}
	return "must be " + s.Expected() + ", not " + got
}
