package multicast

import (
	"cmp"
	"slices"
)

// requestConflict restates a conflict in the request's indices. A merged booking
// stands for the first of its members with the shortest MaxWait.
func (d *demand) requestConflict(c Conflict) *Conflict {
	wanted := make(map[Booking]bool, len(c.Bookings))
	for _, i := range c.Bookings {
		b := d.Bookings[i]
		b.Title, b.Weight = d.requestTitle[b.Title], 0
		wanted[b] = true
	}
	c.Bookings = nil
	for i := 0; len(wanted) > 0; i++ {
		b := d.request.Bookings[i]
		if b.Weight = 0; wanted[b] {
			c.Bookings = append(c.Bookings, i)
			delete(wanted, b)
		}
	}
	return &c
}

// requestPlan turns an algorithm's streams into a plan for the request, in
// place: ordered, on channels, and without unpinned streams that serve nobody.
func (d *demand) requestPlan(streams Plan) Plan {
	slices.SortFunc(streams, func(a, b Stream) int {
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		return cmp.Compare(a.Title, b.Title)
	})
	waiting, pins := slices.Clone(d.bookingsOf), slices.Clone(d.pinsOf)
	plan := streams[:0]
	for _, s := range streams {
		queue, served := waiting[s.Title], 0
		for served < len(queue) && queue[served].At <= s.Start {
			served++
		}
		waiting[s.Title] = queue[served:]
		if next := pins[s.Title]; len(next) > 0 && next[0] == s.Start {
			pins[s.Title] = next[1:]
		} else if served == 0 {
			continue
		}
		s.Title = d.requestTitle[s.Title]
		plan = append(plan, s)
	}
	assignChannels(d.request, plan)
	return plan
}
