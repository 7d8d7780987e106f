package xlsx

import (
	"bytes"
	"context"
	"errors"
	"io"
)

// scanner walks the elements of an XML part, and ignores namespaces. It stands in for
// encoding/xml, which allocates for every token and bounds neither its length nor
// the depth. It checks only that tags balance: the archive's checksum finds damage.
//
// After an error it reports no more elements, so a caller looks at err once, at the end.
type scanner struct {
	ctx    context.Context
	source io.Reader
	// allowance is how many more bytes may be read. See freeMarkup.
	allowance *int64
	err       error

	// unread is the part of buffer that has not been scanned.
	buffer, unread []byte
	// depth counts the open elements. selfClosed says that the last has no end tag.
	depth      int
	selfClosed bool
	// content is the last token's, if it is text; name and attributes are the last
	// start tag's. They are valid until the next token.
	content          []byte
	name, attributes []byte
}

type token int

const (
	endOfPart token = iota
	startTag
	endTag
	escapedText
	literalText
	comment
	// incomplete means that the token goes on beyond what has been read.
	incomplete
)

// firstBuffer is small enough to preview a thousand sheets.
const firstBuffer = 16 << 10

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// child moves to the next child of the element at a depth, passing over what is left
// of the last child, and reports whether there is one. The root has depth 1.
func (s *scanner) child(depth int) bool {
	for s.depth >= depth {
		switch s.next() {
		case endOfPart:
			return false
		case startTag:
			if s.depth == depth+1 {
				return true
			}
		}
	}
	return false
}

func (s *scanner) is(name string) bool { return string(s.name) == name }

// finish reads to the end of the part, where the archive compares its checksum.
func (s *scanner) finish() error {
	for s.child(0) {
		s.fail(ErrMalformed) // There is a second root.
	}
	return s.err
}

// appendText reads the current element to its end, and appends its text.
func (s *scanner) appendText(dst []byte) []byte {
	for depth := s.depth; s.depth >= depth; {
		switch s.next() {
		case endOfPart:
			return dst
		case escapedText:
			dst = appendUnescaped(dst, s.content)
		case literalText:
			dst = append(dst, s.content...)
		}
		if len(dst) > maxToken {
			s.fail(longCell())
		}
	}
	return dst
}

func (s *scanner) next() token {
	if s.selfClosed {
		s.selfClosed = false
		s.depth--
		return endTag
	}
	for s.err == nil {
		if kind := s.cut(); kind != incomplete {
			return kind
		}
		if !s.fill() {
			break
		}
	}
	return endOfPart
}

// cut takes a token from the front of unread.
func (s *scanner) cut() token {
	rest := s.unread
	switch {
	case len(rest) < len("<a>"):
		return incomplete
	case rest[0] != '<':
		end := bytes.IndexByte(rest, '<')
		if end < 0 {
			return incomplete
		}
		s.content, s.unread = rest[:end], rest[end:]
		return escapedText
	case rest[1] == '/':
		return s.cutEndTag()
	case rest[1] == '?':
		return s.cutBetween("<?", "?>", comment)
	case rest[1] != '!':
		return s.cutStartTag()
	case rest[2] == '-':
		return s.cutBetween("<!--", "-->", comment)
	case rest[2] == '[':
		return s.cutBetween("<![CDATA[", "]]>", literalText)
	}
	s.fail(ErrMalformed) // The format forbids a DOCTYPE, and so entities.
	return endOfPart
}

func (s *scanner) cutBetween(opening, closing string, kind token) token {
	inside := s.unread[min(len(opening), len(s.unread)):]
	content, rest, found := bytes.Cut(inside, []byte(closing))
	if !found {
		return incomplete
	}
	s.content, s.unread = content, rest
	return kind
}

func (s *scanner) cutEndTag() token {
	for i, c := range s.unread {
		if c != '>' {
			continue
		}
		if s.depth == 0 {
			s.fail(ErrMalformed)
			return endOfPart
		}
		s.depth--
		s.unread = s.unread[i+1:]
		return endTag
	}
	return incomplete
}

func (s *scanner) cutStartTag() token {
	rest := s.unread
	from, to := 1, 1
	for ; to < len(rest) && rest[to] > ' ' && rest[to] != '>' && rest[to] != '/'; to++ {
		if rest[to] == ':' {
			from = to + 1
		}
	}
	var quote byte
	for end := to; end < len(rest); end++ {
		switch c := rest[end]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			s.name, s.attributes, s.unread = rest[from:to], rest[to:end], rest[end+1:]
			s.selfClosed = rest[end-1] == '/'
			s.depth++
			if s.depth > MaxDepth {
				s.fail(pastLimit("the workbook's XML nests deeper than %d levels", MaxDepth))
			}
			return startTag
		}
	}
	return incomplete
}

// fill reads more behind an incomplete token, and reports whether there was more.
func (s *scanner) fill() bool {
	kept := len(s.unread)
	if kept >= maxToken {
		s.fail(pastLimit("a cell, a tag or padding in the workbook is longer than %d MiB", maxToken>>20))
		return false
	}
	if 2*kept >= len(s.buffer) && len(s.buffer) < maxToken {
		s.buffer = make([]byte, max(firstBuffer, 2*len(s.buffer)))
	}
	copy(s.buffer, s.unread)
	// A full buffer keeps a long token from being scanned again for every short read.
	end := kept
	var err error
	for end < len(s.buffer) && err == nil {
		var n int
		n, err = s.source.Read(s.buffer[end:])
		end += n
	}
	s.unread = s.buffer[:end]
	*s.allowance -= int64(end - kept)
	switch {
	case s.ctx.Err() != nil:
		s.fail(s.ctx.Err())
	case *s.allowance < 0:
		s.fail(pastLimit("the workbook unpacks to more than %d times its size in padding, or other XML that holds no values", markupPerByte))
	case err != nil && !errors.Is(err, io.EOF), end == kept && s.depth > 0:
		s.fail(ErrMalformed)
	}
	return end > kept
}

// nextAttribute takes an attribute from the current start tag. Its name has no prefix,
// and is nil if none is left; its value is still escaped.
func (s *scanner) nextAttribute() (name, value []byte) {
	rest := s.attributes
	from, to := 0, 0
	for i, c := range rest {
		switch {
		case c == '"' || c == '\'':
			length := bytes.IndexByte(rest[i+1:], c)
			if length < 0 {
				return nil, nil
			}
			s.attributes = rest[i+length+2:]
			return rest[from:to], rest[i+1 : i+1+length]
		case c > ' ' && c != '=' && c != ':':
			if to != i {
				from = i
			}
			to = i + 1
		}
	}
	return nil, nil
}

// attribute returns the value of one of the current start tag's attributes, or "".
func (s *scanner) attribute(wanted string) string {
	defer func(all []byte) { s.attributes = all }(s.attributes)
	for name, value := s.nextAttribute(); name != nil; name, value = s.nextAttribute() {
		if string(name) == wanted {
			return string(appendUnescaped(nil, value))
		}
	}
	return ""
}
