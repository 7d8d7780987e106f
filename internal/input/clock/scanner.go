package clock

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// longestSpelling, in bytes, has room for JavaScript's dates, which end in a zone's full name.
const longestSpelling = 128

// scanner reads a spelling from left to right, in lower case and with plain
// characters. A rule that does not match leaves the position where it was.
type scanner struct {
	text    [longestSpelling]byte
	at, end int
}

// PlainRune returns the ASCII character that a digit, a space or a sign of another
// script or width stands for, -1 for an invisible mark, and otherwise c itself.
func PlainRune(c rune) rune {
	switch {
	case c < utf8.RuneSelf:
		return c
	case c >= '！' && c <= '～':
		return c - '！' + '!'
	case c >= '٠' && c <= '٩':
		return c - '٠' + '0'
	case c >= '۰' && c <= '۹':
		return c - '۰' + '0'
	case c == '−' || c == '‐' || c == '‑':
		return '-'
	case c == '–' || c == '—' || c == '〜':
		return '~' // These join a range, and are never an offset's sign.
	case c == '’' || c == '′':
		return '\''
	case c == '”' || c == '″':
		return '"'
	case unicode.IsSpace(c):
		return ' '
	case unicode.Is(unicode.Cf, c):
		return -1
	}
	return c
}

// load reports whether the text is short enough to be a spelling.
func (s *scanner) load(text string) bool {
	for _, c := range text {
		if s.end+utf8.UTFMax > len(s.text) {
			return false
		}
		switch {
		case c >= 'A' && c <= 'Z':
			c += 'a' - 'A'
		case c >= '\t' && c <= '\r':
			c = ' '
		case c >= utf8.RuneSelf:
			c = unicode.ToLower(PlainRune(c))
		}
		if c >= 0 {
			s.end += utf8.EncodeRune(s.text[s.end:], c)
		}
	}
	for s.end > 0 && s.text[s.end-1] == ' ' {
		s.end--
	}
	s.skip(" ")
	return true
}

func (s *scanner) done() bool { return s.at == s.end }

// peek returns the byte that far ahead, or 0.
func (s *scanner) peek(ahead int) byte {
	if s.at+ahead >= s.end {
		return 0
	}
	return s.text[s.at+ahead]
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// take reads one byte if it is in the set.
func (s *scanner) take(set string) bool {
	if s.done() || strings.IndexByte(set, s.text[s.at]) < 0 {
		return false
	}
	s.at++
	return true
}

// skip reads all the bytes that are in the set.
func (s *scanner) skip(set string) {
	for !s.done() && strings.IndexByte(set, s.text[s.at]) >= 0 {
		s.at++
	}
}

// back returns to a position, and reports that the rule did not match.
func (s *scanner) back(to int) bool {
	s.at = to
	return false
}

// digitsAhead counts the digits at the position.
func (s *scanner) digitsAhead() int {
	count := 0
	for isDigit(s.peek(count)) {
		count++
	}
	return count
}

// digits reads that many digits, which must be there.
func (s *scanner) digits(count int) int {
	value := 0
	for range count {
		value = value*10 + int(s.text[s.at]-'0')
		s.at++
	}
	return value
}

// twoDigitsAfter reads a byte of the set and exactly two digits.
func (s *scanner) twoDigitsAfter(set string) (int, bool) {
	start := s.at
	if !s.take(set) || s.digitsAhead() != 2 {
		return 0, s.back(start)
	}
	return s.digits(2), true
}

// fraction reads a decimal mark and its digits, if they are there, as a part of a unit.
func (s *scanner) fraction(unit time.Duration) time.Duration {
	if !isDigit(s.peek(1)) || !s.take(".,") {
		return 0
	}
	// Horner's rule from the last digit loses less than a nanosecond.
	count, part := s.digitsAhead(), time.Duration(0)
	for i := count - 1; i >= 0; i-- {
		part = (part + time.Duration(s.peek(i)-'0')*unit) / 10
	}
	s.at += count
	return part
}

// word reads any spaces, and then the letters that follow.
func (s *scanner) word() []byte {
	s.skip(" ")
	start := s.at
	for !s.done() {
		c, size := utf8.DecodeRune(s.text[s.at:s.end])
		if !unicode.IsLetter(c) {
			break
		}
		s.at += size
	}
	return s.text[start:s.at]
}

// keyword reads the next word if it is one of these.
func (s *scanner) keyword(words ...string) bool {
	start := s.at
	next := s.word()
	for _, word := range words {
		if string(next) == word {
			return true
		}
	}
	return s.back(start)
}

// lookUp reads the next word if a vocabulary has it.
func lookUp[T any](s *scanner, vocabulary map[string]T) (meaning T, ok bool) {
	start := s.at
	if word := s.word(); len(word) > 0 {
		meaning, ok = vocabulary[string(word)]
	}
	return meaning, ok || s.back(start)
}
