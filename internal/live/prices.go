package live

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// prices say what a second of a channel is worth to the demand that is expected, in weight ×
// seconds of waiting. They are the multipliers of the channels in two fluid models of a steady
// state, and let admission weigh a new stream without a search.
type prices struct {
	// waiting is for a schedule that serves everybody. A title of rate λ that holds a channel for
	// d and starts every h costs λh/2, and Σ d/h is at most the channels: the square-root rule.
	waiting float64
	// shortage is for one that may refuse. It is 0 unless the channels are too few to start every
	// title once in each MaxWait, and then the worth of the best title that is left out.
	shortage float64
}

func (f *forecast) price(r *rules) prices {
	var roots float64
	for i := range r.Titles {
		roots += math.Sqrt(f.rate(i) * r.hold(&r.Titles[i]).Seconds() / 2)
	}
	roots /= float64(r.Channels)
	return prices{waiting: roots * roots, shortage: f.shortagePrice(r)}
}

// shortagePrice solves a fractional knapsack.
func (f *forecast) shortagePrice(r *rules) float64 {
	if r.DeclineCost == nil {
		return 0
	}
	type claim struct{ worth, channels float64 }
	claims := make([]claim, len(r.Titles))
	for i := range r.Titles {
		hold, reach := r.hold(&r.Titles[i]).Seconds(), r.reach().Seconds()
		// A title is shown no more often than it is asked for.
		period := max(reach, f.meanWeight/f.rate(i))
		claims[i] = claim{worth: f.streamWorth(r, i) / hold, channels: hold / period}
	}
	slices.SortFunc(claims, func(a, b claim) int { return cmp.Compare(b.worth, a.worth) })
	free := float64(r.Channels)
	for _, c := range claims {
		free -= c.channels
		if free < 0 {
			return c.worth
		}
	}
	return 0
}

// reach is how long a span of arrivals one stream saves from refusal.
func (r *rules) reach() time.Duration { return min(r.MaxWait, *r.DeclineCost) + r.Grid }

// streamWorth returns the cost of the refusals that a stream of a title is expected to save.
func (f *forecast) streamWorth(r *rules, title int) float64 {
	reach := r.reach().Seconds()
	return f.rate(title) * reach * max(r.DeclineCost.Seconds()-reach/2, 0)
}

// headway returns the time between the starts of a title under the square-root rule, or 0 if
// so few would come in that time that holding a stream back is not worth it.
func (f *forecast) headway(r *rules, title int) time.Duration {
	const crowd = 2
	rate := f.rate(title)
	if rate == 0 {
		return 0
	}
	seconds := math.Sqrt(2 * f.waiting * r.hold(&r.Titles[title]).Seconds() / rate)
	if rate*seconds < crowd*f.meanWeight {
		return 0
	}
	return time.Duration(min(seconds, MaxDuration.Seconds()) * float64(time.Second))
}
