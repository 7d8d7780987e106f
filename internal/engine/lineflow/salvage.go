package lineflow

import (
	"context"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// salvageWork is how many nodes salvage may visit for repairs.
const salvageWork = 1 << 19

// salvage returns potentials after the clock has ended: the guide, if it can be
// repaired quickly and then costs less than safe.
func (g *graph) salvage(guide, safe []int32) []int32 {
	grace := &clock{meter: pacing.NewMeter(context.Background(), salvageWork)}
	if repaired, _ := g.fit(guide, postpone, grace); repaired != nil && g.cost(repaired) < g.cost(safe) {
		return repaired
	}
	return safe
}

// cost returns the travel and the prices under potentials that keep the limits.
// It is a float because such potentials may choose far more points than is wise.
func (g *graph) cost(x []int32) float64 {
	var weight, travel int64
	for k := range g.last - 1 {
		if weight += g.Weight[k]; x[k+1] > x[k] {
			weight = 0
		}
		travel += weight * (g.At[k+1] - g.At[k])
	}
	return float64(travel) + float64(g.Price)*float64(x[g.last]-x[0])
}
