package multicast

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// unruled returns a problem with one title, no rules, and a booking of weight 1
// at each time.
func unruled(duration int64, channels int, times ...int64) *Problem {
	p := &Problem{Durations: []int64{duration}, Channels: channels, Grid: 1, MaxStreams: engine.NoLimit, NotBefore: Whenever}
	for _, at := range times {
		p.Bookings = append(p.Bookings, Booking{At: at, Weight: 1, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit})
	}
	return p
}

// scattered returns n bookings at random times within a span, in no order.
func scattered(n int, span, duration int64, channels int) *Problem {
	random := rand.New(rand.NewPCG(uint64(n), uint64(span)))
	times := make([]int64, n)
	for i := range times {
		times[i] = random.Int64N(span)
	}
	return unruled(duration, channels, times...)
}

// keepPaperRules removes the rules that echo_dp and state_dp refuse.
func keepPaperRules(p *Problem) *Problem {
	p.Pinned, p.Outages, p.MaxStreams, p.StreamCost = nil, nil, engine.NoLimit, 0
	for i := range p.Bookings {
		p.Bookings[i].MaxWait = engine.NoLimit
	}
	return p
}

func mustSolve(t rapid.TB, p *Problem, algorithm string) Result {
	t.Helper()
	r, err := Solve(context.Background(), p, engine.Options{Algorithm: algorithm})
	if err != nil {
		t.Fatalf("%s on %+v: %v", algorithm, p, err)
	}
	return r
}

func startsOf(plan Plan) []int64 {
	starts := make([]int64, len(plan))
	for i, s := range plan {
		starts[i] = s.Start
	}
	return starts
}

// wantOptimum holds an exact algorithm against brute force.
func wantOptimum(t rapid.TB, p *Problem, algorithm string) {
	best, feasible := bruteForce(p)
	r := mustSolve(t, p, algorithm)
	if !feasible {
		wantTrueConflict(t, p, r)
		return
	}
	if r.Status != engine.Optimal || r.StoppedBy != engine.ByProof || r.Objective != float64(best) || r.Bound != r.Objective {
		t.Fatalf("%+v: got %+v, want the optimum %d", p, r.Outcome, best)
	}
	wantTidyPlan(t, p, r)
}

func wantTidyPlan(t rapid.TB, p *Problem, r Result) {
	if !slices.IsSorted(startsOf(r.Plan)) {
		t.Fatalf("%+v: the plan %v is not in order", p, r.Plan)
	}
	for i, s := range r.Plan {
		if !slices.Contains(r.Evaluation.ServedBy, int32(i)) && !slices.Contains(p.Pinned, Pin{Title: s.Title, Start: s.Start}) {
			t.Fatalf("%+v: stream %v serves nobody", p, s)
		}
	}
}

// wantTrueConflict checks that the parts of a problem which a result blames are
// infeasible by themselves.
func wantTrueConflict(t rapid.TB, p *Problem, r Result) {
	if r.Status != engine.Infeasible || r.Conflict == nil {
		t.Fatalf("%+v: got %+v, want a conflict", p, r.Outcome)
	}
	blamed := *p
	blamed.Bookings, blamed.Pinned, blamed.Outages = nil, nil, nil
	for _, i := range r.Conflict.Bookings {
		blamed.Bookings = append(blamed.Bookings, p.Bookings[i])
	}
	for _, i := range r.Conflict.Pins {
		blamed.Pinned = append(blamed.Pinned, p.Pinned[i])
	}
	for _, i := range r.Conflict.Outages {
		blamed.Outages = append(blamed.Outages, p.Outages[i])
	}
	if r.Algorithm == PricedBeam {
		liftUnblamedLimits(&blamed, r.Conflict)
	}
	if _, feasible := bruteForce(&blamed); feasible {
		t.Fatalf("%+v: the conflict %+v has a plan", p, r.Conflict)
	}
}

func liftUnblamedLimits(p *Problem, c *Conflict) {
	for i := range p.Bookings {
		if !c.MaxWait {
			p.Bookings[i].MaxWait = engine.NoLimit
		}
	}
	if !c.Channels {
		p.Channels = 99
	}
	if !c.MaxStreams {
		p.MaxStreams = engine.NoLimit
	}
	if !c.NotBefore {
		p.NotBefore = Whenever
	}
	if !c.Grid {
		p.Grid = 1
	}
}

func TestAutoMatchesBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) { wantOptimum(t, randomProblem(t, 1), engine.Auto) })
}

func TestSolveIgnoresTitlesWithNeitherBookingsNorPins(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, 1)
		p.Durations = []int64{1, p.Durations[0], 2}
		for i := range p.Bookings {
			p.Bookings[i].Title = 1
		}
		for i := range p.Pinned {
			p.Pinned[i].Title = 1
		}
		bookings, pins := slices.Clone(p.Bookings), slices.Clone(p.Pinned)
		wantOptimum(t, p, engine.Auto)
		if !slices.Equal(bookings, p.Bookings) || !slices.Equal(pins, p.Pinned) {
			t.Fatalf("Solve changed its problem")
		}
	})
}

func TestSolveWithoutBookings(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, 2)
		p.Bookings = nil
		wantOptimum(t, p, rapid.SampledFrom(Algorithms).Draw(t, "algorithm"))
	})
}

