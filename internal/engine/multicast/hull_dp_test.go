package multicast

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// randomPlain draws a problem that the hull DP takes whole.
func randomPlain(t *rapid.T) *Problem {
	p := keepPaperRules(randomProblem(t, 1))
	p.Channels, p.StreamCost = 1, max(rapid.Int64Range(-30, 30).Draw(t, "price"), 0)
	return p
}

func TestHullDPMatchesBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomPlain(t)
		wantOptimum(t, p, engine.Auto)
		if r := mustSolve(t, p, engine.Auto); r.Algorithm != HullDP {
			t.Fatalf("auto chose %s", r.Algorithm)
		}
	})
}

func TestHullDPAgreesWithEchoDPAcrossPartsAndCores(t *testing.T) {
	for _, span := range []int64{20_000, 200_000, 1_000_000} {
		p := scattered(40_000, span, 20, 1)
		shared, err := Solve(t.Context(), p, engine.Options{Cores: engine.FixedCores(3)})
		if err != nil {
			t.Fatal(err)
		}
		if want := mustSolve(t, p, EchoDP).Objective; shared.Status != engine.Optimal || shared.Objective != want {
			t.Errorf("span %d: got %+v, want %v", span, shared.Outcome, want)
		}
		if !slices.Equal(shared.Plan, mustSolve(t, p, engine.Auto).Plan) {
			t.Errorf("span %d: the plan depends on the cores", span)
		}
	}
}

func TestHullDPGivesUpWhenLabelsOutgrowTheirRoom(t *testing.T) {
	q := newDemand(scattered(50_000, 1<<30, 1<<20, 1)).plainTitle(0)
	if _, err := hullLabels(t.Context(), q, nil, 1000); !errors.Is(err, errTooManyLabels) {
		t.Errorf("got %v", err)
	}
}

// A faulty solver is imitated by choosing predecessors at random and forgetting
// echoes, with values that are true to those choices.
func TestCheckLabelsNeverProvesTooMuch(t *testing.T) {
	rejected := 0
	enginetest.Check(t, func(t *rapid.T) {
		p := randomPlain(t)
		q := newDemand(p).plainTitle(0)
		sound, _ := hullLabels(t.Context(), q, nil, 1000)
		labels, moved := []label{sound[0]}, []int32{0}
		for k, l := range sound[1:] {
			l.previous = moved[l.previous]
			if rapid.IntRange(0, 3).Draw(t, "fault") == 0 {
				if l.served == sound[k].served {
					moved = append(moved, int32(len(labels)-1))
					continue
				}
				l.previous = rapid.Int32Range(0, int32(len(labels)-1)).Draw(t, "previous")
			}
			from := labels[l.previous]
			l.value = from.value + l.start*(l.weight-from.weight) + q.streamCost
			labels, moved = append(labels, l), append(moved, int32(len(labels)))
		}
		best, _ := bruteForce(p)
		bound, err := checkLabels(q, labels)
		if errors.Is(err, engine.ErrUnsound) {
			rejected++
		} else if bound+q.unavoidable > best {
			t.Fatalf("%+v: the labels %v prove %d, but the optimum is %d", p, labels, bound+q.unavoidable, best)
		}
	})
	if rejected == 0 {
		t.Errorf("no fault was ever found")
	}
}
