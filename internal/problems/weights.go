package problems

import (
	"fmt"
	"math"

	"github.com/schedd/schedd/internal/wire"
)

// roundingMargin is the share of a solver's range that leaves room to round weights up.
const roundingMargin = 0.99

// wholeWeights makes a column of weights whole numbers, as exact proofs need.
// It passes each row's scaled weight to set, and returns the scale.
//
// The scale is base times the least power of ten that loses nothing. It stops
// where the largest weight has twelve digits, or where the scale would pass most;
// weights are then rounded, with a warning.
func wholeWeights(doc *wire.Document, weights wire.Column, base, most float64, set func(row int, weight int64)) float64 {
	const enoughDigits = 1e12
	scale, exact := base, true
	if weights.Used() {
		var heaviest float64
		for row := range weights.Len() {
			heaviest = max(heaviest, weights.At(row).Float())
		}
		for row := 0; row < weights.Len() && exact; row++ {
			for weight := weights.At(row).Float(); exact && !isWhole(weight*scale); {
				if exact = scale*10 <= min(most, 1e30) && heaviest*scale < enoughDigits; exact {
					scale *= 10
				}
			}
		}
	}
	if !exact {
		doc.Warn(fmt.Sprintf("Weights were rounded to multiples of %g.", 1/scale))
	}
	for row := range weights.Len() {
		set(row, int64(math.Round(weights.At(row).Float()*scale)))
	}
	return scale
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

// isWhole allows for the error of reading a decimal and scaling it.
func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= x*1e-15 }
