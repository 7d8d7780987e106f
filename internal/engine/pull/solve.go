package pull

import (
	"cmp"
	"context"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// The algorithms that can be asked for by name, beside engine.Auto.
const (
	FIFO       = "fifo"
	LWF        = "lwf"
	MRF        = "mrf"
	RxW        = "rxw"
	EDF        = "edf"
	LPRounding = "lp_rounding"
	TwoSpeed   = "two_speed"
)

// The algorithms that only engine.Auto chooses.
const (
	// PricedSearch is for TotalResponse and Throughput.
	PricedSearch = "priced_search"
	// WindowSearch is for MaxResponse and DelayFactor.
	WindowSearch = "window_search"
)

// Algorithms lists the names that Options.Algorithm accepts.
var Algorithms = []string{engine.Auto, FIFO, LWF, MRF, RxW, EDF, LPRounding, TwoSpeed}

// Solve schedules a problem, which it leaves unchanged. Every plan that it returns
// has passed Evaluate and comes with a proved bound. It starts from the plan of FIFO,
// which is the baseline, so it has a plan however soon it is stopped; making and
// checking that plan cannot be cut short.
//
// The error is an engine.Refusal if the numbers are out of range or the algorithm
// does not apply to the goal, and wraps engine.ErrUnsound if a plan or a bound fails
// its check.
func Solve(ctx context.Context, p *Problem, o engine.Options) (Result, error) {
	if err := Validate(p, o.Name()); err != nil {
		return Result{}, err
	}
	s := newSolve(p, o)
	r := Result{Channels: p.Channels}
	r.Baseline = &engine.Baseline{Algorithm: FIFO, Objective: s.objective(s.cost).float()}
	s.dispatch(ctx, &r)
	return s.conclude(r)
}

// Validate returns the refusal, if any, that Solve would give before it starts to search.
func Validate(p *Problem, algorithm string) error {
	return cmp.Or(engine.Options{Algorithm: algorithm}.CheckAlgorithm(Algorithms), checkApplies(algorithm, p.Goal), p.CheckRange())
}

// checkApplies refuses an algorithm that does not suit the goal.
func checkApplies(name string, goal Goal) error {
	switch {
	case name == EDF && !goal.NeedsDeadlines():
		return engine.Refuse("algorithm", "%s goes by deadlines, which the goal %s does not have; use %s or %s", name, goal, FIFO, engine.Auto)
	case name == LPRounding && goal != Throughput:
		return engine.Refuse("algorithm", "%s is for the goal %s, not %s; use %s", name, Throughput, goal, engine.Auto)
	case name == TwoSpeed && goal == TotalResponse:
		return engine.Refuse("algorithm", "%s meets deadlines or a longest response, which the goal %s does not have; use %s or %s",
			name, goal, LWF, engine.Auto)
	}
	return nil
}

// solve is the state of one call of Solve.
type solve struct {
	problem *Problem
	options engine.Options
	parts   []part
	weight  int64
	// cost and bound are those of all parts together, as of the last tally.
	cost, bound ratio
	// reports says that the cost can only fall, and the bound holds for the result.
	reports bool
	// quanta counts the turns that lanes have had.
	quanta int
}

func newSolve(p *Problem, o engine.Options) *solve {
	s := &solve{problem: p, options: o}
	for cuts := newSplitter(p); len(cuts.coming) > 0; {
		var next part
		next.block, next.placement = cuts.next()
		next.adopt(next.followRule(FIFO, nil, &pacing.Meter{}))
		next.bound = next.quickBound()
		if p.Goal == MaxResponse && p.Channels == 1 {
			// FIFO is within a factor of two, by Theorem 5.2.
			next.bound = next.bound.atLeast(whole((next.cost.num + 1) / 2))
		}
		s.parts, s.weight = append(s.parts, next), s.weight+next.weight()
	}
	s.tally()
	return s
}

// dispatch runs the algorithm that was asked for, and says in r what ran.
func (s *solve) dispatch(ctx context.Context, r *Result) {
	switch {
	case s.options.Name() != engine.Auto:
		s.runNamed(ctx, r)
	case s.problem.Goal.worstCase():
		r.Algorithm, r.StoppedBy = WindowSearch, s.runAuto(ctx, (*part).searchWindows)
	default:
		r.Algorithm, r.StoppedBy = PricedSearch, s.runAuto(ctx, (*part).searchPriced)
	}
}

// tally adds up the parts, and reports any progress.
func (s *solve) tally() {
	cost, bound := whole(0), whole(0)
	for i := range s.parts {
		if p := &s.parts[i]; s.problem.Goal.worstCase() {
			cost, bound = cost.atLeast(p.cost), bound.atLeast(p.bound)
		} else {
			cost.num, bound.num = cost.num+p.cost.num, bound.num+p.bound.num
		}
	}
	if s.reports && (cost.less(s.cost) || s.bound.less(bound)) {
		s.options.Report(s.objective(cost).float(), s.objective(bound).float())
	}
	s.cost, s.bound = cost, bound
}

// objective turns a cost into the goal's objective.
func (s *solve) objective(cost ratio) ratio {
	if s.problem.Goal == Throughput {
		return whole(s.weight - cost.num)
	}
	return cost
}

func (s *solve) gap() float64 {
	return engine.Gap(s.objective(s.cost).float(), s.objective(s.bound).float())
}

// matters reports whether work on a part can narrow the gap. For a worst-case goal,
// it first hands the part the bound of all.
func (s *solve) matters(p *part) bool {
	if s.problem.Goal.worstCase() {
		p.bound = p.bound.atLeast(s.bound)
	}
	return p.open()
}
