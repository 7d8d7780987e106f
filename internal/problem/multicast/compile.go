package multicast

import (
	"cmp"
	"fmt"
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
	// hintFault words the first thing in the hint that had to be repaired before the engine saw it.
	hintFault string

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
	if slices.ContainsFunc(r.Titles, func(t Title) bool { return len(t.Channels)+len(t.Windows) > 0 }) {
		m.problem.Rights = make([]solver.Rights, len(r.Titles))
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
	m.warnOfShortWindows()
	m.compileHint()
	return m, m.scaleCosts()
}

// toTicks fills in a problem, but for its costs. It runs twice, so it must not append.
func (r *Request) toTicks(scale *problem.Scale, p *solver.Problem) {
	p.Channels, p.Grid = r.Channels, max(scale.Duration(r.grid()), 1)
	p.MaxStreams, p.NotBefore = engine.NoLimit, solver.Whenever
	p.Turnaround = scale.Duration(r.Turnaround)
	if r.MaxStreams != nil {
		p.MaxStreams = *r.MaxStreams
	}
	if r.NotBefore != nil {
		p.NotBefore = scale.Time(*r.NotBefore)
	}
	for i, t := range r.Titles {
		p.Durations[i] = scale.Duration(t.Duration)
	}
	for i := range p.Rights {
		p.Rights[i] = r.Titles[i].rights(scale)
	}
	b := &r.Bookings
	for i, at := range b.At {
		p.Bookings[i] = solver.Booking{
			Title: int(problem.Cell(b.Title, i, 0)), At: scale.Time(at),
			MaxWait:     limit(scale, problem.Cell(b.MaxWait, i, Unset), r.MaxWait),
			DeclineCost: limit(scale, problem.Cell(b.DeclineCost, i, Unset), r.DeclineCost),
		}
	}
	for i, pin := range r.Pinned {
		p.Pinned[i] = solver.Pin{Title: pin.Title, Start: scale.Time(pin.Start), Channel: pin.Channel}
	}
	for i, o := range r.Outages {
		p.Outages[i] = solver.Outage{From: scale.Time(o.From), To: scale.Time(o.To), Channels: max(o.Channels, 1), Channel: o.Channel}
	}
}

func (t *Title) rights(scale *problem.Scale) (rights solver.Rights) {
	if len(t.Channels) > 0 {
		rights.Channels = slices.Compact(slices.Sorted(slices.Values(t.Channels)))
	}
	for _, w := range t.Windows {
		window := solver.Window{From: solver.Whenever, To: engine.NoLimit}
		if w.From != nil {
			window.From = scale.Time(*w.From)
		}
		if w.To != nil {
			window.To = scale.Time(*w.To)
		}
		rights.Windows = append(rights.Windows, window)
	}
	return rights
}

// warnOfShortWindows names the first window that cannot hold its title. It was probably
// meant to bound the starts alone.
func (m *model) warnOfShortWindows() {
	for i, t := range m.request.Titles {
		for k, w := range t.Windows {
			if w.From != nil && w.To != nil && problem.Duration(*w.To-*w.From) < t.Duration {
				m.Warn(fmt.Sprintf("The window %s is shorter than its title, which lasts %s, and so is of no use. "+
					"A stream must end within its window too.", problem.Row("titles", i)+problem.Row("windows", k), m.times.DurationText(t.Duration)))
				return
			}
		}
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
	if worst > problem.RoundingMargin*solver.MaxCost {
		return outOfRange()
	}
	most := problem.RoundingMargin * solver.MaxCost / max(worst+m.costOfDecliningAll(), 1)
	if most < 1 {
		return problem.Invalid("/decline_cost", "weight × decline_cost, summed over the bookings, must stay below 10^18 of "+
			"the request's finest time step; use a shorter decline_cost, or smaller weights")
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

// costOfDecliningAll is in the user's weight × ticks.
func (m *model) costOfDecliningAll() (total float64) {
	for i := range m.problem.Bookings {
		if cost := m.problem.Bookings[i].DeclineCost; cost != engine.NoLimit {
			total += m.request.Bookings.Weight.At(i) * float64(cost)
		}
	}
	return total
}

func outOfRange() error {
	return problem.Invalid("/bookings", "the numbers are out of range: total weight × time span, plus stream costs, must stay "+
		"below 10^18 of the request's finest time step; round the times, use smaller weights, or split the request")
}
