// Package export writes plans as CSV, SVG, iCalendar and XMLTV. It knows tables,
// charts and guides, and no problem. In every form, a user's text stays text.
package export

import (
	"strings"
	"unicode"
)

// Format is a form that a result can take.
type Format struct {
	// Name is the value of ?format= and --format.
	Name string
	// MediaType has no parameters; all forms are UTF-8.
	MediaType string
	Extension string
}

// The formats.
var (
	JSON  = Format{"json", "application/json", ".json"}
	CSV   = Format{"csv", "text/csv", ".csv"}
	SVG   = Format{"svg", "image/svg+xml", ".svg"}
	ICS   = Format{"ics", "text/calendar", ".ics"}
	XMLTV = Format{"xmltv", "application/xml", ".xml"}

	Formats = []Format{JSON, CSV, SVG, ICS, XMLTV}
)

// oneLine replaces every control character and line break with a space, and so
// removes all that XML or a calendar cannot carry.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || c == '\u2028' || c == '\u2029' || c == 0xfffe || c == 0xffff {
			return ' '
		}
		return c
	}, text)
}
