package multicast

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/timetable"
)

func TestPoliciesGiveValidPlansAndTrueBounds(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, rapid.IntRange(1, 3).Draw(t, "titles"))
		best, feasible := bruteForce(p)
		var cheapest, reported *engine.Baseline
		for _, algorithm := range []string{FirstCome, Periodic} {
			r := mustSolve(t, p, algorithm)
			reported = r.Baseline
			switch r.Status {
			case engine.Infeasible:
				wantTrueConflict(t, p, r)
			case engine.Unknown:
				if !strings.Contains(r.Detail, "auto") {
					t.Fatalf("%+v: the detail %q gives no advice", p, r.Detail)
				}
			default:
				if !feasible || r.Bound > float64(best) || r.Objective < float64(best) || (r.Status == engine.Optimal) != (r.Bound == r.Objective) {
					t.Fatalf("%+v: got %+v, but the optimum is %d", p, r.Outcome, best)
				}
				wantTidyPlan(t, p, r)
				if cheapest == nil || r.Objective < cheapest.Objective {
					cheapest = &engine.Baseline{Algorithm: algorithm, Objective: r.Objective}
				}
			}
		}
		if (cheapest == nil) != (reported == nil) || cheapest != nil && *cheapest != *reported {
			t.Fatalf("%+v: the baseline is %+v, want %+v", p, reported, cheapest)
		}
	})
}

func TestPolicyTimetables(t *testing.T) {
	interrupted := unruled(4, 1, 0, 1, 12)
	interrupted.Outages, interrupted.Pinned = []Outage{{From: 7, To: 9, Channels: 1}}, []Pin{{Start: 15}}
	twoTitles := unruled(4, 1, 0, 2, 1)
	twoTitles.Durations, twoTitles.Bookings[1].Title = []int64{4, 2}, 1
	for _, c := range []struct {
		algorithm string
		p         *Problem
		want      []int64
	}{
		{FirstCome, unruled(4, 1, 0, 1, 3, 6, 13), []int64{0, 4, 8, 13}},
		{FirstCome, unruled(4, 2, 0, 1, 3, 6), []int64{0, 1, 4, 6}},
		{FirstCome, interrupted, []int64{0, 9, 15}},
		{FirstCome, twoTitles, []int64{0, 4, 8}},
		{Periodic, unruled(4, 1, 0, 1, 3, 6, 13), []int64{0, 4, 8, 16}},
		{Periodic, unruled(4, 2, 0, 1, 3, 7), []int64{0, 2, 4, 8}},
		{Periodic, twoTitles, []int64{0, 4, 6}},
	} {
		if got := startsOf(mustSolve(t, c.p, c.algorithm).Plan); !slices.Equal(got, c.want) {
			t.Errorf("%s on %+v: starts %v, want %v", c.algorithm, c.p, got, c.want)
		}
	}
}

func TestAPolicyThatBreaksALimitSaysWhich(t *testing.T) {
	impatient, capped := unruled(4, 1, 0, 1), unruled(4, 1, 0, 1)
	impatient.Bookings[1].MaxWait, capped.MaxStreams = 1, 1
	for limit, p := range map[string]*Problem{"max_wait": impatient, "max_streams": capped} {
		if r := mustSolve(t, p, FirstCome); r.Status != engine.Unknown || r.Baseline != nil || !strings.Contains(r.Detail, limit) {
			t.Errorf("%s: %+v", limit, r.Outcome)
		}
	}
}

func TestQuickBoundIsCloseUnderSteadyDemand(t *testing.T) {
	p := scattered(3_000, 1_500, 40, 2)
	best, bound := mustSolve(t, p, StateDP).Objective, mustSolve(t, p, Periodic).Bound
	if bound > best || bound < 0.9*best {
		t.Errorf("the bound is %v, and the optimum %v", bound, best)
	}
}

// crowdedProblems make each new stream pass every outage, or every other running stream.
func crowdedProblems() map[string]*Problem {
	const n = 100_000
	empty := Problem{Channels: 10 * n, Grid: 1, MaxStreams: engine.NoLimit, NotBefore: Whenever}
	outages, titles := empty, empty
	outages.Durations = []int64{10 * n}
	for i := range int64(n) {
		outages.Bookings = append(outages.Bookings, Booking{At: i, Weight: 1, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit})
		outages.Outages = append(outages.Outages, Outage{From: n + 2*i, To: n + 2*i + 1, Channels: 1})
		titles.Durations = append(titles.Durations, 10*n-2*i)
		titles.Bookings = append(titles.Bookings, Booking{At: i, Weight: 1, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit, Title: int(i)})
	}
	return map[string]*Problem{"outages": &outages, "titles": &titles}
}

func TestASlowPolicyStopsWithItsContext(t *testing.T) {
	ctx, release := context.WithTimeout(t.Context(), 0)
	defer release()
	for name, p := range crowdedProblems() {
		for _, algorithm := range []string{engine.Auto, FirstCome} {
			r, err := Solve(ctx, p, engine.Options{Algorithm: algorithm})
			if err != nil || r.StoppedBy != engine.ByTimeLimit {
				t.Errorf("%s, %s: %+v, error %v", name, algorithm, r.Outcome, err)
			}
		}
	}
}

func TestASlowCloseUpStopsWithItsContext(t *testing.T) {
	ctx, release := context.WithTimeout(t.Context(), 0)
	defer release()
	p := crowdedProblems()["titles"]
	m := newTimetableModel(newDemand(p))
	late := make([]timetable.Stream, len(m.queues))
	for q, queue := range m.queues {
		late[q] = timetable.Stream{Queue: q, Start: queue.Groups[0].At + 1}
	}
	plan := m.requestPlan(m.closeUp(ctx, countLayout(m.demand), late, nil))
	e := Evaluate(p, plan)
	if len(e.Violations) > 0 || e.Objective == 0 || e.Objective == float64(len(late)) {
		t.Errorf("only the first streams should move; %v stayed, and %d rules are broken", e.Objective, len(e.Violations))
	}
}
