package pull

import (
	"cmp"
	"slices"
)

// Unserved stands in Evaluation.ServedBy for a request that no broadcast serves.
const Unserved = -1

// Rule is a kind of constraint that a plan can break.
type Rule string

// The rules, each with what Violation.Index refers to.
const (
	RuleServed  Rule = "served"  // a request; Throughput has no such rule
	RuleChannel Rule = "channel" // a broadcast whose channel does not exist
	RuleClash   Rule = "clash"   // a broadcast whose slot and channel an earlier one has
)

// Violation is one broken rule.
type Violation struct {
	Rule  Rule
	Index int
}

// Evaluation is the score of a plan. It is valid if there are no Violations.
type Evaluation struct {
	// Objective leaves out unserved requests.
	Objective float64
	// ServedBy gives each request's first later broadcast, on time or not, as an
	// index into the plan, or Unserved.
	ServedBy   []int32
	Violations []Violation
	// exact is Objective before rounding, if that is within 2 × MaxCost.
	exact ratio
}

// Evaluate scores a plan and checks every rule, straight from the definitions,
// in O((requests + broadcasts) log broadcasts). The plan's broadcasts may be in
// any order; their pages must exist.
func Evaluate(p *Problem, plan Plan) Evaluation {
	bySlot := make([]int32, len(plan))
	for i := range bySlot {
		bySlot[i] = int32(i)
	}
	place := func(a, b Broadcast) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Channel, b.Channel)) }
	if !slices.IsSortedFunc(plan, place) {
		slices.SortFunc(bySlot, func(a, b int32) int { return cmp.Or(place(plan[a], plan[b]), cmp.Compare(a, b)) })
	}

	var e Evaluation
	for k, i := range bySlot {
		switch b := plan[i]; {
		case b.Channel < 1 || b.Channel > p.Channels:
			e.broke(RuleChannel, int(i))
		case k > 0 && place(plan[bySlot[k-1]], b) == 0:
			e.broke(RuleClash, int(i))
		}
	}
	e.serve(p, plan, bySlot)
	e.score(p, plan)
	return e
}

func (e *Evaluation) broke(rule Rule, index int) {
	e.Violations = append(e.Violations, Violation{Rule: rule, Index: index})
}

func (e *Evaluation) serve(p *Problem, plan Plan, bySlot []int32) {
	// The broadcasts of a page lie at first[page]:first[page+1] in slots and indices.
	first := make([]int32, p.Pages+2)
	for _, b := range plan {
		first[b.Page+2]++
	}
	for page := range p.Pages {
		first[page+2] += first[page+1]
	}
	slots, indices := make([]int64, len(plan)), make([]int32, len(plan))
	for _, i := range bySlot {
		next := &first[plan[i].Page+1]
		slots[*next], indices[*next] = plan[i].At, i
		*next++
	}

	e.ServedBy = make([]int32, len(p.Requests))
	for i, r := range p.Requests {
		from, to := int(first[r.Page]), int(first[r.Page+1])
		if next, _ := slices.BinarySearch(slots[from:to], r.At+1); from+next < to {
			e.ServedBy[i] = indices[from+next]
			continue
		}
		e.ServedBy[i] = Unserved
		if p.Goal != Throughput {
			e.broke(RuleServed, i)
		}
	}
}

func (e *Evaluation) score(p *Problem, plan Plan) {
	e.exact = whole(0)
	// A user's plan can make requests wait so long that only a float holds the sum.
	var rounded float64
	for i, r := range p.Requests {
		if e.ServedBy[i] == Unserved {
			continue
		}
		slot := plan[e.ServedBy[i]].At
		response := slot - r.At
		switch p.Goal {
		case TotalResponse:
			e.exact.num += r.Weight * response
			rounded += float64(r.Weight) * float64(response)
		case MaxResponse:
			e.exact.num = max(e.exact.num, response)
		case Throughput:
			if slot <= r.Deadline {
				e.exact.num += r.Weight
				rounded += float64(r.Weight)
			}
		case DelayFactor:
			if factor := (ratio{response, r.Deadline - r.At}); e.exact.less(factor) {
				e.exact = factor
			}
		}
	}
	e.Objective = e.exact.float()
	if rounded > 2*MaxCost {
		e.Objective = rounded
	}
}
