package timetable

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// partSearch is the search of one part, from its first plan to a proof or a stall.
type partSearch struct {
	part
	*pacing.Meter
	// share is the part's share of the memory, and of the work that may pass
	// without progress. Its owner sets it.
	share   float64
	random  rand.PCG
	options engine.Options
	// isTrial marks a search that only tests a piece of another's part.
	isTrial bool
	// covered says that the caller holds a plan, so a first one is not urgent.
	covered bool

	// hint is the caller's, without streams that serve nobody, and hinted is the same as a set.
	hint   []Stream
	hinted map[Stream]bool
	// keepsChannels is Options.KeepsChannels.
	keepsChannels bool
	best          plan
	found         bool
	// cheapest is the least cost of any plan found. Only a hint makes the best plan dearer.
	cheapest int64
	// bound is proved, and a multiple of lattice.
	bound, lattice int64
	// infeasible is proved by the groups within blamed.
	infeasible bool
	blamed     Span
	// proof holds the prices behind the bound or the infeasibility, until they are checked.
	// fault is what the check found.
	proof certificate
	fault error
	// tooLarge says that not even the coarsest timeline fits in memory.
	tooLarge bool

	stall stallWatch
	// triedNear is the last tick around which proveInfeasibleNear searched, and trialWork is
	// what it has taken in all.
	triedNear, trialWork int64
}

func newPartSearch(p part, work *pacing.Meter, o engine.Options) *partSearch {
	return &partSearch{
		part: p, Meter: work, options: o, random: *rand.NewPCG(o.Seed, 0), stall: newStallWatch(work.Spent),
		blamed: Span{From: p.firstStart(), To: p.lastStart()}, triedNear: math.MinInt64 / 2,
	}
}

func (s *partSearch) decided() bool { return s.infeasible || s.found && s.bound >= s.best.cost }

func (s *partSearch) goesOn() bool { return !s.decided() && s.Proceed() }

// inDoubt reports whether the search goes on, and the part may yet prove infeasible.
func (s *partSearch) inDoubt() bool { return !s.found && !s.covered && s.goesOn() }

// gap is that of the cheapest plan, and infinite until there is one.
func (s *partSearch) gap() float64 {
	if !s.found {
		return math.Inf(1)
	}
	return engine.Gap(float64(s.cheapest), float64(s.bound))
}

// room returns the bytes that the models may take, and as many again the beams.
func (s *partSearch) room() int64 {
	const leastRoom = 64 << 10
	return max(int64(s.share*engine.MemoryBudget/4), leastRoom)
}

// run makes passes from coarse timelines to fine ones. It makes another, to finer and much
// slower ones, while the last was coarse and may be to blame for the gap.
func (s *partSearch) run() {
	// A gap of wideGap is worth finer timelines, and so is any among fewGroups.
	const wideGap = 0.005
	var step int64
	step, s.lattice = s.lattices()
	guide, finest := s.guide(), firstResolution
	pass := s.chooseLevels(step, finest)
	s.tooLarge = pass.empty()
	var previous *relaxation
	for !pass.empty() && s.goesOn() {
		previous = s.solveCoarseToFine(guide, pass, previous)
		if pass.exact != nil || s.isTrial || s.groupCount() > fewGroups && s.gap() <= wideGap {
			return
		}
		finest = finest.refined()
		searched := slices.Min(pass.steps)
		pass = s.chooseLevels(step, finest)
		pass.steps = slices.DeleteFunc(pass.steps, func(step int64) bool { return pass.exact != nil || step >= searched })
		s.stall = newStallWatch(s.Spent)
	}
}

// solveCoarseToFine searches the last of some timelines, with prices from the coarser ones to
// begin with, and returns its relaxation or nil. If it is exact, it yields both plans and
// bounds, and a beam that never overflows closes the search. If not, the bounds come
// from its relaxed twin.
func (s *partSearch) solveCoarseToFine(guide *Problem, l levels, previous *relaxation) (plans *relaxation) {
	var (
		bounds *relaxation
		last   int64
	)
	if l.exact != nil {
		plans = s.layOut(guide, guide, s.timelineAt(l.exact), true)
	} else {
		l.steps, last = l.steps[:len(l.steps)-1], l.steps[len(l.steps)-1]
		plans, bounds = s.layOutRestricted(guide, last), s.layOutRelaxed(guide, last)
	}
	for _, step := range l.steps {
		if s.found || s.covered {
			previous = s.estimatePrices(guide, step, previous)
			s.findEarlyPlan(guide, step, previous)
		} else {
			previous = s.solveCoarse(guide, step, previous)
		}
		if previous != nil && bounds != nil && s.goesOn() {
			bounds.startFrom(previous)
			s.notePrices(bounds)
		}
	}
	if plans != nil && s.goesOn() {
		s.findFirstPlan(plans, previous)
	}
	if bounds != nil && bounds.ascent == nil && s.goesOn() {
		bounds.startFrom(previous)
		s.notePrices(bounds)
	}
	if bounds != nil && s.inDoubt() {
		s.proveInfeasible(s.layOutRelaxed(s.reweighted(0), last))
	}
	if s.goesOn() {
		s.improve(plans, bounds)
	}
	if plans == nil || plans.ascent == nil {
		return previous
	}
	return plans
}

