package pull

import (
	"slices"
	"testing"
)

func TestEvaluateScoresEachGoal(t *testing.T) {
	requests := []Request{{0, 0, 2, 2}, {0, 3, 7, 1}, {1, -1, 1, 5}, {0, 2, 4, 0}}
	plan := Plan{{4, 1, 0}, {2, 1, 1}, {2, 2, 0}}
	for goal, want := range map[Goal]float64{TotalResponse: 2*2 + 1 + 5*3, MaxResponse: 3, Throughput: 3, DelayFactor: 1.5} {
		e := Evaluate(&Problem{Goal: goal, Channels: 2, Pages: 3, Requests: requests}, plan)
		if e.Objective != want || len(e.Violations) > 0 || !slices.Equal(e.ServedBy, []int32{2, 0, 1, 0}) {
			t.Errorf("%s: got %+v, want the objective %v", goal, e, want)
		}
	}
}

func TestEvaluateFindsViolations(t *testing.T) {
	p := &Problem{Goal: MaxResponse, Channels: 1, Pages: 2, Requests: []Request{{0, 0, 1, 1}, {1, 1, 2, 1}}}
	plan := Plan{{1, 1, 0}, {1, 1, 1}, {5, 2, 0}, {6, 0, 0}}
	want := []Violation{{RuleClash, 1}, {RuleChannel, 2}, {RuleChannel, 3}, {RuleServed, 1}}
	if e := Evaluate(p, plan); !slices.Equal(e.Violations, want) || e.ServedBy[1] != Unserved {
		t.Errorf("got %+v, want %v", e, want)
	}
	p.Goal = Throughput
	if e := Evaluate(p, plan); !slices.Equal(e.Violations, want[:3]) {
		t.Errorf("throughput may leave a request unserved, but got %v", e.Violations)
	}
}

func TestEvaluateDoesNotOverflowOnAVeryLatePlan(t *testing.T) {
	p := &Problem{Goal: TotalResponse, Channels: 1, Pages: 1, Requests: []Request{{Weight: 1 << 40}}}
	if got := Evaluate(p, Plan{{1 << 49, 1, 0}}).Objective; got != 1<<89 {
		t.Errorf("got %g, want 2^89", got)
	}
}
