// Package multicast is the multicast problem in the user's units. Package engine/multicast
// defines and solves it. From Go:
//
//	r := multicast.Request{Channels: 4, Titles: []multicast.Title{{ID: "film", Duration: problem.Span(2 * time.Hour)}}}
//	r.Bookings.Add(multicast.Booking{At: problem.At(now), Weight: 1})
//	result, err := multicast.Solve(ctx, &r, engine.Options{MaxWork: work})
//
// With a plan, result.Plan.Streams() lists it, and result.Plan.StreamOf finds a booking's stream.
package multicast

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// Request has the fields of the contract's MulticastRequest, but for those of engine.Options.
// A nil pointer is a rule that does not apply. A Title is an index into Titles.
type Request struct {
	Clock    problem.Clock
	Titles   []Title
	Bookings Bookings
	// Channels is at least 1. They are named by number, from 1.
	Channels int
	// Lineup is empty, or has an entry for each channel.
	Lineup export.Lineup
	// Turnaround is how long a channel stays idle between two streams.
	Turnaround problem.Duration
	// Grid is the step between the starts of new streams. For instants it counts from the
	// local midnight before the first booking, and 0 is a minute; for numbers, 0 is no grid.
	Grid problem.Duration
	// MaxWait holds for each booking that has none of its own.
	MaxWait *problem.Duration
	// DeclineCost holds for each booking that has none of its own. Such a booking is declined if no
	// stream starts within both it and MaxWait, and then counts as waiting for DeclineCost.
	DeclineCost *problem.Duration
	// MaxStreams counts the streams of all titles, pinned ones too.
	MaxStreams *int64
	// StreamCost is the price of a stream, in weight × the clock's unit.
	StreamCost float64
	// NotBefore is the earliest start of a new stream.
	NotBefore *problem.Time
	// Pinned streams are kept, whatever Grid, NotBefore and their titles' Channels and Windows say.
	// No two have the same title and start.
	Pinned  []Pin
	Outages []Outage
	// Hint is a plan to start from, in any order, or nil. A stream with channel 0 may have any. If the
	// hint is valid, the answer is no worse. If not, even by an unknown title or channel, it is repaired.
	Hint []Stream
}

// Title is something to show. The unnamed title has an empty ID.
type Title struct {
	ID, Name string
	Duration problem.Duration
	// Channels, unless empty, are the only ones that may carry it.
	Channels []int
	// Windows, unless empty, are the periods of which one must hold the whole of each stream.
	Windows []Window
}

// Window is the period [From, To). A nil end is open.
type Window struct {
	From, To *problem.Time
}

// Pin is a stream that has been announced.
type Pin struct {
	Title int
	Start problem.Time
	// Channel is the one that it stays on, or 0 for any.
	Channel int
}

// Outage takes channels out of use over [From, To): either so many Channels, or that very Channel.
type Outage struct {
	From, To problem.Time
	Channels int
	Channel  int
}

// Unset stands in a column of durations for a row that has none of its own.
const Unset problem.Duration = -1

// Bookings is stored by column, as there may be millions. A column other than At may be
// nil: no ids, the first title, weights of 1, the request's MaxWait and DeclineCost.
type Bookings struct {
	At          []problem.Time
	ID          input.Texts
	Title       []int32
	Weight      problem.Weights
	MaxWait     []problem.Duration
	DeclineCost []problem.Duration
}

// Booking is one row of Bookings: a viewer who is ready from At on.
type Booking struct {
	// ID is optional, and names the booking in conflicts and exports.
	ID    string
	Title int
	At    problem.Time
	// Weight has no default. A booking of weight 0 must still be served.
	Weight float64
	// MaxWait and DeclineCost, if set, take the place of the request's.
	MaxWait, DeclineCost *problem.Duration
}

// Len returns the number of bookings.
func (b *Bookings) Len() int { return len(b.At) }

// Add appends a booking to columns that were all made by Add, and returns its index.
func (b *Bookings) Add(row Booking) int {
	index := b.Len()
	if row.ID != "" {
		b.ID.Set(index, row.ID)
	}
	b.At = append(b.At, row.At)
	b.Title = append(b.Title, int32(row.Title))
	b.Weight = append(b.Weight, row.Weight)
	b.MaxWait = append(b.MaxWait, orUnset(row.MaxWait))
	b.DeclineCost = append(b.DeclineCost, orUnset(row.DeclineCost))
	return index
}

func orUnset(d *problem.Duration) problem.Duration {
	if d == nil {
		return Unset
	}
	return *d
}

// Stream is one showing. Channels count from 1.
type Stream struct {
	Title   int
	Start   problem.Time
	Channel int
}

// Result is the outcome of a solve in the request's units, with the plan if there is one.
type Result = problem.Result[*Timetable]

// Solve leaves the request unchanged. Only ctx stops it by the clock, and it then returns
// its best plan so far. A request that cannot be solved as it stands gives a *input.Error.
func Solve(ctx context.Context, r *Request, options engine.Options) (Result, error) {
	m, err := compile(r, nil)
	if err != nil {
		return Result{}, err
	}
	return problem.SolveFor[*Timetable](ctx, m, options)
}

// Evaluate checks and scores a plan, whose streams may be in any order. The Timetable says
// whom each stream serves, even if the plan is not valid.
func Evaluate(r *Request, plan []Stream) (problem.Verdict, *Timetable, error) {
	m, err := compile(r, plan)
	if err != nil {
		return problem.Verdict{}, nil, err
	}
	evaluation := problem.Evaluate(m)
	timetable, _ := evaluation.Report.(*Timetable)
	return evaluation.Verdict, timetable, nil
}
