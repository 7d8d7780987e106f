package table

import (
	"slices"
	"strings"
)

// pairDayAndTime finds the other half of a time that stands in two columns.
func (m *matching) pairDayAndTime(c *column) error {
	h, dates := m.header, m.header.companions[dateField]
	_, dateIsChosen := m.chosen[dateField]
	_, timeIsChosen := m.chosen[c.Name]
	own := m.contents[c.index]
	var err error
	switch {
	case len(dates) > 1:
		return m.eitherOf(h, dateField, dates[0], dates[1])
	case len(dates) == 1:
		c.dateIndex = dates[0]
	case dateIsChosen:
	case own.onlyDays() && !timeIsChosen:
		err = m.findClocks(c)
	default:
		err = m.findDays(c)
	}
	if c.dateIndex >= 0 {
		c.dateHeader = h.cell(c.dateIndex)
	}
	c.hasDay = m.Date != "" || c.dateIndex >= 0 && m.contents[c.dateIndex].days > 0
	m.findHalves(c)
	return err
}

// findHalves picks the column of AM and PM that follows the times, before any other
// times. Only right after bare times may it have any header: elsewhere it could be a shift.
func (m *matching) findHalves(c *column) {
	own := m.contents[c.index]
	isBare := own.clocks > 0 || own.numbers > 0 && c.hasDay
	if !isBare && own.instants == 0 {
		return
	}
	for i := c.index + 1; i < len(m.contents); i++ {
		other := m.contents[i]
		isNamed := lettersOf(m.header.cell(i)) == "ampm"
		if !m.used[i] && other.mostly(other.halves) && (isNamed || isBare && i == c.index+1) {
			c.halfIndex = i
			m.warn("The column %s says whether the times in %s are AM or PM.", quoted(m.header.cell(i)), quoted(m.header.cell(c.index)))
			return
		}
		if !m.used[i] && other.mostly(other.clocks+other.instants) {
			return
		}
	}
}

// findClocks makes a column of days the date column, if another holds times of day.
func (m *matching) findClocks(c *column) error {
	best, _ := m.partners(c.index, func(i int) int {
		if other := m.contents[i]; other.mostly(other.clocks) && !isAboutAnotherTime(m.header.cell(i)) {
			return 1
		}
		return 0
	})
	if len(best) > 1 {
		return m.eitherOf(m.header, c.Name, best[0], best[1])
	}
	if len(best) == 1 {
		c.index, c.dateIndex = best[0], c.index
	}
	return nil
}

// findDays picks the date column. Doubt is an error only if the times need a day.
func (m *matching) findDays(c *column) error {
	const byName, byCells = 1, 2
	best, isOther := m.partners(c.index, func(i int) int {
		name, _ := splitHeader(m.header.cell(i))
		switch other := m.contents[i]; {
		case other.mostly(other.days):
			return byCells
		case strings.HasSuffix(name, "date") || name == "day":
			return byName
		}
		return 0
	})
	needsDay := m.contents[c.index].clocks > 0
	switch {
	case m.Date != "":
		m.weighDays(c, best)
	case len(best) == 1 && !isOther:
		c.dateIndex = best[0]
	case len(best) > 1 && needsDay:
		return m.eitherOf(m.header, dateField, best[0], best[1])
	case len(best) == 1 && needsDay:
		return fault(m.header.line, "columns", "the times in %s have no day, and %s seems to be the day of something else; if it is theirs, set %s",
			quoted(m.header.cell(c.index)), quoted(m.header.cell(best[0])), m.advice(choices{dateField: columnNumber(best[0])}))
	}
	return nil
}

// weighDays decides between the date option and the likeliest date columns. A column wins
// only if it holds dates and is named for the times' own day.
func (m *matching) weighDays(c *column, candidates []int) {
	candidates = slices.DeleteFunc(candidates, func(i int) bool { return !m.contents[i].mostly(m.contents[i].days) })
	if len(candidates) == 0 {
		return
	}
	first := candidates[0]
	if name := stem(m.header.cell(first)); len(candidates) == 1 && (name == stem(m.header.cell(c.index)) || slices.Contains(startStems, name)) {
		c.dateIndex = first
	} else {
		c.otherDays = first
	}
}

// partners returns the unused columns that best go with one: by their fit, which
// must be above 0, and then by their headers. isOther says that even the best are
// named for something other than a start.
func (m *matching) partners(index int, fit func(index int) int) (best []int, isOther bool) {
	const otherTime, anyName, startName, sameStem = 0, 1, 2, 3
	var bestRank []int
	for i, cell := range m.header.cells {
		if m.used[i] || fit(i) == 0 {
			continue
		}
		closeness := anyName
		switch name := stem(cell); {
		case name == stem(m.header.cell(index)):
			closeness = sameStem
		case isAboutAnotherTime(cell):
			closeness = otherTime
		case slices.Contains(startStems, name):
			closeness = startName
		}
		rank := []int{min(closeness, anyName), fit(i), closeness}
		switch slices.Compare(rank, bestRank) {
		case 1:
			best, bestRank, isOther = []int{i}, rank, closeness == otherTime
		case 0:
			best = append(best, i)
		}
	}
	return best, isOther
}

var (
	dayAndTimeWords = strings.NewReplacer("date", "", "day", "", "time", "", "datum", "", "fecha", "", "data", "")
	startStems      = []string{"", "start", "begin", "from", "show", "air", "broadcast", "screening", "event"}
	// otherTimes start the words of headers about an end, a length or a record's own history.
	otherTimes = []string{
		"end", "finish", "stop", "until", "expir", "releas", "creat", "updat", "modif", "export", "birth", "dob",
		"duration", "length", "runtime", "running", "wait", "fine", "durat", "durée", "duraci", "dauer", "länge",
	}
)

// stem returns "start" for both "Start Date" and "Start Time".
func stem(header string) string {
	name, _ := splitHeader(header)
	return dayAndTimeWords.Replace(name)
}

func isAboutAnotherTime(header string) bool {
	for word := range strings.FieldsSeq(strings.ReplaceAll(strings.ToLower(header), "_", " ")) {
		if word == "to" || word == "bis" || word == "fin" || slices.ContainsFunc(otherTimes, func(start string) bool { return strings.HasPrefix(word, start) }) {
			return true
		}
	}
	return false
}

// warnOfCompanions says where the times' days and zones came from.
func (r *reading) warnOfCompanions(h header, c *column) {
	if c.joined {
		r.warn("The column %s gives the day of the times in %s.", quoted(c.dateHeader), quoted(c.header))
	}
	switch {
	case r.Date == "":
	case c.joined:
		r.warn("date counts only where the column %s is empty; to give every row that day, set %s", quoted(c.dateHeader), r.advice(choices{dateField: ""}))
	case !c.tookDate:
		r.warn("date was ignored, as no time in the column %s lacks a day.", quoted(c.header))
	case c.otherDays >= 0:
		r.warn("date gives the day of the times in %s; to take it from the column %s, set %s",
			quoted(c.header), quoted(h.cell(c.otherDays)), r.advice(choices{dateField: columnNumber(c.otherDays)}))
	}
	if c.zoned {
		r.warn("The column %s gives the time zone of the times in %s; to ignore it, set %s", quoted(c.zoneHeader), quoted(c.header), r.advice(choices{zoneField: ""}))
	}
}
