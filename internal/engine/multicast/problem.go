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
	// MaxChannelsPlaced is the same sum for the outages that give a count, where it matters which
	// channels they get. Choosing them takes quadratic time.
	MaxChannelsPlaced = 20_000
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
	// Turnaround is how long a channel stays idle between two streams. An outage may fall in it.
	Turnaround int64
	// Rights are by title, or nil if every title may go anywhere at any time.
	Rights []Rights
	// Pinned streams are kept, whatever Grid, NotBefore and Rights say. No two have the
	// same title and start.
	Pinned []Pin
	// Outages may overlap; working channels never fall below zero.
	Outages []Outage
	// Hint is a plan to start from, in any order, or nil. It need not be valid, but its
	// titles must exist. A stream with channel 0 may have any.
	Hint Plan

	// VerdictOnly says that nobody will read a conflict, so none is worth narrowing. The
	// Conflict of an infeasible result is then true, but may be far from minimal.
	VerdictOnly bool
	// countsOutages says that nobody will ask which channels are down, and that a count is exact.
	countsOutages bool
}

// Rights say where and when a title may be shown.
type Rights struct {
	// Channels are the only ones that may carry it, ascending from 1. Nil means any.
	Channels []int
	// Windows are in any order and may overlap. A stream lies wholly inside one of
	// them. Nil means any time.
	Windows []Window
}

// Window is the time [From, To). Open ends are Whenever and engine.NoLimit.
type Window struct {
	From, To int64
}

// Booking is a viewer who is ready from At on. Weight 0 does not excuse it from being served.
type Booking struct {
	At, Weight int64
	// MaxWait is hard, or engine.NoLimit.
	MaxWait int64
	// DeclineCost is engine.NoLimit if the booking must be served. Otherwise it is declined
	// exactly when no stream starts within both MaxWait and DeclineCost, and then counts
	// as waiting for DeclineCost.
	DeclineCost int64
	Title       int
}

// optional reports whether the booking may be declined.
func (b *Booking) optional() bool { return b.DeclineCost != engine.NoLimit }

// patience returns the longest wait after which a stream still serves the booking, or
// engine.NoLimit.
func (b *Booking) patience() int64 { return min(b.MaxWait, b.DeclineCost) }

// Pin is a stream that has been announced.
type Pin struct {
	Title int
	Start int64
	// Channel is the one that it stays on, or 0 for any.
	Channel int
}

// Outage takes Channels channels out of use over [From, To).
type Outage struct {
	From, To int64
	Channels int
	// Channel, unless 0, is the very channel that is down. Channels is then 1.
	Channel int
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
	// Hint says what became of Problem.Hint.
	Hint HintReport
}

// HintReport says how a hint was used. It is zero if there was none.
type HintReport struct {
	// Valid says that the hint kept every rule, so that the result is no worse.
	Valid bool
	// Repaired says that it did not. Broken is then the first rule that it broke, with an
	// index into the hint where the rule is about a stream.
	Repaired bool
	Broken   Violation
	// Kept counts the hint's streams that the plan has at the same time and, if the hint
	// gave one, on the same channel.
	Kept int
}

// Conflict names parts of a problem that cannot all hold. With only these
// bookings, pins, outages and limits, the problem is still infeasible.
type Conflict struct {
	// Bookings, Pins and Outages are ascending indices into the problem's lists.
	Bookings, Pins, Outages []int
	// Each of these says that the limit takes part.
	Channels, MaxWait, MaxStreams, NotBefore, Grid bool
	// Windows and TitleChannels are the two halves of Problem.Rights.
	Windows, TitleChannels, Turnaround bool
	// SharedChannel, unless 0, is named by both a pin and another pin or an outage, which are
	// then the whole conflict.
	SharedChannel int
	// Shortage is set if the conflict is for want of channels.
	Shortage *Shortage
}

// Shortage says what would resolve a conflict: more channels over a stretch of time.
type Shortage struct {
	// From and To bound the time in which the conflict's streams would run.
	From, To int64
	// Has counts the channels that may carry any of the conflict's titles or pins, even
	// those that are down.
	Has int
	// Needs is more than Has, and proved: fewer cannot serve all who must be served on those
	// channels within the stretch, even if each added channel may carry every title.
	Needs int
	// Enough says that Needs channels are proved to do for this stretch.
	Enough bool
}

// channelsDown sums the channels of the outages.
func (p *Problem) channelsDown() (sum int) {
	for _, o := range p.Outages {
		sum += min(o.Channels, p.Channels)
	}
	return sum
}

// placesOutages reports whether the outages are few enough to have their channels chosen with care.
func (p *Problem) placesOutages() bool {
	counted := 0
	for _, o := range p.Outages {
		if o.Channel == 0 {
			counted += min(o.Channels, p.Channels)
		}
	}
	return counted <= MaxChannelsPlaced && p.namesOutages()
}

// outageChannels is channelsDown however many channels there are.
func (p *Problem) outageChannels() (sum int) {
	for _, o := range p.Outages {
		sum += o.Channels
	}
	return sum
}

// plentyOfChannels returns enough for every stream and every outage to have its own.
func (p *Problem) plentyOfChannels() int { return len(p.Bookings) + len(p.Pinned) + p.outageChannels() }

// namesOutages reports whether outages get channels of their own, beyond a count.
func (p *Problem) namesOutages() bool { return !p.countsOutages && p.channelsDown() <= MaxChannelsDown }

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
	for _, rights := range p.Rights {
		for _, window := range rights.Windows {
			last = max(last, window.From)
		}
	}
	span := float64(last - first)
	for _, duration := range p.Durations {
		span += 2 * (float64(duration) + float64(p.Turnaround) + float64(p.Grid))
	}
	return span
}

// CheckRange refuses a problem whose arithmetic could overflow. Given times and
// durations within MaxTick, it requires that the horizon is within 4 × MaxTick, and
// that total weight × horizon + Σ weight × DeclineCost + StreamCost × (bookings + pins)
// is within MaxCost.
func (p *Problem) CheckRange() error {
	var weight, penalties float64
	for i := range p.Bookings {
		b := &p.Bookings[i]
		weight += float64(b.Weight)
		if b.optional() {
			penalties += float64(b.Weight) * float64(b.DeclineCost)
		}
	}
	horizon := p.Horizon()
	streams := float64(len(p.Bookings) + len(p.Pinned))
	if horizon > 4*MaxTick || weight*horizon+float64(p.StreamCost)*streams > MaxCost {
		return engine.Refuse("bookings",
			"total weight × time span, plus stream costs, must stay below 2^60 in the request's finest steps; "+
				"round the times, use smaller weights, or split the request")
	}
	if weight*horizon+float64(p.StreamCost)*streams+penalties > MaxCost {
		return engine.Refuse("decline_cost",
			"weight × decline_cost, summed over the bookings, must stay below 2^60 in the request's finest steps; "+
				"use a shorter decline_cost or smaller weights")
	}
	return nil
}
