package problems

import (
	"math"
	"math/big"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// toTicks moves the problem from steps to the longest tick that loses nothing.
// With no grid, an optimal plan starts streams only on sums of the request's
// times and durations, and those are whole ticks.
func (m *multicastModel) toTicks() {
	origin, tick := m.origin(), int64(0)
	m.eachQuantity(
		func(at *int64) { *at -= origin; tick = arith.GCD(tick, *at) },
		func(span *int64) { tick = arith.GCD(tick, *span) })
	tick = max(tick, 1)
	inRange := true
	divide := func(steps *int64) {
		*steps /= tick
		inRange = inRange && max(*steps, -*steps) <= multicast.MaxTick
	}
	m.eachQuantity(divide, divide)
	m.times.origin, m.times.tick, m.problem.Grid = origin, tick, max(m.problem.Grid, 1)
	if !inRange {
		m.rejectRange()
	}
}

// eachQuantity visits every time and every duration that is set.
func (m *multicastModel) eachQuantity(time, duration func(*int64)) {
	p := &m.problem
	duration(&p.Grid)
	for i := range p.Durations {
		duration(&p.Durations[i])
	}
	for i := range p.Bookings {
		time(&p.Bookings[i].At)
		if p.Bookings[i].MaxWait != engine.NoLimit {
			duration(&p.Bookings[i].MaxWait)
		}
	}
	if p.NotBefore != multicast.Whenever {
		time(&p.NotBefore)
	}
	for i := range p.Pinned {
		time(&p.Pinned[i].Start)
	}
	for i := range p.Outages {
		time(&p.Outages[i].From)
		time(&p.Outages[i].To)
	}
	for i := range m.plan {
		time(&m.plan[i].Start)
	}
}

// scaleCosts makes the weights and the price of a stream whole, on one scale.
func (m *multicastModel) scaleCosts() {
	p, weights := &m.problem, m.root.List("bookings").Column("weight")

	// price is that of a stream in the user's weight × ticks: a fraction, whose
	// denominator the scale must clear.
	price := new(big.Rat)
	if cost := m.root.Value("stream_cost"); cost.Float() > 0 {
		price.SetString(cost.Text())
		price.Mul(price, big.NewRat(m.times.stepsPerUnit(), m.times.tick))
	}
	roughPrice, _ := price.Float64()
	base, _ := price.Denom().Float64()

	worst := totalWeight(weights)*p.Horizon() + roughPrice*float64(len(p.Bookings)+len(p.Pinned)+1)
	most := roundingMargin * multicast.MaxCost / max(worst, 1)
	if most < 1 {
		m.rejectRange()
		return
	}
	roundsPrice := base > min(most, 1e12)
	if roundsPrice {
		base = math.Pow10(int(math.Log10(min(most, 1e12))))
	}
	m.weights = newWeighting(weights, base, most)
	for i := range p.Bookings {
		p.Bookings[i].Weight = whole(m.weights.exact(i), math.Floor)
	}
	m.streamCost = roughPrice * m.weights.scale
	p.StreamCost = whole(m.streamCost, math.Floor)
	if m.weights.rounded = m.weights.rounded || roundsPrice; m.weights.rounded {
		m.doc.Warn(roundingWarning)
	}
}

func (m *multicastModel) rejectRange() {
	m.root.List("bookings").Reject("the numbers are out of range: total weight × time span, plus stream costs, must stay " +
		"below 10^18 of the request's finest time step; round the times, use smaller weights, or split the request")
}

func (m *multicastModel) userUnits(objective float64) float64 {
	return objective * float64(m.times.tick) / (float64(m.times.stepsPerUnit()) * m.weights.scale)
}
