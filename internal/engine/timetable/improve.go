package timetable

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// job is a piece of a part's search that can run beside another. It counts on its own meter,
// and touches nothing that is shared.
type job struct {
	meter *pacing.Meter
	task  *pacing.Task
	// collect takes in the results after each turn, while no job runs.
	collect func(ended bool)
}

func newJob(run func(*pacing.Meter), collect func(ended bool)) *job {
	meter := &pacing.Meter{}
	return &job{meter: meter, task: pacing.NewTask(meter, func() { run(meter) }), collect: collect}
}

// improvement is the main phase of a part's search. It keeps two jobs going: rounds of the
// ascent while they help, beams of growing width, and proximity searches. Jobs take turns of
// equal work and meet only between them, so a second core changes nothing but the time.
type improvement struct {
	*partSearch
	// plans and bounds are the relaxations that give each. Either may be nil.
	plans, bounds *relaxation
	jobs          []*job
	// ascending holds the relaxations that a job is working on.
	ascending map[*relaxation]bool
	// prices are those of plans after its last round, which took roundWork.
	prices    []int64
	roundWork int64
	beams     beamSeries
	// proximityWork is what the proximity searches have taken. The beams get as much.
	proximityWork int64
}

const (
	// lanes is how many jobs run at once.
	lanes = 2
	// A turn is the work so far over turnsSoFar, so that a job's end is noticed soon enough.
	turnsSoFar = 32
)

// improve runs the main phase, until it stalls.
func (s *partSearch) improve(plans, bounds *relaxation) {
	m := &improvement{partSearch: s, plans: plans, bounds: bounds, ascending: map[*relaxation]bool{}}
	if plans != nil {
		m.prices = slices.Clone(plans.ascent.Prices())
		if plans.slowBeams {
			m.beams.pricedAt = plans.rounds
		}
	}
	defer func() {
		for _, j := range m.jobs {
			j.task.Abandon()
		}
	}()
	for s.goesOn() && !m.finished() {
		for len(m.jobs) < lanes {
			j := m.nextJob()
			if j == nil {
				break
			}
			m.jobs = append(m.jobs, j)
		}
		if len(m.jobs) == 0 {
			return
		}
		m.takeTurn()
	}
}

func (m *improvement) takeTurn() {
	turn := min(max(m.Spent/turnsSoFar, shortestTurn), longestTurn/lanes)
	for _, j := range m.jobs {
		m.Spent -= j.meter.Spent
	}
	// A turn is so short that only the part's own meter need watch the context.
	m.options.Each(len(m.jobs), func(i int) { m.jobs[i].task.Turn(context.Background(), turn) })
	for _, j := range m.jobs {
		m.Spent += j.meter.Spent
	}
	for _, j := range m.jobs {
		j.collect(j.task.Ended())
	}
	m.jobs = slices.DeleteFunc(m.jobs, func(j *job) bool { return j.task.Ended() })
}

// finished reports whether the search has stalled, with prices and beams both tried in earnest.
func (m *improvement) finished() bool {
	const leastLastWidth = 32
	stalled := m.stalled()
	return stalled && m.pricesDone() && (m.beams.exhausted || m.beams.outgrown || m.beams.width >= leastLastWidth)
}

func (m *improvement) pricesDone() bool {
	return len(m.ascending) == 0 && (m.plans == nil || m.plans.done) && (m.bounds == nil || m.bounds.done)
}

// nextJob returns what is most worth starting, or nil.
func (m *improvement) nextJob() *job {
	if r := m.leastPriced(); r != nil && (len(m.ascending) == 0 || m.plans == nil) {
		return m.ascentJob(r)
	}
	if m.plans == nil || m.beams.exhausted {
		return nil
	}
	switch {
	case m.wantsBeam() && (!m.wantsProximity() || m.beams.work < m.proximityWork):
		return m.beamJob()
	case m.wantsProximity():
		return m.proximityJob()
	}
	return nil
}

// wantsBeam reports whether another beam may start: one for each round of prices, and then
// one after another while they fit in memory.
func (m *improvement) wantsBeam() bool {
	return !m.beams.running && !m.beams.outgrown && (m.beams.pricedAt < m.plans.rounds || m.pricesDone())
}

// wantsProximity reports whether there is a hint to search near, or a plan and good prices.
func (m *improvement) wantsProximity() bool {
	wellPriced := m.plans.done || m.plans.rounds >= roundsBeforeProximity
	return m.lattice > 0 && (m.hint != nil || m.found && wellPriced)
}

// leastPriced returns the relaxation that has had the fewest rounds, among those that want
// another; or nil.
func (m *improvement) leastPriced() (least *relaxation) {
	for _, r := range []*relaxation{m.plans, m.bounds} {
		if r != nil && !m.ascending[r] && !r.done && (least == nil || r.rounds < least.rounds) {
			least = r
		}
	}
	return least
}

// ascentJob runs a round of a relaxation's ascent.
func (m *improvement) ascentJob(r *relaxation) *job {
	known, random := m.knownCost(r.model), m.forkRandom()
	m.ascending[r] = true
	return newJob(func(meter *pacing.Meter) {
		r.Meter = meter
		r.ascend(known, random, meter.Proceed)
	}, func(ended bool) {
		m.notePrices(r)
		if !ended {
			return
		}
		delete(m.ascending, r)
		if r == m.plans {
			m.prices, m.roundWork = slices.Clone(r.ascent.Prices()), r.Spent
		}
	})
}

func (m *improvement) forkRandom() *rand.Rand { return rand.New(rand.NewPCG(m.random.Uint64(), 0)) }

// beamSeries is the state of the beams of growing width.
type beamSeries struct {
	// width is that of the last beam to end, which took workPerWidth × width. It had the
	// prices of round pricedAt.
	width, pricedAt    int
	workPerWidth, work int64
	running            bool
	// exhausted and outgrown are those of the last beam.
	exhausted, outgrown bool
	// proving says that some beam has raised the bound by much of the gap.
	proving bool
}

// beamJob runs the next beam. While prices improve, it gets as much work as their next round.
// After that, each is wider than the last.
func (m *improvement) beamJob() *job {
	const growth, provingShare = 3, 10
	b := &m.beams
	width := max(b.width, 1) * growth
	if !m.pricesDone() && b.width > 0 {
		width = min(max(int(stepsGrowth*float64(m.roundWork))/int(b.workPerWidth), b.width), width*growth)
	}
	if m.plans.slowBeams && b.width == 0 {
		width = 1
	}
	b.running, b.pricedAt = true, m.plans.rounds
	model, prices, cutoff, room := m.plans.model, m.prices, m.cutoff(m.plans.model), m.room()
	if len(model.arrivals) > fewGroups && !b.proving {
		// No proof is in sight, and a plan that is worse in all is better in places.
		cutoff = engine.NoLimit
	}
	var (
		result beamResult
		work   int64
	)
	return newJob(func(meter *pacing.Meter) {
		p := newPaths(model, meter, m.options)
		p.solve(prices)
		result = newBeam(p, width, cutoff, room).run()
		work = meter.Spent
	}, func(ended bool) {
		if !ended {
			return
		}
		b.running, b.exhausted, b.outgrown, b.width = false, result.exhausted, result.outgrown, width
		b.workPerWidth, b.work = work/int64(width)+1, b.work+work
		before := m.bound
		m.raiseBound(m.plans, result.bound)
		m.takePlan(result)
		b.proving = b.proving || m.found && m.bound-before > (m.best.cost-before)/provingShare
	})
}
