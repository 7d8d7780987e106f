package multicast

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/problem"
)

// model is a compiled Request.
type model struct {
	problem.Defaults
	request Request
	written written
	times   problem.Timeline
	problem solver.Problem
	// plan is the one to evaluate, if there is one.
	plan solver.Plan

	weights problem.Weighting
	// streamCost is problem.StreamCost before rounding.
	streamCost float64
	// gridDrifts says that the grid has been warned of.
	gridDrifts bool
}

// compile moves a request to the longest tick that loses nothing. With no grid, an optimal plan
// starts streams only on sums of the request's times and durations, and those are whole ticks.
func compile(r *Request, plan []Stream) (*model, error) {
	if err := r.check(plan); err != nil {
		return nil, err
	}
	m := &model{request: *r, plan: make(solver.Plan, len(plan))}
	m.problem = solver.Problem{
		Durations: make([]int64, len(r.Titles)), Bookings: make([]solver.Booking, r.Bookings.Len()),
		Pinned: make([]solver.Pin, len(r.Pinned)), Outages: make([]solver.Outage, len(r.Outages)),
	}
	var largest int64
	m.times, largest = problem.FitTimeline(r.Clock, r.origin(plan), func(scale *problem.Scale) {
		r.toTicks(scale, &m.problem)
		for i, s := range plan {
			m.plan[i] = solver.Stream{Title: s.Title, Start: scale.Time(s.Start), Channel: s.Channel}
		}
	})
	if largest > solver.MaxTick {
		return nil, outOfRange()
	}
	if slices.ContainsFunc(r.Outages, func(o Outage) bool { return o.Channels > r.Channels }) {
		m.Warn("An outage takes more channels than there are; it was read as taking all of them.")
	}
	m.checkGridAtBookings()
	return m, m.scaleCosts()
}

// toTicks fills in a problem, but for its costs. It runs twice, so it must not append.
func (r *Request) toTicks(scale *problem.Scale, p *solver.Problem) {
	p.Channels, p.Grid = r.Channels, max(scale.Duration(r.grid()), 1)
	p.MaxStreams, p.NotBefore = engine.NoLimit, solver.Whenever
	if r.MaxStreams != nil {
		p.MaxStreams = *r.MaxStreams
	}
	if r.NotBefore != nil {
		p.NotBefore = scale.Time(*r.NotBefore)
	}
	for i, t := range r.Titles {
		p.Durations[i] = scale.Duration(t.Duration)
	}
	b := &r.Bookings
	for i, at := range b.At {
		p.Bookings[i] = solver.Booking{
			Title: int(problem.Cell(b.Title, i, 0)), At: scale.Time(at),
			MaxWait: limit(scale, problem.Cell(b.MaxWait, i, Unset), r.MaxWait), DeclineCost: engine.NoLimit,
		}
	}
	for i, pin := range r.Pinned {
		p.Pinned[i] = solver.Pin{Title: pin.Title, Start: scale.Time(pin.Start)}
	}
	for i, o := range r.Outages {
		p.Outages[i] = solver.Outage{From: scale.Time(o.From), To: scale.Time(o.To), Channels: o.Channels}
	}
}

// limit returns, in ticks, a row's own limit or else the request's.
func limit(scale *problem.Scale, own problem.Duration, usual *problem.Duration) int64 {
	switch {
	case own != Unset:
		return scale.Duration(own)
	case usual != nil:
		return scale.Duration(*usual)
	}
	return engine.NoLimit
}

func (r *Request) grid() problem.Duration {
	if r.Grid == 0 && !r.Clock.Numbers {
		return problem.Span(time.Minute)
	}
	return r.Grid
}

// origin returns a time near the first booking that lies on the grid.
func (r *Request) origin(plan []Stream) problem.Time {
	var first problem.Time
	switch {
	case r.Bookings.Len() > 0:
		first = slices.Min(r.Bookings.At)
	case len(plan) > 0:
		first = plan[0].Start
	case len(r.Pinned) > 0:
		first = r.Pinned[0].Start
	}
	switch {
	case !r.Clock.Numbers:
		return problem.At(clock.Midnight(first.Instant(), cmp.Or(r.Clock.Zone, time.UTC)))
	case r.Grid > 0:
		return first - first%problem.Time(r.Grid)
	}
	return first
}

