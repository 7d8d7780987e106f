package problem

import (
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

const (
	// RoundingMargin is the share of a solver's range that leaves room to round weights up.
	RoundingMargin = 0.99
	// Negligible is the largest share of an objective that rounding may hide in an optimal plan.
	Negligible = 1e-9
)

// Weights is a column of the user's weights. If it is nil, every row weighs 1.
type Weights []float64

// At returns one row's weight.
func (w Weights) At(row int) float64 {
	return Cell(w, row, 1)
}

// Total returns the sum over a list of so many rows.
func (w Weights) Total(rows int) float64 {
	var total float64
	for row := range rows {
		total += w.At(row)
	}
	return total
}

// Valid reports whether the column suits a list of so many rows: none is negative or NaN.
func (w Weights) Valid(rows int) bool {
	return Fits(w, rows) && !slices.ContainsFunc(w, func(x float64) bool { return x < 0 || math.IsNaN(x) })
}

// Weighting is a column of weights as whole numbers, which exact proofs need.
//
// If they cannot all be made whole, they are rounded in the direction that keeps
// the solver's bound true, and its plan must be scored again with Exact.
type Weighting struct {
	column Weights
	// Scale is the solver's units of weight in one of the user's.
	Scale float64
	// Rounded says that some weight is not whole on that scale.
	Rounded bool
}

// NewWeighting picks a small multiple of base that loses nothing. It gives up where
// the largest weight has twelve digits, or where the scale would pass most.
func NewWeighting(column Weights, base, most float64) Weighting {
	const enoughDigits = 1e12
	w := Weighting{column: column, Scale: base}
	if len(column) == 0 {
		return w
	}
	most = min(most, 1e30, max(base, 10*enoughDigits/slices.Max(column)))
	for row := 0; row < len(column) && !w.Rounded; row++ {
		for !w.Rounded && !isWhole(w.Exact(row)) {
			factor := 10.0
			for _, smaller := range []float64{5, 4, 2} {
				if isWhole(w.Exact(row) * smaller) {
					factor = smaller
				}
			}
			w.Rounded = w.Scale*factor > most
			if !w.Rounded {
				w.Scale *= factor
			}
		}
	}
	for w.Rounded && 2*w.Scale <= most {
		w.Scale *= 2
	}
	return w
}

// Exact returns a row's weight in the solver's units, before rounding.
func (w Weighting) Exact(row int) float64 { return w.column.At(row) * w.Scale }

// Whole returns x as a whole number, by round if it is not one.
func Whole(x float64, round func(float64) float64) int64 {
	if isWhole(x) {
		round = math.Round
	}
	return int64(round(x))
}

// isWhole allows for the error of reading a decimal and scaling it.
func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= x*1e-15 }

// RoundingWarning goes with an answer whose weights were rounded.
const RoundingWarning = "The search used rounded weights or stream_cost, to keep its arithmetic exact. The objective and the bound " +
	"hold for those that you gave. Coarser times, or weights with fewer digits, avoid this."

// Rescore gives an outcome that was found with rounded weights its true objective,
// and withdraws what that makes untrue.
func Rescore(o *engine.Outcome, objective float64) {
	if !o.Status.HasPlan() {
		return
	}
	if engine.Gap(objective, o.Objective) > Negligible {
		o.Baseline = nil
		if o.Status == engine.Optimal {
			o.Status, o.StoppedBy = engine.Feasible, engine.ByCompletion
		}
	}
	o.Objective = objective
	if o.Status == engine.Optimal {
		o.Bound = objective
	}
}
