// Package multicast batches bookings into streams on a few channels.
//
// A booking is served by the first stream of its title that starts at or after
// it. A stream holds one channel over [start, start+duration). The objective is
// Σ weight × wait + StreamCost × streams.
//
// The one-title problem is from Bertossi, Pinotti and Rizzi, "Optimal Receiver
// Scheduling Algorithms for a Multicast Problem". Their Δ is a duration here,
// and their K is Channels.
package multicast

import (
	"math"

	"github.com/schedd/schedd/internal/engine"
)

const (
	// Whenever is the NotBefore that does not restrict.
	Whenever = math.MinInt64
	// MaxTick is the largest size of a time or a duration.
	MaxTick = 1 << 58
	// MaxCost is the largest objective that a problem may be able to reach.
	MaxCost = 1 << 60
	// MaxChannelsDown is the most channels, summed over the outages, that are named one
	// by one. A few short outages could otherwise ask for gigabytes of numbers.
	MaxChannelsDown = 1_000_000
)

// Problem is a request in whole ticks and whole units of weight.
type Problem struct {
	// Durations holds each title's length, at least 1. A title may have no bookings.
	Durations []int64
	// Bookings are in any order, and may be empty.
	Bookings []Booking
	// Channels is at least 1.
	Channels int
	// Grid is at least 1. New streams start on its multiples.
	Grid int64
	// MaxStreams caps the streams of all titles, pinned ones too, or is engine.NoLimit.
	MaxStreams int64
	// StreamCost is the price of a stream, in weight × ticks.
	StreamCost int64
	// NotBefore is the earliest start of a new stream, or Whenever.
	NotBefore int64
	// Pinned streams are kept, even off the grid or before NotBefore. No two are equal.
	Pinned []Pin
	// Outages may overlap; working channels never fall below zero.
	Outages []Outage

	// verdictOnly says that nobody will read a conflict, so none is worth narrowing.
	verdictOnly bool
}

// Booking is a viewer who is ready from At on. One of weight 0 must still be served.
type Booking struct {
	At, Weight int64
	// MaxWait is hard, or engine.NoLimit.
	MaxWait int64
	Title   int
}

// Pin is a stream that has been announced.
type Pin struct {
	Title int
	Start int64
}

// Outage takes Channels channels out of use over [From, To).
type Outage struct {
	From, To int64
	Channels int
}

// Plan lists streams. Solvers order them by start, then title.
type Plan []Stream

// Stream is one showing. Channels count from 1.
type Stream struct {
	Title   int
	Start   int64
	Channel int
}

// Result is what Solve found. Its Bound holds even if the status is unknown.
type Result struct {
	engine.Outcome
	// Plan and Evaluation are set when the status has a plan.
	Plan       Plan
	Evaluation Evaluation
	// Conflict is set when the status is infeasible.
	Conflict *Conflict
}

// Conflict names parts of a problem that cannot all hold. With only these
// bookings, pins, outages and limits, the problem is still infeasible.
type Conflict struct {
	// Bookings, Pins and Outages are ascending indices into the problem's lists.
	Bookings, Pins, Outages []int
	// Each of these says that the limit takes part.
	Channels, MaxWait, MaxStreams, NotBefore, Grid bool
}

// channelsDown sums the channels of the outages.
func (p *Problem) channelsDown() (sum int) {
	for _, o := range p.Outages {
		sum += min(o.Channels, p.Channels)
	}
	return sum
}

// namesOutages reports whether outages get channels of their own, beyond a count.
func (p *Problem) namesOutages() bool { return p.channelsDown() <= MaxChannelsDown }

// Horizon returns a span of ticks that holds every wait of a sensible plan: from
// the first booking to the last event, then two more rounds of every title.
// It is a float so that it cannot overflow.
func (p *Problem) Horizon() float64 {
	if len(p.Bookings) == 0 {
		return 0
	}
	first, last := p.Bookings[0].At, p.NotBefore
	for _, b := range p.Bookings {
		first, last = min(first, b.At), max(last, b.At)
	}
	for _, pin := range p.Pinned {
		last = max(last, pin.Start)
	}
	for _, outage := range p.Outages {
		last = max(last, outage.To)
	}
	span := float64(last - first)
	for _, duration := range p.Durations {
		span += 2 * (float64(duration) + float64(p.Grid))
	}
	return span
}

// CheckRange refuses a problem whose arithmetic could overflow. Given times and
// durations within MaxTick, it requires that the horizon is within 4 × MaxTick, and
// that total weight × horizon + StreamCost × (bookings + pins) is within MaxCost.
func (p *Problem) CheckRange() error {
	var weight float64
	for _, b := range p.Bookings {
		weight += float64(b.Weight)
	}
	horizon := p.Horizon()
	streams := float64(len(p.Bookings) + len(p.Pinned))
	if horizon > 4*MaxTick || weight*horizon+float64(p.StreamCost)*streams > MaxCost {
		return engine.Refuse("bookings",
			"total weight × time span, plus stream costs, must stay below 2^60 in the request's finest steps; "+
				"round the times, use smaller weights, or split the request")
	}
	return nil
}
