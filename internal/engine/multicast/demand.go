package multicast

import (
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine/arith"
)

// demand is a problem in the form that the algorithms share. It has the same
// plans and costs as the request, but only titles with a booking or a pin
// remain, and its bookings are ordered by title, then time, with equal ones
// merged. Pins and outages keep their indices.
type demand struct {
	Problem
	request *Problem
	// requestTitle gives each title's index in the request.
	requestTitle []int
	// bookingsOf and pinsOf give each title's bookings and pinned starts, ascending.
	bookingsOf [][]Booking
	pinsOf     [][]int64
}

// newDemand takes time linear in the bookings, and leaves p unchanged.
func newDemand(p *Problem) *demand {
	d := &demand{Problem: *p, request: p}
	d.Durations, d.Rights, d.Hint, d.Pinned = nil, nil, nil, slices.Clone(p.Pinned)
	d.Bookings = mergedBookings(p.Bookings, len(p.Durations))

	pinned := make([]bool, len(p.Durations))
	for _, pin := range p.Pinned {
		pinned[pin.Title] = true
	}
	renamed := make([]int, len(p.Durations))
	rest := d.Bookings
	for title, duration := range p.Durations {
		n := sort.Search(len(rest), func(i int) bool { return rest[i].Title > title })
		if n == 0 && !pinned[title] {
			continue
		}
		renamed[title] = len(d.Durations)
		if renamed[title] != title {
			for i := range n {
				rest[i].Title = renamed[title]
			}
		}
		d.Durations, d.requestTitle = append(d.Durations, duration), append(d.requestTitle, title)
		if p.Rights != nil {
			d.Rights = append(d.Rights, p.Rights[title])
		}
		d.bookingsOf, rest = append(d.bookingsOf, rest[:n]), rest[n:]
	}

	d.pinsOf = make([][]int64, len(d.Durations))
	for i, pin := range d.Pinned {
		title := renamed[pin.Title]
		d.Pinned[i].Title, d.pinsOf[title] = title, append(d.pinsOf[title], pin.Start)
	}
	for _, starts := range d.pinsOf {
		slices.Sort(starts)
	}
	return d
}

// firstStart returns the earliest tick, from at on, at which the grid and
// NotBefore allow a new stream.
func (d *demand) firstStart(at int64) int64 { return arith.NextMultiple(max(at, d.NotBefore), d.Grid) }

// pinnedPlan returns the pins as a plan, never nil, with room for so many more streams.
func (d *demand) pinnedPlan(room int) Plan {
	plan := make(Plan, 0, len(d.Pinned)+room)
	for _, pin := range d.Pinned {
		plan = append(plan, Stream{Title: pin.Title, Start: pin.Start})
	}
	return plan
}
