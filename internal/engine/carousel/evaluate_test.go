package carousel

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestEvaluateAgreesWithSimulatedListeners(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		items := rapid.IntRange(1, 3).Draw(t, "items")
		g := grid{1<<items - 1}
		for range rapid.IntRange(0, 8).Draw(t, "stretches") {
			set := rapid.UintRange(0, 1<<items-1).Draw(t, "set")
			g = append(g, slices.Repeat(grid{set}, rapid.IntRange(1, 5).Draw(t, "slots"))...)
		}
		turn := rapid.IntRange(0, len(g)-1).Draw(t, "turn")
		g = slices.Concat(g[turn:], g[:turn])

		p := problemOf(items)
		for i := range items {
			var divisors []int64
			for d := int64(1); d <= g.packets(i); d++ {
				if g.packets(i)%d == 0 {
					divisors = append(divisors, d)
				}
			}
			item := free(float64(i+1), rapid.SampledFrom(divisors).Draw(t, "length"))
			item.Cost = float64(i)
			p.Items = append(p.Items, item)
		}
		// Items change channel every few slots.
		plan := Plan{Period: int64(len(g)), Channels: make([][]Run, items)}
		for slot, set := range g {
			for i := range items {
				run, channel := Run{Item: i, Slots: 1, FirstPacket: Unstated}, (i+slot/7)%items
				if set>>i&1 == 0 {
					run.Item = Idle
				}
				plan.Channels[channel] = appendRun(plan.Channels[channel], run)
			}
		}

		e := Evaluate(p, plan)
		if want := g.objective(p); len(e.Violations) > 0 || !near(e.Objective, want) {
			t.Fatalf("objective %v with %v, want %v", e.Objective, e.Violations, want)
		}
		for i, item := range p.Items {
			mean, worst := g.simulate(i, item.Length)
			if got := e.Items[i]; !near(got.MeanService, mean) || got.WorstService != worst || got.Repetitions != g.packets(i)/item.Length {
				t.Fatalf("item %d: %+v, want a mean of %v and a worst of %d", i, got, mean, worst)
			}
		}
	})
}

func TestEvaluateNamesEachBrokenRule(t *testing.T) {
	p := problemOf(2, free(1, 2), limited(1, 5))
	p.MaxPeriod = 6
	a := func(slots, first int64) Run { return Run{Item: 0, Slots: slots, FirstPacket: first} }
	b := Run{Item: 1, Slots: 1, FirstPacket: Unstated}
	rest := func(slots int64) Run { return Run{Item: Idle, Slots: slots} }
	for name, c := range map[string]struct {
		period   int64
		channels [][]Run
		want     []Violation
	}{
		"starts mid-item": {3, [][]Run{{a(1, 1), b, a(1, 0)}}, nil},
		"partly stated":   {3, [][]Run{{a(1, Unstated), b, a(1, 0)}}, nil},
		"missing":         {1, [][]Run{{b}}, []Violation{{RuleWhole, 0}}},
		"part sent":       {4, [][]Run{{a(3, 0), b}}, []Violation{{RuleWhole, 0}}},
		"same slot":       {2, [][]Run{{a(1, 0), b}, {a(1, 1), rest(1)}}, []Violation{{RuleSameSlot, 0}}},
		"repeated packet": {3, [][]Run{{a(1, 0), b, a(1, 0)}}, []Violation{{RuleOrder, 0}}},
		"no such packet":  {3, [][]Run{{a(2, 2), b}}, []Violation{{RuleOrder, 0}}},
		"late":            {5, [][]Run{{a(4, 0), b}}, []Violation{{RuleMaxService, 1}}},
		"short channel":   {3, [][]Run{{a(2, 0), b}, {rest(2)}}, []Violation{{RuleFill, 1}}},
		"long channel":    {3, [][]Run{slices.Concat([]Run{a(2, 0), b}, slices.Repeat([]Run{rest(MaxSlots)}, 20_000))}, []Violation{{RuleFill, 0}}},
		"three channels":  {3, [][]Run{{a(2, 0), b}, {rest(3)}, {rest(3)}}, []Violation{{RuleChannels, 0}}},
		"long period":     {8, [][]Run{{a(2, 0), b, rest(3), b, rest(1)}}, []Violation{{RuleMaxPeriod, 0}}},
	} {
		if got := Evaluate(p, Plan{Period: c.period, Channels: c.channels}).Violations; !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestEvaluateWorksInRunsNotPackets(t *testing.T) {
	const length = 1_000_000_000
	e := Evaluate(problemOf(1, free(1, length)), Plan{Period: MaxSlots, Channels: [][]Run{{{Slots: MaxSlots}}}})
	want := ItemStats{Repetitions: MaxSlots / length, MeanInterval: length, MeanService: length + 0.5, WorstService: length + 1}
	if e.Items[0] != want {
		t.Errorf("%+v, want %+v", e.Items[0], want)
	}
}
