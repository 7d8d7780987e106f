package multicast

import (
	"context"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
)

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
			if err := s.adopt(&r, s.best.name, s.best.finding(ctx, s.demand, s.steps).streams); err != nil {
				return Result{}, err
			}
		}
	}
	if !r.Status.HasPlan() {
		r.Bound = float64(f.bound)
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
		if err := s.findQuickBound(ctx); err != nil {
			return Result{}, err
		}
		bound = max(bound, *s.quick)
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
