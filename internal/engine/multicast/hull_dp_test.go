package multicast

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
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

func TestPhasesMatchBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomPlain(t)
		best, _ := bruteForce(p)
		wantPhasesToFind(t, p, best)
	})
}

// Bookings are evenly spaced but for some jitter and gaps, so that many chains survive.
func TestPhasesMatchTheCirculation(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		between := func(label string, low, high int64) int64 { return rapid.Int64Range(low, high).Draw(t, label) }
		spacing, jitter := between("spacing", 1, 60), between("jitter", 0, 3)
		lightest, weights := between("lightest", 0, 1), between("weights", 1, 5)
		p := unruled(max(1, spacing*between("bookings in a duration", 1, 5)+between("drift", -3, 3)), 1)
		p.StreamCost = max(0, between("price", -200, 200))
		random, at := rand.New(rand.NewPCG(uint64(between("seed", 0, 1<<30)), 0)), between("origin", -100, 100)
		for range between("bookings", 1, 150) {
			at += spacing + random.Int64N(jitter+1)
			if random.IntN(60) == 0 {
				at += random.Int64N(4 * p.Durations[0])
			}
			p.Bookings = append(p.Bookings, Booking{At: at, Weight: lightest + random.Int64N(weights), MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit})
		}
		wantPhasesToFind(t, p, provedOptimum(t, p))
	})
}

// Times, weights and the price are scaled until the costs all but fill their range.
func TestPhasesDoNotOverflow(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomPlain(t)
		p.Grid, p.NotBefore = 1, Whenever
		best, _ := bruteForce(p)
		for stretch := rapid.Bool(); ; best *= 2 {
			larger := doubled(p, stretch.Draw(t, "times rather than weights"))
			if larger.CheckRange() != nil || larger.Horizon() > 1<<50 || larger.StreamCost > 1<<58 || heaviest(larger) > 1<<50 {
				break
			}
			p = larger
		}
		q := newDemand(p).plainTitle()
		if _, bound, err := solveByPhases(context.Background(), q); err != nil || bound != best {
			t.Fatalf("%+v: got %d, %v; want %d", p, bound, err, best)
		}
	})
}

// doubled returns a plain problem whose times, or else weights, are doubled, and so every cost.
func doubled(p *Problem, times bool) *Problem {
	q := *p
	q.Bookings, q.StreamCost = slices.Clone(p.Bookings), 2*p.StreamCost
	if times {
		q.Durations, q.Turnaround = []int64{2 * p.Durations[0]}, 2*p.Turnaround
	}
	for i := range q.Bookings {
		if times {
			q.Bookings[i].At *= 2
		} else {
			q.Bookings[i].Weight *= 2
		}
	}
	return &q
}

func heaviest(p *Problem) (weight int64) {
	for _, b := range p.Bookings {
		weight = max(weight, b.Weight)
	}
	return weight
}

func wantPhasesToFind(t *rapid.T, p *Problem, best int64) {
	q := newDemand(p).plainTitle()
	streams, bound, err := solveByPhases(context.Background(), q)
	if cost := checkedCost(t, p, finding{streams: streams, found: err == nil}); cost != float64(best) || bound+q.unavoidable != best {
		t.Fatalf("cost %.0f and bound %d, want %d", cost, bound+q.unavoidable, best)
	}
}

func TestHullDPGoesByPhasesWhenManyEchoesSurvive(t *testing.T) {
	times := make([]int64, 1000)
	for i := range times {
		times[i] = 2000 * int64(i)
	}
	p := unruled(2001, 1, times...)
	if _, _, err := solveHullPart(t.Context(), newDemand(p).plainTitle()); !errors.Is(err, errTooManyLabels) {
		t.Errorf("the labels end with %v", err)
	}
	r, want := mustSolve(t, p, engine.Auto), mustSolve(t, p, EchoDP).Objective
	if r.Algorithm != HullDP || r.Status != engine.Optimal || r.Objective != want {
		t.Errorf("got %+v, want %v", r.Outcome, want)
	}
}

// faultyLabels tries every label before every tick, but now and then forgets an
// echo or follows the wrong label. Values are true to its choices.
func faultyLabels(t *rapid.T, q plain) []label {
	labels, origin := []label{{start: -q.duration}}, q.bookings[0].At
	var next label
	for ; next.start <= q.bookings[len(q.bookings)-1].At-origin+q.duration; next.start++ {
		booked := int(next.served) < len(q.bookings) && q.bookings[next.served].At-origin == next.start
		if booked {
			next.weight += q.bookings[next.served].Weight
			next.served++
		}
		faulty := rapid.IntRange(0, 4).Draw(t, "fault") == 2
		next.value = math.MaxInt64
		for k, from := range labels {
			value := from.value + next.start*(next.weight-from.weight) + q.streamCost
			if from.start+q.duration <= next.start && value <= next.value && (k == 0 || !faulty || rapid.Bool().Draw(t, "seen")) {
				next.value, next.back = value, int32(len(labels)-k)
			}
		}
		if booked || !faulty {
			labels = append(labels, next)
		}
	}
	return labels
}

func TestTheLabelCheckerNeverProvesTooMuch(t *testing.T) {
	accepted, rejected := 0, 0
	enginetest.Check(t, func(t *rapid.T) {
		p := randomPlain(t)
		q := newDemand(p).plainTitle()
		best, _ := bruteForce(p)
		for range 5 {
			bound, err := newLabelChecker(q).finish(faultyLabels(t, q))
			if errors.Is(err, engine.ErrUnsound) {
				rejected++
			} else if accepted++; bound+q.unavoidable > best {
				t.Fatalf("%+v: the labels prove %d, but the optimum is %d", p, bound+q.unavoidable, best)
			}
		}
	})
	if accepted == 0 || rejected == 0 {
		t.Errorf("%d lists were accepted and %d rejected; want some of each", accepted, rejected)
	}
}
