package multicast

import (
	"cmp"
	"context"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
)

// conclude checks a finding and makes it a result.
func (s *solve) conclude(ctx context.Context, algorithm string, f finding) (Result, error) {
	if f.conflict != nil {
		return s.concludeInfeasible(ctx, algorithm, f.conflict)
	}
	r := Result{Outcome: engine.Outcome{Status: engine.Unknown, StoppedBy: f.stop, Algorithm: algorithm}}
	if s.best != nil {
		r.Baseline = &engine.Baseline{Algorithm: s.best.name, Objective: float64(s.best.cost)}
	}
	adopt := s.adoptCheapest
	if s.hint != nil {
		adopt, r.Hint = s.adoptNearHint, s.hint.report
	}
	if err := adopt(ctx, &r, f); err != nil {
		return Result{}, err
	}
	if !r.Status.HasPlan() {
		r.Bound = float64(f.bound)
		r.Detail = cmp.Or(f.detail, "the search was stopped before it found a plan; allow a longer time_limit, or set a coarser grid")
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

// adoptCheapest adopts a finding's plan, or the baseline's if a search did worse.
func (s *solve) adoptCheapest(ctx context.Context, r *Result, f finding) error {
	if f.found {
		if err := s.adopt(r, r.Algorithm, f); err != nil {
			return err
		}
	}
	if s.best != nil && s.searches() && (!f.found || r.Evaluation.total.compare(s.best.cost) > 0) {
		return s.adopt(r, s.best.name, s.best.finding(ctx, s.demand, s.cases.layouts[0]))
	}
	return nil
}

// adoptNearHint adopts the hint's plan unless a finding's is cheaper. The baseline's takes the
// place of either only if it is optimal, ended the search, or gains enough for what it moves.
func (s *solve) adoptNearHint(ctx context.Context, r *Result, f finding) error {
	algorithm, chosen, cost := r.Algorithm, s.hint.plan, s.hint.cost
	if f.found {
		f.streams = s.tidy(f.streams)
		if own, _ := s.costOf(f.streams); own < cost {
			chosen, cost = f, own
		}
	}
	if s.best != nil && s.best.cost < cost {
		b := s.best.finding(ctx, s.demand, s.cases.layouts[0])
		decisive := s.best.cost <= f.bound || f.stop == engine.ByGapLimit && !s.hasHintedPlan()
		if !chosen.found || decisive || s.hint.worthMoving(chosen.streams, cost, b.streams, s.best.cost) {
			algorithm, chosen = s.best.name, b
		}
	}
	if !chosen.found {
		return nil
	}
	err := s.adopt(r, algorithm, chosen)
	r.Hint.Kept = countKept(s.request.Hint, r.Plan)
	return err
}

// adopt makes a finding's streams the result's plan, if the evaluator accepts it.
func (s *solve) adopt(r *Result, algorithm string, f finding) error {
	plan := s.tidy(f.streams)
	if !f.coloured {
		if f.layout == nil {
			f.layout = s.cases.layouts[0]
		}
		f.layout.colour(s.demand, plan, s.hint)
	}
	r.Plan = s.renameTitles(plan)
	r.Evaluation = Evaluate(s.request, r.Plan)
	if broken := r.Evaluation.Violations; len(broken) > 0 {
		return engine.BrokenRule(algorithm, broken[0].Rule)
	}
	r.Status, r.Algorithm, r.Objective = engine.Feasible, algorithm, r.Evaluation.Objective
	return nil
}

// concludeInfeasible says what would resolve a conflict, and restates it for the request.
func (s *solve) concludeInfeasible(ctx context.Context, algorithm string, c *Conflict) (Result, error) {
	if s.knownCost() != engine.NoLimit {
		return Result{}, fmt.Errorf("%w: %s found a conflict, but there is a plan", engine.ErrUnsound, algorithm)
	}
	r := Result{Outcome: engine.Outcome{Status: engine.Infeasible, StoppedBy: engine.ByProof, Algorithm: algorithm}}
	if s.hint != nil {
		r.Hint = s.hint.report
	}
	var err error
	if !s.VerdictOnly {
		c.Shortage, err = measureShortage(ctx, s.demand, c, s.options.MaxWork)
	}
	r.Conflict = s.requestConflict(*c)
	return r, err
}
