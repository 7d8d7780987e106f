package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/schedd/schedd/internal/input/clock"
)

// headerReach is how many rows of title and notes may stand above the header.
const headerReach = 50

// header is a row, read as the names of columns.
type header struct {
	record
	// matches holds, for each field, the columns that fit it best.
	matches [][]int
	// companions holds the columns that the columns option names as the date and the time zone.
	companions map[string][]int
	// absent says that the row is the first entry of a table with no header. Its
	// cells are then the columns' numbers.
	absent bool
	// found counts the fields with a match, and complete says that all required ones have.
	found    int
	complete bool
	// unread is why a later row, which may have been the header, could not be read.
	unread error
}

// beats reports whether h is more likely the header than an earlier candidate.
func (h header) beats(other header) bool {
	if h.complete != other.complete {
		return h.complete
	}
	return other.line == 0 || h.found > other.found || h.found == other.found && len(h.cells) > len(other.cells)
}

func (r *reading) findHeader(rows records, chosen choices) header {
	var best header
	seen := 0
	for row, err := range rows {
		if err != nil {
			best.unread = cmp.Or(best.unread, err)
		} else {
			h := r.asHeader(row, chosen)
			if h.absent && (!best.complete || isTitle(best) && len(row.cells) > 1) {
				return h
			}
			if h.absent {
				break
			}
			if h.beats(best) && (h.found > best.found || !best.complete || isTitle(best)) {
				best = h
				best.cells = slices.Clone(row.cells)
			}
		}
		seen++
		if seen == headerReach {
			break
		}
	}
	return best
}

// isTitle reports whether a candidate could be a title that happens to be a field's name.
func isTitle(h header) bool { return len(h.cells) == 1 }

func (r *reading) asHeader(row record, chosen choices) header {
	h := header{record: row, complete: true}
	names := make([]string, len(row.cells))
	for i, cell := range row.cells {
		names[i], _ = splitHeader(cell)
	}
	taken := map[int]bool{}
	choose := func(field string) []int {
		indexes := slices.DeleteFunc(chosenAmong(row, names, chosen[field]), func(i int) bool { return taken[i] })
		for _, i := range indexes {
			taken[i] = true
		}
		return indexes
	}
	h.matches = make([][]int, len(r.Fields))
	for f, field := range r.Fields {
		h.matches[f] = choose(field.Name)
	}
	h.companions = map[string][]int{}
	for _, name := range companions {
		h.companions[name] = choose(name)
	}
	h.absent = r.isEntry(h, chosen)

	// Every field takes its best name before any takes a worse one.
	for rank := 0; rank < 3 && !h.absent; rank++ {
		for f, field := range r.Fields {
			if _, isChosen := chosen[field.Name]; isChosen || len(h.matches[f]) > 0 {
				continue
			}
			wanted := strings.Split([]string{field.Name, field.Aliases, field.Fallbacks + "," + field.Guesses}[rank], ",")
			for i := range wanted {
				wanted[i] = lettersOf(wanted[i])
			}
			for i, name := range names {
				if !taken[i] && name != "" && slices.Contains(wanted, name) {
					h.matches[f], taken[i] = append(h.matches[f], i), true
				}
			}
		}
	}
	h.complete = h.lackingCompanion(chosen) == ""
	for f, field := range r.Fields {
		if len(h.matches[f]) > 0 {
			h.found++
		} else if field.Required || chosen[field.Name] != "" {
			h.complete = false
		}
	}
	if h.absent {
		h.cells = make([]string, h.columns())
		for i := range h.cells {
			h.cells[i] = columnNumber(i)
		}
	}
	return h
}

// lackingCompanion returns a companion whose chosen column is not there, or nothing.
func (h header) lackingCompanion(chosen choices) string {
	for _, name := range companions {
		if chosen[name] != "" && len(h.companions[name]) == 0 {
			return name
		}
	}
	return ""
}

// columns counts a row's cells, with the empty ones at its end.
func (r record) columns() int { return max(len(r.cells), min(r.width, maxColumns)) }

// isEntry reports whether a row has a value where a header would name a required
// column of numbers or times that was chosen by its number.
func (r *reading) isEntry(h header, chosen choices) bool {
	for f, field := range r.Fields {
		if at := h.matches[f]; field.Required && field.Kind != Text && len(at) == 1 && chosen[field.Name] == columnNumber(at[0]) && isValue(h.cell(at[0])) {
			return true
		}
	}
	return false
}

// isValue reports whether a cell is a number, a date or a time, even a faulty one, rather than a name.
func isValue(cell string) bool {
	_, isNumber := parseNumber(cell)
	_, err := clock.ParseMoment(cell)
	return isNumber || err == nil || cell != "" && isDigits(cell[:1]) && !strings.ContainsFunc(cell, unicode.IsLetter)
}

// remarkAtEnd is a remark in brackets, or a unit, a format or UTC after a space or an underscore.
var remarkAtEnd = regexp.MustCompile(`(?i)^(.+?)(?:\s*[(\[]\s*(?:in\s+)?([^)\]]*?)\.?\s*[)\]].*|[\s_]+(?:in\s+)?(ms|[hms]|hours?|hrs?|mins?|minutes?|secs?|seconds?|days|utc|(?:utc|gmt)[-+][\d:]+|hh?[:.]mm(?::ss)?|mm?[:.]ss|` + datePattern + `.*))$`)

// splitHeader returns a header's letters and digits in lower case, and apart from
// them a remark, as in "Length (min)" or "time_utc".
func splitHeader(cell string) (name, remark string) {
	cell = norm.NFKC.String(cell[:min(len(cell), 200)])
	if parts := remarkAtEnd.FindStringSubmatch(cell); parts != nil {
		cell, remark = parts[1], parts[2]+parts[3]
	}
	return lettersOf(cell), remark
}

func lettersOf(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, text)
}

func listed(names []string) string {
	const most = 12
	var parts []string
	for _, name := range names[:min(len(names), most)] {
		parts = append(parts, quoted(name))
	}
	if len(names) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(parts, ", ")
}
