// Package intake turns what a user sends, JSON or a table with other fields beside
// it, into one document. The service and the command line both go through it.
package intake

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/table"
)

// Form is what a body is said to be.
type Form int

// The forms.
const (
	// Unstated is JSON if it starts like JSON, and otherwise a table.
	Unstated Form = iota
	JSON
)

// Source is a user's input.
type Source struct {
	Body io.Reader
	// Size is the length of Body, if known.
	Size int
	Form Form
	// Parameters are the request's other fields, and the options of a table.
	Parameters map[string]string
	// Attachments are files, tables or JSON, for fields among the layout's Sides.
	Attachments map[string][]byte
	// Room is as in table.Options, and may be nil.
	Room func(bytes int64) error
}

// Read decodes a source to a shape, and passes the document to use. In an error
// from either, places are given as the user knows them: as lines of a table, and
// as parameters. Reading a table stops when ctx ends.
func Read[T any](ctx context.Context, source Source, layout table.Layout, shape *input.Shape, use func(*input.Document) (T, error)) (result T, err error) {
	in := &reading{Source: source, fields: maps.Clone(source.Parameters), sides: map[string]side{}}
	options := in.takeTableOptions()
	doc, err := in.decode(ctx, layout, options, shape)
	if err == nil {
		for _, warning := range in.notes.Warnings() {
			doc.Warn(warning)
		}
		result, err = use(doc)
	}
	if rejection, ok := errors.AsType[*input.Error](err); ok {
		for i := range rejection.Faults {
			in.nameParameter(&rejection.Faults[i])
		}
	}
	return result, err
}

type reading struct {
	Source
	// fields are the parameters that belong in the request.
	fields map[string]string
	// table is nil for JSON.
	table *input.Builder
	// sides are the fields that came as attachments or sheets, and notes what was assumed of them.
	sides map[string]side
	notes input.Notes
}

func (in *reading) takeTableOptions() table.Options {
	take := func(name string) string {
		defer delete(in.fields, name)
		return in.fields[name]
	}
	options := table.Options{
		Columns: take("columns"), DateOrder: take("date_order"), Date: take("date"), Decimal: take("decimal"),
		Delimiter: take("delimiter"), Encoding: take("encoding"), Sheet: take("sheet"), Room: in.Room,
		Unit: in.fields["unit"], Duration: in.fields["duration"],
	}
	if options.Room == nil {
		options.Room = func(int64) error { return nil }
	}
	return options
}

func (in *reading) decode(ctx context.Context, layout table.Layout, options table.Options, shape *input.Shape) (*input.Document, error) {
	body, isJSON, err := in.sniff()
	if err != nil {
		return nil, err
	}
	if isJSON && len(in.fields)+len(in.Attachments) == 0 {
		return input.Decode(body, in.Size, shape)
	}
	file := bytes.NewBuffer(make([]byte, 0, max(in.Size, 0)+bytes.MinRead))
	if _, err := file.ReadFrom(body); err != nil {
		return nil, err
	}

	if !isJSON {
		return in.decodeTable(ctx, file.Bytes(), layout, options, shape)
	}
	var members map[string]jsontext.Value
	if json.Unmarshal(file.Bytes(), &members) != nil || members == nil {
		return input.DecodeBytes(file.Bytes(), shape) // It says what is wrong.
	}
	options.Unit = cmp.Or(options.Unit, textOf(members["unit"]))
	if err := in.readAttachments(ctx, layout, basisOfJSON(members, layout, options), options); err != nil {
		return nil, err
	}
	return input.DecodeBytes(in.merge(members, shape), shape)
}

func (in *reading) decodeTable(ctx context.Context, file []byte, layout table.Layout, options table.Options, shape *input.Shape) (*input.Document, error) {
	in.table = new(input.NewBuilder(shape, len(file)))
	basis, err := table.Convert(ctx, file, layout, options, *in.table)
	if err != nil {
		return nil, err
	}
	if err := in.readAttachments(ctx, layout, basis, options); err != nil {
		return nil, err
	}
	if err := in.readSheets(ctx, file, layout, basis, options); err != nil {
		return nil, err
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(in.fields)), slices.Sorted(maps.Keys(in.sides))) {
		if in.table.Has(name) {
			return nil, input.Reject(input.Invalid, input.Fault{Parameter: name,
				Detail: "is also given by a column of the table; leave one out, or drop the column with columns=duration:"})
		}
	}
	return in.table.Finish(in.merge(map[string]jsontext.Value{}, shape))
}

// nameParameter marks a fault in a field that the user gives as a parameter.
func (in *reading) nameParameter(fault *input.Fault) {
	member := fault.Member()
	if s, isSide := in.sides[member]; isSide {
		s.place(fault)
		return
	}
	_, given := in.fields[member]
	if given || member != "" && in.table != nil && !in.table.Has(member) {
		fault.Parameter, fault.Line = member, 0
	}
}

// sniff tells JSON from a table, and returns JSON as UTF-8 with no mark.
func (in *reading) sniff() (body io.Reader, isJSON bool, err error) {
	const enough = 64
	buffered := bufio.NewReaderSize(in.Body, enough)
	start, err := buffered.Peek(enough)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, false, err
	}
	wide := table.WideEncoding(start)
	if wide != nil {
		start, _ = wide.NewDecoder().Bytes(start) // Only its first character counts.
	}
	text, marked := bytes.CutPrefix(start, []byte(table.ByteOrderMark))
	text = bytes.TrimSpace(text)
	isJSON = in.Form == JSON || len(text) == 0 || text[0] == '{' || startsArray(text)
	switch {
	case isJSON && wide != nil:
		return wide.NewDecoder().Reader(buffered), true, nil
	case isJSON && marked:
		_, err := buffered.Discard(len(table.ByteOrderMark))
		return buffered, true, err
	}
	return buffered, isJSON, nil
}

// startsArray tells a JSON array from a table that starts with [Title] or an access log's time.
func startsArray(text []byte) bool {
	_, err := jsontext.NewDecoder(bytes.NewReader(text), jsontext.AllowInvalidUTF8(true)).ReadValue()
	return text[0] == '[' && (err == nil || errors.Is(err, io.ErrUnexpectedEOF))
}

// merge returns a JSON object of the members and the fields and sides, which override them.
func (in *reading) merge(members map[string]jsontext.Value, shape *input.Shape) []byte {
	for name, text := range in.fields {
		members[name] = shape.Literal(name, text)
	}
	for name, s := range in.sides {
		members[name] = s.JSON
	}
	size := 2
	for name, value := range members {
		size += len(name) + len(value) + len(`"":,`)
	}
	request := append(make([]byte, 0, size), '{')
	for i, name := range slices.Sorted(maps.Keys(members)) {
		if i > 0 {
			request = append(request, ',')
		}
		request, _ = jsontext.AppendQuote(request, name) // Invalid UTF-8 is replaced.
		request = append(append(request, ':'), members[name]...)
	}
	return append(request, '}')
}
