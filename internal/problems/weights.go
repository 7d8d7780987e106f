package problems

import (
	"math"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/wire"
)

const (
	// roundingMargin is the share of a solver's range that leaves room to round weights up.
	roundingMargin = 0.99
	// negligible is the largest share of an objective that rounding may hide in an optimal plan.
	negligible = 1e-9
)

// weighting is a column of weights as whole numbers, which exact proofs need.
//
// If they cannot all be made whole, they are rounded in the direction that keeps
// the solver's bound true, and its plan must be scored again with exact.
type weighting struct {
	column wire.Column
	// scale is the solver's units of weight in one of the user's.
	scale   float64
	rounded bool
}

// newWeighting picks a small multiple of base that loses nothing. It gives up where
// the largest weight has twelve digits, or where the scale would pass most.
func newWeighting(column wire.Column, base, most float64) weighting {
	const enoughDigits = 1e12
	w := weighting{column: column, scale: base}
	if !column.Used() {
		return w
	}
	var heaviest float64
	for row := range column.Len() {
		heaviest = max(heaviest, column.At(row).Float())
	}
	most = min(most, 1e30, max(base, 10*enoughDigits/heaviest))
	for row := 0; row < column.Len() && !w.rounded; row++ {
		for !w.rounded && !isWhole(w.exact(row)) {
			factor := 10.0
			for _, smaller := range []float64{5, 4, 2} {
				if isWhole(w.exact(row) * smaller) {
					factor = smaller
				}
			}
			if w.rounded = w.scale*factor > most; !w.rounded {
				w.scale *= factor
			}
		}
	}
	for w.rounded && 2*w.scale <= most {
		w.scale *= 2
	}
	return w
}

// exact returns a row's weight in the solver's units, before rounding.
func (w weighting) exact(row int) float64 { return w.column.At(row).Float() * w.scale }

// whole returns x as a whole number, by round if it is not one.
func whole(x float64, round func(float64) float64) int64 {
	if isWhole(x) {
		round = math.Round
	}
	return int64(round(x))
}

// isWhole allows for the error of reading a decimal and scaling it.
func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= x*1e-15 }

const roundingWarning = "The search used rounded weights or stream_cost, to keep its arithmetic exact. The objective and the bound " +
	"hold for those that you gave. Coarser times, or weights with fewer digits, avoid this."

// rescore gives an outcome that was found with rounded weights its true objective,
// and withdraws what that makes untrue.
func rescore(o *engine.Outcome, objective float64) {
	if !o.Status.HasPlan() {
		return
	}
	if engine.Gap(objective, o.Objective) > negligible {
		o.Baseline = nil
		if o.Status == engine.Optimal {
			o.Status, o.StoppedBy = engine.Feasible, engine.ByCompletion
		}
	}
	if o.Objective = objective; o.Status == engine.Optimal {
		o.Bound = objective
	}
}

// totalWeight returns the sum of a column of weights.
func totalWeight(weights wire.Column) float64 {
	if !weights.Used() {
		return float64(weights.Len())
	}
	var total float64
	for row := range weights.Len() {
		total += weights.At(row).Float()
	}
	return total
}
