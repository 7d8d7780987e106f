package multicast

import (
	"cmp"
	"slices"

	"github.com/schedd/schedd/internal/engine"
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

// requestPlan turns an algorithm's streams into a plan for the request, in place, where channels
// are alike and there is no hint.
func (d *demand) requestPlan(streams Plan) Plan {
	plan := d.tidy(streams)
	assignChannels(&d.Problem, plan)
	return d.renameTitles(plan)
}

// renameTitles gives streams the request's titles, in place.
func (d *demand) renameTitles(plan Plan) Plan {
	for i := range plan {
		plan[i].Title = d.requestTitle[plan[i].Title]
	}
	return plan
}

func compareStreams(a, b Stream) int {
	if a.Start != b.Start {
		return cmp.Compare(a.Start, b.Start)
	}
	return cmp.Compare(a.Title, b.Title)
}

// tidy orders streams, and drops those that are not pinned and serve nobody, in place.
func (d *demand) tidy(streams Plan) Plan {
	slices.SortFunc(streams, compareStreams)
	waiting, pins := slices.Clone(d.bookingsOf), slices.Clone(d.pinsOf)
	plan := streams[:0]
	for _, s := range streams {
		queue, useful := waiting[s.Title], false
		for ; len(queue) > 0 && queue[0].At <= s.Start; queue = queue[1:] {
			useful = useful || queue[0].servedAt(s.Start)
		}
		waiting[s.Title] = queue
		if next := pins[s.Title]; len(next) > 0 && next[0] == s.Start {
			pins[s.Title], useful = next[1:], true
		}
		if useful {
			plan = append(plan, s)
		}
	}
	return plan
}

// costOf returns the cost of ordered streams that include the pins, and by title the bookings
// that they do not serve. The cost leaves out those of them that must be served, and is
// engine.NoLimit if it passes that.
func (d *demand) costOf(streams Plan) (cost int64, unserved [][]Booking) {
	var total wideSum
	total.addProduct(d.StreamCost, int64(len(streams)))
	waiting := slices.Clone(d.bookingsOf)
	unserved = make([][]Booking, len(waiting))
	depart := func(title int, start int64) {
		queue := waiting[title]
		for ; len(queue) > 0 && queue[0].At <= start; queue = queue[1:] {
			b := &queue[0]
			if b.servedAt(start) {
				total.addProduct(b.Weight, start-b.At)
				continue
			}
			unserved[title] = append(unserved[title], *b)
			if b.optional() {
				total.addProduct(b.Weight, b.DeclineCost)
			}
		}
		waiting[title] = queue
	}
	for _, s := range streams {
		depart(s.Title, s.Start)
	}
	for title := range waiting {
		depart(title, engine.NoLimit)
	}
	return total.saturated(), unserved
}