// solveCoarse searches a coarse timeline briefly. It returns its relaxation, or the previous
// one if the timeline has no plan.
func (s *partSearch) solveCoarse(guide *Problem, step int64, previous *relaxation) *relaxation {
	const rounds, width = 2, 4
	if !s.goesOn() {
		return previous
	}
	r := s.layOutRestricted(guide, step)
	if r != nil {
		s.findFirstPlan(r, previous)
		for !r.done && r.rounds < rounds && s.goesOn() {
			r.ascend(s.knownCost(r.model), rand.New(&s.random), s.goesOn)
			if s.goesOn() && (s.hint == nil || !s.found) {
				r.solve(r.ascent.Prices())
				s.takePlan(newBeam(r.paths, width, s.cutoff(r.model), s.room()).run())
			}
		}
	}
	if s.inDoubt() {
		s.proveInfeasible(s.layOutRelaxed(s.reweighted(0), step))
	}
	if r == nil || r.ascent == nil || r.hopeless() {
		return previous
	}
	return r
}

// findFirstPlan starts a relaxation and runs the narrowest beam on it. If that leaves no
// plan, it tries the deadlines alone, and then looks for a proof that there is none.
func (s *partSearch) findFirstPlan(r, previous *relaxation) {
	// Without prices, a long rush leaves so many waiting that even this beam is slow. If the
	// caller has a plan, it gives up after patience, plus patiencePerGroup for each.
	const patience, patiencePerGroup = 1e7, 100
	if s.lattice > 0 {
		r.startFrom(previous)
		s.notePrices(r)
	}
	if s.lattice > 0 && (s.hint == nil || !s.found) {
		b := newBeam(r.paths, 1, s.cutoff(r.model), s.room())
		if s.covered {
			b.giveUpAt = s.Spent + patience + patiencePerGroup*int64(len(r.groups))
		}
		result := b.run()
		r.slowBeams = s.Spent > b.giveUpAt
		s.raiseBound(r, result.bound)
		s.takePlan(result)
	}
	if !s.found && s.goesOn() && !r.slowBeams {
		s.tryDeadlines(r)
	}
	if s.inDoubt() && r.binds {
		free := s.reweighted(0)
		s.proveInfeasible(s.layOut(free, free, r.slots, true))
	}
	if s.lattice == 0 && s.goesOn() {
		r.startFrom(previous)
		s.notePrices(r)
	}
}

// cutoff returns the cost, without a model's offset, that a better plan must stay below.
func (s *partSearch) cutoff(m *model) int64 {
	if !s.found || s.lattice == 0 {
		return engine.NoLimit
	}
	return arith.NextMultiple(s.best.cost, s.lattice) - s.lattice + 1 - m.offset
}

// takePlan offers a beam's plan. If the beam died, it looks there for a proof of infeasibility.
func (s *partSearch) takePlan(result beamResult) {
	if result.found {
		s.offer(result.streams)
	} else if s.inDoubt() {
		s.proveInfeasibleNear(result.reached)
	}
}

// estimatePrices prices a coarse timeline on which durations are rounded to the nearest step.
// That yields neither plans nor bounds, but channels are as scarce there as they really are.
// It returns the relaxation, or the previous one if the timeline has no plan.
func (s *partSearch) estimatePrices(guide *Problem, step int64, previous *relaxation) *relaxation {
	if !s.goesOn() {
		return previous
	}
	rounded := guide.withDurations(func(d int64) int64 { return max((d+step/2)/step, 1) * step })
	r := s.layOut(guide, rounded, s.timelineAt(s.coarseStarts(step, nil)), false)
	if r == nil {
		return previous
	}
	r.startFrom(previous)
	r.ascend(s.knownCost(r.model), rand.New(&s.random), s.goesOn)
	if r.hopeless() {
		return previous
	}
	return r
}

// findEarlyPlan runs the narrowest beam on a coarse timeline, so that a search which is stopped
// before it reaches the finest has something to show.
func (s *partSearch) findEarlyPlan(guide *Problem, step int64, priced *relaxation) {
	if s.hint != nil || !s.goesOn() {
		return
	}
	if r := s.layOutRestricted(guide, step); r != nil {
		s.findFirstPlan(r, priced)
	}
}
