package timetable

import (
	"math"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/priced"
)

const (
	// roundsBeforeProximity is when prices are good enough to improve a plan that is no hint.
	roundsBeforeProximity = 3
	// A surcharge is from leastSurcharge to mostSurcharge of the mean cost of a stream.
	leastSurcharge, mostSurcharge = 0.005, 0.1
	// proximitySteps adapt the prices to the surcharge, and proximityWidth is the beam's.
	proximitySteps, proximityWidth = 20, 32
)

// proximitySeries is the state of the proximity searches.
type proximitySeries struct {
	work int64
}

// proximityJob searches near the best plan, or near a hint that is not yet one.
func (m *improvement) proximityJob() *job {
	random := m.forkRandom()
	share := leastSurcharge * math.Pow(mostSurcharge/leastSurcharge, random.Float64())
	model, prices, room, known := m.plans.model, m.prices, m.room(), m.knownCost(m.plans.model)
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
		for step := 0; step < proximitySteps && meter.Proceed(); step++ {
			r.ascent.Step(r.target(known, random))
		}
		r.solve(r.ascent.Prices())
		result = newBeam(r.paths, proximityWidth, engine.NoLimit, room).run()
		work = meter.Spent
	}, func(ended bool) {
		if !ended {
			return
		}
		m.proximity.work += work
		if result.found {
			m.offer(result.streams)
		}
	})
}
