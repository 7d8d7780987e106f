package table

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ByteOrderMark starts UTF-8 text from some Windows programs.
const ByteOrderMark = "\ufeff"

// WideEncoding returns UTF-16 or UTF-32 if a text starts with their mark or, for
// UTF-16, with their zero bytes. Otherwise it returns nil.
func WideEncoding(start []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case has("\xff\xfe"), has("\xfe\xff"), len(start) >= 2 && start[0] != 0 && start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(start) >= 2 && start[0] == 0 && start[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decode returns a file as UTF-8, with every line ending as \n or \r\n.
func (r *reading) decode(file []byte) ([]byte, error) {
	if bytes.HasPrefix(file, []byte("\xd0\xcf\x11\xe0")) {
		return nil, fault(0, "", "this is an old .xls workbook, or one with a password; save it as .xlsx without one, or as CSV")
	}
	from, err := r.encodingOf(file)
	if err == nil && from != nil {
		file, err = from.NewDecoder().Bytes(file)
	}
	if err != nil {
		return nil, err
	}
	file = bytes.TrimRight(bytes.TrimLeft(file, ByteOrderMark), "\x1a\x00")
	if bytes.IndexByte(file, 0) >= 0 {
		return nil, fault(0, "", "this is not text; send JSON, CSV or an .xlsx workbook")
	}
	if bytes.Count(file, []byte("\r")) > bytes.Count(file, []byte("\r\n")) {
		for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
			file = bytes.ReplaceAll(file, []byte(ending), []byte("\n"))
		}
	}
	return file, nil
}

// encodingOf returns nil for UTF-8.
func (r *reading) encodingOf(file []byte) (encoding.Encoding, error) {
	if wide := WideEncoding(file); wide != nil {
		return wide, nil
	}
	if r.Encoding != "" && !bytes.HasPrefix(file, []byte(ByteOrderMark)) {
		named, err := htmlindex.Get(r.Encoding)
		if err != nil {
			return nil, fault(0, "encoding", "%s is not a known encoding; use a name such as utf-8 or windows-1250", quoted(r.Encoding))
		}
		if named != unicode.UTF8 {
			return named, nil
		}
	}
	if utf8.Valid(file) {
		return nil, nil
	}
	if hasLetters := bytes.ContainsFunc(file, func(c rune) bool { return c > 127 && c < 0x250 || c == '\ufeff' }); hasLetters {
		line := 1
		for text := range bytes.Lines(file) {
			if !utf8.Valid(text) {
				break
			}
			line++
		}
		return nil, fault(line, "encoding", "this line is not UTF-8, and others are; save the file as UTF-8, or set encoding")
	}
	r.warn("The file is not UTF-8, and was read as Windows-1252; set encoding if its letters look wrong.")
	return charmap.Windows1252, nil
}
