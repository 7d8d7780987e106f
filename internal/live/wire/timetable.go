package wire

import (
	"cmp"
	"io"
	"slices"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/problem"
)

// Timetable is a part of a schedule, to be written in any export format.
type Timetable struct {
	Style
	Name string
	// Schedule tells it from an earlier one of the same name.
	Schedule int64
	Now      live.Instant
	Settings live.Settings
	// Streams are by start, then channel.
	Streams []live.Stream
	// Bookings are those of the streams. Only a format that NeedsBookings shows them.
	Bookings []live.Booking
	Outages  []live.Outage
}

// NeedsBookings reports whether a format has a row for each booking.
func NeedsBookings(format export.Format) bool {
	return format == export.CSVBookings || format == export.CSVBookingsExcel
}

// Write writes the timetable in one of its Formats.
func (t *Timetable) Write(out io.Writer, format export.Format) error {
	switch format {
	case export.CSV:
		return t.streamTable().WriteCSV(out)
	case export.CSVExcel:
		return t.streamTable().WriteExcelCSV(out)
	case export.CSVBookings:
		return t.bookingTable().WriteCSV(out)
	case export.CSVBookingsExcel:
		return t.bookingTable().WriteExcelCSV(out)
	case export.SVG:
		return t.chart().WriteSVG(out)
	case export.ICS, export.XMLTV, export.M3U:
		return t.writeFeed(out, format)
	}
	return json.MarshalWrite(out, struct {
		Now     string   `json:"now"`
		Streams []Stream `json:"streams"`
	}{t.Time(t.Now), Each(t.Streams, t.Stream)})
}

func (t *Timetable) lineup() export.Lineup {
	return Each(t.Lineup, func(c *live.Channel) export.Channel { return export.Channel(*c) })
}

// withLineup ends each row of a table with its channel's id and name, if channels have them.
func (t *Timetable) withLineup(header []string, rows int, row func(i int) (cells []export.Cell, channel int)) export.Table {
	lineup := t.lineup()
	if len(lineup) > 0 {
		header = append(header, "channel_id", "channel_name")
	}
	return export.Table{Header: header, Rows: problem.RowsOf(rows, func(i int) []export.Cell {
		cells, channel := row(i)
		if len(lineup) > 0 {
			cells = append(cells, export.Text(lineup.ID(channel)), export.Text(lineup.Name(channel)))
		}
		return cells
	})}
}

func (t *Timetable) streamTable() export.Table {
	header := []string{"title", "start", "end", "channel", "bookings", "state", "id"}
	return t.withLineup(header, len(t.Streams), func(i int) ([]export.Cell, int) {
		s := &t.Streams[i]
		return []export.Cell{
			export.Text(s.Title), export.Cell(t.Time(s.Start)), export.Cell(t.Time(s.End)),
			export.Int(s.Channel), export.Int(s.Bookings), export.Cell(s.State), export.Int(s.ID),
		}, s.Channel
	})
}

func (t *Timetable) bookingTable() export.Table {
	streams := make(map[int64]*live.Stream, len(t.Streams))
	for i := range t.Streams {
		streams[t.Streams[i].ID] = &t.Streams[i]
	}
	header := []string{"id", "title", "at", "weight", "start", "end", "channel", "wait", "state", "stream"}
	return t.withLineup(header, len(t.Bookings), func(i int) ([]export.Cell, int) {
		b := &t.Bookings[i]
		s := streams[b.Stream]
		return []export.Cell{
			export.Text(b.ID), export.Text(b.Title), export.Cell(t.Time(b.At)), export.Float(b.Weight),
			export.Cell(t.Time(s.Start)), export.Cell(t.Time(s.End)), export.Int(s.Channel),
			export.Float(t.inUnits(s.Start.Sub(b.At))), export.Cell(b.State), export.Int(s.ID),
		}, s.Channel
	})
}

// namer returns what pictures and guides call a title. One that has been removed keeps its id.
func (t *Timetable) namer() func(id string) string {
	names := make(map[string]string, len(t.Settings.Titles))
	for _, title := range t.Settings.Titles {
		names[title.ID] = title.Name
	}
	return func(id string) string { return cmp.Or(names[id], id) }
}

// aired returns the streams but for those that an outage cut before they began, and the number of
// channels, which past streams may raise.
func (t *Timetable) aired() (streams []live.Stream, channels int) {
	streams = slices.DeleteFunc(slices.Clone(t.Streams), func(s live.Stream) bool { return s.End <= s.Start })
	channels = t.Settings.Channels
	for _, s := range streams {
		channels = max(channels, s.Channel)
	}
	return streams, channels
}

func (t *Timetable) chart() export.Chart {
	streams, channels := t.aired()
	first, last := t.Now, t.Now.Add(time.Hour)
	if len(streams) > 0 {
		first, last = streams[0].Start, streams[0].End
	}
	lanes, bookings := min(channels, problem.FewLanes), 0
	var titles []string
	series := map[string]int{}
	for _, s := range streams {
		last, lanes, bookings = max(last, s.End), max(lanes, s.Channel), bookings+s.Bookings
		if _, seen := series[s.Title]; !seen {
			series[s.Title], titles = len(titles), append(titles, s.Title)
		}
	}
	place := func(at live.Instant) float64 { return float64(at) / float64(time.Second/time.Microsecond) }
	local := func(seconds float64) time.Time { return time.Unix(int64(seconds), 0).In(t.Zone) }
	nameOf := t.namer()
	c := export.Chart{
		Title:    problem.Counted(len(streams), "stream") + " for " + problem.Counted(bookings, "booking") + " on " + problem.Counted(channels, "channel"),
		Subtitle: "The schedule " + t.Name + " at " + t.local(t.Now).Format("2 Jan 2006 15:04 MST") + ".",
		From:     place(first), To: place(last), Marks: export.ClockMarks(t.local(first), t.local(last)),
		Lanes: lanes, Lineup: t.lineup(), ShadeLabel: "Outage",
		Name: func(i int) string { return nameOf(titles[i]) },
		Describe: func(from, to float64) string {
			return local(from).Format("2 Jan 15:04") + local(to).Format(" to 15:04")
		},
		Bars: problem.RowsOf(len(streams), func(i int) export.Bar {
			s := &streams[i]
			return export.Bar{Lane: s.Channel - 1, Series: series[s.Title], From: place(s.Start), To: place(s.End), Pinned: s.Pinned}
		}),
	}
	for _, o := range t.Outages {
		if o.From < last && first < o.To {
			c.Shades = append(c.Shades, export.Shade{Channel: o.Channel, From: place(max(o.From, first)), To: place(min(o.To, last))})
		}
	}
	return c
}
