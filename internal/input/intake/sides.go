package intake

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/input/table"
)

// side is a field that came as a file or a sheet of its own.
type side struct {
	table.Side
	table.SideValue
	// origin says which, as in "the file for titles".
	origin string
}

func (in *reading) readAttachments(ctx context.Context, layout table.Layout, basis table.Basis, options table.Options) error {
	options.Sheet = ""
	for _, field := range slices.Sorted(maps.Keys(in.Attachments)) {
		spec, _ := layout.Side(field)
		if _, given := in.fields[field]; given {
			return input.Reject(input.Invalid, input.Fault{Parameter: field, Detail: "is given both as a file and as a parameter; keep one"})
		}
		s := side{Side: spec, origin: "the file for " + field}
		if err := in.readSide(ctx, s, in.Attachments[field], basis, options); err != nil {
			return err
		}
	}
	return nil
}

// readSheets reads the workbook's sheets that are named for a field, unless it is given otherwise.
func (in *reading) readSheets(ctx context.Context, workbook []byte, layout table.Layout, basis table.Basis, options table.Options) error {
	for _, spec := range layout.Sides {
		options.Sheet = basis.Sheets[spec.Field]
		if options.Sheet == "" {
			continue
		}
		s := side{Side: spec, origin: fmt.Sprintf("the sheet %q", options.Sheet)}
		leftOut := func(reason string) {
			in.notes.Warn(fmt.Sprintf("The sheet %q was not read, as %s.", options.Sheet, reason))
		}
		_, isParameter := in.fields[spec.Field]
		if _, isAttached := in.sides[spec.Field]; isAttached || isParameter {
			leftOut(spec.Field + " is given beside the workbook")
			continue
		}
		if in.table.Has(spec.Field) {
			leftOut("a column of the " + layout.List + " gives the durations; to read the sheet instead, set columns=duration:")
			continue
		}
		err := in.readSide(ctx, s, workbook, basis, options)
		switch {
		case errors.Is(err, table.ErrNotSide):
			leftOut("its header lacks a column that " + spec.Field + " needs: " + requiredNames(spec))
		case err != nil:
			return err
		default:
			in.notes.Warn(fmt.Sprintf("The sheet %q was read as %s.", options.Sheet, spec.Field))
		}
	}
	return nil
}

func requiredNames(spec table.Side) string {
	var names []string
	for _, field := range spec.Fields {
		if field.Required {
			names = append(names, field.Name)
		}
	}
	return strings.Join(names, ", ")
}

func (in *reading) readSide(ctx context.Context, s side, file []byte, basis table.Basis, options table.Options) error {
	body, isJSON, err := (&reading{Source: Source{Body: bytes.NewReader(file)}}).sniff()
	if err == nil && isJSON {
		s.JSON, err = readJSONSide(body)
	} else if err == nil {
		s.SideValue, err = table.ConvertSide(ctx, file, s.Side, basis, options)
	}
	if rejection, ok := errors.AsType[*input.Error](err); ok {
		for i := range rejection.Faults {
			s.label(&rejection.Faults[i])
		}
	}
	if err != nil {
		return err
	}
	for _, warning := range s.Warnings {
		in.notes.Warn("In " + s.origin + ": " + warning)
	}
	in.sides[s.Field] = s
	return nil
}

// readJSONSide returns a file's JSON. Of a whole result, it returns the plan.
func readJSONSide(body io.Reader) ([]byte, error) {
	var value jsontext.Value
	err := json.UnmarshalRead(body, &value)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, input.Reject(input.Malformed, input.Fault{Detail: "it is empty or cut short; send a whole table or whole JSON"})
	}
	if err != nil {
		return nil, input.Reject(input.Malformed, input.Fault{Detail: fmt.Sprintf("it starts like JSON, but is not: %v", err)})
	}
	var result struct {
		Status string         `json:"status"`
		Plan   jsontext.Value `json:"plan"`
	}
	isResult := json.Unmarshal(value, &result) == nil && result.Status != ""
	switch {
	case !isResult:
		return value, nil
	case result.Plan == nil:
		return nil, input.Reject(input.Invalid, input.Fault{Detail: "this result has no plan; give one that has, or leave the file out"})
	}
	return result.Plan, nil
}

// label says which file or sheet a fault's line is in.
func (s side) label(fault *input.Fault) { fault.Detail = "in " + s.origin + ": " + fault.Detail }

// place gives a fault in the side's field the line that it came from, if that was a table.
func (s side) place(fault *input.Fault) {
	s.label(fault)
	// The pointer goes on like /3/windows/1/to.
	rest := strings.TrimPrefix(strings.TrimPrefix(*fault.Pointer, "/"+s.Field), "/"+s.Within)
	steps := append(strings.Split(strings.TrimPrefix(rest, "/"), "/"), "", "")
	entry, err := strconv.Atoi(steps[0])
	fault.Line = 0
	if err != nil || entry >= len(s.Lines) {
		return
	}
	fault.Line = s.Lines[entry]
	if row, err := strconv.Atoi(steps[2]); err == nil && s.Nested != nil && steps[1] == s.Nested.List {
		fault.Line = s.NestedLines[entry][row]
	}
}

// basisOfJSON goes by the first time in a request's main list.
func basisOfJSON(members map[string]jsontext.Value, layout table.Layout, options table.Options) table.Basis {
	basis := table.Basis{Unit: clock.Unit(options.Unit)}
	rows := jsontext.NewDecoder(bytes.NewReader(members[layout.List]))
	var first map[string]jsontext.Value
	if _, err := rows.ReadToken(); err != nil || json.UnmarshalDecode(rows, &first) != nil {
		return basis // The request's reader says what is wrong, if anything is.
	}
	basis.Instants = slices.ContainsFunc(layout.Fields, func(f table.Field) bool { return f.Kind == table.Time && first[f.Name].Kind() == '"' })
	return basis
}

// textOf returns a JSON string's text, and nothing for any other value.
func textOf(value jsontext.Value) string {
	text, _ := jsontext.AppendUnquote(nil, value)
	return string(text)
}
