package allocation

import (
	"cmp"
	"context"
	"slices"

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

// Algorithms lists the names that Options.Algorithm accepts.
var Algorithms = []string{engine.Auto, Dichotomic, FourChannels, Knapsack, FPTAS, LengthClasses, Flat}

// Solve deals the items to the channels in turn, and bounds the delay by giving
// each item a channel of its own.
func Solve(_ context.Context, p *Problem, o engine.Options) (Result, error) {
	if err := p.CheckRange(); err != nil {
		return Result{}, err
	}
	if o.Name() != Flat && o.Name() != engine.Auto {
		return Result{}, engine.Refuse("algorithm", "%s is not available; use %s", o.Name(), Flat)
	}
	plan := make(Plan, min(p.Channels, len(p.Items)))
	var demand, alone float64
	for i, item := range p.Items {
		plan[i%len(plan)] = append(plan[i%len(plan)], int32(i))
		demand += item.Popularity
		alone += item.Popularity * float64(item.Length)
	}
	first := Evaluate(p, plan)
	slices.SortStableFunc(plan, func(a, b []int32) int {
		return cmp.Compare(first.Periods[first.ChannelOf[a[0]]], first.Periods[first.ChannelOf[b[0]]])
	})
	e := Evaluate(p, plan)
	return Result{Plan: plan, Evaluation: e, Outcome: engine.Outcome{
		Status: engine.Feasible, StoppedBy: engine.ByCompletion, Algorithm: Flat,
		Objective: e.Objective, Bound: min(alone/demand/2, e.Objective),
		Baseline: &engine.Baseline{Algorithm: Flat, Objective: e.Objective},
	}}, nil
}
