package allocation

import (
	"reflect"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

func TestEvaluateScoresAPlan(t *testing.T) {
	p := &Problem{Channels: 3, Items: []Item{{4, 2}, {3, 5}, {1, 1}, {0, 4}}}
	want := Evaluation{Objective: 3, ChannelOf: []int32{2, 0, 0, 2}, Periods: []int64{6, 0, 6}, Shares: []float64{0.5, 0, 0.5}}
	if got := Evaluate(p, Plan{{1, 2}, {}, {3, 0}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestEvaluateNamesEachBrokenRuleOnce(t *testing.T) {
	p := &Problem{Channels: 1, Items: []Item{{1, 2}, {1, 3}, {2, 4}}}
	want := Evaluation{
		Objective: 1.25, ChannelOf: []int32{0, Unplaced, 1}, Periods: []int64{2, 4}, Shares: []float64{0.25, 0.5},
		Violations: []Violation{{RuleChannels, 0}, {RuleRepeated, 0}, {RuleMissing, 1}},
	}
	if got := Evaluate(p, Plan{{0, 0}, {2, 0}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// A plain sum would lose every one of the small popularities.
func TestEvaluateKeepsSmallPopularitiesAfterALargeOne(t *testing.T) {
	const n = 200_000
	p := &Problem{Channels: 2, Items: append([]Item{{MaxPopularity, 1}}, slices.Repeat([]Item{{0.05, 1}}, n)...)}
	got := Evaluate(p, Plan{{0}, everyPoint(n)[1:]}).Shares[0]
	if want := MaxPopularity / (MaxPopularity + 0.05*n); engine.Gap(got, want) > 1e-15 {
		t.Errorf("got a share of %v, want %v", got, want)
	}
}
