// Package input reads and writes the service's JSON.
//
// Decode checks a body against a schema of the contract in one pass, and notes
// where each value stands in it. A long list therefore costs eight bytes a value,
// and its rows are converted straight from the body into a solver's types.
// kin-openapi then checks the whole request with its lists cut short; a property
// test holds the two checks to the same verdict on rows.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// MaxDepth is how deeply a body may nest. The contract needs six levels.
const MaxDepth = 32

// Decode reads one JSON object of the given shape, and stops as soon as it is
// sure to fail. sizeHint is the length of the body, if known. Bad input gives an
// *Error; an error of the reader is returned as it is.
func Decode(r io.Reader, sizeHint int, shape *Shape) (*Document, error) {
	doc := &Document{body: make([]byte, 0, max(sizeHint, 0))}
	source := &recorder{r: r, doc: doc}
	err := doc.parse(source, shape)
	if source.err != nil {
		return nil, source.err
	}
	return doc, err
}

// DecodeBytes is Decode for a body in memory, which the document then refers to.
func DecodeBytes(body []byte, shape *Shape) (*Document, error) {
	doc := &Document{body: body}
	return doc, doc.parse(bytes.NewBuffer(body), shape)
}

// recorder keeps what the JSON decoder reads as the document's body.
type recorder struct {
	r   io.Reader
	doc *Document
	err error
}

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.r.Read(p)
	r.doc.body = append(r.doc.body, p[:n]...)
	if err != nil && !errors.Is(err, io.EOF) {
		r.err = err
	}
	return n, err
}

var errEnoughFaults = errors.New("enough faults")

type parser struct {
	*jsontext.Decoder
	doc *Document
}

func (d *Document) parse(r io.Reader, shape *Shape) error {
	// Duplicate names are found with a bit for each known field, which is faster.
	p := parser{Decoder: jsontext.NewDecoder(r, jsontext.AllowDuplicateNames(true)), doc: d}
	d.root = newList(d, shape, "", true)
	err := p.body()
	var rejection *Error
	switch {
	case errors.As(err, &rejection):
		return err
	case err != nil && !errors.Is(err, errEnoughFaults):
		return p.malformed(err)
	case len(d.faults) == 0:
		d.validate()
	}
	return d.Err()
}

func (p parser) body() error {
	if kind := p.PeekKind(); kind != '{' {
		if _, err := p.ReadToken(); err != nil {
			return err
		}
		return Reject(Malformed, At("", "the body must be a JSON object, which starts with {"))
	}
	if err := p.row(p.doc.root); err != nil {
		return err
	}
	end := p.InputOffset()
	if _, err := p.ReadToken(); !errors.Is(err, io.EOF) {
		end += int64(len(p.doc.body[end:]) - len(bytes.TrimSpace(p.doc.body[end:])))
		return Reject(Malformed, p.faultAt(end, "", "there is more after the closing }; send one JSON object"))
	}
	return nil
}

// row reads the next value as one more row of a list.
func (p parser) row(list *List) error {
	row := list.len
	list.len++
	if list.shape.isScalar() {
		return p.cell(list, 0, row, list.shape)
	}
	if p.PeekKind() != '{' {
		return p.wrongKind(list.shape)
	}
	if _, err := p.ReadToken(); err != nil {
		return err
	}
	var seen uint64
	for p.PeekKind() != '}' {
		raw, err := p.ReadValue()
		if err != nil {
			return err
		}
		name := unquote(raw)
		column := list.shape.field(name)
		switch {
		case column < 0:
			err = p.unknownField(list, row, string(name))
		case seen&(1<<column) != 0:
			err = Reject(Malformed, p.faultAt(p.InputOffset(), list.pointerTo(column, row),
				fmt.Sprintf("the key %q appears twice in one object; keep one", name)))
		default:
			seen |= 1 << column
			err = p.member(list, column, row)
		}
		if err != nil {
			return err
		}
	}
	if _, err := p.ReadToken(); err != nil {
		return err
	}
	for missing := list.shape.required &^ seen; missing != 0; missing &= missing - 1 {
		column := bits.TrailingZeros64(missing)
		p.doc.Reject(At(list.pointerTo(column, row), "%s is missing; it must be %s",
			list.shape.names[column], list.shape.fields[column].Expected()))
	}
	return p.enough()
}

