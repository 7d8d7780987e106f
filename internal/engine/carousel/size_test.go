package carousel

import (
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

// One item's runs are so large that the usual plan passes MaxPlanBytes. Its being the
// most frequent item makes the first guess of maxRuns too high.
func TestLargeRunsGiveASmallerPlan(t *testing.T) {
	p := &Problem{Channels: 1, MaxPeriod: engine.NoLimit}
	for i := range 200 {
		p.Items = append(p.Items, Item{Popularity: 1 / float64((i+1)*(i+1)), Length: int64(1 + i%7), MaxService: engine.NoLimit})
	}
	const large = MaxPlanBytes / 100
	runBytes := func(r Run) int {
		if r.Item == 0 {
			return large
		}
		return 40
	}
	sizeOf := func(plan Plan) (size int) {
		for _, run := range plan.Channels[0] {
			size += runBytes(run)
		}
		return size
	}
	const budget = MaxPlanBytes + 2*(large+199*40)

	free, err := Solve(t.Context(), p, engine.Options{})
	if err != nil || sizeOf(free.Plan) <= budget {
		t.Fatalf("the usual plan takes only %d bytes, %v", sizeOf(free.Plan), err)
	}
	p.RunBytes = runBytes
	capped, err := Solve(t.Context(), p, engine.Options{})
	if err != nil || !capped.Status.HasPlan() {
		t.Fatalf("%+v, %v", capped.Outcome, err)
	}
	if size := sizeOf(capped.Plan); size > budget || len(Evaluate(p, capped.Plan).Violations) > 0 {
		t.Errorf("the plan takes %d bytes, or is not valid", size)
	}
	if capped.Bound > free.Objective || capped.Objective > capped.Baseline.Objective/2 {
		t.Errorf("objective %g, bound %g and baseline %g; without the cap, %g", capped.Objective, capped.Bound, capped.Baseline.Objective, free.Objective)
	}
}
