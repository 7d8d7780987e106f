package pull

import "github.com/schedd/schedd/internal/engine"

// conclude completes a result with the parts' plan, if the evaluator agrees with them.
func (s *solve) conclude(r Result) (Result, error) {
	s.tally()
	r.Plan = s.plan()
	allowed := *s.problem
	allowed.Channels = r.Channels
	r.Evaluation = Evaluate(&allowed, r.Plan)
	if broken := r.Evaluation.Violations; len(broken) > 0 {
		return Result{}, engine.BrokenRule(r.Algorithm, broken[0].Rule)
	}
	r.Status, r.Objective, r.Bound = engine.Feasible, r.Evaluation.Objective, s.objective(s.bound).float()
	switch claimed := s.objective(s.cost); {
	case claimed.less(r.Evaluation.exact) || r.Evaluation.exact.less(claimed):
		return Result{}, engine.FalseClaim(r.Algorithm, claimed.float(), r.Objective)
	case s.cost.less(s.bound):
		return Result{}, engine.FalseBound(r.Algorithm, r.Bound, r.Objective)
	case !s.bound.less(s.cost):
		r.MarkOptimal()
	}
	s.options.Report(r.Objective, r.Bound)
	return r, nil
}

func (s *solve) plan() Plan {
	broadcasts := 0
	for i := range s.parts {
		broadcasts += len(s.parts[i].best)
	}
	plan := make(Plan, 0, broadcasts)
	for i := range s.parts {
		p := &s.parts[i]
		for k, sent := range p.best {
			channel := 1
			if k > 0 && p.best[k-1].slot == sent.slot {
				channel += plan[len(plan)-1].Channel
			}
			plan = append(plan, Broadcast{At: p.slotIDs[sent.slot], Channel: channel, Page: int(p.pageIDs[sent.page])})
		}
	}
	return plan
}
