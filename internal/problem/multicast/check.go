package multicast

import (
	"cmp"
	"slices"

	"github.com/schedd/schedd/internal/problem"
)

// check refuses what Go code can build and the engine cannot take. The contract and the
// decoder have refused all this in a document, in the user's own spelling.
func (r *Request) check(plan []Stream) error {
	if err := cmp.Or(r.checkLimits(), r.checkLineup(), r.checkTitles(), r.checkBookings(), r.checkPinsAndOutages()); err != nil {
		return err
	}
	if i := slices.IndexFunc(plan, func(s Stream) bool { return r.lacksTitle(s.Title) }); i >= 0 {
		return problem.Invalid(problem.Row("plan/streams", i), "must be of one of the titles")
	}
	return nil
}

func (r *Request) lacksTitle(title int) bool { return title < 0 || title >= len(r.Titles) }

func (r *Request) lacksChannel(channel int) bool { return channel < 1 || channel > r.Channels }

func negative[N ~int64](n *N) bool { return n != nil && *n < 0 }

func (r *Request) checkLimits() error {
	switch {
	case r.Channels < 1:
		return problem.Invalid("/channels", "must be at least 1, not %d", r.Channels)
	case r.Grid < 0, r.Turnaround < 0, negative(r.MaxWait), negative(r.DeclineCost), negative(r.MaxStreams), r.StreamCost < 0:
		return problem.Invalid("", "grid, turnaround, max_wait, decline_cost, max_streams and stream_cost must not be negative")
	}
	return nil
}

func (r *Request) checkLineup() error {
	if len(r.Lineup) > 0 && len(r.Lineup) != r.Channels {
		return problem.Invalid("/lineup", "must have an entry for each of the %d channels, or none", r.Channels)
	}
	seen := make(map[string]bool, len(r.Lineup))
	for i, channel := range r.Lineup {
		if channel.ID == "" || seen[channel.ID] {
			return problem.Invalid(problem.Row("lineup", i), "must have an id of its own")
		}
		seen[channel.ID] = true
	}
	return nil
}

func (r *Request) checkTitles() error {
	for i, t := range r.Titles {
		switch {
		case t.Duration <= 0:
			return problem.Invalid(problem.Row("titles", i), "duration must be more than 0")
		case slices.ContainsFunc(t.Channels, r.lacksChannel):
			return problem.Invalid(problem.Row("titles", i)+"/channels", "each must be from 1 to %d", r.Channels)
		case slices.ContainsFunc(t.Windows, Window.backwards):
			return problem.Invalid(problem.Row("titles", i)+"/windows", "each must end after it starts")
		}
	}
	return nil
}

func (w Window) backwards() bool { return w.From != nil && w.To != nil && *w.To <= *w.From }

func (r *Request) checkBookings() error {
	b, rows := &r.Bookings, r.Bookings.Len()
	if !problem.Fits(b.Title, rows) || !problem.Fits(b.MaxWait, rows) || !problem.Fits(b.DeclineCost, rows) || !b.Weight.Valid(rows) {
		return problem.Invalid("/bookings", "each column must have %d rows or none, and no weight may be negative", rows)
	}
	for i := range rows {
		if r.lacksTitle(int(problem.Cell(b.Title, i, 0))) || problem.Cell(b.MaxWait, i, Unset) < Unset || problem.Cell(b.DeclineCost, i, Unset) < Unset {
			return problem.Invalid(problem.Row("bookings", i), "must be of one of the titles, with no negative max_wait or decline_cost")
		}
	}
	return nil
}

func (r *Request) checkPinsAndOutages() error {
	seen := make(map[Pin]bool, len(r.Pinned))
	for i, pin := range r.Pinned {
		showing := Pin{Title: pin.Title, Start: pin.Start}
		if r.lacksTitle(pin.Title) || pin.Channel != 0 && r.lacksChannel(pin.Channel) || seen[showing] {
			return problem.Invalid(problem.Row("pinned", i), "must be of one of the titles, name no unknown channel, and be listed once")
		}
		seen[showing] = true
	}
	for i, o := range r.Outages {
		counted, named := o.Channel == 0 && o.Channels > 0, o.Channels == 0 && !r.lacksChannel(o.Channel)
		if o.To <= o.From || !counted && !named {
			return problem.Invalid(problem.Row("outages", i), "must end after it starts, and either count its channels or name one")
		}
	}
	return nil
}
