package timetable

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/priced"
)

// relaxation is the Lagrangian relaxation of one model, with the search for its prices.
// That goes in rounds of growing length.
type relaxation struct {
	*paths
	// problem is the one that was laid out, before any duration was rounded.
	problem *Problem
	ascent  *priced.Ascent
	// binds says that the model's bounds hold for the problem.
	binds bool
	// carried says that the prices began as those of another timeline.
	carried bool
	rounds  int
	// slowBeams says that the first beam took too long, so that the next must wait for better prices.
	slowBeams bool
	// done says that more rounds would not help.
	done bool
}

// The schedule of the ascent. Round k has firstSteps × stepsGrowth^k steps. A model of up to
// fewGroups takes them by the volume algorithm, which settles soonest there. A larger one takes
// heavy-ball steps, whose lengths fall from longestStep to shortestStep. From round to round
// both ends decay, and so does the friction, which is 1 − momentum.
const (
	firstSteps, stepsGrowth = 40, 2.5
	// After leastRounds, a round that closes less than 1/leastGain of the gap is the last.
	leastRounds, mostRounds, leastGain = 3, 7, 20
	fewGroups                          = 64
	longestStep, longestStepDecay      = 1.0, 0.7
	shortestStep, shortestStepDecay    = 0.1, 0.5
	firstFriction, frictionDecay       = 0.25, 0.7
	// carriedStep shortens the first steps from prices of another timeline.
	carriedStep = 0.5
	// Prices are taken to be no lower than leastLevel × scale.typicalStep, to get them off zero.
	leastLevel = 10
)

// layOut returns the relaxation of a timeline, or nil if some group cannot be served on it.
// laidOut is the problem with its durations rounded to suit the timeline.
func (s *partSearch) layOut(p, laidOut *Problem, slots timeline, binds bool) *relaxation {
	m := newModel(laidOut, slots, s.Meter)
	if m == nil {
		s.infeasible = s.infeasible || binds && !s.Stopped()
		return nil
	}
	return &relaxation{paths: newPaths(m, s.Meter, s.options), problem: p, binds: binds}
}

// layOutRestricted is layOut on a coarse timeline whose plans are real, but may not be the best.
func (s *partSearch) layOutRestricted(p *Problem, step int64) *relaxation {
	rounded := p.withFewDurations(func(d int64) int64 { return arith.NextMultiple(d, step) })
	return s.layOut(p, rounded, s.timelineAt(s.coarseStarts(step, s.hint)), false)
}

// layOutRelaxed is layOut on a coarse timeline whose bounds are true.
func (s *partSearch) layOutRelaxed(p *Problem, step int64) *relaxation {
	rounded := p.withFewDurations(func(d int64) int64 { return max(d-d%step, 1) })
	return s.layOut(p, rounded, s.relaxedTimeline(step), true)
}

// startFrom begins the ascent at the prices of another relaxation, or at zero if that is nil.
func (r *relaxation) startFrom(other *relaxation) {
	var prices []int64
	if other != nil {
		prices = carryPrices(other.ascent.Prices(), other.model, r.model)
		r.rounds, r.carried = 1, true
	}
	r.ascent = priced.NewAscent(r.market(), prices)
}

// ascend runs a round. known is the cost of a plan in the model's units, or unreachable.
func (r *relaxation) ascend(known int64, random *rand.Rand, goesOn func() bool) {
	proceed := func() bool { return !r.hopeless() && goesOn() }
	round, before := float64(r.rounds), r.ascent.Bound()
	steps, small := int(firstSteps*math.Pow(stepsGrowth, round)), len(r.arrivals) <= fewGroups
	if small {
		for ; steps > 0 && !r.ascent.Settled() && proceed(); steps-- {
			r.ascent.Step(r.target(known, random))
		}
	} else {
		first := longestStep * math.Pow(longestStepDecay, round) * jittered(random)
		if r.carried {
			first *= carriedStep
		}
		r.heavyBall(steps, first, shortestStep*math.Pow(shortestStepDecay, round), firstFriction*math.Pow(frictionDecay, round), proceed)
	}
	r.rounds++
	spent := r.rounds > leastRounds && known != unreachable && r.ascent.Bound()-before < (known-before)/leastGain
	r.done = r.hopeless() || r.rounds == mostRounds || small && r.ascent.Settled() || !small && spent
}

