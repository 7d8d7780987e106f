package carousel

import (
	"context"
	"math"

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

// The algorithms that only engine.Auto chooses.
const (
	Dedicated  = "dedicated"
	SquareRoot = "square_root"
	Harmonic   = "harmonic"
	Beam       = "beam"
	SlotSwap   = "slot_swap"
	Pinwheel   = "pinwheel"
)

// Algorithms lists the names that Options.Algorithm accepts.
var Algorithms = []string{engine.Auto, Randomized, Greedy, Periodic, Exact, Flat}

// Objectives are sums of floats, so they are compared to within these shares.
const (
	// tieTolerance is the least gain that makes a plan better than another.
	tieTolerance = 1e-12
	// proofTolerance is how close to its bound a plan must be to be optimal.
	proofTolerance = 1e-10
	// soundTolerance is how far a bound must pass a plan to be a bug.
	soundTolerance = 1e-8
)

// briefWork is the most for a step that may give up early: some tens of milliseconds.
const briefWork = 1 << 22

// Solve schedules a problem, which it leaves unchanged. Every plan that it returns
// has passed Evaluate and comes with a proved bound. An algorithm that is stopped
// before it has a plan returns the flat one, under that name, if it keeps the limits.
//
// The error is an engine.Refusal if the algorithm would be too large, and wraps
// engine.ErrUnsound if a plan or a bound fails its check.
func Solve(ctx context.Context, p *Problem, o engine.Options) (Result, error) {
	if err := o.CheckAlgorithm(Algorithms); err != nil {
		return Result{}, err
	}
	s := solve{catalogue: newCatalogue(p), problem: p, options: o, stop: engine.ByCompletion}
	s.conflict = countingConflict(ctx, p, s.catalogue)
	if s.conflict != nil {
		return s.conclude(ctx)
	}
	if err := s.checkSize(); err != nil {
		return Result{}, err
	}
	flat := flatPlan(s.catalogue)
	s.flat = &candidate{algorithm: Flat, plan: flat, Evaluation: Evaluate(p, flat)}
	s.relaxed = relax(ctx, s.catalogue)
	s.bound = s.relaxed.bound
	if err := s.dispatch(ctx); err != nil {
		return Result{}, err
	}
	return s.conclude(ctx)
}

// Validate returns the refusal, if any, that Solve would give before it starts to search.
func Validate(p *Problem, algorithm string) error {
	o := engine.Options{Algorithm: algorithm}
	if err := o.CheckAlgorithm(Algorithms); err != nil {
		return err
	}
	s := solve{catalogue: newCatalogue(p), problem: p, options: o}
	refusal := s.checkSize()
	if refusal != nil && countingConflict(context.Background(), p, s.catalogue) != nil {
		return nil // Solve answers with the conflict.
	}
	return refusal
}

// checkSize sets the budget of a plan's size, and refuses what is too large for the algorithm.
func (s *solve) checkSize() error {
	if s.shortestPeriod() > MaxSlots {
		return engine.Refuse("items", "these items need a period of %d slots, and a plan can have %d; use larger packets or more channels",
			s.shortestPeriod(), MaxSlots)
	}
	s.budgetBytes()
	switch algorithm := s.options.Name(); algorithm {
	case Exact:
		return s.checkExact()
	case Periodic:
		_, err := s.periodicStretch()
		return err
	case Randomized, Greedy:
		return s.checkSlotBySlot(algorithm)
	}
	return nil
}

// solve is the state of one call of Solve.
type solve struct {
	*catalogue
	problem *Problem
	options engine.Options
	relaxed relaxation
	// bound starts as the relaxation's, and rises if a search proves more.
	bound float64
	// flat may break a limit. best is the best plan that breaks none, or nil.
	flat, best *candidate
	// atFault holds the late items of the plan that had the fewest.
	atFault []int
	// maxBytes is the most that a plan may take when written, and runBytes what a mean run
	// takes. outgrown says that a plan took more.
	maxBytes, runBytes int
	outgrown           bool
	// queued says that the other methods have next to nothing to gain on the plan of tryFairQueue.
	queued bool
	// greedyObjective is that of the last plan of Greedy, or 0.
	greedyObjective float64
	conflict        *Conflict
	stop            engine.Stop
	detail          string
}

// candidate is a plan that has been evaluated.
type candidate struct {
	algorithm string
	plan      Plan
	Evaluation
}

// dispatch runs the algorithm that was asked for.
func (s *solve) dispatch(ctx context.Context) error {
	switch algorithm := s.options.Name(); algorithm {
	case engine.Auto:
		return s.runAuto(ctx)
	case Flat:
		return s.consider(s.flat)
	case Exact:
		return s.runExact(ctx)
	default:
		return s.shrinkToFit(ctx, func(ctx context.Context) error { return s.runPaper(ctx, algorithm) })
	}
}

// runPaper runs Randomized, Greedy or Periodic.
func (s *solve) runPaper(ctx context.Context, algorithm string) error {
	switch algorithm {
	case Randomized:
		return s.repeatRule(ctx, algorithm, func() slotRule { return newRandomizedRule(s.catalogue, s.relaxed, s.options.Seed) })
	case Greedy:
		return s.repeatRule(ctx, algorithm, func() slotRule { return newGreedyRule(s.catalogue, s.relaxed) })
	default:
		return s.runPeriodic(ctx)
	}
}

// offer considers a plan and returns its objective. That is +Inf if the plan is empty,
// is too large or misses a window, or the context ends before it has been read.
func (s *solve) offer(ctx context.Context, algorithm string, plan Plan) (objective float64, err error) {
	if plan.Period == 0 || plan.Runs() > MaxRuns+len(s.items)/2+s.channels {
		return math.Inf(1), nil
	}
	if size := s.bytesOf(ctx, plan); size > s.maxBytes {
		s.lowerMaxRuns(plan.Runs(), size)
		return math.Inf(1), nil
	}
	return s.evaluate(ctx, algorithm, plan)
}

// evaluate is offer for a plan whose size has been checked.
func (s *solve) evaluate(ctx context.Context, algorithm string, plan Plan) (objective float64, err error) {
	e, finished := evaluateUntil(ctx, s.problem, plan)
	if !finished {
		return math.Inf(1), nil
	}
	objective = e.Objective
	if len(e.Violations) > 0 {
		objective = math.Inf(1)
	}
	return objective, s.consider(&candidate{algorithm: algorithm, plan: plan, Evaluation: e})
}

// consider keeps a plan if it is the best so far. Searches may miss a MaxService,
// but breaking any other rule is a bug.
func (s *solve) consider(c *candidate) error {
	var late []int
	for _, v := range c.Violations {
		if v.Rule != RuleMaxService {
			return engine.BrokenRule(c.algorithm, v.Rule)
		}
		late = append(late, v.Index)
	}
	switch {
	case late != nil:
		if s.atFault == nil || len(late) < len(s.atFault) {
			s.atFault = late
		}
	case c.Objective < s.objective()*(1-tieTolerance):
		s.best = c
		s.options.Report(c.Objective, min(s.bound, c.Objective))
	}
	return nil
}

// objective is that of the best plan, or +Inf.
func (s *solve) objective() float64 {
	if s.best == nil {
		return math.Inf(1)
	}
	return s.best.Objective
}

// goodEnough is the objective at which a search may stop.
func (s *solve) goodEnough() float64 {
	return min(s.bound/(1-min(max(s.options.GapLimit, proofTolerance), 1)), math.MaxFloat64)
}

// finished reports whether there is no reason, or no time, to search on.
func (s *solve) finished(ctx context.Context) bool {
	return ctx.Err() != nil || s.conflict != nil || s.objective() <= s.goodEnough()
}
