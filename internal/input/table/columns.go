package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/input/clock"
)

// sampleRows is how many rows show what a column holds, where its header does not.
const sampleRows = 20

// content counts the kinds of cell in a column's first rows. A date at midnight is a day.
type content struct {
	filled, numbers, days, clocks, instants, halves int
	// zones counts the cells that could be time zones, clearZones those that could hardly be
	// anything else, unlike West or -5, and ianaZones those such as Europe/Rome.
	zones, clearZones, ianaZones int
	// offsets counts the times that have their own.
	offsets int
}

func (c *content) add(cell string) {
	if cell == "" {
		return
	}
	c.filled++
	m, err := clock.ParseMoment(cell)
	_, isNumber := parseNumber(cell)
	switch {
	case err == nil && m.HasDate && m.Clock == 0:
		c.days++
	case err == nil && m.HasDate:
		c.instants++
	case isNumber:
		c.numbers++
	case err == nil:
		c.clocks++
	case isHalfOfDay(cell):
		c.halves++
	}
	if err == nil && m.HasOffset && !m.IsRange {
		c.offsets++
	}
	c.addZone(cell, isNumber)
}

// isHalfOfDay reports whether a text is AM or PM, with or without stops.
func isHalfOfDay(text string) bool {
	letters := strings.ToLower(strings.NewReplacer(".", "", " ", "").Replace(text))
	return letters == "am" || letters == "pm"
}

// mostly reports whether a count is more than half of the cells.
func (c content) mostly(count int) bool { return 2*count > c.filled }

func (c content) onlyDays() bool { return c.days > 0 && c.days == c.filled }

// suits says how well the cells suit a kind of field, and is 0 if they do not.
func (c content) suits(kind Kind) int {
	switch {
	case kind == Time && c.mostly(c.instants+c.clocks):
		return 3
	case kind == Time && c.mostly(c.days+c.instants), kind == Text && c.mostly(c.filled-c.numbers-c.days-c.clocks-c.instants):
		return 2
	case c.mostly(c.numbers):
		return 1
	}
	return 0
}

// matching is the work of settling which column is which field.
type matching struct {
	*reading
	header   header
	contents []content
	used     map[int]bool
}

func (r *reading) newMatching(s sheet) *matching {
	m := &matching{reading: r, header: s.header, contents: make([]content, s.header.columns()), used: map[int]bool{}}
	seen := 0
	for row, err := range s.body {
		if err != nil || seen == sampleRows {
			break // The survey reports the error.
		}
		for i := range m.contents {
			m.contents[i].add(row.cell(i))
		}
		seen++
	}
	for _, indexes := range s.header.companions {
		for _, i := range indexes {
			m.used[i] = true
		}
	}
	return m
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
	m := r.newMatching(s)
	var columns []*column
	for f, field := range r.Fields {
		matches := h.matches[f]
		if field.Kind == Time && len(matches) > 1 {
			matches = m.likeliestTimes(field, matches)
		}
		if len(matches) > 1 {
			return nil, r.eitherOf(h, field.Name, matches[0], matches[1])
		}
		if len(matches) == 1 {
			columns, m.used[matches[0]] = append(columns, &column{Field: field, index: matches[0], dateIndex: -1, halfIndex: -1, zoneIndex: -1, otherDays: -1}), true
		}
	}
	if !h.complete {
		return nil, m.missing()
	}
	if h.absent {
		r.warn("The table has no header: line %d was read as an entry.", h.line)
	}
	for _, c := range columns {
		if c.Kind == Time {
			if err := cmp.Or(m.pairDayAndTime(c), m.findZones(c)); err != nil {
				return nil, err
			}
		}
		c.header = h.cell(c.index)
		name, remark := splitHeader(c.header)
		r.readRemark(c, remark)
		if name != strings.ReplaceAll(c.Name, "_", "") {
			r.warn("The column %s was read as %s.", quoted(c.header), c.Name)
		}
	}
	return columns, nil
}

func (r *reading) fieldNames() string {
	var names []string
	for _, field := range r.Fields {
		names = append(names, field.Name)
	}
	return strings.Join(names, ", ")
}

