package carousel

import (
	"context"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
)

// conclude makes the state a result.
func (s *solve) conclude(ctx context.Context) (Result, error) {
	r := Result{Outcome: engine.Outcome{Status: engine.Unknown, StoppedBy: s.stop, Algorithm: s.options.Name(), Detail: s.detail}}
	if s.conflict != nil {
		r.Status, r.StoppedBy, r.Conflict = engine.Infeasible, engine.ByProof, s.conflict
		return r, nil
	}
	if ctx.Err() != nil && (r.Algorithm != Flat || s.best == nil) {
		r.StoppedBy = engine.Interrupted(ctx)
		if err := s.consider(s.flat); err != nil {
			return Result{}, err
		}
	}
	if s.best == nil {
		return s.explainUnknown(ctx, r)
	}

	r.Status, r.Algorithm, r.Objective, r.Bound = engine.Feasible, s.best.algorithm, s.best.Objective, s.bound
	r.Plan, r.Evaluation = s.best.plan, s.best.Evaluation
	if len(s.flat.Violations) == 0 {
		r.Baseline = &engine.Baseline{Algorithm: Flat, Objective: s.flat.Objective}
	}
	switch {
	case r.Bound > r.Objective*(1+soundTolerance):
		return Result{}, engine.FalseBound(r.Algorithm, r.Bound, r.Objective)
	case r.Bound >= r.Objective*(1-proofTolerance):
		r.MarkOptimal()
	}
	s.options.Report(r.Objective, r.Bound)
	return r, nil
}

// explainUnknown says who is at fault when there is neither a plan nor a proof.
// The flat plan is then late for somebody, unless an algorithm passed it over.
func (s *solve) explainUnknown(ctx context.Context, r Result) (Result, error) {
	if s.atFault == nil {
		if err := s.consider(s.flat); err != nil {
			return Result{}, err
		}
	}
	r.AtFault = s.atFault
	advice := "raise max_service for the items at fault, or add a channel"
	if s.problem.MaxPeriod != engine.NoLimit {
		advice = "raise max_period, or " + advice
	}
	switch {
	case ctx.Err() != nil:
		r.Detail = "the search was stopped before it found a plan that keeps every max_service; allow a longer time_limit, or " + advice
	case s.maxRuns < MaxRuns && (s.outgrown || s.fewestTransmissions(ctx) > float64(s.maxRuns/2)):
		r.Detail = fmt.Sprintf("no plan that keeps every max_service was found within the cap of %d MiB; each run repeats its item's id, "+
			"so these ids leave room for about %d runs; use shorter ids or larger packets, or %s", MaxPlanBytes>>20, s.maxRuns, advice)
	case r.Algorithm == engine.Auto && s.fewestTransmissions(ctx) > MaxRuns/2:
		r.Detail = fmt.Sprintf("the limits need at least %.3g transmissions in a period, and no plan was found within the cap of %d runs; use larger packets, or %s",
			s.fewestTransmissions(ctx), MaxRuns, advice)
	case r.Algorithm == engine.Auto:
		r.Detail = fmt.Sprintf("the limits take at least %.1f%% of all slots, and no plan was found that keeps them; %s", 100*s.occupancy(), advice)
	case r.Algorithm == Exact:
		r.Detail = fmt.Sprintf("%s, and found no plan that keeps every max_service; use %s, or %s", s.detail, engine.Auto, advice)
	default:
		r.Detail = fmt.Sprintf("%s does not plan for max_service, and its plan breaks it; use %s, or %s", r.Algorithm, engine.Auto, advice)
	}
	return r, nil
}