func (r *relaxation) heavyBall(steps int, first, last, friction float64, proceed func() bool) {
	r.ascent.HeavyBall(priced.StepSchedule{
		Steps: steps, First: first, Last: last, Momentum: 1 - friction, LeastLevel: leastLevel * r.typicalStep, LeastSpread: r.meanCover,
	}, proceed)
}

// jittered returns a factor near 1. Through it, the seed varies the prices and the plans.
func jittered(random *rand.Rand) float64 {
	const jitter = 0.125
	return 1 + jitter*(2*random.Float64()-1)
}

// hopeless reports whether the prices prove that the model has no plan.
func (r *relaxation) hopeless() bool { return arith.CeilDiv(r.ascent.Bound(), r.unit) >= r.ceiling }

// target is what a Polyak step aims at. It is a known cost, within reason: there may be
// none, or it may be of another timeline.
func (r *relaxation) target(known int64, random *rand.Rand) int64 {
	// leastLead keeps steps from dying out where the known cost is below the bound.
	const leastLead = 50
	bound := r.ascent.Bound()
	lead := max(bound/2, r.typicalCost)
	if known != unreachable {
		lead = max(known-bound, bound/leastLead)
	}
	return bound + int64(float64(lead)*jittered(random)) + 1
}

// knownCost returns the cost of the best plan in a model's units, or unreachable.
func (s *partSearch) knownCost(m *model) int64 {
	if !s.found || s.lattice == 0 {
		return unreachable
	}
	// The plan may be of a finer timeline, and cost far less than this one's offset.
	return min(max(s.best.cost-m.offset, 0), m.ceiling) * m.unit
}

// notePrices takes the bound that a relaxation's prices prove, and keeps them for the check.
func (s *partSearch) notePrices(r *relaxation) {
	if !r.binds || r.ascent == nil {
		return
	}
	claimed := min(arith.CeilDiv(r.ascent.Bound(), r.unit), r.ceiling) + r.offset
	if r.hopeless() || r.problem == &s.Problem && s.lattice > 0 && claimed > s.proof.claimed && !s.infeasible {
		s.proof = certificate{problem: r.problem, slots: r.slots, prices: append(s.proof.prices[:0], r.ascent.Prices()...), unit: r.unit, claimed: claimed}
	}
	s.raiseBound(r, r.ascent.Bound())
}

// raiseBound takes a bound on a relaxation's model, in its units.
func (s *partSearch) raiseBound(r *relaxation, bound int64) {
	switch whole := arith.CeilDiv(bound, r.unit); {
	case !r.binds:
	case whole >= r.ceiling:
		s.infeasible = true
	case r.problem == &s.Problem && s.lattice > 0:
		s.bound = max(s.bound, arith.NextMultiple(whole+r.offset, s.lattice))
	}
}

// checkProof checks the prices that gave the best bound, once.
func (s *partSearch) checkProof() {
	if s.proof.problem != nil && s.fault == nil {
		s.fault = s.proof.check(s.options)
	}
	s.proof = certificate{}
}

// withFewDurations returns the problem with its durations rounded, if it has many.
// Equal durations share their tables.
func (p *Problem) withFewDurations(round func(duration int64) int64) *Problem {
	if len(p.durations()) <= fewDurations {
		return p
	}
	return p.withDurations(round)
}

func (p *Problem) withDurations(round func(duration int64) int64) *Problem {
	rounded := *p
	rounded.Queues = slices.Clone(p.Queues)
	for i, q := range rounded.Queues {
		rounded.Queues[i].Duration = round(q.Duration)
	}
	return &rounded
}
