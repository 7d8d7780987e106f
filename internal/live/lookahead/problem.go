// Package lookahead prices the channels of the next few hours, for demand that is partly booked
// and partly expected, and says from the prices when each title is worth a stream.
//
// It is a Lagrangian relaxation, as in package timetable, of a problem that differs in one way: a
// stream that only expected demand wants is dropped if nobody comes. So it takes its channel with
// the probability that somebody does, and the channels need only suffice on average.
// That lets one model cover both ends: a popular title starts at a steady headway, and a
// rare one is offered a start in every slot, which is to serve it on arrival.
//
//   - Each slot of each pool of channels has a price.
//   - At given prices, a title is a shortest path over its starts (paths.solve). The choice among
//     paths of nearly equal cost is soft, so the use of the channels is continuous in the prices.
//   - Projected gradient ascent with momentum moves the prices until use meets capacity (Solve).
//
// Nothing here is a plan or a bound: the caller places real streams by [Prices.Gain], and answers
// for every rule. Times are seconds from any origin, and costs are weight × seconds.
package lookahead

import "math"

// Problem is the demand and the capacity over some slots.
type Problem struct {
	// Times ascend. Slot i is [Times[i], Times[i+1]), and streams start where slots do. The last
	// time is the horizon, beyond which demand and prices are taken to go on as they end.
	Times []float64
	// Pools holds, for each set of channels, how many are free in each slot, on average.
	Pools  [][]float64
	Titles []Title
	// StreamCost is what a stream costs besides its channel.
	StreamCost float64
	// Weight is that of one expected viewer, and above 0.
	Weight float64
	// An expected viewer who would wait for longer than MaxWait is refused. That costs as much as
	// a wait of DeclineCost, or as the wait itself if DeclineCost is +Inf.
	MaxWait, DeclineCost float64
}

// Title is the demand for a title.
type Title struct {
	// Hold is how long a stream keeps a channel.
	Hold float64
	// Pools are those of which a stream takes a channel.
	Pools []int
	// Arrivals has an entry for each of the problem's times.
	Arrivals []Arrivals
}

// Arrivals are the viewers who are ready by some time, and were not by the one before.
type Arrivals struct {
	// Booked is the weight of those who have booked, and Deadline the first of their deadlines.
	// Some open slot, or Served, must meet it.
	Booked, Deadline float64
	// Expected is the weight of those who have not, and who come evenly over the last Span.
	Expected, Span float64
	// Served is the start of the next stream that is there in any case, or +Inf.
	Served float64
	// Open says that a stream may start at this time.
	Open bool
}

func (p *Problem) slots() int { return len(p.Times) - 1 }

// expectedWait returns the mean cost, for each unit of weight, of viewers whose waits are spread
// evenly over [least, least+span].
func (p *Problem) expectedWait(least, span float64) float64 {
	if least+span <= p.MaxWait || math.IsInf(p.DeclineCost, 1) {
		return least + span/2
	}
	if least >= p.MaxWait {
		return p.DeclineCost
	}
	served := (p.MaxWait - least) / span
	return served*(least+p.MaxWait)/2 + (1-served)*p.DeclineCost
}
