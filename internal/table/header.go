package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// headerReach is how many rows of title and notes may stand above the header.
const headerReach = 50

// choices holds the columns option: a header, a number or nothing, by field.
type choices map[string]string

func (r *reading) chosenColumns() (choices, error) {
	chosen := choices{}
	for pair := range strings.SplitSeq(r.Columns, ",") {
		field, column, ok := strings.Cut(strings.Replace(pair, "=", ":", 1), ":")
		field = strings.TrimSpace(field)
		if known := slices.ContainsFunc(r.Fields, func(f Field) bool { return f.Name == field }); ok && known {
			chosen[field] = strings.TrimSpace(column)
		} else if strings.TrimSpace(pair) != "" {
			return nil, fault(0, "columns", "%s must be a field, a colon and its column; the fields are %s", quoted(pair), r.fieldNames())
		}
	}
	return chosen, nil
}

func (r *reading) fieldNames() string {
	var names []string
	for _, field := range r.Fields {
		names = append(names, field.Name)
	}
	return strings.Join(names, ", ")
}

// header is a row, read as the names of columns.
type header struct {
	record
	// matches holds, for each field, the columns that fit it best.
	matches [][]int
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
		} else if h := r.asHeader(row, chosen); h.beats(best) && (h.found > best.found || !best.complete || isTitle(best)) {
			best = h
			best.cells = slices.Clone(row.cells)
		}
		if seen++; seen == headerReach {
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
	taken := make([]bool, len(names))
	h.matches = make([][]int, len(r.Fields))
	// Every field takes its best name before any takes a worse one.
	for rank := range 4 {
		for f, field := range r.Fields {
			choice, isChosen := chosen[field.Name]
			if len(h.matches[f]) > 0 || isChosen != (rank == 0) {
				continue
			}
			wanted := strings.Split([]string{choice, field.Name, field.Aliases, field.Fallbacks}[rank], ",")
			for i := range wanted {
				wanted[i], _ = splitHeader(wanted[i])
			}
			for i, name := range names {
				if !taken[i] && (name != "" && slices.Contains(wanted, name) || choice == strconv.Itoa(i+1)) {
					h.matches[f], taken[i] = append(h.matches[f], i), true
				}
			}
		}
	}
	for f, field := range r.Fields {
		if len(h.matches[f]) > 0 {
			h.found++
		} else if field.Required || chosen[field.Name] != "" {
			h.complete = false
		}
	}
	return h
}

// remarkAtEnd is a remark in brackets, or a unit or UTC after a space or an underscore.
var remarkAtEnd = regexp.MustCompile(`(?i)^(.+?)(?:\s*[(\[]\s*(?:in\s+)?([^)\]]*?)\.?\s*[)\]].*|[\s_]+(?:in\s+)?(ms|[hms]|hours?|hrs?|mins?|minutes?|secs?|seconds?|days|utc))$`)

// splitHeader returns a header's letters and digits in lower case, and apart from
// them a remark, as in "Length (min)" or "time_utc".
func splitHeader(cell string) (name, remark string) {
	cell = cell[:min(len(cell), 200)]
	if parts := remarkAtEnd.FindStringSubmatch(cell); parts != nil {
		cell, remark = parts[1], parts[2]+parts[3]
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, cell), remark
}

// columnsOf settles which column is which field.
func (r *reading) columnsOf(s sheet) ([]*column, error) {
	h := s.header
	if !h.complete && h.unread != nil {
		return nil, h.unread
	}
	if h.line == 0 {
		return nil, fault(0, "", "the table is empty; it needs a header with the columns %s, then a row for each entry", r.fieldNames())
	}
	var columns []*column
	used := map[int]bool{}
	for f, field := range r.Fields {
		switch matches := h.matches[f]; {
		case len(matches) > 1:
			return nil, fault(h.line, "columns", "the columns %s and %s could both be %s; set columns=%[3]s:%[4]d or columns=%[3]s:%[5]d",
				quoted(h.cells[matches[0]]), quoted(h.cells[matches[1]]), field.Name, matches[0]+1, matches[1]+1)
		case len(matches) == 1:
			c := &column{Field: field, index: matches[0], header: h.cells[matches[0]], dateIndex: -1}
			name, remark := splitHeader(c.header)
			r.readRemark(c, remark)
			if name != strings.ReplaceAll(field.Name, "_", "") {
				r.warn("The column %s was read as %s.", quoted(c.header), field.Name)
			}
			columns, used[c.index] = append(columns, c), true
		case field.Required:
			return nil, fault(h.line, "columns", "no column is %s, among %s; add a header that names it, or set columns=%[1]s:HEADER. "+
				"If curl sent the file, use --data-binary", field.Name, listed(h.cells))
		}
	}
	if !h.complete {
		return nil, fault(h.line, "columns", "names a column that is not among %s", listed(h.cells))
	}
	for _, c := range columns {
		if c.Kind == Time && r.Date == "" {
			c.dateIndex = dateColumn(h.cells, used)
		}
	}
	return columns, nil
}

// dateColumn returns the unused column that gives the day of bare times, or -1.
func dateColumn(cells []string, used map[int]bool) int {
	found := -1
	for i, cell := range cells {
		if name, _ := splitHeader(cell); !used[i] && (strings.HasSuffix(name, "date") || name == "day") {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

func (r *reading) warnOfUnused(h header, columns []*column) {
	var unused []string
	for i, cell := range h.cells {
		if cell != "" && !slices.ContainsFunc(columns, func(c *column) bool { return c.index == i || c.dateIndex == i && c.joined }) {
			unused = append(unused, cell)
		}
	}
	for _, c := range columns {
		if c.joined {
			r.warn("The column %s gives the day of the times in %s.", quoted(h.cell(c.dateIndex)), quoted(c.header))
		}
	}
	if len(unused) > 0 {
		r.warn("These columns were not used: %s.", listed(unused))
	}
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
