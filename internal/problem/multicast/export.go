package multicast

import (
	"cmp"
	"fmt"
	"time"

	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/problem"
)

// nameOf returns what pictures and guides call a title.
func (r *Timetable) nameOf(title int) string {
	return cmp.Or(r.request.Titles[title].label(), "Stream")
}

// Summary implements problem.Report.
func (r *Timetable) Summary() string {
	waits := r.Waits()
	summary := fmt.Sprintf("Mean wait %s, longest %s.", r.times.WaitText(waits.Mean), r.times.WaitText(waits.Max))
	if len(r.declined) > 0 {
		summary += fmt.Sprintf(" %d of %s declined.", len(r.declined), problem.Counted(len(r.servedBy), "booking"))
	}
	return summary
}

// lineupHeader returns the columns that a line-up adds. They come last, so that the others keep their places.
func (r *Timetable) lineupHeader() []string {
	if len(r.request.Lineup) == 0 {
		return nil
	}
	return []string{"channel_id", "channel_name"}
}

// appendLineup appends the cells under lineupHeader. They are empty for channel 0.
func (r *Timetable) appendLineup(row []export.Cell, channel int) []export.Cell {
	switch lineup := r.request.Lineup; {
	case len(lineup) == 0:
		return row
	case channel == 0:
		return append(row, "", "")
	default:
		return append(row, export.Text(lineup.ID(channel)), export.Text(lineup.Name(channel)))
	}
}

// Table implements problem.Report.
func (r *Timetable) Table() export.Table {
	audiences := r.Audiences()
	return export.Table{
		Header: append([]string{"title", "start", "end", "channel", "bookings"}, r.lineupHeader()...),
		Rows: problem.RowsOf(len(r.timetable), func(i int) []export.Cell {
			s := r.timetable[i]
			return r.appendLineup([]export.Cell{
				export.Text(r.request.Titles[s.Title].ID), export.Cell(r.times.TimeText(s.Start)), export.Cell(r.times.TimeText(r.end(s))),
				export.Int(s.Channel), export.Int(audiences[i]),
			}, s.Channel)
		}),
	}
}

// BookingTable leaves the stream's cells empty for a booking that is not served. With a
// decline_cost, a last column gives the reason for each that is declined.
func (r *Timetable) BookingTable() export.Table {
	ids, mayDecline := r.request.Bookings.ID, r.request.mayDecline()
	header := append([]string{"id", "title", "at", "weight", "start", "end", "channel", "wait"}, r.lineupHeader()...)
	if mayDecline {
		header = append(header, "declined")
	}
	return export.Table{
		Header: header,
		Rows: problem.RowsOf(len(r.servedBy), func(i int) []export.Cell {
			b := r.problem.Bookings[i]
			row := append(make([]export.Cell, 0, len(header)),
				export.Text(ids.At(i)), export.Text(r.request.Titles[b.Title].ID), export.Cell(r.times.TimeText(b.At)),
				export.Float(r.request.Bookings.Weight.At(i)))
			if r.servedBy[i] == solver.Unserved {
				row = r.appendLineup(append(row, "", "", "", ""), 0)
			} else {
				s := r.timetable[r.servedBy[i]]
				row = r.appendLineup(append(row, export.Cell(r.times.TimeText(s.Start)), export.Cell(r.times.TimeText(r.end(s))),
					export.Int(s.Channel), export.Float(r.times.InUnits(float64(s.Start-b.At)))), s.Channel)
			}
			if mayDecline {
				reason, _ := r.declineOf(i)
				row = append(row, export.Cell(reason))
			}
			return row
		}),
	}
}

// Guide returns the timetable as a programme guide.
func (r *Timetable) Guide() export.Guide {
	audiences := r.Audiences()
	return export.Guide{
		Channels: r.problem.Channels, Lineup: r.request.Lineup,
		Programmes: problem.RowsOf(len(r.timetable), func(i int) export.Programme {
			s := r.timetable[i]
			return export.Programme{
				TitleID: r.request.Titles[s.Title].ID, Name: r.nameOf(s.Title), Start: r.times.Instant(s.Start), End: r.times.Instant(r.end(s)),
				Channel: s.Channel, Bookings: int(audiences[i]),
			}
		}),
	}
}

// Chart implements problem.Report.
func (r *Timetable) Chart() export.Chart {
	p, place := &r.problem, r.times.Place
	first, last := r.span()
	for _, b := range p.Bookings {
		first = min(first, b.At)
	}
	pinned := map[solver.Pin]bool{}
	for _, pin := range p.Pinned {
		pinned[solver.Pin{Title: pin.Title, Start: pin.Start}] = true
	}
	c := export.Chart{
		Title: problem.Counted(len(r.timetable), "stream") + " for " + problem.Counted(len(p.Bookings), "booking") + " on " + problem.Counted(p.Channels, "channel"),
		From:  place(first), To: place(last), Lanes: min(p.Channels, problem.FewLanes), Lineup: r.request.Lineup,
		DemandLabel: "Bookings", ShadeLabel: "Outage", Name: r.nameOf, Describe: problem.DescribeNumbers,
		Marks: export.NumberMarks(place(first), place(last), 1e-6),
		Demand: func(yield func(float64, float64) bool) {
			for i := 0; i < len(p.Bookings) && yield(place(p.Bookings[i].At), r.request.Bookings.Weight.At(i)); {
				i++
			}
		},
		Bars: problem.RowsOf(len(r.timetable), func(i int) export.Bar {
			s := r.timetable[i]
			return export.Bar{Lane: s.Channel - 1, Series: s.Title, From: place(s.Start), To: place(r.end(s)),
				Pinned: pinned[solver.Pin{Title: s.Title, Start: s.Start}]}
		}),
	}
	if !r.times.Numbers {
		local := func(seconds float64) time.Time { return time.Unix(int64(seconds), 0).In(r.times.Zone) }
		c.Marks = export.ClockMarks(local(c.From), local(c.To))
		c.Describe = func(from, to float64) string {
			return local(from).Format("2 Jan 15:04") + local(to).Format(" to 15:04")
		}
	}
	for _, s := range r.timetable {
		c.Lanes = max(c.Lanes, s.Channel)
	}
	for _, o := range p.Outages {
		c.Shades = append(c.Shades, export.Shade{Channel: o.Channel, From: place(o.From), To: place(o.To)})
	}
	return c
}
