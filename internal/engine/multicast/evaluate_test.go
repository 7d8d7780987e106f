package multicast

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestEvaluateFindsEachBrokenRule(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(p *Problem, plan Plan)
		want   []Violation
	}{
		{"valid", func(*Problem, Plan) {}, nil},
		{"unserved", func(p *Problem, _ Plan) { p.Bookings[2].At = 7 }, []Violation{{RuleServed, 2}}},
		{"too long a wait", func(p *Problem, _ Plan) { p.Bookings[1].MaxWait = 0 }, []Violation{{RuleMaxWait, 1}}},
		{"the longest wait allowed", func(p *Problem, _ Plan) { p.Bookings[1].MaxWait = 1 }, nil},
		{"no such channel", func(_ *Problem, plan Plan) { plan[0].Channel, plan[1].Channel = 0, 3 }, []Violation{{RuleChannel, 0}, {RuleChannel, 1}}},
		{"busy channel", func(_ *Problem, plan Plan) { plan[1].Channel = 1 }, []Violation{{RuleOverlap, 1}}},
		{"off the grid", func(p *Problem, _ Plan) { p.Grid = 3 }, []Violation{{RuleGrid, 1}}},
		{"too early", func(p *Problem, _ Plan) { p.NotBefore = 2 }, []Violation{{RuleNotBefore, 0}}},
		{"pins are exempt", func(p *Problem, _ Plan) { p.Grid, p.NotBefore, p.Pinned = 3, 3, []Pin{{Start: 0}, {Start: 2}} }, nil},
		{"a pin is missing", func(p *Problem, _ Plan) { p.Pinned = []Pin{{Start: 2}, {Start: 3}} }, []Violation{{RulePinned, 1}}},
		{"an outage", func(p *Problem, _ Plan) {
			p.Outages = []Outage{{From: 0, To: 2, Channels: 1}, {From: 3, To: 4, Channels: 1}, {From: 10, To: 12, Channels: 5}}
		}, []Violation{{RuleOutage, 1}}},
		{"outages add up", func(p *Problem, _ Plan) {
			p.Outages = []Outage{{From: 4, To: 8, Channels: 1}, {From: 7, To: 9, Channels: 1}}
		}, []Violation{{RuleOutage, 0}, {RuleOutage, 1}}},
		{"too many streams", func(p *Problem, _ Plan) { p.MaxStreams = 2 }, []Violation{{RuleMaxStreams, 0}}},
	} {
		p, plan := unruled(4, 2, 0, 1, 6), Plan{{Start: 0, Channel: 1}, {Start: 2, Channel: 2}, {Start: 6, Channel: 2}}
		c.change(p, plan)
		if got := Evaluate(p, plan).Violations; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestEvaluateScoresAnyPlanByTheDefinition(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, 2)
		plan := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Stream {
			return Stream{Title: rapid.IntRange(0, 1).Draw(t, "title"), Start: rapid.Int64Range(-8, 60).Draw(t, "start"), Channel: 1}
		}), 0, 12).Draw(t, "plan")
		e := Evaluate(p, plan)
		want := p.StreamCost * int64(len(plan))
		for i, b := range p.Bookings {
			first := Unserved
			for k, s := range plan {
				if s.Title == b.Title && s.Start >= b.At && (first == Unserved || s.Start < plan[first].Start) {
					first = k
				}
			}
			if int(e.ServedBy[i]) != first {
				t.Fatalf("%+v is served by stream %d, want %d", b, e.ServedBy[i], first)
			}
			if first != Unserved {
				want += b.Weight * (plan[first].Start - b.At)
			}
		}
		if e.Objective != float64(want) {
			t.Fatalf("the objective is %v, want %d", e.Objective, want)
		}
	})
}

func TestEvaluateSumsBeyond64Bits(t *testing.T) {
	p := unruled(1, 1, 0, 0)
	p.Bookings[0].Weight, p.Bookings[1].Weight = 1<<40, 1<<40
	if got := Evaluate(p, Plan{{Start: 1 << 50, Channel: 1}}).Objective; got != 1<<91 {
		t.Errorf("the objective is %v, want 2^91", got)
	}
}
