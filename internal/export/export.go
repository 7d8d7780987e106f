// Package export writes plans as CSV, SVG, iCalendar, XMLTV and M3U. It knows tables,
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
	// M3U is only for live schedules, and so not among Formats.
	M3U = Format{"m3u", "audio/x-mpegurl", ".m3u"}

	// The other kinds of CSV are chosen by name alone.
	CSVExcel         = Format{"csv-excel", "text/csv", ".csv"}
	CSVBookings      = Format{"csv-bookings", "text/csv", ".bookings.csv"}
	CSVBookingsExcel = Format{"csv-bookings-excel", "text/csv", ".bookings.csv"}

	// Formats lists those of plans. A media type or an extension means the first that has it.
	Formats = []Format{JSON, CSV, SVG, ICS, XMLTV, CSVExcel, CSVBookings, CSVBookingsExcel}
)

// Restrictions tells a user which formats are not for every result.
const Restrictions = "ics and xmltv are for multicast with dates and times, and a row for each booking is for multicast and pull"

// oneLine replaces every control character and line break with a space, and so
// removes all that XML or a calendar cannot carry.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if breaksLine(c) {
			return ' '
		}
		return c
	}, text)
}

func breaksLine(c rune) bool {
	return unicode.IsControl(c) || c == '\u2028' || c == '\u2029' || c == 0xfffe || c == 0xffff
}
