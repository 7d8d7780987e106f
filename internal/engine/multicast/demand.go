package multicast

import (
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
)

// demand is a problem in the form that the algorithms share. It has the same
// plans and costs as the request, but only titles with a booking or a pin
// remain, and its bookings are ordered by title, then time, with equal ones
// merged. Rights that restrict nothing are left out, and so is the hint. Pins and
// outages keep their indices.
type demand struct {
	Problem
	request *Problem
	// requestTitle gives each title's index in the request, and titleOf is its inverse,
	// with noTitle for those that are left out.
	requestTitle, titleOf []int
	// bookingsOf and pinsOf give each title's bookings and pinned starts, ascending.
	bookingsOf [][]Booking
	pinsOf     [][]int64
	// windowsOf gives the ticks at which each title may start.
	windowsOf []startWindows
	// anyOptional says that some booking may be declined.
	anyOptional bool
}

const noTitle = -1

// newDemand takes time linear in the bookings, and leaves p unchanged.
func newDemand(p *Problem) *demand {
	d := &demand{Problem: *p, request: p, titleOf: slices.Repeat([]int{noTitle}, len(p.Durations))}
	d.Durations, d.Rights, d.Hint, d.Pinned = nil, nil, nil, slices.Clone(p.Pinned)
	d.Bookings = mergedBookings(p.Bookings, len(p.Durations))
	d.anyOptional = slices.ContainsFunc(d.Bookings, func(b Booking) bool { return b.optional() })

	pinned := make([]bool, len(p.Durations))
	for _, pin := range p.Pinned {
		pinned[pin.Title] = true
	}
	rest := d.Bookings
	for title, duration := range p.Durations {
		n := sort.Search(len(rest), func(i int) bool { return rest[i].Title > title })
		if n == 0 && !pinned[title] {
			continue
		}
		d.titleOf[title] = len(d.Durations)
		if d.titleOf[title] != title {
			for i := range n {
				rest[i].Title = d.titleOf[title]
			}
		}
		d.Durations = append(d.Durations, duration)
		d.requestTitle = append(d.requestTitle, title)
		d.bookingsOf = append(d.bookingsOf, rest[:n])
		rest = rest[n:]
	}

	d.pinsOf = make([][]int64, len(d.Durations))
	for i := range d.Pinned {
		pin := &d.Pinned[i]
		pin.Title = d.titleOf[pin.Title]
		d.pinsOf[pin.Title] = append(d.pinsOf[pin.Title], pin.Start)
	}
	for _, starts := range d.pinsOf {
		slices.Sort(starts)
	}
	d.takeRights(p.Rights)
	return d
}

// takeRights keeps those of the request's rights that restrict a title with bookings.
func (d *demand) takeRights(request []Rights) {
	d.windowsOf = make([]startWindows, len(d.Durations))
	if request == nil {
		return
	}
	for title, bookings := range d.bookingsOf {
		r := request[d.requestTitle[title]]
		if len(r.Channels) == d.Channels {
			r.Channels = nil
		}
		if len(bookings) == 0 || r.Channels == nil && r.Windows == nil {
			continue
		}
		if d.Rights == nil {
			d.Rights = make([]Rights, len(d.Durations))
		}
		d.Rights[title], d.windowsOf[title] = r, newStartWindows(r, d.Durations[title], d.Grid)
	}
}

// firstStart returns the earliest tick, from at on, at which the grid and
// NotBefore allow a new stream.
func (d *demand) firstStart(at int64) int64 { return arith.NextMultiple(max(at, d.NotBefore), d.Grid) }

// firstStartOf is firstStart within a title's windows. It may be engine.NoLimit.
func (d *demand) firstStartOf(title int, at int64) int64 {
	return d.windowsOf[title].next(d.firstStart(at))
}

// isPinned reports whether a title has a pin at a tick.
func (d *demand) isPinned(title int, start int64) bool {
	_, found := slices.BinarySearch(d.pinsOf[title], start)
	return found
}

// pinnedPlan returns the pins as a plan, never nil, with room for so many more streams.
func (d *demand) pinnedPlan(room int) Plan {
	plan := make(Plan, 0, len(d.Pinned)+room)
	for _, pin := range d.Pinned {
		plan = append(plan, Stream{Title: pin.Title, Start: pin.Start})
	}
	return plan
}

// deadline returns the last start that serves a booking, or engine.NoLimit.
func (b *Booking) deadline() int64 {
	// A longer wait is beyond every horizon, and adding it could overflow.
	const endless = 1 << 62
	if b.patience() >= endless {
		return engine.NoLimit
	}
	return b.At + b.patience()
}

// servedAt reports whether the first start from a booking's time on, which is engine.NoLimit
// if there is none, comes soon enough.
func (b *Booking) servedAt(start int64) bool {
	return start != engine.NoLimit && start-b.At <= b.patience()
}
