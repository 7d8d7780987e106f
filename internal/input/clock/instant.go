package clock

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // Containers have no zone files.
)

var zones sync.Map // by name

// Zone returns the IANA time zone of that name.
func Zone(name string) (*time.Location, error) {
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	// "Local" would make a result depend on the server, and the other spellings
	// reach a zone's file under endless names.
	zone, err := time.LoadLocation(name)
	if err != nil || name == "Local" || strings.Contains(name, ".") || strings.Contains(name, "//") {
		return nil, errors.New("is not an IANA time zone; use a name such as Europe/Rome or UTC")
	}
	zones.Store(name, zone)
	return zone, nil
}

var (
	offsetLayouts = []string{"2006-01-02T15:04:05Z07:00", "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05Z07"}
	localLayouts  = []string{"2006-01-02T15:04:05", "2006-01-02T15:04"}
)

// ParseInstant reads an RFC 3339 instant. It also takes a space for the T, no
// seconds, and no offset; in the last case, local is set and zone places the time.
func ParseInstant(text []byte, zone *time.Location) (t time.Time, local bool, err error) {
	m, isPlain := ParsePlain(string(text))
	if !isPlain {
		return parseByLayouts(text, zone)
	}
	midnight, exists := m.Date.In("")
	switch {
	case !exists:
		return t, false, errNotInstant
	case m.HasOffset:
		return midnight.Add(m.Clock - m.Offset), false, nil
	}
	t, err = Place(midnight.Add(m.Clock), zone)
	return t, true, err
}

var errNotInstant = errors.New("is not a date and time; write it like 2027-03-05T20:15:00+01:00")

func parseByLayouts(text []byte, zone *time.Location) (t time.Time, local bool, err error) {
	const dateLength = len("2006-01-02")
	spelled := strings.ToUpper(strings.TrimSpace(string(text)))
	if len(spelled) > dateLength && spelled[dateLength] == ' ' {
		spelled = spelled[:dateLength] + "T" + spelled[dateLength+1:]
	}
	layouts := offsetLayouts
	local = !strings.ContainsAny(spelled[min(dateLength, len(spelled)):], "Z+-")
	if local {
		layouts = localLayouts
	}
	for _, layout := range layouts {
		t, err = time.ParseInLocation(layout, spelled, time.UTC)
		if err != nil {
			continue
		}
		if local {
			t, err = Place(t, zone)
		} else if _, seconds := t.Zone(); (time.Duration(seconds) * time.Second).Abs() > maxOffset {
			err = errors.New("has an offset that no time zone has; if it is a range, give only its start")
		}
		return t, local, err
	}
	return t, false, errNotInstant
}

// Place returns the one instant at which a zone's clocks show wall, a reading in UTC.
func Place(wall time.Time, zone *time.Location) (time.Time, error) {
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := t.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(wall.Add(-day)), offsetAt(wall.Add(day))
	early, late := wall.Add(-before), wall.Add(-after)
	if before == after {
		return early, nil
	}
	switch isEarly, isLate := offsetAt(early) == before, offsetAt(late) == after; {
	case isEarly && isLate:
		return wall, fmt.Errorf("happens twice in %s, as a clock change repeats that hour; add the offset, %s or %s, like %s",
			zone, early.In(zone).Format("-07:00"), late.In(zone).Format("-07:00"), early.In(zone).Format(time.RFC3339))
	case isEarly:
		return early, nil
	case isLate:
		return late, nil
	}
	return wall, fmt.Errorf("does not exist in %s, as a clock change skips that hour; use a time before or after it", zone)
}

// Midnight returns the start of the day on which t falls in a zone.
func Midnight(t time.Time, zone *time.Location) time.Time {
	year, month, day := t.In(zone).Date()
	return time.Date(year, month, day, 0, 0, 0, 0, zone)
}
