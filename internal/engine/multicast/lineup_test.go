package multicast

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// wantLineupOptimum holds Auto against brute force on named channels.
func wantLineupOptimum(t rapid.TB, p *Problem) Result {
	best, feasible := bruteForceOnChannels(p)
	r := mustSolve(t, p, engine.Auto)
	switch {
	case !feasible && r.Status != engine.Infeasible:
		t.Fatalf("%+v: got %+v, want a conflict", p, r.Outcome)
	case !feasible:
		wantTrueLineupConflict(t, p, r.Conflict)
	case r.Status != engine.Optimal || r.Objective != float64(best) || r.Bound != r.Objective:
		t.Fatalf("%+v: got %+v, want the optimum %d", p, r.Outcome, best)
	}
	return r
}

// wantTrueLineupConflict checks that what a conflict blames is infeasible by itself.
func wantTrueLineupConflict(t rapid.TB, p *Problem, c *Conflict) {
	limits := *c
	limits.Channels = true
	blamed := limits.isolate(p)
	if !c.Channels && c.SharedChannel == 0 {
		blamed.Channels = min(p.Channels+len(c.Bookings)+len(c.Pins), 5)
	}
	if _, feasible := bruteForceOnChannels(blamed); feasible {
		t.Fatalf("%+v: the conflict %+v has a plan", p, c)
	}
}

func TestTheTwoBruteForcesAgree(t *testing.T) {
	for seed := range 200 {
		p := rapid.Custom(func(t *rapid.T) *Problem { return smallProblem(drawer{t}) }).Example(seed)
		byCount, feasible := bruteForce(p)
		if byChannel, also := bruteForceOnChannels(p); also != feasible || feasible && byChannel != byCount {
			t.Fatalf("%+v: %d (%v) by count, and %d (%v) by channel", p, byCount, feasible, byChannel, also)
		}
	}
}

func TestEachRuleMatchesBruteForce(t *testing.T) {
	for _, rule := range lineupRules {
		t.Run(rule.name, func(t *testing.T) {
			enginetest.Check(t, func(t *rapid.T) {
				p := smallProblem(drawer{t})
				rule.add(drawer{t}, p)
				wantLineupOptimum(t, p)
			})
		})
	}
}

func TestMixesOfRulesMatchBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) { wantLineupOptimum(t, randomLineup(t)) })
}

func TestOneTitleOnLikeChannelsGoesToAnExactMethod(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, 1)
		p.Bookings = p.Bookings[:min(len(p.Bookings), 6)]
		for _, rule := range lineupRules {
			if !strings.Contains(rule.name, "channels") && (drawer{t}).coin("with "+rule.name) {
				rule.add(drawer{t}, p)
			}
		}
		if r := wantLineupOptimum(t, p); r.Algorithm == PricedBeam && !outagesNeedNames(p) {
			t.Fatalf("%+v was solved by %s", p, r.Algorithm)
		}
	})
}

func TestPoliciesKeepEveryRule(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomLineup(t)
		best, feasible := bruteForceOnChannels(p)
		for _, algorithm := range []string{FirstCome, Periodic} {
			switch r := mustSolve(t, p, algorithm); {
			case r.Status == engine.Infeasible:
				wantTrueLineupConflict(t, p, r.Conflict)
			case r.Status == engine.Unknown:
				if !strings.Contains(r.Detail, "auto") {
					t.Fatalf("%+v: the detail %q gives no advice", p, r.Detail)
				}
			case !feasible || r.Bound > float64(best) || r.Objective < float64(best) || r.Objective < r.Baseline.Objective:
				t.Fatalf("%+v: got %+v, but the optimum is %d", p, r.Outcome, best)
			}
		}
	})
}

// Validate and Solve refuse alike, and the paper's programs are exact under all that they accept.
func TestANamedAlgorithmKeepsARuleOrRefusesIt(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := keepPaperRules(smallProblem(drawer{t}))
		lineupRules[drawer{t}.upTo("rule", len(lineupRules))-1].add(drawer{t}, p)
		if (drawer{t}).coin("with a hint") {
			p.Hint = Plan{{Start: drawer{t}.near(p)}}
		}
		algorithm := rapid.SampledFrom(Algorithms).Draw(t, "algorithm")
		r, err := Solve(context.Background(), p, engine.Options{Algorithm: algorithm})
		if refusal := Validate(p, algorithm); !reflect.DeepEqual(refusal, err) {
			t.Fatalf("%s on %+v: Validate says %v, and Solve %v", algorithm, p, refusal, err)
		}
		if err == nil && r.Status.HasPlan() && (algorithm == EchoDP || algorithm == StateDP) {
			if best, _ := bruteForceOnChannels(p); r.Status != engine.Optimal || r.Objective != float64(best) {
				t.Fatalf("%s on %+v: got %+v, want the optimum %d", algorithm, p, r.Outcome, best)
			}
		}
	})
}

