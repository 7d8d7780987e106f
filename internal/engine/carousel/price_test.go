package carousel

import (
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

// The rare item loads the channel beyond its capacity by little more than a rounding error.
func TestThePriceSearchEndsWhenTheLoadIsBarelyTooHigh(t *testing.T) {
	p := &Problem{Channels: 1, MaxPeriod: engine.NoLimit, Items: []Item{
		{Popularity: 1, Length: 1, MaxService: engine.NoLimit},
		{Popularity: 4e-18, Cost: 1e12, Length: 1, MaxService: engine.NoLimit},
	}}
	r, err := Solve(t.Context(), p, engine.Options{Algorithm: Flat})
	if err != nil || r.Bound < 1.5 || r.Bound > r.Objective {
		t.Errorf("got %+v, %v", r.Outcome, err)
	}
}
