package carousel

import (
	"context"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/engine"
)

// The algorithms that can be asked for by name, beside engine.Auto.
const (
	Randomized = "randomized"
	Greedy     = "greedy"
	Periodic   = "periodic"
	Exact      = "exact"
	Flat       = "flat"
)

// Algorithms lists the names that Options.Algorithm accepts.
var Algorithms = []string{engine.Auto, Randomized, Greedy, Periodic, Exact, Flat}

// Solve schedules a problem, which it leaves unchanged. Every plan that it returns
// has passed Evaluate and comes with a proved bound.
func Solve(_ context.Context, p *Problem, o engine.Options) (Result, error) {
	if !slices.Contains(Algorithms, o.Name()) {
		return Result{}, engine.Refuse("algorithm", "there is no algorithm %q; use one of %s", o.Name(), strings.Join(Algorithms, ", "))
	}
	if o.Name() != Flat && o.Name() != engine.Auto {
		return Result{}, engine.Refuse("algorithm", "%s is not available; use %s", o.Name(), Flat)
	}
	c := newCatalogue(p)
	plan := flatPlan(c, c.shortestPeriod())
	e := Evaluate(p, plan)
	r := Result{Outcome: engine.Outcome{Status: engine.Unknown, StoppedBy: engine.ByCompletion, Algorithm: Flat}}
	if len(e.Violations) > 0 {
		for _, v := range e.Violations {
			if v.Rule == RuleMaxService {
				r.AtFault = append(r.AtFault, v.Index)
			}
		}
		r.Detail = "sending each item once in turn breaks a limit; raise max_service or max_period, or add channels"
		return r, nil
	}
	r.Status, r.Plan, r.Evaluation = engine.Feasible, plan, e
	r.Objective, r.Bound = e.Objective, min(relax(c).bound, e.Objective)
	r.Baseline = &engine.Baseline{Algorithm: Flat, Objective: e.Objective}
	o.Report(r.Objective, r.Bound)
	return r, nil
}
