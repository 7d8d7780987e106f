// Package input holds a request's values by column, whether they came as JSON or as a table.
// Package intake tells the two apart; table, xlsx and clock read what people write.
//
// Decode checks a body against a schema of the contract in one pass, and notes
// where each value stands in it. A long list therefore costs eight bytes a value,
// and its rows are converted straight from the body into a solver's types.
// kin-openapi then checks the whole request with its lists cut short; a property
// test holds the two checks to the same verdict on rows. A Builder fills the same
// columns, under the same checks, from a table.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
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
	doc.root = newList(doc, shape, "", true)
	source := &recorder{r: r, doc: doc}
	err := doc.parse(source, 0)
	if source.err != nil {
		return nil, source.err
	}
	return doc, err
}

// DecodeBytes is Decode for a body in memory, which the document then refers to.
func DecodeBytes(body []byte, shape *Shape) (*Document, error) {
	doc := &Document{body: body}
	doc.root = newList(doc, shape, "", true)
	return doc, doc.parse(bytes.NewBuffer(body), 0)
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
	// start is where the JSON begins in the document's body.
	start int
}

// text returns the JSON that has been read.
func (p parser) text() []byte { return p.doc.body[p.start:] }

func (d *Document) parse(r io.Reader, start int) error {
	// Duplicate names are found with a bit for each known field, which is faster.
	p := parser{Decoder: jsontext.NewDecoder(r, jsontext.AllowDuplicateNames(true)), doc: d, start: start}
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
		end += int64(len(p.text()[end:]) - len(bytes.TrimSpace(p.text()[end:])))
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
	seen := list.given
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
	list.checkRequired(row, seen)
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
	rows := list.addChild(column, row)
	for p.PeekKind() != ']' {
		if err := rows.checkRoom(shape); err != nil {
			return err
		}
		if err := p.row(rows); err != nil {
			return err
		}
	}
	rows.checkFilled(shape)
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
	if !list.checkCell(column, row, shape, raw) {
		return p.enough()
	}
	end := int64(p.start) + p.InputOffset()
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
	case len(bytes.TrimSpace(p.text())) == 0:
		return Reject(Malformed, At("", "the body is empty; send a JSON object"))
	case errors.Is(err, io.ErrUnexpectedEOF) || !errors.As(err, &syntax):
		return Reject(Malformed, p.faultAt(int64(len(p.text())), Excerpt(string(p.StackPointer())),
			"the JSON ends too early; close every bracket and quote"))
	}
	return Reject(Malformed, p.faultAt(syntax.ByteOffset, Excerpt(string(syntax.JSONPointer)), syntax.Err.Error()))
}

// faultAt returns a fault that also gives the line and column of a byte.
func (p parser) faultAt(offset int64, pointer, detail string) Fault {
	before := p.text()[:min(offset, int64(len(p.text())))]
	fault := At(pointer, "%s (column %d)", detail, len(before)-bytes.LastIndexByte(before, '\n'))
	fault.Line = 1 + bytes.Count(before, []byte("\n"))
	return fault
}