func TestSolveRefusesWithWhatToChange(t *testing.T) {
	with := func(p *Problem, change func(*Problem)) *Problem { change(p); return p }
	for _, c := range []struct {
		name, algorithm string
		p               *Problem
		field, advice   string
	}{
		{"unknown name", "simplex", unruled(4, 1, 0), "algorithm", "echo_dp"},
		{"out of range", engine.Auto, with(unruled(4, 1, 0, 1<<40), func(p *Problem) { p.Bookings[0].Weight = 1 << 30 }), "bookings", "smaller weights"},
		{"echo_dp on two channels", EchoDP, unruled(4, 2, 0), "algorithm", "auto"},
		{"echo_dp with a price", EchoDP, with(unruled(4, 1, 0), func(p *Problem) { p.StreamCost = 1 }), "algorithm", "stream_cost"},
		{"echo_dp with a cap", EchoDP, with(unruled(4, 1, 0, 9), func(p *Problem) { p.MaxStreams = 1 }), "algorithm", "max_streams"},
		{"echo_dp too large", EchoDP, scattered(20_000, 1<<20, 1<<16, 1), "algorithm", "grid"},
		{"state_dp with max_wait", StateDP, with(unruled(4, 2, 0), func(p *Problem) { p.Bookings[0].MaxWait = 1 }), "algorithm", "max_wait"},
		{"state_dp with a pin", StateDP, with(unruled(4, 2, 0), func(p *Problem) { p.Pinned = []Pin{{}} }), "algorithm", "pinned"},
		{"state_dp with too many states", StateDP, unruled(1<<50, 1<<20, 0, 1), "algorithm", "grid"},
		{"state_dp with too many rows", StateDP, scattered(20_000, 20_000, 100, 3), "algorithm", "grid"},
		{"echo_dp with two titles", EchoDP, with(unruled(4, 1, 0, 1), func(p *Problem) { p.Durations, p.Bookings[1].Title = []int64{4, 4}, 1 }), "titles", "one title"},
	} {
		_, err := Solve(t.Context(), c.p, engine.Options{Algorithm: c.algorithm})
		if refusal, ok := errors.AsType[*engine.Refusal](err); !ok || refusal.Field != c.field || !strings.Contains(refusal.Reason, c.advice) {
			t.Errorf("%s: got %v, want a refusal of %s that mentions %q", c.name, err, c.field, c.advice)
		}
	}
}

func TestIdleTimeCostsNothing(t *testing.T) {
	const century, film = 100 * 365 * 24 * 3600 * 1000, 117 * 60 * 1000
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
	defer cancel()
	for _, algorithm := range Algorithms {
		r, err := Solve(ctx, unruled(film, 1, century, 0), engine.Options{Algorithm: algorithm})
		if err != nil || len(r.Plan) != 2 || algorithm != Periodic && r.Status != engine.Optimal {
			t.Errorf("%s: %+v, %v", algorithm, r, err)
		}
	}
	if ctx.Err() != nil {
		t.Errorf("the solves ran into the time limit")
	}
}

// Scaling time and weight scales the optimum, so brute force can vouch for
// numbers at the edge of the range.
func TestSolveAtTheEdgeOfTheRange(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := keepPaperRules(randomProblem(t, 1))
		p.Channels = 1
		best, _ := bruteForce(p)
		timeBits := rapid.IntRange(0, 47).Draw(t, "time bits")
		tick, unit := int64(1)<<timeBits, int64(1)<<(47-timeBits)
		shift := rapid.Int64Range(-1, 1).Draw(t, "shift") * 3 << 56
		p.Durations[0], p.Grid = p.Durations[0]*tick, p.Grid*tick
		if p.NotBefore != Whenever {
			p.NotBefore = p.NotBefore*tick + shift
		}
		for i, b := range p.Bookings {
			p.Bookings[i].At, p.Bookings[i].Weight = b.At*tick+shift, b.Weight*unit
		}
		for _, algorithm := range []string{engine.Auto, EchoDP, StateDP} {
			if r := mustSolve(t, p, algorithm); r.Status != engine.Optimal || r.Evaluation.total.compare(best<<47) != 0 {
				t.Fatalf("%s on %+v: got %+v, want %d", algorithm, p, r.Outcome, best<<47)
			}
		}
	})
}

// endsAfter is a context that is cancelled once it has been asked a number of times.
type endsAfter struct {
	context.Context
	polls int
}

func (c *endsAfter) Err() error {
	if c.polls--; c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestAStoppedSearchReturnsTheBaselineWithATrueBound(t *testing.T) {
	for algorithm, p := range map[string]*Problem{
		engine.Auto: scattered(100_000, 200_000, 30, 1),
		EchoDP:      scattered(20_000, 40_000, 30, 1),
		StateDP:     scattered(5_000, 10_000, 30, 2),
	} {
		best := mustSolve(t, p, algorithm).Objective
		for polls := range 3 {
			r, err := Solve(&endsAfter{Context: t.Context(), polls: polls}, p, engine.Options{Algorithm: algorithm})
			if err != nil || r.Status != engine.Feasible || r.StoppedBy != engine.ByCancel || r.Objective != r.Baseline.Objective || r.Bound > best {
				t.Errorf("%s after %d polls: %+v, %v", algorithm, polls, r.Outcome, err)
			}
		}
	}
}

func TestATimeLimitStopsALongSearch(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	r, err := Solve(ctx, scattered(3_000, 3_000, 100, 3), engine.Options{Algorithm: StateDP})
	if err != nil || r.Status != engine.Feasible || r.StoppedBy != engine.ByTimeLimit {
		t.Errorf("%+v, %v", r.Outcome, err)
	}
}

func TestProgressGoesFromTheBaselineToTheResult(t *testing.T) {
	var heard []engine.Progress
	r, err := Solve(t.Context(), unruled(4, 1, 0, 1, 3, 6), engine.Options{Progress: func(p engine.Progress) { heard = append(heard, p) }})
	if err != nil {
		t.Fatal(err)
	}
	if want := []engine.Progress{{Objective: r.Baseline.Objective}, {Objective: 4, Bound: 4}}; !reflect.DeepEqual(heard, want) {
		t.Errorf("heard %v, want %v", heard, want)
	}
}
