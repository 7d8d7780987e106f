package allocation

import (
	"cmp"
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine"
)

// The algorithms that can be asked for by name, beside engine.Auto.
const (
	Dichotomic    = "dichotomic"
	FourChannels  = "four_channels"
	Knapsack      = "knapsack"
	FPTAS         = "fptas"
	LengthClasses = "length_classes"
	Flat          = "flat"
)

// The algorithms that only engine.Auto chooses.
const (
	OrderedCut     = "ordered_cut"
	LocalSearch    = "local_search"
	SetPartition   = "set_partition"
	BranchAndBound = "branch_and_bound"
)

// Algorithms lists the names that Options.Algorithm accepts.
var Algorithms = []string{engine.Auto, Dichotomic, FourChannels, Knapsack, FPTAS, LengthClasses, Flat}

// Solve allocates a problem's items, and leaves the problem unchanged. Every plan
// that it returns has passed Evaluate, comes with a proved bound, and is no worse
// than the baseline. An algorithm that is stopped returns the best plan so far, under
// the name of the method that found it. GapLimit stops only engine.Auto.
//
// The error is an engine.Refusal if the numbers are out of range, or the algorithm
// does not apply or would be too large; and wraps engine.ErrUnsound if a plan or a
// proof fails its check.
func Solve(ctx context.Context, p *Problem, o engine.Options) (Result, error) {
	s, err := newSolve(p, o)
	if err != nil {
		return Result{}, err
	}
	s.flat = checked(p, Flat, newPlan(p, flatChannels(p, s.catalogue), s.channels))
	s.raise(s.quickBound(p))
	if s.rank(ctx, p) {
		if err := s.dispatch(ctx); err != nil {
			return Result{}, err
		}
	}
	return s.conclude(ctx)
}

// Validate returns the refusal, if any, that Solve would give before it starts to search.
func Validate(p *Problem, algorithm string) error {
	_, err := newSolve(p, engine.Options{Algorithm: algorithm})
	return err
}

func newSolve(p *Problem, o engine.Options) (*solve, error) {
	if err := cmp.Or(o.CheckAlgorithm(Algorithms), p.CheckRange()); err != nil {
		return nil, err
	}
	s := &solve{catalogue: newCatalogue(p), problem: p, options: o, cost: math.Inf(1)}
	return s, s.checkApplies()
}

// solve is the state of one call of Solve.
type solve struct {
	*catalogue
	problem *Problem
	options engine.Options
	flat    Result
	// best is the best plan that a search has found, or nil; algorithm found it.
	best      assignment
	algorithm string
	// cost is the searches' own figure for best, and bound is proved.
	cost, bound float64
	// stop is set by an algorithm that has run to its end.
	stop engine.Stop
}

// checkApplies makes the refusals that need no search.
func (s *solve) checkApplies() error {
	switch s.options.Name() {
	case Dichotomic:
		return s.checkDichotomic()
	case FourChannels:
		return s.checkFourChannels()
	case Knapsack, FPTAS:
		return s.checkTwoChannels()
	}
	return nil
}

func (s *solve) equalLengths() bool { return s.total.length == int64(len(s.problem.Items)) }

func (s *solve) requireEqualLengths(algorithm string) error {
	if s.equalLengths() {
		return nil
	}
	fits := engine.Auto
	if s.problem.Channels == 2 {
		fits += " or " + FPTAS
	}
	return engine.Refuse("algorithm", "%s needs items of equal length, and these differ; use %s", algorithm, fits)
}

func tooLarge(algorithm string, bytes float64, fits string) error {
	return engine.Refuse("algorithm", "%s would need %.0f MiB for this problem, and may use %d; use %s",
		algorithm, math.Ceil(bytes/(1<<20)), engine.MemoryBudget>>20, fits)
}

// dispatch runs the algorithm that was asked for.
func (s *solve) dispatch(ctx context.Context) error {
	switch name := s.options.Name(); {
	case name == Dichotomic:
		s.dichotomic(ctx)
	case name == FourChannels:
		s.fourChannels(ctx)
	case name == LengthClasses:
		t := s.classTable()
		if err := t.check(); err != nil {
			return err
		}
		s.cutAndBound(ctx)
		s.lengthClasses(ctx, t)
	case name == Knapsack && s.problem.Epsilon == 0:
		return s.knapsack(ctx)
	case name == Knapsack || name == FPTAS:
		return s.fptas(ctx)
	case name == Flat:
		s.cutAndBound(ctx)
		if ctx.Err() == nil {
			s.stop = engine.ByCompletion
		}
	default:
		s.runAuto(ctx)
	}
	return nil
}

// offer keeps an assignment if it is the best so far.
func (s *solve) offer(algorithm string, a assignment) {
	if _, cost := s.groups(a); cost < s.cost {
		s.best, s.cost, s.algorithm = a, cost, algorithm
		s.report()
	}
}

// raise keeps a bound if it is the best so far.
func (s *solve) raise(bound float64) {
	if bound > s.bound {
		s.bound = bound
		s.report()
	}
}

// prove keeps the plan of an exact method, which found the optimum to be cost.
func (s *solve) prove(algorithm string, a assignment, cost float64) {
	s.best, s.algorithm, s.stop = a, algorithm, engine.ByProof
	s.cost, s.bound = cost, max(s.bound, cost)
}

// objective is the cost of the plan that Solve would return now.
func (s *solve) objective() float64 {
	if s.options.Name() == Flat {
		return s.flat.Objective
	}
	return min(s.cost, s.flat.Objective)
}

func (s *solve) report() { s.options.Report(s.objective(), min(s.bound, s.objective())) }

// withinGapLimit reports whether Auto has been asked for no more than it has.
func (s *solve) withinGapLimit() bool {
	return s.options.Name() == engine.Auto && engine.Gap(s.objective(), s.bound) <= s.options.GapLimit
}

// finished reports whether there is no reason, or no time, to go on.
func (s *solve) finished(ctx context.Context) bool {
	return s.bound >= s.cutoff() || s.withinGapLimit() || ctx.Err() != nil
}
