package lineflow

import (
	"context"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// repairWork is how many nodes repair may visit: a few milliseconds past the deadline.
const repairWork = 1 << 19

// repair returns potentials after the search has stopped: the guide, if it can be
// repaired quickly and then costs less than feasible.
func (g *graph) repair(guide, feasible []int32) []int32 {
	grace := &monitor{meter: pacing.NewMeter(context.Background(), repairWork)}
	if repaired, _ := g.fit(guide, postpone, grace); repaired != nil && g.cost(repaired) < g.cost(feasible) {
		return repaired
	}
	return feasible
}

// cost returns the travel and the prices under potentials that keep the limits.
// It is a float because such potentials may choose far more points than is wise.
func (g *graph) cost(x []int32) float64 {
	var weight, travel int64
	for k := range g.last - 1 {
		weight += g.Weight[k]
		if x[k+1] > x[k] {
			weight = 0
		}
		travel += weight * (g.At[k+1] - g.At[k])
	}
	return float64(travel+g.dropoutCorrection(x)) + float64(g.Price)*float64(x[g.last]-x[0])
}
