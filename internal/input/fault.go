package input

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// MaxFaults is the most places that one Error names.
const MaxFaults = 20

// Kind sorts the ways in which input is wrong.
type Kind int

// The kinds of Error.
const (
	// Malformed input cannot be parsed.
	Malformed Kind = iota
	// Invalid input parses, and breaks the contract.
	Invalid
	// TooLarge input passes a stated limit.
	TooLarge
)

// Fault is one place at fault, with the value and the fix.
type Fault struct {
	// Pointer is a JSON pointer, or nil. The empty pointer is the whole body.
	Pointer   *string `json:"pointer,omitzero"`
	Line      int     `json:"line,omitzero"`
	Parameter string  `json:"parameter,omitzero"`
	Detail    string  `json:"detail"`
}

// At returns a Fault at a JSON pointer.
func At(pointer, format string, args ...any) Fault {
	return Fault{Pointer: &pointer, Detail: fmt.Sprintf(format, args...)}
}

// Member returns the request's own field that the fault lies in, if it has a pointer.
func (f Fault) Member() string {
	if f.Pointer == nil {
		return ""
	}
	member, _, _ := strings.Cut(strings.TrimPrefix(*f.Pointer, "/"), "/")
	return member
}

func (f Fault) equal(other Fault) bool {
	samePointer := f.Pointer == other.Pointer || f.Pointer != nil && other.Pointer != nil && *f.Pointer == *other.Pointer
	return samePointer && f.Line == other.Line && f.Parameter == other.Parameter && f.Detail == other.Detail
}

func (f Fault) String() string {
	switch {
	case f.Line > 0:
		return fmt.Sprintf("line %d: %s", f.Line, f.Detail)
	case f.Parameter != "":
		return f.Parameter + ": " + f.Detail
	case f.Pointer != nil && *f.Pointer != "":
		return *f.Pointer + ": " + f.Detail
	}
	return f.Detail
}

// Error is input that the user must change. It quotes the input, so it must not
// be logged.
type Error struct {
	Kind Kind
	// Faults holds between one and MaxFaults places.
	Faults []Fault
}

// Reject returns an Error with one fault.
func Reject(kind Kind, fault Fault) *Error { return &Error{Kind: kind, Faults: []Fault{fault}} }

func (e *Error) Error() string {
	if more := len(e.Faults) - 1; more > 0 {
		return fmt.Sprintf("%s (and %d more)", e.Faults[0], more)
	}
	return e.Faults[0].String()
}

// Excerpt shortens the user's text so that it can stand in a message.
func Excerpt(text string) string {
	const most = 60
	if len(text) > most {
		end := most
		for end > 0 && !utf8.RuneStart(text[end]) {
			end--
		}
		text = text[:end] + "…"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

// Notes collects warnings.
type Notes struct{ warnings []string }

// Warn records something that was assumed about the input, once.
func (n *Notes) Warn(warning string) {
	if !slices.Contains(n.warnings, warning) {
		n.warnings = append(n.warnings, warning)
	}
}

// Warnings returns what was assumed.
func (n *Notes) Warnings() []string { return n.warnings }

// JoinWarnings returns the warnings of two lists, each once.
func JoinWarnings(first, second []string) []string {
	joined := Notes{warnings: slices.Clone(first)}
	for _, warning := range second {
		joined.Warn(warning)
	}
	return joined.warnings
}
