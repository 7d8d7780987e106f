package timetable

import (
	"math"
	"math/rand/v2"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/priced"
)

const (
	// roundsBeforeProximity is when prices are good enough to improve a plan that is no hint.
	roundsBeforeProximity = 3
	// A surcharge is from leastSurcharge to mostSurcharge of the mean cost of a stream.
	leastSurcharge, mostSurcharge = 0.003, 0.03
	// A short ascent adapts the prices to the surcharge.
	proximitySteps, proximityFriction     = 32, 0.3
	proximityFirstStep, proximityLastStep = 0.06, 0.015
	// The beam has 1/proximityNarrowing of the widest so far, but leastProximityWidth at least.
	proximityNarrowing, leastProximityWidth = 4, 12
)

// proximityJob searches near the best plan, or near a hint that is not yet one. Each draws its
// surcharge anew, evenly on a log scale. It yields plans alone, as a surcharge spoils the bound.
func (m *improvement) proximityJob() *job {
	share := leastSurcharge * math.Pow(mostSurcharge/leastSurcharge, rand.New(&m.random).Float64())
	if m.keepsChannels {
		share *= knockOn
	}
	model, prices, room := m.plans.model, m.prices, m.room()
	width := max(m.beams.width/proximityNarrowing, leastProximityWidth)
	streams := m.hint
	if m.found {
		streams = m.best.streams
	}
	surcharge := int64(min(share*m.costPerStream()*float64(model.unit), float64(model.maxPrice))) + 1
	var (
		result beamResult
		work   int64
	)
	return newJob(func(meter *pacing.Meter) {
		r := relaxation{paths: newPaths(model, meter, m.options)}
		r.anchors = model.anchorTo(streams, surcharge)
		r.ascent = priced.NewAscent(r.market(), prices)
		r.heavyBall(proximitySteps, proximityFirstStep, proximityLastStep, proximityFriction, meter.Proceed)
		r.solve(r.ascent.Prices())
		result = newBeam(r.paths, width, engine.NoLimit, room).run()
		work = meter.Spent
	}, func(ended bool) {
		if !ended {
			return
		}
		m.proximityWork += work
		if result.found {
			m.offer(result.streams)
		}
	})
}