// scaleCosts makes the weights and the price of a stream whole, on one scale.
func (m *model) scaleCosts() error {
	// finestPrice is the largest denominator of a price that is kept exact.
	const finestPrice = 1e12
	p, weights := &m.problem, m.request.Bookings.Weight

	// price is that of a stream in the user's weight × ticks: a fraction, whose
	// denominator the scale must clear. The user meant a decimal, not the nearest float.
	price := new(big.Rat)
	if cost := m.request.StreamCost; cost > 0 {
		price.SetString(strconv.FormatFloat(cost, 'g', -1, 64))
		price.Mul(price, big.NewRat(m.times.StepsPerUnit(), int64(m.times.Tick)))
	}
	roughPrice, _ := price.Float64()
	base, _ := price.Denom().Float64()

	worst := weights.Total(len(p.Bookings))*p.Horizon() + roughPrice*float64(len(p.Bookings)+len(p.Pinned)+1)
	most := problem.RoundingMargin * solver.MaxCost / max(worst, 1)
	if most < 1 {
		return outOfRange()
	}
	roundsPrice := base > min(most, finestPrice)
	if roundsPrice {
		base = math.Pow10(int(math.Log10(min(most, finestPrice))))
	}
	m.weights = problem.NewWeighting(weights, base, most)
	for i := range p.Bookings {
		p.Bookings[i].Weight = problem.Whole(m.weights.Exact(i), math.Floor)
	}
	m.streamCost = roughPrice * m.weights.Scale
	p.StreamCost = problem.Whole(m.streamCost, math.Floor)
	m.weights.Rounded = m.weights.Rounded || roundsPrice
	if m.weights.Rounded {
		m.Warn(problem.RoundingWarning)
	}
	return nil
}

func outOfRange() error {
	return problem.Invalid("/bookings", "the numbers are out of range: total weight × time span, plus stream costs, must stay "+
		"below 10^18 of the request's finest time step; round the times, use smaller weights, or split the request")
}

// check refuses what Go code can build and the engine cannot take. The contract and the
// decoder have refused all this in a document, in the user's own spelling.
func (r *Request) check(plan []Stream) error {
	b, rows := &r.Bookings, r.Bookings.Len()
	unknown := func(title int) bool { return title < 0 || title >= len(r.Titles) }
	switch {
	case r.Channels < 1:
		return problem.Invalid("/channels", "must be at least 1, not %d", r.Channels)
	case r.Grid < 0, r.MaxWait != nil && *r.MaxWait < 0, r.MaxStreams != nil && *r.MaxStreams < 0, r.StreamCost < 0:
		return problem.Invalid("", "grid, max_wait, max_streams and stream_cost must not be negative")
	case !problem.Fits(b.Title, rows) || !problem.Fits(b.MaxWait, rows) || !b.Weight.Valid(rows):
		return problem.Invalid("/bookings", "each column must have %d rows or none, and no weight may be negative", rows)
	}
	for i, t := range r.Titles {
		if t.Duration <= 0 {
			return problem.Invalid(problem.Row("titles", i), "duration must be more than 0")
		}
	}
	for i := range rows {
		if unknown(int(problem.Cell(b.Title, i, 0))) || problem.Cell(b.MaxWait, i, Unset) < Unset {
			return problem.Invalid(problem.Row("bookings", i), "must be of one of the titles, with no negative max_wait")
		}
	}
	seen := make(map[Pin]bool, len(r.Pinned))
	for i, pin := range r.Pinned {
		if unknown(pin.Title) || seen[pin] {
			return problem.Invalid(problem.Row("pinned", i), "must be of one of the titles, and be listed once")
		}
		seen[pin] = true
	}
	for i, o := range r.Outages {
		if o.To <= o.From || o.Channels < 1 {
			return problem.Invalid(problem.Row("outages", i), "must end after it starts, and take at least one channel")
		}
	}
	if i := slices.IndexFunc(plan, func(s Stream) bool { return unknown(s.Title) }); i >= 0 {
		return problem.Invalid(problem.Row("plan/streams", i), "must be of one of the titles")
	}
	return nil
}
