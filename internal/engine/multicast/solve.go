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
// The error is an engine.Refusal if the numbers are out of range, or the algorithm
// does not apply or would not fit in memory; and wraps engine.ErrUnsound if a plan
// or a proof fails its check.
func Solve(ctx context.Context, p *Problem, o engine.Options) (Result, error) {
	if err := o.CheckAlgorithm(Algorithms); err != nil {
		return Result{}, err
	}
	if err := p.CheckRange(); err != nil {
		return Result{}, err
	}
	s := solve{demand: newDemand(p), options: o, steps: vacancies(p)}
	if conflict := conflictAmongPins(p, s.steps); conflict != nil {
		return infeasibleResult(o.Name(), conflict), nil
	}
	s.runBaselines(ctx)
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
	steps   []vacancy
	// baselines are by policy name; best is the cheapest that keeps every rule, or nil.
	baselines map[string]baseline
	best      *baseline
	// quick is nil until findQuickBound has run.
	quick *int64
}

// runBaselines also reports the better one, and sees to it that a search reports
// no worse objective afterwards.
func (s *solve) runBaselines(ctx context.Context) {
	s.baselines = map[string]baseline{}
	for _, r := range []policy{firstCome(s.demand), periodic(s.demand)} {
		b := r.tryOut(ctx, s.demand, s.steps)
		s.baselines[r.name] = b
		if b.valid() && (s.best == nil || b.cost < s.best.cost) {
			s.best = &b
		}
	}
	if report := s.options.Progress; report != nil && s.best != nil && s.searches() {
		ceiling := float64(s.best.cost)
		s.options.Progress = func(p engine.Progress) {
			report(engine.Progress{Objective: min(p.Objective, ceiling), Bound: p.Bound})
		}
		s.options.Report(ceiling, 0)
	}
}

// searches reports whether more than a fixed policy was asked for.
func (s *solve) searches() bool {
	_, fixed := s.baselines[s.options.Name()]
	return !fixed
}

// dispatch runs the algorithm that was asked for, and names the one that ran.
func (s *solve) dispatch(ctx context.Context) (algorithm string, f finding, err error) {
	switch algorithm = s.options.Name(); {
	case !s.searches():
		f = s.baselines[algorithm].finding(ctx, s.demand, s.steps)
	case len(s.Bookings) == 0:
		f = s.best.finding(ctx, s.demand, s.steps)
	case algorithm == engine.Auto:
		return s.runAuto(ctx)
	case algorithm == EchoDP:
		f, err = solveEchoDP(ctx, s.demand)
	default:
		f, err = solveStateDP(ctx, s.demand)
	}
	return algorithm, f, err
}
