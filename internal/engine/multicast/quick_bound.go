package multicast

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/hull"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// findQuickBound sets s.quick, unless it is set.
func (s *solve) findQuickBound(ctx context.Context) error {
	if s.quick != nil {
		return nil
	}
	bound, err := quickBound(ctx, s.demand, s.options)
	s.quick = &bound
	return err
}

// quickBound returns a lower bound, in linear time, for a problem with any
// number of titles and any rules. It gives each title all the channels, and
// leaves out outages, MaxWait and MaxStreams. Only bookings that must be served
// compete for the channels. On one channel, a title without pins or windows is
// then solved exactly. Soon after the context ends, only the cheapest
// argument is used.
func quickBound(ctx context.Context, d *demand, o engine.Options) (int64, error) {
	// The best prices are lower where bookings bunch, so a few levels are tried.
	const workPerBooking, priceLevels = 8, 4
	var total int64
	meter := pacing.Until(ctx)
	for title, bookings := range d.bookingsOf {
		bound, optional := uncontendedBound(d, title)
		total += optional
		if d.anyOptional {
			bookings = mandatoryBookings(bookings)
		}
		pass := workPerBooking * int64(len(bookings))
		if len(bookings) == 0 || !meter.Spend(pass) {
			total += bound
			continue
		}
		// Pins may start at any tick on any channel, so with them the grid, NotBefore and
		// the title's channels go too.
		q, channels := plain{bookings: bookings, duration: d.hold(title), streamCost: d.StreamCost}, d.Channels
		if len(d.pinsOf[title]) == 0 {
			q = d.plainBookings(title, bookings)
			if d.Rights != nil && len(d.Rights[title].Channels) > 0 {
				channels = len(d.Rights[title].Channels)
			}
		}
		exact := false
		if channels == 1 {
			f, err := solveHull(ctx, q, o)
			if err != nil {
				return 0, err
			}
			bound, exact = max(bound, f.bound), f.found
		}
		for discount := 0; discount < priceLevels && !exact && meter.Spend(pass); discount++ {
			bound = max(bound, windowPriceBound(q, int64(channels), discount))
		}
		total += bound
	}
	return total, nil
}

// mandatoryBookings returns those of some ordered bookings that must be served, merged.
func mandatoryBookings(bookings []Booking) (mandatory []Booking) {
	for i := range bookings {
		if !bookings[i].optional() {
			mandatory = appendMerging(mandatory, &bookings[i])
		}
	}
	return mandatory
}

// uncontendedBound lets each booking of a title take the first start that the rules or a pin
// offer. It returns the cost of those that must be served, with the streams that must exist, and
// that of the others.
func uncontendedBound(d *demand, title int) (mandatory, optional int64) {
	pins := d.pinsOf[title]
	streams := int64(len(pins))
	for i := range d.bookingsOf[title] {
		b := &d.bookingsOf[title][i]
		for len(pins) > 0 && pins[0] < b.At {
			pins = pins[1:]
		}
		start := d.firstStartOf(title, b.At)
		if len(pins) > 0 {
			start = min(start, pins[0])
		}
		switch {
		case b.optional() && b.servedAt(start):
			optional += b.Weight * (start - b.At)
		case b.optional():
			optional += b.Weight * b.DeclineCost
		case start != engine.NoLimit:
			mandatory += b.Weight * (start - b.At)
			streams = max(streams, 1)
		}
	}
	return mandatory + d.StreamCost*streams, optional
}

// windowPriceBound is a Lagrangian bound. Time is tiled with windows one duration
// long, in each of which at most one stream per channel can start. That limit
// gives way to a price per start, and what is left is a shortest path over the
// bookings and the windows' first ticks, which a monotone hull solves.
//
// Any prices give a true bound. These are what one more stream would save if a
// window's weight were spread evenly over its bookings, halved discount times.
func windowPriceBound(q plain, channels int64, discount int) int64 {
	var (
		plans                               hull.Envelope
		weight, weightedTimes, refund, best int64
	)
	origin := q.bookings[0].At
	// value is that of the best plan with a last stream at t; see label.value.
	value := func(t, price int64) int64 { return plans.Lowest(t).At(t) + t*weight + q.streamCost + price }
	plans.Add(hull.Line{})
	for from, rest := int64(0), q.bookings; ; from += q.duration {
		var inside, windowWeight, price int64
		for ; int(inside) < len(rest) && rest[inside].At-origin < from+q.duration; inside++ {
			windowWeight += rest[inside].Weight
		}
		if inside > channels {
			price = windowWeight * q.duration / (2 * channels) / channels >> discount
			price -= price / inside * channels
			refund += price * channels
		}
		if from > 0 && (inside == 0 || rest[0].At-origin > from) {
			v := value(from, price)
			plans.Add(hull.Line{Height: v, Fall: weight})
			best = min(best, v)
		}
		if len(rest) == 0 {
			return q.unavoidable + best - weightedTimes - refund
		}
		for _, b := range rest[:inside] {
			t := b.At - origin
			weight, weightedTimes = weight+b.Weight, weightedTimes+b.Weight*t
			best = value(t, price)
			plans.Add(hull.Line{Height: best, Fall: weight})
		}
		if rest = rest[inside:]; inside == 0 {
			from = rest[0].At - origin - q.duration
		}
	}
}
