package multicast

import (
	"context"
	"fmt"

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
	s.runBaselines()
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
}

// runBaselines also reports the better one, and sees to it that a search reports
// no worse objective afterwards.
func (s *solve) runBaselines() {
	s.baselines = map[string]baseline{}
	for _, r := range []policy{firstCome(s.demand), periodic(s.demand)} {
		b := r.follow(s.demand, s.steps, nil)
		s.baselines[r.name] = b
		if b.broken == "" && (s.best == nil || b.cost < s.best.cost) {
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
		f = s.baselines[algorithm].finding(s.demand, s.steps)
	case len(s.Bookings) == 0:
		f = s.best.finding(s.demand, s.steps)
	case len(s.Durations) > 1 && algorithm == engine.Auto:
		known := int64(NoLimit)
		if s.best != nil {
			known = s.best.cost
		}
		return PricedBeam, solveManyTitles(ctx, s.demand, s.steps, known, s.options), nil
	case len(s.Durations) > 1:
		err = engine.Refuse("titles", "%s schedules one title, and %d have bookings or pins; send one title per request, or use %s",
			algorithm, len(s.Durations), engine.Auto)
	case algorithm == EchoDP:
		f, err = solveEchoDP(ctx, s.demand)
	case algorithm == StateDP:
		f, err = solveStateDP(ctx, s.demand)
	default:
		return s.solveOneTitle(ctx)
	}
	return algorithm, f, err
}

// solveOneTitle is engine.Auto for one title. The hull DP knows nothing of MaxWait
// and MaxStreams, but its plan is optimal if it keeps them anyway, and its bound
// holds if not.
func (s *solve) solveOneTitle(ctx context.Context) (algorithm string, f finding, err error) {
	var relaxed finding
	if s.Channels == 1 && len(s.Pinned)+len(s.Outages) == 0 {
		relaxed, err = solveHull(ctx, s.plainTitle(0), s.options)
		stopped := !relaxed.found && relaxed.stop != engine.ByStall
		if err != nil || stopped || relaxed.found && s.keepsLimits(relaxed.streams) {
			return HullDP, relaxed, err
		}
	}
	f, err = solveCirculation(ctx, &s.Problem, s.options)
	f.bound = max(f.bound, relaxed.bound)
	return Circulation, f, err
}

// conclude checks a finding and makes it a result.
func (s *solve) conclude(ctx context.Context, algorithm string, f finding) (Result, error) {
	if f.conflict != nil {
		if s.best != nil {
			return Result{}, fmt.Errorf("%w: %s found a conflict, but %s has a plan", engine.ErrUnsound, algorithm, s.best.name)
		}
		return infeasibleResult(algorithm, s.requestConflict(*f.conflict)), nil
	}

	r := Result{Outcome: engine.Outcome{Status: engine.Unknown, StoppedBy: f.stop, Algorithm: algorithm}}
	if f.found {
		if err := s.adopt(&r, algorithm, f.streams); err != nil {
			return Result{}, err
		}
	}
	if s.best != nil {
		r.Baseline = &engine.Baseline{Algorithm: s.best.name, Objective: float64(s.best.cost)}
		if s.searches() && (!f.found || r.Evaluation.total.compare(s.best.cost) > 0) {
			if err := s.adopt(&r, s.best.name, s.best.finding(s.demand, s.steps).streams); err != nil {
				return Result{}, err
			}
		}
	}
	if !r.Status.HasPlan() {
		if r.Detail = f.detail; r.Detail == "" {
			r.Detail = "the search was stopped before it found a plan; allow a longer time_limit, or set a coarser grid"
		}
		return r, nil
	}

	if algorithm == PricedBeam {
		// It may say why the plan is only the baseline's.
		r.Detail = f.detail
	}
	bound := f.bound
	if r.Evaluation.total.compare(bound) > 0 {
		quick, err := quickBound(ctx, s.demand, s.options)
		if err != nil {
			return Result{}, err
		}
		bound = max(bound, quick)
	}
	r.Bound = float64(bound)
	switch r.Evaluation.total.compare(bound) {
	case -1:
		return Result{}, engine.FalseBound(r.Algorithm, r.Bound, r.Objective)
	case 0:
		r.MarkOptimal()
	default:
		if f.stop == engine.ByProof {
			return Result{}, engine.FalseClaim(algorithm, r.Bound, r.Objective)
		}
	}
	s.options.Report(r.Objective, r.Bound)
	return r, nil
}

// adopt makes an algorithm's streams the result's plan, if the evaluator accepts it.
func (s *solve) adopt(r *Result, algorithm string, streams Plan) error {
	r.Plan = s.requestPlan(streams)
	r.Evaluation = Evaluate(s.request, r.Plan)
	if broken := r.Evaluation.Violations; len(broken) > 0 {
		return engine.BrokenRule(algorithm, broken[0].Rule)
	}
	r.Status, r.Algorithm, r.Objective = engine.Feasible, algorithm, r.Evaluation.Objective
	return nil
}

func infeasibleResult(algorithm string, conflict *Conflict) Result {
	return Result{Outcome: engine.Outcome{Status: engine.Infeasible, StoppedBy: engine.ByProof, Algorithm: algorithm}, Conflict: conflict}
}
