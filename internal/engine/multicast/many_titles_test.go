package multicast

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// catalogue returns n bookings within a span, for titles of falling popularity
// whose durations are from shortest to twice that.
func catalogue(titles, n int, span, shortest int64, channels int) *Problem {
	random := rand.New(rand.NewPCG(uint64(titles), uint64(n)))
	p := scattered(n, span, 0, channels)
	p.Durations = nil
	for range titles {
		p.Durations = append(p.Durations, shortest+random.Int64N(shortest))
	}
	for i := range p.Bookings {
		p.Bookings[i].Title = random.IntN(1 + random.IntN(titles))
	}
	return p
}

func withMaxWait(p *Problem, maxWait int64) *Problem {
	for i := range p.Bookings {
		p.Bookings[i].MaxWait = maxWait
	}
	return p
}

func TestManyTitlesMatchBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		wantOptimum(t, randomProblem(t, rapid.IntRange(2, 3).Draw(t, "titles")), engine.Auto)
	})
}

// The short title is best left until the long one has run twice.
func TestALightTitleMayWaitForARunningTitleToRepeat(t *testing.T) {
	p := unruled(6, 1, -1, 0, 0)
	p.Durations, p.Bookings[0].Weight, p.Bookings[1].Weight, p.Bookings[2].Title = []int64{6, 1}, 99, 9, 1
	wantOptimum(t, p, engine.Auto)
}

// Stretched times that share no step take the search through its coarse timelines
// to the one of echoes.
func TestManyTitlesMatchBruteForceOnFineTimes(t *testing.T) {
	stretched := rapid.Custom(func(t *rapid.T) *Problem {
		p := randomProblem(t, 2)
		p.Bookings, p.Channels = p.Bookings[:min(len(p.Bookings), 3)], min(p.Channels, 2)
		stretch := func(ticks *int64) { *ticks = *ticks*12 + rapid.Int64Range(0, 11).Draw(t, "jitter") }
		for i := range p.Durations {
			p.Durations[i] = 3
			stretch(&p.Durations[i])
		}
		for i := range p.Bookings {
			if stretch(&p.Bookings[i].At); p.Bookings[i].MaxWait != engine.NoLimit {
				stretch(&p.Bookings[i].MaxWait)
			}
		}
		for i := range p.Pinned {
			stretch(&p.Pinned[i].Start)
		}
		for i := range p.Outages {
			stretch(&p.Outages[i].From)
			stretch(&p.Outages[i].To)
		}
		return p
	})
	// Brute force is slow here, so the cases are few.
	for seed := range 20 {
		wantOptimum(t, stretched.Example(seed), engine.Auto)
	}
}

func TestManyTitlesAtTheEdgeOfTheRange(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := keepPaperRules(randomProblem(t, 3))
		p.NotBefore = Whenever
		best := int64(mustSolve(t, p, engine.Auto).Objective)
		timeBits := rapid.IntRange(0, 47).Draw(t, "time bits")
		tick, unit := int64(1)<<timeBits, int64(1)<<(47-timeBits)
		shift := rapid.Int64Range(-1, 1).Draw(t, "shift") * 3 << 56
		p.Grid *= tick
		for i := range p.Durations {
			p.Durations[i] *= tick
		}
		for i, b := range p.Bookings {
			p.Bookings[i].At, p.Bookings[i].Weight = b.At*tick+shift, b.Weight*unit
		}
		if r := mustSolve(t, p, engine.Auto); r.Status != engine.Optimal || r.Evaluation.total.compare(best<<47) != 0 {
			t.Fatalf("%+v: got %+v, want %d", p, r.Outcome, best<<47)
		}
	})
}

func TestManyTitlesBlameOnlyWhatClashes(t *testing.T) {
	p := withMaxWait(catalogue(5, 200, 100_000, 10, 2), 50)
	p.Grid, p.MaxStreams, p.NotBefore = 2, 1000, 0
	p.Pinned, p.Outages = []Pin{{Start: -500}}, []Outage{{From: -90, To: -80, Channels: 1}, {From: 200_000, To: 200_100, Channels: 1}}
	for title := range 2 {
		p.Bookings = append(p.Bookings, Booking{At: 200_010, Weight: 1, MaxWait: 5, DeclineCost: engine.NoLimit, Title: title})
	}
	want := &Conflict{Bookings: []int{200, 201}, Outages: []int{1}, Channels: true, MaxWait: true}
	want.Shortage = &Shortage{From: 200_010, To: 200_015 + max(p.Durations[0], p.Durations[1]), Has: 2, Needs: 3, Enough: true}
	r := mustSolve(t, p, engine.Auto)
	if got := r.Conflict; got == nil || len(got.Pins) > 0 {
		t.Fatalf("got %+v with %+v", r.Outcome, got)
	}
	if r.Conflict.Pins = nil; !reflect.DeepEqual(r.Conflict, want) {
		t.Errorf("got %+v, want %+v", r.Conflict, want)
	}
}

