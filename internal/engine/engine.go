// Package engine holds what the four solvers share: options, outcomes, errors
// and the means to borrow idle cores.
//
// Each solver is a subpackage with the same surface:
//
//	Problem, Plan              plain data, in whole ticks
//	Algorithms                 the names that Options.Algorithm accepts
//	Validate(p, algorithm)     the Refusal, if any, that Solve would start with
//	Solve(ctx, p, options)     a Result: an Outcome, a plan and its Evaluation
//	Evaluate(p, plan)          scores and checks a plan; shares no code with a search
//
// Each has the same files too: problem.go and evaluate.go; solve.go, which checks the
// request and dispatches; auto.go, which chooses among methods; conclude.go, which
// checks what was found; and one or more for each algorithm. The other subpackages
// are kernels, which import no solver.
//
// The context's deadline is the time limit. When the context ends, Solve returns
// its best plan so far within 100 ms, not an error. Unless that happens, the
// same problem and options give the same plan: searches count work, never time.
package engine

import (
	"math"
	"slices"
	"strings"
	"time"
)

// Auto names the algorithm that picks the best method for a problem.
const Auto = "auto"

// NoLimit is the deadline, cap or cost that does not exist.
const NoLimit = math.MaxInt64

// MemoryBudget is the most, in bytes, that one solve may allocate beyond memory
// in proportion to its input. Solvers estimate their size before they allocate.
const MemoryBudget = 512 << 20

// Options steer one solve. The zero value runs Auto on one core.
type Options struct {
	// Algorithm is one of the solver's Algorithms. Empty means Auto.
	Algorithm string
	// GapLimit stops a search once Gap(objective, bound) is no larger.
	GapLimit float64
	// TimeLimit is how long the caller means to wait; zero stands for ten seconds. It
	// sets how much work a search may do without progress before it stalls. Only the
	// context's deadline stops a search by the clock.
	TimeLimit time.Duration
	// MaxWork, unless 0, stalls the search for a timetable after about that much work,
	// in the units of package pacing. Unlike a deadline, it gives the same plan every time.
	MaxWork int64
	// Seed starts every random choice.
	Seed uint64
	// Progress, if set, hears of better plans and bounds. Calls never overlap,
	// and must return quickly.
	Progress func(Progress)
	// Cores, if set, lends idle cores to Each.
	Cores Cores
}

// Progress is the best objective and bound that a running search has found.
type Progress struct {
	Objective, Bound float64
}

// Report passes a search's state to the Progress callback, if there is one.
func (o Options) Report(objective, bound float64) {
	if o.Progress != nil {
		o.Progress(Progress{Objective: objective, Bound: bound})
	}
}

// Name returns the algorithm that was asked for.
func (o Options) Name() string {
	if o.Algorithm == "" {
		return Auto
	}
	return o.Algorithm
}

// CheckAlgorithm refuses an algorithm that is not among a solver's.
func (o Options) CheckAlgorithm(known []string) error {
	if !slices.Contains(known, o.Name()) {
		return Refuse("algorithm", "there is no algorithm %q; use one of %s", o.Name(), strings.Join(known, ", "))
	}
	return nil
}