// likeliestTimes narrows down the columns whose headers could name a time.
func (m *matching) likeliestTimes(field Field, indexes []int) []int {
	isGuess := func(i int) bool {
		name, _ := splitHeader(m.header.cell(i))
		return slices.ContainsFunc(strings.Split(field.Guesses, ","), func(guess string) bool { return lettersOf(guess) == name })
	}
	indexes = withoutUnlessAll(indexes, func(i int) bool { return isGuess(i) && m.contents[i].suits(Time) == 0 })
	indexes = withoutUnlessAll(indexes, func(i int) bool { return m.contents[i].onlyDays() })
	return withoutUnlessAll(indexes, isGuess)
}

func withoutUnlessAll(indexes []int, drop func(index int) bool) []int {
	rest := slices.DeleteFunc(slices.Clone(indexes), drop)
	if len(rest) == 0 {
		return indexes
	}
	return rest
}

// missing explains a header that lacks a field, and offers the columns whose cells suit.
func (m *matching) missing() error {
	h := m.header
	var lacking []Field
	for f, field := range m.Fields {
		if len(h.matches[f]) > 0 {
			continue
		}
		choice, isChosen := m.chosen[field.Name]
		if field.Required || choice != "" || !isChosen && h.found == 0 && m.Lookup != nil && field.Name == m.Lookup.Key {
			lacking = append(lacking, field)
		}
	}
	first := slices.IndexFunc(lacking, func(f Field) bool { return f.Required || m.chosen[f.Name] != "" })
	if first < 0 {
		name := h.lackingCompanion(m.chosen)
		return fault(h.line, "columns", "no column is %s, among %s; give the %s column's header or number", quoted(m.chosen[name]), listed(h.cells), name)
	}
	problem := fmt.Sprintf("no column is %s, among %s; name it in the header", lacking[first].Name, listed(h.cells))
	if choice := m.chosen[lacking[first].Name]; choice != "" {
		problem = fmt.Sprintf("no column is %s, among %s; correct it", quoted(choice), listed(h.cells))
	}
	if h.found == 0 && slices.ContainsFunc(h.cells, isValue) {
		problem = fmt.Sprintf("no column is %s, as the table seems to have no header; add one", lacking[first].Name)
		for i, cell := range h.cells {
			m.contents[i].add(cell)
		}
	}
	guesses, ok := m.guess(lacking)
	if !ok {
		return fault(h.line, "columns", "%s, or give its number in columns, like %s:2. If curl sent the file, use --data-binary", problem, m.prefix()+lacking[first].Name)
	}
	return fault(h.line, "columns", "%s, or set %s if those are the right columns, counted from 1", problem, m.advice(guesses))
}

// guess gives fields the unused columns that suit them best, and reports whether
// all that need one have one.
func (m *matching) guess(fields []Field) (choices, bool) {
	guesses := choices{}
	// Any column can be text, so those fields choose last.
	slices.SortStableFunc(fields, func(a, b Field) int { return int(b.Kind - a.Kind) })
	for _, field := range fields {
		best, bestFit := -1, 0
		for i, c := range m.contents {
			if fit := c.suits(field.Kind); !m.used[i] && fit > bestFit {
				best, bestFit = i, fit
			}
		}
		switch {
		case best >= 0 && (field.Required || m.chosen[field.Name] != "" || bestFit > 1):
			guesses[field.Name], m.used[best] = columnNumber(best), true
		case field.Required || m.chosen[field.Name] != "":
			return nil, false
		}
	}
	return guesses, true
}

func (r *reading) warnOfUnused(h header, columns []*column) {
	var unused []string
	for i, cell := range h.cells {
		if cell != "" && !slices.ContainsFunc(columns, func(c *column) bool {
			return c.index == i || c.halfIndex == i || c.dateIndex == i && c.joined || c.zoneIndex == i && c.zoned
		}) {
			unused = append(unused, cell)
		}
	}
	for _, c := range columns {
		if c.Kind == Time {
			r.warnOfCompanions(h, c)
		}
	}
	if len(unused) > 0 {
		r.warn("These columns were not used: %s.", listed(unused))
	}
}