func TestManyTitlesProveALargeRequestInfeasible(t *testing.T) {
	r := mustSolve(t, withMaxWait(catalogue(12, 2000, 200, 8, 4), 10), engine.Auto)
	if r.Status != engine.Infeasible || len(r.Conflict.Bookings) > 30 {
		t.Errorf("got %+v with %+v", r.Outcome, r.Conflict)
	}
}

// Each kind of request must reach a gap, and give one plan whatever the cores.
func TestManyTitlesReachTheirGapOnAnyCores(t *testing.T) {
	with := func(p *Problem, change func(*Problem)) *Problem { change(p); return p }
	for name, p := range map[string]*Problem{
		"a grid":       catalogue(40, 4000, 150, 8, 30),
		"no grid":      catalogue(8, 400, 60_000, 5000, 5),
		"max_wait":     withMaxWait(catalogue(10, 1000, 100, 8, 12), 14),
		"max_streams":  with(catalogue(10, 1000, 100, 8, 8), func(p *Problem) { p.MaxStreams = 40 }),
		"stream_cost":  with(catalogue(10, 1000, 100, 8, 8), func(p *Problem) { p.StreamCost = 100 }),
		"busy periods": catalogue(300, 4000, 6000, 1, 1),
		"one rush":     catalogue(100, 1000, 330, 1, 1),
	} {
		t.Run(name, func(t *testing.T) {
			const gap = 0.03
			alone, err := Solve(t.Context(), p, engine.Options{GapLimit: gap})
			if err != nil || alone.Algorithm != PricedBeam || engine.Gap(alone.Objective, alone.Bound) > gap ||
				alone.StoppedBy != engine.ByGapLimit && alone.StoppedBy != engine.ByProof {
				t.Errorf("%+v, %v", alone.Outcome, err)
			}
			helped, err := Solve(t.Context(), p, engine.Options{GapLimit: gap, Cores: engine.FixedCores(3)})
			if err != nil || !slices.Equal(helped.Plan, alone.Plan) || helped.Bound != alone.Bound {
				t.Errorf("with spare cores %+v, %v; without %+v", helped.Outcome, err, alone.Outcome)
			}
		})
	}
}

func TestManyTitlesStallAndFollowTheSeed(t *testing.T) {
	p := catalogue(30, 3000, 60, 8, 25)
	var traces [2][]engine.Progress
	for seed := range traces {
		r, err := Solve(t.Context(), p, engine.Options{Seed: uint64(seed), Progress: func(p engine.Progress) { traces[seed] = append(traces[seed], p) }})
		if err != nil || r.StoppedBy != engine.ByStall || engine.Gap(r.Objective, r.Bound) > 0.01 {
			t.Fatalf("seed %d: %+v, %v", seed, r.Outcome, err)
		}
		for i, now := range traces[seed][1:] {
			if before := traces[seed][i]; now.Objective > before.Objective || now.Bound < before.Bound {
				t.Errorf("seed %d: progress went from %v to %v", seed, before, now)
			}
		}
	}
	if slices.Equal(traces[0], traces[1]) {
		t.Errorf("both seeds gave %v", traces[0])
	}
}

func TestManyTitlesTooLargeToSearchGetTheBaselineAndAReason(t *testing.T) {
	p := catalogue(3, 60_000, 1e9, 1000, 1)
	// A cap that can bind ties all the busy periods together.
	p.MaxStreams = int64(len(mustSolve(t, p, FirstCome).Plan))
	r := mustSolve(t, p, engine.Auto)
	if r.Status != engine.Feasible || r.Objective != r.Baseline.Objective || !strings.Contains(r.Detail, "too large") {
		t.Errorf("got %+v", r.Outcome)
	}
}

func TestManyTitlesKeepTheirBestWhenStopped(t *testing.T) {
	p := catalogue(8, 400, 60_000, 5000, 5)
	later, err := Solve(t.Context(), p, engine.Options{GapLimit: 0.03})
	if err != nil {
		t.Fatal(err)
	}
	for _, polls := range []int{0, 1, 3, 10, 30} {
		r, err := Solve(&endsAfter{Context: context.Background(), polls: polls}, p, engine.Options{})
		if err != nil || r.StoppedBy != engine.ByCancel || r.Objective > r.Baseline.Objective || r.Bound > later.Objective {
			t.Errorf("after %d polls: %+v, %v", polls, r.Outcome, err)
		}
		if polls == 30 && r.Objective == r.Baseline.Objective {
			t.Errorf("after %d polls, the plan is still the baseline", polls)
		}
	}
}
