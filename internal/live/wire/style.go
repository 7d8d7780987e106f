// Package wire is a live schedule as the API shows it: it reads requests into the records of
// package live, and writes those as JSON and in the export formats. It decides nothing.
package wire

import (
	"cmp"
	"strconv"
	"time"

	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/live"
)

// Style is how one schedule spells times, waits and channels.
type Style struct {
	Zone *time.Location
	// Unit is seconds, minutes or hours. If it is empty, waits are in seconds, and a duration
	// cannot be a bare number.
	Unit   string
	Lineup []live.Channel
}

// NewStyle returns the style of stored settings. A zone that this machine does not know gives
// UTC, in which every instant is still right.
func NewStyle(timezone, unit string, lineup []live.Channel) Style {
	zone, err := clock.Zone(cmp.Or(timezone, "UTC"))
	if err != nil {
		zone = time.UTC
	}
	return Style{Zone: zone, Unit: unit, Lineup: lineup}
}

// Time spells an instant in RFC 3339.
func (s Style) Time(t live.Instant) string { return s.local(t).Format(time.RFC3339Nano) }

func (s Style) local(t live.Instant) time.Time {
	local := t.Time().In(s.Zone)
	if _, offset := local.Zone(); offset%60 != 0 {
		return t.Time() // RFC 3339 has no seconds in an offset.
	}
	return local
}

func (s Style) unitName() string { return cmp.Or(s.Unit, "seconds") }

func (s Style) inUnits(d time.Duration) float64 {
	return float64(d) / float64(clock.Unit(s.unitName()))
}

// channelID returns a channel's id in the line-up, if it has one.
func (s Style) channelID(channel int) string {
	if channel < 1 || channel > len(s.Lineup) {
		return ""
	}
	return s.Lineup[channel-1].ID
}

// serial spells the id of a stream or an outage. Zero is none.
func serial(id int64) string {
	if id == 0 {
		return ""
	}
	return strconv.FormatInt(id, 10)
}

// ParseSerial reads the id of a stream or an outage, or a cursor, and reports whether it is one.
func ParseSerial(text string) (int64, bool) {
	id, err := strconv.ParseInt(text, 10, 64)
	return id, err == nil && id > 0 && serial(id) == text
}

// Each returns the views of some records.
func Each[R, V any](records []R, view func(*R) V) []V {
	views := make([]V, len(records))
	for i := range records {
		views[i] = view(&records[i])
	}
	return views
}
