package wire

import (
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/live"
)

// ReadSettings converts ScheduleSettings, and returns their unit too. Package live checks their rules.
func ReadSettings(doc *input.Document) (settings live.Settings, unit string, err error) {
	root := doc.Root()
	s := Style{Zone: readZone(doc), Unit: root.Value("unit").Text(), Lineup: readRows(root.List("lineup"), readChannel)}
	settings = live.Settings{
		Titles: readRows(root.List("titles"), s.readTitle), Pinned: readRows(root.List("pinned"), s.readPin),
		Channels: s.readChannelCount(root.Value("channels")), Lineup: s.Lineup, Timezone: root.Value("timezone").Text(),
		Grid: s.durationOr(root.Value("grid"), live.DefaultGrid), Turnaround: s.durationOr(root.Value("turnaround"), 0),
		MaxWait: s.duration(root.Value("max_wait")), Notice: s.durationOr(root.Value("notice"), live.DefaultNotice),
		StreamCost: s.fromUnits(root.Value("stream_cost")), DeclineCost: s.optionalDuration(root.Value("decline_cost")),
	}
	if start := root.Value("test_clock"); start.Present() {
		settings.TestClock = new(s.instant(start))
	}
	return settings, s.Unit, doc.Err()
}

// readRows returns nil for an empty list, as stored settings have it.
func readRows[T any](list *input.List, read func(input.Object) T) (rows []T) {
	for i := range list.Len() {
		rows = append(rows, read(list.Row(i)))
	}
	return rows
}

func readZone(doc *input.Document) *time.Location {
	name := doc.Root().Value("timezone")
	if !name.Present() {
		doc.Warn("The grid, and times with no offset, are in UTC; set timezone to place them elsewhere.")
		return time.UTC
	}
	zone, err := clock.Zone(name.Text())
	if err != nil {
		name.Reject("%s %v", name, err)
		return time.UTC
	}
	return zone
}

func readChannel(row input.Object) live.Channel {
	return live.Channel{ID: row.Value("id").Text(), Name: row.Value("name").Text(), URL: row.Value("url").Text()}
}

func (s Style) readChannelCount(v input.Value) int {
	named := len(s.Lineup)
	if named == 0 {
		return int(v.IntOr(1))
	}
	if v.Present() && int(v.Int()) != named {
		v.Reject("is %s, but lineup has %d; leave channels out", v, named)
	}
	return named
}

func (s Style) readTitle(row input.Object) live.Title {
	t := live.Title{
		ID: row.Value("id").Text(), Name: row.Value("name").Text(), Duration: s.duration(row.Value("duration")),
		Windows: readRows(row.List("windows"), s.readWindow),
	}
	channels := row.List("channels").Values()
	for i := range channels.Len() {
		t.Channels = append(t.Channels, s.channel(channels.At(i)))
	}
	return t
}

func (s Style) readWindow(row input.Object) live.Window {
	return live.Window{From: s.instantOr(row.Value("from"), 0), To: s.instantOr(row.Value("to"), live.Never)}
}

func (s Style) readPin(row input.Object) live.Pin {
	return live.Pin{Title: row.Value("title").Text(), Start: s.instant(row.Value("start")), Channel: s.channel(row.Value("channel"))}
}
