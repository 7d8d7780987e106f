package xlsx

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

var entities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

// appendUnescaped appends XML text. An ampersand that starts no reference stands for itself.
func appendUnescaped(dst, text []byte) []byte {
	const longestReference = len("#x0010FFFF;")
	for {
		at := bytes.IndexByte(text, '&')
		if at < 0 {
			return append(dst, text...)
		}
		dst, text = append(dst, text[:at]...), text[at+1:]
		name, _, closed := bytes.Cut(text[:min(len(text), longestReference)], []byte(";"))
		if c, known := referenced(name); closed && known {
			dst, text = utf8.AppendRune(dst, c), text[len(name)+1:]
		} else {
			dst = append(dst, '&')
		}
	}
}

func referenced(name []byte) (c rune, known bool) {
	digits, isNumber := bytes.CutPrefix(name, []byte("#"))
	if !isNumber {
		c, known = entities[string(name)]
		return c, known
	}
	base := 10
	if hex, isHex := bytes.CutPrefix(digits, []byte("x")); isHex {
		digits, base = hex, 16
	}
	code, err := strconv.ParseInt(string(digits), base, 32)
	return rune(code), err == nil
}

// appendRichText reads a shared or inline string: plain, or in runs with their own
// fonts. Phonetic runs are a reading aid above the text, and no part of it.
func (s *scanner) appendRichText(dst []byte) []byte {
	for depth := s.depth; s.child(depth); {
		switch {
		case s.is("t"):
			dst = s.appendText(dst)
		case s.is("r"):
			dst = s.appendRichText(dst)
		}
	}
	return dst
}

// cleaned returns a cell's whole text decoded and trimmed, and fails if it is too long.
func (s *scanner) cleaned(text []byte) []byte {
	text = decodeEscapes(text)
	if len(text) > MaxCellLength && utf8.RuneCount(text) > MaxCellLength {
		s.fail(longCell())
	}
	return bytes.TrimSpace(text)
}

func longCell() error { return pastLimit("a cell is longer than %d characters", MaxCellLength) }

// decodeEscapes replaces, in place, the _xHHHH_ by which Excel writes what XML cannot hold.
func decodeEscapes(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	out := text[:0]
	for len(text) > 0 {
		c, rest, isEscape := cutEscape(text)
		if !isEscape {
			out, text = append(out, text[0]), text[1:]
			continue
		}
		if low, after, ok := cutEscape(rest); ok && utf16.IsSurrogate(c) {
			c, rest = utf16.DecodeRune(c, low), after
		}
		out, text = utf8.AppendRune(out, c), rest
	}
	return out
}

func cutEscape(text []byte) (c rune, rest []byte, ok bool) {
	const length = len("_x000D_")
	if len(text) < length || text[0] != '_' || text[1] != 'x' || text[length-1] != '_' {
		return 0, text, false
	}
	code, err := strconv.ParseUint(string(text[2:length-1]), 16, 16)
	return rune(code), text[length:], err == nil
}

// sharedStrings holds the strings that cells refer to by number, end to end.
type sharedStrings struct {
	text string
	// starts has one more entry, for the end of the last string.
	starts []uint32
}

func (t *sharedStrings) at(i int) (text string, ok bool) {
	if i+1 >= len(t.starts) {
		return "", false
	}
	return t.text[t.starts[i]:t.starts[i+1]], true
}

// readSharedStrings measures the strings before it keeps them, so that too many cost
// no memory.
func (b *Book) readSharedStrings(part string, room func(bytes int64) error) error {
	const startBytes = 4
	var count, size int
	s := b.scan(part, &b.allowance)
	s.eachString(func(text []byte) {
		count, size = count+1, size+len(text)
		b.allowance += markupPerValue
		if count > MaxSharedStrings || size > MaxSharedBytes {
			s.fail(pastLimit("the workbook has more than %d shared strings, or %d MiB of them", MaxSharedStrings, MaxSharedBytes>>20))
		}
	})
	if err := s.finish(); err != nil {
		return err
	}
	// What the strings have not used of their allowance must not pay for a sheet's padding.
	b.allowance = min(b.allowance, b.fileAllowance)
	if err := room(int64(size + startBytes*count)); err != nil {
		return err
	}
	var all strings.Builder
	all.Grow(size)
	starts := make([]uint32, 1, count+1)
	s = b.scanAgain(part)
	s.eachString(func(text []byte) {
		all.Write(text)
		starts = append(starts, uint32(all.Len()))
	})
	b.shared = sharedStrings{text: all.String(), starts: starts}
	return s.err
}

func (s *scanner) eachString(visit func(text []byte)) {
	var text []byte
	for s.child(1) {
		if s.is("si") {
			text = s.appendRichText(text[:0])
			visit(s.cleaned(text))
		}
	}
}

// index parses a small whole number with no sign.
func index(digits []byte) (n int, ok bool) {
	const mostDigits = 9
	if len(digits) > mostDigits || !isDigits(digits) {
		return 0, false
	}
	for _, c := range digits {
		n = 10*n + int(c-'0')
	}
	return n, true
}

func isDigits(text []byte) bool {
	for _, c := range text {
		if c < '0' || c > '9' {
			return false
		}
	}
	return len(text) > 0
}

func isTrue(value string) bool { return value == "1" || value == "true" }
