package multicast

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
)

// The algorithms that can be asked for by name, beside engine.Auto.
const (
	EchoDP    = "echo_dp"
	StateDP   = "state_dp"
	FirstCome = "first_come"
	Periodic  = "periodic"
)

// The algorithms that only engine.Auto chooses.
const (
	HullDP      = "hull_dp"
	Circulation = "circulation"
	PricedBeam  = "priced_beam"
)

// Algorithms lists the names that Options.Algorithm accepts.
var Algorithms = []string{engine.Auto, EchoDP, StateDP, FirstCome, Periodic}

// Solve schedules a problem, which it leaves unchanged. Every plan that it returns
// has passed Evaluate and comes with a proved bound, and only FirstCome and
// Periodic can be worse than the baseline. A search that is stopped before it has
// a plan as good returns the baseline's, under that algorithm's name.
//
// With a hint, the answer is no worse than the hint if that is valid. It may then be worse
// than the baseline, but by no more than timetable.MoveCost allows.
//
// The error is an engine.Refusal if the numbers are out of range, or the algorithm
// does not apply or would not fit in memory; and wraps engine.ErrUnsound if a plan
// or a proof fails its check.
func Solve(ctx context.Context, p *Problem, o engine.Options) (Result, error) {
	if err := checkRequest(p, o.Name()); err != nil {
		return Result{}, err
	}
	s := solve{demand: newDemand(p), options: o}
	if conflict := conflictAmongPins(&s.Problem, vacancies(&s.Problem)); conflict != nil {
		return s.conclude(ctx, o.Name(), finding{conflict: conflict})
	}
	if err := s.checkAccepts(o.Name()); err != nil {
		return Result{}, err
	}
	s.hint = readHint(s.demand)
	preferred := emptyPlacement(p)
	if s.hint != nil {
		preferred = s.hint.placed
	}
	s.cases = findCases(ctx, s.demand, preferred, o.MaxWork)
	if s.cases.impossible() {
		return s.conclude(ctx, o.Name(), finding{conflict: narrowConflict(ctx, s.demand, nil, s.cases.work, o.MaxWork)})
	}
	s.findFirstPlans(ctx)
	algorithm, f, err := s.dispatch(ctx)
	if err != nil {
		return Result{}, err
	}
	return s.conclude(ctx, algorithm, f)
}

// solve is the state of one call of Solve.
type solve struct {
	*demand
	options engine.Options
	cases   cases
	// hint is nil if there is none.
	hint *hint
	// baselines are by policy name; best is the cheapest that keeps every rule, or nil.
	baselines map[string]baseline
	best      *baseline
	// quick is nil until findQuickBound has run.
	quick *int64
}

// findFirstPlans repairs the hint and follows the policies. It reports the plan that a search is
// to beat, and sees to it that no worse objective is reported afterwards.
func (s *solve) findFirstPlans(ctx context.Context) {
	if len(s.cases.layouts) > 0 {
		if s.hint != nil {
			s.hint.fitTo(ctx, s.demand, s.cases.layouts[0])
		}
		s.runBaselines(ctx)
	}
	report, ceiling := s.options.Progress, s.knownCost()
	if report == nil || ceiling == engine.NoLimit || !s.searches() {
		return
	}
	s.options.Progress = func(p engine.Progress) {
		report(engine.Progress{Objective: min(p.Objective, float64(ceiling)), Bound: p.Bound})
	}
	s.options.Report(float64(ceiling), 0)
}

func (s *solve) runBaselines(ctx context.Context) {
	s.baselines = map[string]baseline{}
	for _, r := range []policy{firstCome(s.demand), periodic(s.demand)} {
		b := r.tryOut(ctx, s.demand, s.cases.layouts[0])
		s.baselines[r.name] = b
		if b.valid() && (s.best == nil || b.cost < s.best.cost) {
			s.best = &b
		}
	}
}

// hasHintedPlan reports whether the hint is valid, or its repair is.
func (s *solve) hasHintedPlan() bool { return s.hint != nil && s.hint.plan.found }

// knownCost returns the cost of the plan that a search is to beat, or engine.NoLimit. That is
// the hint's even if a baseline is cheaper, as the search should not give the hint up lightly.
func (s *solve) knownCost() int64 {
	switch {
	case s.hasHintedPlan():
		return s.hint.cost
	case s.best != nil:
		return s.best.cost
	default:
		return engine.NoLimit
	}
}

// searches reports whether more than a fixed policy was asked for.
func (s *solve) searches() bool {
	return s.options.Name() != FirstCome && s.options.Name() != Periodic
}

// dispatch runs the algorithm that was asked for, and names the one that ran.
func (s *solve) dispatch(ctx context.Context) (algorithm string, f finding, err error) {
	algorithm = s.options.Name()
	switch {
	case len(s.cases.layouts) == 0 && algorithm != engine.Auto:
		f = finding{stop: engine.ByStall, detail: "no channels were found for the pins and outages; name the channel of each"}
	case !s.searches():
		f = s.baselines[algorithm].finding(ctx, s.demand, s.cases.layouts[0])
	case len(s.Bookings) == 0 && s.best != nil:
		f = s.best.finding(ctx, s.demand, s.cases.layouts[0])
	case algorithm == engine.Auto:
		return s.runAuto(ctx)
	case algorithm == EchoDP:
		f, err = solveEchoDP(ctx, s.demand)
		s.settleOneTitle(ctx, &f, 0)
	default:
		f, err = solveStateDP(ctx, s.demand)
		s.settleOneTitle(ctx, &f, 0)
	}
	return algorithm, f, err
}
