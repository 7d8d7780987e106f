package carousel

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

// limitTo gives the items uneven windows that take at most a share of all slots.
func limitTo(random *rand.Rand, p *Problem, share, mostEach float64) {
	weights := make([]float64, len(p.Items))
	var total float64
	for i := range weights {
		weights[i] = math.Exp(2 * random.Float64())
		total += weights[i]
	}
	for i, weight := range weights {
		density := min(weight/total*share*float64(p.Channels), mostEach)
		p.Items[i].MaxService = 1 + int64(math.Ceil(float64(p.Items[i].Length)/density))
	}
}

// started returns a solve that is ready for one method.
func started(t *testing.T, p *Problem) *solve {
	s := &solve{catalogue: newCatalogue(p), problem: p}
	s.relaxed = relax(t.Context(), s.catalogue)
	s.bound = s.relaxed.bound
	return s
}

func TestHarmonicKeepsWindowsThatTakeHalfTheSlots(t *testing.T) {
	random := seeded(5)
	for range 100 {
		p := randomProblem(random, 1+random.IntN(20), 1+random.IntN(5), 1+random.Int64N(200))
		limitTo(random, p, 0.5, 0.5)
		s := started(t, p)
		if err := s.tryHarmonic(t.Context()); err != nil || s.best == nil {
			t.Fatalf("%+v: no plan, and the error %v", p, err)
		}
	}
}

func TestAutoKeepsWindowsThatTakeMostSlots(t *testing.T) {
	random := seeded(6)
	for _, size := range [][3]int{{4, 1, 1}, {6, 1, 5}, {10, 3, 9}, {30, 1, 1}, {12, 1, 40}, {24, 2, 6}} {
		p := randomProblem(random, size[0], size[1], int64(size[2]))
		limitTo(random, p, 0.85, 1)
		if r := solved(t, p, engine.Auto); !r.Status.HasPlan() {
			t.Errorf("%+v: %s", p, r.Status)
		}
	}
}

func TestAutoFillsEverySlotWhenWindowsDivideEachOther(t *testing.T) {
	p := problemOf(1, slices.Concat(
		slices.Repeat([]Item{limited(10, 101)}, 4),
		slices.Repeat([]Item{limited(1, 301)}, 90),
		slices.Repeat([]Item{limited(3, 1501)}, 150),
	)...)
	if r := solved(t, p, engine.Auto); !r.Status.HasPlan() || r.Baseline != nil {
		t.Errorf("%s, with the baseline %v", r.Status, r.Baseline)
	}
}

func TestLimitsCostLittleMoreThanTheyMust(t *testing.T) {
	for _, channels := range []int{1, 3} {
		p := zipfProblem(250, channels, 40)
		shortest := newCatalogue(p).shortestPeriod()
		for _, p.MaxPeriod = range []int64{shortest, shortest * 3 / 2} {
			if r := solved(t, p, engine.Auto); !r.Status.HasPlan() || r.Objective > 1.06*r.Bound {
				t.Errorf("%d channels, max period %d: %s at %v, with a bound of %v", channels, p.MaxPeriod, r.Status, r.Objective, r.Bound)
			}
		}
		p.MaxPeriod, p.Items[200] = engine.NoLimit, limited(1, 12)
		p.Items[200].Popularity = 0
		if r := solved(t, p, engine.Auto); !r.Status.HasPlan() || r.Objective > 1.08*r.Bound {
			t.Errorf("%d channels, one urgent item: %s at %v, with a bound of %v", channels, r.Status, r.Objective, r.Bound)
		}
	}
}

func TestConflictsNameTheFewItemsAtFault(t *testing.T) {
	within := func(period int64, p *Problem) *Problem {
		p.MaxPeriod = period
		return p
	}
	for name, c := range map[string]struct {
		p    *Problem
		want Conflict
	}{
		"too long for its limit":  {problemOf(3, free(1, 1), limited(5, 5)), Conflict{Items: []int{1}}},
		"too long for the period": {within(4, problemOf(3, free(1, 1), limited(5, 9))), Conflict{Items: []int{1}, MaxPeriod: true}},
		"too many packets":        {within(50, problemOf(1, free(1, 30), free(1, 1), free(1, 25))), Conflict{Items: []int{0, 2}, Channels: true, MaxPeriod: true}},
		"too dense":               {within(999, problemOf(1, limited(60, 101), free(1, 1), limited(50, 101))), Conflict{Items: []int{0, 2}, Channels: true}},
		"no slot left":            {problemOf(1, limited(100, 301), limited(200, 301), free(1, 1)), Conflict{Items: []int{0, 1, 2}, Channels: true}},
		"repetitions do not fit":  {within(110, problemOf(1, limited(30, 71), free(1, 55))), Conflict{Items: []int{0, 1}, Channels: true, MaxPeriod: true}},
		"windows of 2 and 3":      {problemOf(1, free(1, 1), limited(1, 3), limited(1, 4), free(1, 1)), Conflict{Items: []int{0, 1, 2}, Channels: true}},
		"windows of 3, 4, 4, 7":   {problemOf(1, limited(1, 4), limited(1, 5), limited(1, 5), limited(1, 8)), Conflict{Items: []int{0, 1, 2, 3}, Channels: true}},
	} {
		if r := solved(t, c.p, engine.Auto); r.Status != engine.Infeasible || !reflect.DeepEqual(*r.Conflict, c.want) {
			t.Errorf("%s: %s, with %+v; want %+v", name, r.Status, r.Conflict, c.want)
		}
	}
}

func TestPinwheelAgreesWithTheExactSearch(t *testing.T) {
	random := seeded(7)
	plans, proofs := 0, 0
	for range 400 {
		p := problemOf(1 + random.IntN(2))
		for range p.Channels + 1 + random.IntN(2) {
			length := 1 + random.Int64N(2)
			p.Items = append(p.Items, limited(length, 2+length+random.Int64N(int64(7-2*p.Channels))))
		}
		if random.IntN(2) == 0 {
			p.Items[0].MaxService = engine.NoLimit
		}
		if newCatalogue(p).overloaded() {
			continue
		}
		s := started(t, p)
		if err := s.tryPinwheel(t.Context()); err != nil || (s.best == nil) == (s.conflict == nil) {
			t.Fatalf("%+v: the plan %v, the conflict %v and the error %v", p, s.best, s.conflict, err)
		}
		if s.best != nil {
			plans++
			continue
		}
		proofs++
		if found, _ := searchPeriods(t.Context(), newCatalogue(only(p, s.conflict)), 12, exactWork, math.Inf(1), math.MaxFloat64); found != nil {
			t.Fatalf("%+v: the conflict %+v has the plan %v", p, s.conflict, found)
		}
	}
	if plans < 20 || proofs < 5 {
		t.Errorf("only %d plans and %d proofs were tested", plans, proofs)
	}
}

func TestARuleThatMissesALimitSaysWhose(t *testing.T) {
	p := problemOf(1, free(5, 20), limited(1, 4), free(3, 30))
	for _, algorithm := range []string{Flat, Randomized, Periodic} {
		if r := solved(t, p, algorithm); r.Status != engine.Unknown || !slices.Equal(r.AtFault, []int{1}) {
			t.Errorf("%s: %s, with %v at fault", algorithm, r.Status, r.AtFault)
		}
	}
}
