package allocation

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
)

// conclude checks the best plan against the rules and the bound, and makes it a result.
func (s *solve) conclude(ctx context.Context) (Result, error) {
	// A search's own sums may drift this far from the evaluator's before it is a bug.
	const drift = 1e-9
	r, searched := s.flat, s.options.Name() != Flat && s.best != nil
	if searched && s.cost <= r.Objective*(1+tolerance) {
		r = checked(s.problem, s.algorithm, s.plan(s.problem, s.best))
	}
	proved := searched && s.stop == engine.ByProof
	switch broken := r.Evaluation.Violations; {
	case len(broken) > 0:
		return Result{}, engine.BrokenRule(r.Algorithm, broken[0].Rule)
	case !(s.bound <= r.Objective*(1+drift)):
		return Result{}, engine.FalseBound(r.Algorithm, s.bound, r.Objective)
	case proved && engine.Gap(r.Objective, s.cost) > drift:
		return Result{}, engine.FalseClaim(s.algorithm, s.cost, r.Objective)
	}

	r.Bound, r.Baseline = s.bound, &engine.Baseline{Algorithm: Flat, Objective: s.flat.Objective}
	switch {
	case proved || s.bound >= r.Objective*(1-tolerance):
		r.MarkOptimal()
	case s.stop == engine.ByCompletion:
		r.StoppedBy = engine.ByCompletion
	case s.withinGapLimit():
		r.StoppedBy = engine.ByGapLimit
	case ctx.Err() != nil:
		r.StoppedBy = engine.Interrupted(ctx)
	default:
		r.StoppedBy = engine.ByStall
	}
	s.options.Report(r.Objective, r.Bound)
	return r, nil
}

// checked returns a plan as a result, scored by the evaluator.
func checked(p *Problem, algorithm string, plan Plan) Result {
	e := Evaluate(p, plan)
	return Result{Outcome: engine.Outcome{Status: engine.Feasible, Algorithm: algorithm, Objective: e.Objective}, Plan: plan, Evaluation: e}
}
