package timetable

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func mustSearch(t rapid.TB, p *Problem, o Options) Answer {
	o.IncumbentCost = engine.NoLimit
	answer, err := Search(context.Background(), p, o)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return answer
}

// optimumOf returns what Search proves to be the least cost, or engine.NoLimit.
func optimumOf(t *rapid.T, p *Problem, hint []Stream) int64 {
	answer := mustSearch(t, p, Options{Hint: hint})
	if answer.Infeasible {
		return engine.NoLimit
	}
	if cost := plainCost(p, answer.Streams); answer.Stop != engine.ByProof || cost != answer.Bound {
		t.Fatalf("%+v: the search ended with %+v, which costs %d", p, answer, cost)
	}
	return answer.Bound
}

func TestSearchMatchesBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, rapid.IntRange(1, 3).Draw(t, "queues"), rapid.Int64Range(1, 4).Draw(t, "longest"))
		if got, want := optimumOf(t, p, nil), leastCost(p); got != want {
			t.Fatalf("%+v: got %d, want %d", p, got, want)
		}
	})
}

func TestAnyHintLeadsToTheOptimum(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, 3, rapid.Int64Range(1, 9).Draw(t, "longest"))
		hint := randomPlan(t, p)
		if got, want := optimumOf(t, p, hint), optimumOf(t, p, nil); got != want {
			t.Fatalf("%+v: got %d from the hint %v, want %d", p, got, hint, want)
		}
	})
}

// rush returns queues that are booked at random until a tick.
func rush(queues, channels int, until int64) *Problem {
	random := rand.New(rand.NewPCG(1, 2))
	p := &Problem{Grid: 1, MaxStreams: engine.NoLimit, Classes: []Class{{Vacancies: []Vacancy{{From: math.MinInt64, Channels: channels}}}}}
	for range queues {
		q := Queue{Duration: 2 + random.Int64N(4), Pin: engine.NoLimit}
		for at := random.Int64N(9); at < until; at += 1 + random.Int64N(9) {
			q.Groups = append(q.Groups, Group{At: at, Weight: 1, Latest: engine.NoLimit})
		}
		p.Queues = append(p.Queues, q)
	}
	return p
}

func TestIdleTimeTakesNoWork(t *testing.T) {
	for _, streamCost := range []int64{0, 3} {
		p := rush(6, 2, 80)
		p.StreamCost = streamCost
		near, far := mustSearch(t, delayed(*p, 40, 100), Options{}), mustSearch(t, delayed(*p, 40, 1e9), Options{})
		if far.Stop != engine.ByProof || far.Bound != near.Bound || far.Work > near.Work*5/4 {
			t.Errorf("stream cost %d: with a long pause, %s at %d after %d; with a short one, %s at %d after %d",
				streamCost, far.Stop, far.Bound, far.Work, near.Stop, near.Bound, near.Work)
		}
	}
}

func TestAHintIsThePlanFromTheFirstInstant(t *testing.T) {
	p := rush(30, 8, 400)
	cold := mustSearch(t, p, Options{Options: engine.Options{GapLimit: 0.05}})
	warm := mustSearch(t, p, Options{Options: engine.Options{MaxWork: 1}, Hint: cold.Streams})
	if !warm.Found || !slices.Equal(warm.Streams, cold.Streams) {
		t.Errorf("with no work to spend, found is %v, with %d streams for the hint's %d", warm.Found, len(warm.Streams), len(cold.Streams))
	}
}

// The search gets far enough for ascents, beams and proximity searches to run beside each other.
func TestJobsOnOtherCoresChangeNothing(t *testing.T) {
	p, o := rush(30, 8, 400), engine.Options{MaxWork: 3e7}
	alone := mustSearch(t, p, Options{Options: o})
	o.Cores = engine.FixedCores(3)
	if helped := mustSearch(t, p, Options{Options: o}); !reflect.DeepEqual(alone, helped) {
		t.Errorf("alone, the bound is %d after %d; with help, %d after %d", alone.Bound, alone.Work, helped.Bound, helped.Work)
	}
}

func TestAPlanFarBelowTheOffsetIsKnownAsZero(t *testing.T) {
	s := partSearch{found: true, lattice: 1, best: plan{cost: 5}}
	if known := s.knownCost(&model{offset: 3 << 50, scale: scale{unit: finestUnit, ceiling: 100}}); known != 0 {
		t.Errorf("got %d", known)
	}
}

func TestMaxWorkStallsTheSearch(t *testing.T) {
	const limit = 3e6
	answer := mustSearch(t, rush(30, 8, 400), Options{Options: engine.Options{MaxWork: limit}})
	if answer.Stop != engine.ByStall || !answer.Found || answer.Work > limit*5/4 {
		t.Errorf("stopped by %s after %d, found %v", answer.Stop, answer.Work, answer.Found)
	}
}
