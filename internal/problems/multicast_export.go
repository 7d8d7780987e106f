package problems

import (
	"cmp"
	"fmt"
	"time"

	"github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/export"
)

// nameOf returns what pictures and guides call a title.
func (r *multicastReport) nameOf(title int) string { return cmp.Or(r.titles[title].label(), "Stream") }

func (r *multicastReport) summary() string {
	waits := r.waits()
	return fmt.Sprintf("Mean wait %s, longest %s.", r.times.waitText(waits.Mean), r.times.waitText(waits.Max))
}

func (r *multicastReport) table() export.Table {
	audiences := r.audiences()
	return export.Table{
		Header: []string{"title", "start", "end", "channel", "bookings"},
		Rows: rowsOf(len(r.timetable), func(i int) []export.Cell {
			s := r.timetable[i]
			return []export.Cell{
				export.Text(r.titles[s.Title].id), export.Cell(r.times.timeText(s.Start)), export.Cell(r.times.timeText(r.end(s))),
				export.Int(s.Channel), export.Int(audiences[i]),
			}
		}),
	}
}

// bookingTable leaves the last four cells empty for a booking that is never served.
func (r *multicastReport) bookingTable() export.Table {
	ids := r.root.List("bookings").Column("id")
	return export.Table{
		Header: []string{"id", "title", "at", "weight", "start", "end", "channel", "wait"},
		Rows: rowsOf(len(r.servedBy), func(i int) []export.Cell {
			b := r.problem.Bookings[i]
			row := []export.Cell{
				export.Text(ids.At(i).Text()), export.Text(r.titles[b.Title].id), export.Cell(r.times.timeText(b.At)),
				export.Float(r.weights.column.At(i).Float()),
			}
			if r.servedBy[i] == multicast.Unserved {
				return append(row, "", "", "", "")
			}
			s := r.timetable[r.servedBy[i]]
			return append(row, export.Cell(r.times.timeText(s.Start)), export.Cell(r.times.timeText(r.end(s))),
				export.Int(s.Channel), export.Float(r.times.inUnits(float64(s.Start-b.At))))
		}),
	}
}

func (r *multicastReport) guide() export.Guide {
	audiences := r.audiences()
	return export.Guide{
		Channels: r.problem.Channels,
		Programmes: rowsOf(len(r.timetable), func(i int) export.Programme {
			s := r.timetable[i]
			return export.Programme{
				TitleID: r.titles[s.Title].id, Name: r.nameOf(s.Title), Start: r.times.instant(s.Start), End: r.times.instant(r.end(s)),
				Channel: s.Channel, Bookings: int(audiences[i]),
			}
		}),
	}
}

func (r *multicastReport) chart() export.Chart {
	p, place := &r.problem, r.times.place
	first, last := r.span()
	for _, b := range p.Bookings {
		first = min(first, b.At)
	}
	pinned := map[multicast.Pin]bool{}
	for _, pin := range p.Pinned {
		pinned[pin] = true
	}
	c := export.Chart{
		Title: counted(len(r.timetable), "stream") + " for " + counted(len(p.Bookings), "booking") + " on " + counted(p.Channels, "channel"),
		From:  place(first), To: place(last), Lanes: min(p.Channels, fewLanes),
		DemandLabel: "Bookings", ShadeLabel: "Outage", Name: r.nameOf, Describe: describeNumbers,
		Marks: export.NumberMarks(place(first), place(last), 1e-6),
		Demand: func(yield func(float64, float64) bool) {
			for i := 0; i < len(p.Bookings) && yield(place(p.Bookings[i].At), r.weights.column.At(i).Float()); {
				i++
			}
		},
		Bars: rowsOf(len(r.timetable), func(i int) export.Bar {
			s := r.timetable[i]
			return export.Bar{Lane: s.Channel - 1, Series: s.Title, From: place(s.Start), To: place(r.end(s)),
				Pinned: pinned[multicast.Pin{Title: s.Title, Start: s.Start}]}
		}),
	}
	if r.times.instants {
		local := func(seconds float64) time.Time { return time.Unix(int64(seconds), 0).In(r.times.zone) }
		c.Marks = export.ClockMarks(local(c.From), local(c.To))
		c.Describe = func(from, to float64) string {
			return local(from).Format("2 Jan 15:04") + local(to).Format(" to 15:04")
		}
	}
	for _, s := range r.timetable {
		c.Lanes = max(c.Lanes, s.Channel)
	}
	for _, o := range p.Outages {
		c.Shades = append(c.Shades, [2]float64{place(o.From), place(o.To)})
	}
	return c
}