// Fewer channels than a shortage needs never serve the whole problem.
func TestAShortageNeverAsksForTooMuch(t *testing.T) {
	const mostChecked = 4
	enginetest.Check(t, func(t *rapid.T) {
		p := randomLineup(t)
		withMaxWait(p, drawer{t}.between("max_wait", 0, 3))
		r := mustSolve(t, p, engine.Auto)
		if r.Conflict == nil || r.Conflict.Shortage == nil {
			return
		}
		s := r.Conflict.Shortage
		if s.Needs <= s.Has || s.Has > p.Channels || s.From >= s.To || !s.Enough {
			t.Fatalf("%+v: got %+v", p, s)
		}
		if wider := p.withMoreChannels(s.Needs - s.Has - 1); wider.Channels <= mostChecked {
			if _, feasible := bruteForceOnChannels(wider); feasible {
				t.Fatalf("%+v: fewer will do than %+v says", p, s)
			}
		}
	})
}

func TestAShortageCountsEveryoneInItsStretch(t *testing.T) {
	p := withMaxWait(unruled(10, 2, 100, 100, 100, 100, 100, 0, 500), 1)
	p.Durations = []int64{10, 10, 10, 10, 10}
	for i := range p.Durations {
		p.Bookings[i].Title = i
	}
	want := Shortage{From: 100, To: 111, Has: 2, Needs: 5, Enough: true}
	if c := mustSolve(t, p, engine.Auto).Conflict; c == nil || c.Shortage == nil || *c.Shortage != want || len(c.Bookings) != 3 {
		t.Errorf("got %+v, want three bookings and %+v", c, want)
	}
}

func TestPinsThatCollideAreTheWholeConflict(t *testing.T) {
	for name, c := range map[string]struct {
		second  Pin
		outages []Outage
		want    Conflict
	}{
		"overlapping":       {Pin{Start: 9, Channel: 2}, nil, Conflict{Pins: []int{0, 1}, SharedChannel: 2}},
		"in the turnaround": {Pin{Start: 11, Channel: 2}, nil, Conflict{Pins: []int{0, 1}, SharedChannel: 2, Turnaround: true}},
		"in an outage": {
			Pin{Start: 1, Channel: 3}, []Outage{{From: 10, To: 12, Channels: 1, Channel: 3}},
			Conflict{Pins: []int{1}, Outages: []int{0}, SharedChannel: 3},
		},
	} {
		p := unruled(10, 3, 0)
		p.Turnaround, p.Pinned, p.Outages = 2, []Pin{{Channel: 2}, c.second}, c.outages
		if got := mustSolve(t, p, engine.Auto).Conflict; !reflect.DeepEqual(got, &c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestOnlyChannelsThatDifferGetAClass(t *testing.T) {
	for name, c := range map[string]struct {
		change  func(p *Problem)
		classes int
	}{
		"streams on air":  {func(p *Problem) { p.Pinned = []Pin{{Start: -3, Channel: 1}, {Start: -1, Channel: 4}} }, 1},
		"down from first": {func(p *Problem) { p.Outages = []Outage{{From: 2, To: 50, Channels: 1, Channel: 2}} }, 1},
		"a later pin":     {func(p *Problem) { p.Pinned = []Pin{{Start: 30, Channel: 1}} }, 2},
		"a title's own":   {func(p *Problem) { p.Rights = []Rights{{Channels: []int{2, 3}}} }, 2},
	} {
		p := unruled(10, 5, 0, 20, 40)
		c.change(p)
		if got := findCases(t.Context(), newDemand(p), emptyPlacement(p), 0).layouts; len(got) != 1 || len(got[0].classes) != c.classes {
			t.Errorf("%s: got %+v, want %d classes", name, got[0].classes, c.classes)
		}
	}
}
