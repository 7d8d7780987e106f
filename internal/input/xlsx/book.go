// Package xlsx streams the rows of an Office Open XML workbook as clean text.
//
// A cell is read by its value and its number format, never by what a spreadsheet would
// show. Only the shared strings, the formats and the merged ranges stay in memory, and
// limits.go bounds all that a small file can expand to.
package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// Book is an open workbook, for one goroutine.
type Book struct {
	// Sheets holds the worksheets, in the order of their tabs.
	Sheets []*Sheet

	ctx   context.Context
	parts map[string]*zip.File
	// allowance is what is left of fileAllowance, in bytes of XML. See freeMarkup.
	allowance, fileAllowance int64

	shared sharedStrings
	// styles holds each cell style's number format.
	styles                     []format
	from1904, calculatesOnLoad bool
}

// Open reads all of a workbook but its sheets. It asks room before it takes memory for
// the shared strings. Here and in the sheets, an error is ErrMalformed, a *LimitError,
// a *WideRowError, or that of ctx or room.
func Open(ctx context.Context, file []byte, room func(bytes int64) error) (*Book, error) {
	allowance := freeMarkup + markupPerByte*int64(len(file))
	b := &Book{ctx: ctx, parts: map[string]*zip.File{}, allowance: allowance, fileAllowance: allowance}
	if err := b.readDirectory(file); err != nil {
		return nil, err
	}
	top, err := b.readRelationships("")
	if err != nil {
		return nil, err
	}
	workbook := cmp.Or(top.byType["officeDocument"], "xl/workbook.xml")
	related, err := b.readRelationships(workbook)
	if err != nil {
		return nil, err
	}
	if err := b.readWorkbook(workbook, related); err != nil {
		return nil, err
	}
	if part := cmp.Or(related.byType["styles"], "xl/styles.xml"); b.parts[part] != nil {
		if err := b.readStyles(part); err != nil {
			return nil, err
		}
	}
	if part := cmp.Or(related.byType["sharedStrings"], "xl/sharedstrings.xml"); b.parts[part] != nil {
		if err := b.readSharedStrings(part, room); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// readDirectory trusts the archive's stated sizes, which its reader enforces.
func (b *Book) readDirectory(file []byte) error {
	// archive/zip keeps every entry that it finds, whatever count the archive states.
	const entrySignature = "PK\x01\x02"
	if bytes.Count(file, []byte(entrySignature)) > MaxParts {
		return pastLimit("the workbook has more than %d parts", MaxParts)
	}
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return ErrMalformed
	}
	var size uint64
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, MaxUnpacked+1)
		b.parts[partName(part.Name)] = part
	}
	if size > MaxUnpacked {
		return pastLimit("the workbook unpacks to more than %d MiB", MaxUnpacked>>20)
	}
	if size > freeUnpacked+markupPerByte*uint64(len(file)) {
		return pastLimit("the workbook unpacks to more than %d MiB plus %d times its size", freeUnpacked>>20, markupPerByte)
	}
	return nil
}

// partName is the same for all spellings of a path in the archive.
func partName(name string) string {
	return path.Clean("/" + strings.ToLower(strings.ReplaceAll(name, `\`, "/")))[1:]
}

// scan returns a scanner at the root element of a part.
func (b *Book) scan(part string, allowance *int64) *scanner {
	s := &scanner{ctx: b.ctx, allowance: allowance}
	s.source, s.err = b.openPart(part)
	if !s.child(0) {
		s.fail(ErrMalformed)
	}
	return s
}

// scanAgain is scan for a part that has been read to its end within the allowance.
func (b *Book) scanAgain(part string) *scanner {
	const widestUTF8 = 2 // A part in UTF-16 grows by less than this.
	return b.scan(part, new(int64(widestUTF8*MaxUnpacked)))
}

// openPart returns a part in UTF-8. The archive is in memory, so nothing needs closing.
func (b *Book) openPart(part string) (io.Reader, error) {
	if b.parts[part] == nil {
		return nil, ErrMalformed
	}
	content, err := b.parts[part].Open()
	if err != nil {
		return nil, ErrMalformed
	}
	buffered := bufio.NewReader(content)
	mark, _ := buffered.Peek(2) // The scanner finds a part that is cut short.
	if string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}

// relationships holds the parts that a part refers to: worksheets by their ids, and
// the others by the last word of their types, which strict and transitional files share.
type relationships struct{ worksheets, byType map[string]string }

func (b *Book) readRelationships(from string) (relationships, error) {
	related := relationships{worksheets: map[string]string{}, byType: map[string]string{}}
	folder, name := path.Split(from)
	part := folder + "_rels/" + name + ".rels"
	if b.parts[part] == nil {
		return related, nil
	}
	s := b.scan(part, &b.allowance)
	for count := 1; s.child(1); count++ {
		id, kind, target := s.attribute("Id"), path.Base(s.attribute("Type")), s.attribute("Target")
		if !path.IsAbs(target) {
			target = folder + target
		}
		switch {
		case count > MaxParts:
			s.fail(pastLimit("the workbook has more than %d parts", MaxParts))
		case len(id) > maxName || len(target) > maxName:
		case kind == "worksheet":
			related.worksheets[id] = partName(target)
		case kind == "officeDocument" || kind == "styles" || kind == "sharedStrings":
			related.byType[kind] = partName(target)
		}
	}
	return related, s.finish()
}

func (b *Book) readWorkbook(part string, related relationships) error {
	s := b.scan(part, &b.allowance)
	for s.child(1) {
		switch {
		case s.is("workbookPr"):
			b.from1904 = b.from1904 || isTrue(s.attribute("date1904"))
		case s.is("calcPr"):
			b.calculatesOnLoad = isTrue(s.attribute("fullCalcOnLoad"))
		case s.is("sheets"):
			for s.child(2) {
				b.addSheet(s, related)
			}
		}
	}
	if len(b.Sheets) == 0 {
		s.fail(ErrMalformed)
	}
	return s.finish()
}

func (b *Book) addSheet(s *scanner, related relationships) {
	name, state := s.attribute("name"), s.attribute("state")
	part, isWorksheet := related.worksheets[s.attribute("id")]
	switch {
	case !isWorksheet: // It is a chart, or holds macros.
	case len(name) > maxName:
		s.fail(ErrMalformed)
	case len(b.Sheets) == MaxSheets:
		s.fail(pastLimit("the workbook has more than %d sheets", MaxSheets))
	default:
		b.Sheets = append(b.Sheets, &Sheet{Name: string(decodeEscapes([]byte(name))), Hidden: state != "" && state != "visible", book: b, part: part})
	}
}