func (p parser) member(list *List, column, row int) error {
	shape := list.shape.fields[column]
	switch {
	case shape.isScalar():
		return p.cell(list, column, row, shape)
	case shape.isObject():
		return p.row(list.addChild(column, row))
	case p.PeekKind() != '[':
		return p.wrongKind(shape)
	}
	if _, err := p.ReadToken(); err != nil {
		return err
	}
	rows, most := list.addChild(column, row), shape.schema.MaxItems
	for p.PeekKind() != ']' {
		if most != nil && uint64(rows.len) == *most {
			return Reject(TooLarge, At(rows.pointer, "has more than %d rows; split the request", *most))
		}
		if err := p.row(rows); err != nil {
			return err
		}
	}
	if least := shape.schema.MinItems; uint64(rows.len) < least {
		p.doc.Reject(At(rows.pointer, "is empty; give at least %d row", least))
	}
	_, err := p.ReadToken()
	return err
}

func (p parser) cell(list *List, column, row int, shape *Shape) error {
	if kind := p.PeekKind(); kind == '{' || kind == '[' {
		return p.wrongKind(shape)
	}
	raw, err := p.ReadValue()
	if err != nil {
		return err
	}
	if !shape.accepts(raw) {
		p.doc.Reject(At(list.pointerTo(column, row), "%s", shape.mismatch(raw)))
		return p.enough()
	}
	end := p.InputOffset()
	list.setCell(column, row, span{start: uint32(end - int64(len(raw))), end: uint32(end)})
	return nil
}

// wrongKind skips a value that is not the container, or scalar, that it should be.
func (p parser) wrongKind(shape *Shape) error {
	first, err := p.skip()
	if err != nil {
		return err
	}
	p.doc.Reject(At(string(p.StackPointer()), "%s", shape.mismatch(first)))
	return p.enough()
}

func (p parser) unknownField(list *List, row int, name string) error {
	name = Excerpt(name)
	pointer := jsontext.Pointer(list.pointerToRow(row)).AppendToken(name)
	p.doc.Reject(At(string(pointer), "unknown field %q; the fields here are %s", name, strings.Join(list.shape.names, ", ")))
	if _, err := p.skip(); err != nil {
		return err
	}
	return p.enough()
}

// skip passes over the next value, within MaxDepth, and returns its first token.
func (p parser) skip() ([]byte, error) {
	kind := p.PeekKind()
	if kind != '{' && kind != '[' {
		return p.ReadValue()
	}
	for depth := p.StackDepth(); ; {
		if _, err := p.ReadToken(); err != nil {
			return nil, err
		}
		if p.StackDepth() == depth {
			return []byte{byte(kind)}, nil
		}
		if p.StackDepth() > MaxDepth {
			return nil, Reject(Malformed, p.faultAt(p.InputOffset(), Excerpt(string(p.StackPointer())),
				fmt.Sprintf("the JSON nests deeper than %d levels", MaxDepth)))
		}
	}
}

func (p parser) enough() error {
	if p.doc.Full() {
		return errEnoughFaults
	}
	return nil
}

func (p parser) malformed(err error) *Error {
	var syntax *jsontext.SyntacticError
	switch {
	case len(bytes.TrimSpace(p.doc.body)) == 0:
		return Reject(Malformed, At("", "the body is empty; send a JSON object"))
	case errors.Is(err, io.ErrUnexpectedEOF) || !errors.As(err, &syntax):
		return Reject(Malformed, p.faultAt(int64(len(p.doc.body)), Excerpt(string(p.StackPointer())),
			"the JSON ends too early; close every bracket and quote"))
	}
	return Reject(Malformed, p.faultAt(syntax.ByteOffset, Excerpt(string(syntax.JSONPointer)), syntax.Err.Error()))
}

// faultAt returns a fault that also gives the line and column of a byte.
func (p parser) faultAt(offset int64, pointer, detail string) Fault {
	before := p.doc.body[:min(offset, int64(len(p.doc.body)))]
	fault := At(pointer, "%s (column %d)", detail, len(before)-bytes.LastIndexByte(before, '\n'))
	fault.Line = 1 + bytes.Count(before, []byte("\n"))
	return fault
}
