package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/schedd/schedd/internal/input/clock"
)

var (
	// zoneHeaders end the headers of columns that can only be time zones.
	zoneHeaders = []string{"timezone", "timezonename", "timezoneid", "tzid", "utcoffset", "gmtoffset", "tzoffset", "timezoneoffset",
		"zeitzone", "fuseauhoraire", "zonahoraria", "fusoorario", "fusohorário", "tijdzone"}
	// looseZoneHeaders may also be a part of a hall or of a film, so the cells must agree.
	looseZoneHeaders = []string{"zone", "zona", "offset", "fuseau", "fuso", "tz", "utc", "gmt"}
	// ianaName has an area, since Japan and Poland are zones too, but more often countries.
	ianaName = regexp.MustCompile(`^[A-Z][A-Za-z]{1,9}/[A-Z][-+\w /]{1,30}$`)
)

// findZones picks the column that gives each row's time zone.
func (m *matching) findZones(c *column) error {
	found := m.header.companions[zoneField]
	if _, isChosen := m.chosen[zoneField]; !isChosen {
		found, _ = m.partners(c.index, m.fitAsZones)
		found = slices.DeleteFunc(found, func(i int) bool { return isAboutAnotherTime(m.header.cell(i)) })
	}
	own := m.contents[c.index]
	needsZone := own.offsets < own.filled && (own.numbers < own.filled || c.hasDay)
	if len(found) > 1 && needsZone {
		return m.eitherOf(m.header, zoneField, found[0], found[1])
	}
	if len(found) == 1 {
		c.zoneIndex, c.zoneHeader, c.zones = found[0], m.header.cell(found[0]), map[string]*time.Location{}
	}
	return nil
}

// fitAsZones prefers names such as Europe/Rome to other zones, and those to a header alone.
func (m *matching) fitAsZones(index int) int {
	const byHeader, byBoth, byNames = 1, 2, 3
	name, _ := splitHeader(m.header.cell(index))
	endsName := func(end string) bool { return strings.HasSuffix(name, end) }
	isNamed, cells := name == "tz" || slices.ContainsFunc(zoneHeaders, endsName), m.contents[index]
	switch {
	case cells.mostly(cells.ianaZones):
		return byNames
	case isNamed && cells.mostly(cells.zones), cells.mostly(cells.clearZones) && slices.ContainsFunc(looseZoneHeaders, endsName):
		return byBoth
	case isNamed && cells.filled > 0:
		return byHeader
	}
	return 0
}

func (c *content) addZone(cell string, isNumber bool) {
	if _, isZone := parseZone(cell); !isZone {
		return
	}
	c.zones++
	if !isNumber && len(cell) > len("Z") && cell == strings.ToUpper(cell) && cell != "WEST" {
		c.clearZones++
	}
	if strings.Contains(cell, "/") {
		c.ianaZones++
	}
}

// parseZone reads a name such as Europe/Rome or CET, or an offset. A number with no sign is
// none, as programs differ on its unit and direction.
func parseZone(cell string) (*time.Location, bool) {
	if strings.HasPrefix(cell, "+") || strings.HasPrefix(cell, "-") {
		cell = "UTC" + cell // After that, an hour may have one digit.
	}
	if offset, _, ok := clock.ParseZone(cell); ok {
		return time.FixedZone(cell, int(offset/time.Second)), true
	}
	if !ianaName.MatchString(cell) {
		return nil, false
	}
	zone, err := clock.Zone(strings.ReplaceAll(cell, " ", "_"))
	return zone, err == nil
}

// inRowZone gives a local time the offset of its row's zone, if the row has one.
func (r *reading) inRowZone(c *column, row record, local instant) (instant, error) {
	cell := row.cell(c.zoneIndex)
	if cell == "" {
		return local, nil
	}
	zone, known := c.zones[cell]
	if !known {
		zone, known = parseZone(cell)
		if _, isNamed, _ := clock.ParseZone(cell); isNamed {
			r.warn(namedZoneWarning)
		}
	}
	if !known {
		return local, badCell{parameter: "columns", words: fmt.Sprintf("takes its zone from the column %s, where %s is no clear time zone; "+
			"write it like Europe/Rome or UTC+1, or give all rows one timezone and set %s", quoted(c.zoneHeader), quoted(cell), r.advice(choices{zoneField: ""}))}
	}
	const mostRemembered = 1000 // There are fewer zones, but endless spellings.
	if len(c.zones) < mostRemembered {
		c.zones[cell] = zone
	}
	at, err := clock.Place(local.wall, zone)
	if err != nil {
		return local, err
	}
	c.zoned = true
	offset := local.wall.Sub(at).Truncate(time.Minute) // RFC 3339 has no seconds in an offset.
	return instant{wall: at.Add(offset), offset: offset, hasOffset: true}, nil
}
