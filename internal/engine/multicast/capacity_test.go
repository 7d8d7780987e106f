package multicast

import (
	"context"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// meetsTargets asks brute force whether so many channels meet a question's targets.
func meetsTargets(p Problem, q Question, channels int) bool {
	p.Channels, p.StreamCost, p.Bookings = channels, 0, slices.Clone(p.Bookings)
	for i := range p.Bookings {
		p.Bookings[i].MaxWait = min(p.Bookings[i].MaxWait, q.MaxWait)
	}
	best, feasible := bruteForce(&p)
	return feasible && float64(best) <= q.TotalWait
}

func TestFewestChannelsMatchBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, rapid.IntRange(1, 2).Draw(t, "titles"))
		p.Bookings = p.Bookings[:min(len(p.Bookings), 5)]
		q := Question{From: 1, To: 1, MaxWait: engine.NoLimit, TotalWait: engine.NoLimit}
		targets := rapid.SampledFrom([]string{"max", "mean", "both"}).Draw(t, "targets")
		if targets != "mean" {
			q.MaxWait = rapid.Int64Range(0, 6).Draw(t, "max wait")
		}
		if targets != "max" {
			q.TotalWait = float64(rapid.IntRange(0, 40).Draw(t, "total wait"))
		}
		algorithm := rapid.SampledFrom([]string{engine.Auto, engine.Auto, FirstCome, Periodic}).Draw(t, "algorithm")
		f, err := Capacity(context.Background(), p, engine.Options{Algorithm: algorithm}, q, func(int, Result) {})
		switch {
		case err != nil:
			t.Fatal(err)
		case algorithm == engine.Auto && !f.Proved:
			t.Fatalf("%+v, %+v: %d to %d is left open", p, q, f.AtLeast, f.Channels)
		case f.AtLeast > 1 && meetsTargets(*p, q, f.AtLeast-1):
			t.Fatalf("%+v, %+v: fewer than %d channels will do", p, q, f.AtLeast)
		case f.Channels == 0 && f.Proved && meetsTargets(*p, q, 99):
			t.Fatalf("%+v, %+v: enough channels will do", p, q)
		case f.Channels > 0:
			p.Channels = f.Channels
			if broken := Evaluate(p, f.Result.Plan).Violations; len(broken) > 0 || !meetsTargets(*p, q, f.Channels) {
				t.Fatalf("%+v, %+v: %d channels will not do: %v", p, q, f.Channels, broken)
			}
		}
	})
}

// Whichever counts are too hard to decide, the range closes in on them from both sides.
func TestFewestSearchClosesInFromBothEnds(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		const works, mostProbes = 1024, 2 * 10
		firstHard := rapid.IntRange(1, works).Draw(t, "first hard count")
		firstEasy := rapid.IntRange(firstHard, works).Draw(t, "first count that works")
		s := fewestSearch{Fewest: Fewest{AtLeast: 1, Channels: works}, plenty: works, undecided: map[int]time.Duration{}}
		for range mostProbes {
			channels, probes := s.next()
			switch {
			case probes == 0:
			case channels < firstHard:
				s.AtLeast = channels + 1
			case channels >= firstEasy:
				s.Channels = channels
			default:
				s.undecided[channels] = time.Second
			}
		}
		if s.AtLeast != firstHard || s.Channels != firstEasy {
			t.Fatalf("got %d to %d, want %d to %d", s.AtLeast, s.Channels, firstHard, firstEasy)
		}
	})
}

func TestOnlyProbesThatRanOutOfTimeAreRepeated(t *testing.T) {
	s := fewestSearch{undecided: map[int]time.Duration{5: time.Second, 6: engine.NoLimit, 7: 4 * time.Second}}
	if !s.reopen(5*time.Second) || len(s.undecided) != 2 || s.leastTime != 2*time.Second || s.reopen(5*time.Second) {
		t.Errorf("%v are left, and a probe gets %v", s.undecided, s.leastTime)
	}
}

func TestCapacityUnderEveryRuleMatchesBruteForce(t *testing.T) {
	const mostChecked = 4
	enginetest.Check(t, func(t *rapid.T) {
		p := randomLineup(t)
		p.Bookings = p.Bookings[:min(len(p.Bookings), 4)]
		q := Question{From: 1, To: 3, MaxWait: drawer{t}.between("max wait", 0, 9), TotalWait: engine.NoLimit}
		f, err := Capacity(context.Background(), p, engine.Options{}, q, func(channels int, r Result) {
			on := *p
			on.Channels = channels
			best, feasible := int64(0), false
			if channels >= p.HighestNamedChannel() {
				best, feasible = bruteForceOnChannels(&on)
			}
			if feasible != r.Status.HasPlan() || feasible && (r.Status != engine.Optimal || r.Objective != float64(best)) {
				t.Fatalf("%+v: got %+v, want %d (%v)", on, r.Outcome, best, feasible)
			}
		})
		if err != nil || !f.Proved {
			t.Fatalf("%+v, %+v: got %+v, %v", p, q, f, err)
		}
		served := *p
		served.Bookings = slices.Clone(p.Bookings)
		for i, b := range p.Bookings {
			served.Bookings[i].MaxWait, served.Bookings[i].DeclineCost = min(b.MaxWait, b.DeclineCost, q.MaxWait), engine.NoLimit
		}
		for served.Channels = max(p.HighestNamedChannel(), 1); served.Channels <= mostChecked; served.Channels++ {
			_, feasible := bruteForceOnChannels(&served)
			if feasible != (served.Channels == f.Channels) {
				t.Fatalf("%+v: feasible is %v, but the fewest are %d", served, feasible, f.Channels)
			}
			if feasible {
				break
			}
		}
	})
}

func hugeOutage() (*Problem, Question) {
	p := unruled(10, 1, 0, 1, 2)
	p.Outages = []Outage{{From: 0, To: 100, Channels: MaxChannelsDown - 3}}
	return p, Question{From: 1, To: 8, MaxWait: 0, TotalWait: engine.NoLimit}
}

func TestCapacityBesideAHugeOutageLeavesItWholeChannels(t *testing.T) {
	p, q := hugeOutage()
	f, err := Capacity(t.Context(), p, engine.Options{}, q, func(int, Result) {})
	if err != nil || !f.Proved || f.Channels != MaxChannelsDown {
		t.Fatalf("got %d channels, at least %d, %v", f.Channels, f.AtLeast, err)
	}
	if e := f.Result.Evaluation; len(e.Violations) > 0 || len(e.OutageChannels[0]) != p.Outages[0].Channels {
		t.Errorf("the plan breaks %v, and leaves the outage %d channels", e.Violations, len(e.OutageChannels[0]))
	}
}

// One channel is down for all four outages, but two cannot be shared out among them.
func TestCapacityWhereAnotherChannelHurts(t *testing.T) {
	p := unruled(1, 1, 9)
	p.Outages = []Outage{
		{From: 0, To: 2, Channels: 1}, {From: 1, To: 7, Channels: 1},
		{From: 0, To: 1, Channels: 1, Channel: 1}, {From: 4, To: 5, Channels: 1, Channel: 1},
	}
	var curve []engine.Status
	f, err := Capacity(t.Context(), p, engine.Options{}, Question{From: 1, To: 3, TotalWait: engine.NoLimit}, func(_ int, r Result) {
		curve = append(curve, r.Status)
	})
	if want := []engine.Status{engine.Optimal, engine.Infeasible, engine.Optimal}; err != nil || !slices.Equal(curve, want) || f.Channels != 1 {
		t.Errorf("got %v, %+v, %v", curve, f, err)
	}
}
