package multicast

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// somePlan returns a valid plan that is seldom optimal: the best for other weights and prices.
func somePlan(t *rapid.T, p *Problem) (plan Plan, exists bool) {
	other := *p
	other.Bookings, other.StreamCost = slices.Clone(p.Bookings), drawer{t}.between("other stream_cost", 0, 20)
	for i := range other.Bookings {
		other.Bookings[i].Weight = drawer{t}.between("other weight", 0, 9)
	}
	r := mustSolve(t, &other, engine.Auto)
	return append(Plan{}, r.Plan...), r.Status.HasPlan()
}

func TestAValidHintGivesAPlanAtOnceAndIsNeverWorsened(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	enginetest.Check(t, func(t *rapid.T) {
		p := randomLineup(t)
		plan, exists := somePlan(t, p)
		if !exists {
			return
		}
		cost := Evaluate(p, plan).Objective
		p.Hint = append(Plan{}, rapid.Permutation(plan).Draw(t, "hint")...)
		for i := range p.Hint {
			if (drawer{t}).upTo("without channel", 4) == 4 {
				p.Hint[i].Channel = 0
			}
		}
		best := wantLineupOptimum(t, p).Objective
		for _, ctx := range []context.Context{ended, t.Context()} {
			r, err := Solve(ctx, p, engine.Options{MaxWork: 1})
			if err != nil || !r.Status.HasPlan() || !r.Hint.Valid || r.Objective > cost || r.Bound > best {
				t.Fatalf("%+v: got %+v, %+v, %v; the hint costs %v", p, r.Outcome, r.Hint, err, cost)
			}
		}
	})
}

func TestAnOptimalHintComesBackUnchanged(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomLineup(t)
		first := mustSolve(t, p, engine.Auto)
		if !first.Status.HasPlan() {
			return
		}
		p.Hint = append(Plan{}, first.Plan...)
		if p.HighestNamedChannel() == 0 {
			for i := range p.Hint {
				p.Hint[i].Channel = p.Channels + 1 - p.Hint[i].Channel
			}
		}
		if r := mustSolve(t, p, engine.Auto); !slices.Equal(r.Plan, p.Hint) || r.Hint.Kept != len(p.Hint) || r.Status != engine.Optimal {
			t.Fatalf("%+v: got %v, %+v, %+v", p, r.Plan, r.Hint, r.Outcome)
		}
	})
}

func TestAnyHintLeadsToTheOptimumAndIsJudgedByTheEvaluator(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		d, p := drawer{t}, randomLineup(t)
		p.Hint = Plan{}
		for range d.upTo("hinted", 6) - 1 {
			p.Hint = append(p.Hint, Stream{Title: d.upTo("title", len(p.Durations)) - 1, Start: d.near(p), Channel: d.upTo("channel", p.Channels+1)})
		}
		r, broken := wantLineupOptimum(t, p), Evaluate(p, p.Hint).Violations
		if valid := len(broken) == 0; r.Status.HasPlan() && (r.Hint.Valid != valid || r.Hint.Repaired == valid || !valid && r.Hint.Broken != broken[0]) {
			t.Fatalf("%+v: got %+v for a hint that breaks %v", p, r.Hint, broken)
		}
	})
}

// The new stream at 5 overlaps those at 0 and 10, so they must come to share a channel.
func TestANewStreamDisplacesTheFewerOfThoseBeforeAndAfterIt(t *testing.T) {
	p := unruled(10, 2, 0, 5, 10, 15, 20)
	p.Hint = Plan{{Start: 0, Channel: 1}, {Start: 10, Channel: 2}, {Start: 15, Channel: 1}, {Start: 20, Channel: 2}}
	if r := mustSolve(t, p, engine.Auto); r.Objective != 0 || !slices.Equal(r.Plan[2:], p.Hint[1:]) || r.Hint.Kept != 3 {
		t.Errorf("got %v, %+v", r.Plan, r.Hint)
	}
}

func TestARepairedHintKeepsWhatStillFits(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	p := unruled(10, 3, 0, 1, 20)
	p.Durations, p.Bookings[1].Title = []int64{10, 10}, 1
	p.Hint = Plan{{Start: 0, Channel: 3}, {Title: 1, Start: 1, Channel: 2}, {Start: 20, Channel: 2}}
	p.Outages = []Outage{{From: 5, To: 8, Channels: 1, Channel: 2}}
	want := Plan{p.Hint[0], {Title: 1, Start: 1, Channel: 1}, p.Hint[2]}
	report := HintReport{Repaired: true, Broken: Violation{RuleChannelDown, 1}, Kept: 2}
	if r, err := Solve(ended, p, engine.Options{}); err != nil || !slices.Equal(r.Plan, want) || r.Hint != report {
		t.Errorf("got %v, %+v, %v", r.Plan, r.Hint, err)
	}
}
