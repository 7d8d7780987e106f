package multicast

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/lineflow"
)

// checkedCost returns the objective of a finding's plan, which must be valid.
func checkedCost(t rapid.TB, p *Problem, f finding) float64 {
	t.Helper()
	e := Evaluate(p, newDemand(p).requestPlan(slices.Clone(f.streams)))
	if !f.found || len(e.Violations) > 0 {
		t.Fatalf("found %v, conflict %+v, violations %v", f.found, f.conflict, e.Violations)
	}
	return e.Objective
}

// provedOptimum solves a feasible problem, and requires a proof.
func provedOptimum(t rapid.TB, p *Problem) int64 {
	t.Helper()
	f, err := solveCirculation(context.Background(), p, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if cost := checkedCost(t, p, f); f.stop != engine.ByProof || cost != float64(f.bound) {
		t.Fatalf("stopped by %s with cost %.0f and bound %d", f.stop, cost, f.bound)
	}
	return f.bound
}

// steadyDemand spreads bookings of weight 1 over a span at random, in order.
func steadyDemand(seed uint64, bookings int, span, duration int64, channels int) *Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Problem{Durations: []int64{duration}, Channels: channels, Grid: 1, MaxStreams: engine.NoLimit, NotBefore: Whenever}
	times := make([]int64, bookings)
	for i := range times {
		times[i] = random.Int64N(span)
	}
	slices.Sort(times)
	for _, at := range times {
		p.Bookings = append(p.Bookings, Booking{At: at, Weight: 1, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit})
	}
	return p
}

func TestCirculationMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := randomProblem(t, 1)
		best, feasible := bruteForce(p)
		if feasible {
			if got := provedOptimum(t, p); got != best {
				t.Fatalf("proved %d, want %d", got, best)
			}
			return
		}
		f, err := solveCirculation(t.Context(), p, engine.Options{})
		if err != nil || f.conflict == nil {
			t.Fatalf("no conflict: %+v, %v", f, err)
		}
		if _, feasible := bruteForce(f.conflict.reduce(p)); feasible {
			t.Fatalf("the conflict %+v can be met", *f.conflict)
		}
		for i := range f.conflict.Bookings {
			smaller := *f.conflict
			smaller.Bookings = slices.Delete(slices.Clone(smaller.Bookings), i, i+1)
			if _, feasible := bruteForce(smaller.reduce(p)); !feasible && len(p.Pinned) == 0 {
				t.Fatalf("the conflict %+v does not need its booking %d", *f.conflict, i)
			}
		}
	})
}

// Problems of this size are thinned, sifted and rolled over. The checked flow is the oracle.
func TestCirculationProvesLongProblems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		between := func(label string, low, high int64) int64 { return rapid.Int64Range(low, high).Draw(t, label) }
		sometimes := func(label string) bool { return between(label, 0, 3) == 2 }
		span, duration := between("span", 300, 4000), between("duration", 2, 150)
		if between("fine", 0, 1) == 1 {
			span, duration = 3*span, 600+10*duration
		}
		p := steadyDemand(uint64(between("seed", 0, 1<<30)), int(between("bookings", 20, 1500)), span, duration, int(between("channels", 1, 9)))
		random, heaviest := rand.New(rand.NewPCG(uint64(span), 1)), between("heaviest", 1, 1000)
		impatient := sometimes("with max_wait")
		for i := range p.Bookings {
			p.Bookings[i].Weight = random.Int64N(heaviest + 1)
			if impatient {
				p.Bookings[i].MaxWait = duration/int64(p.Channels) + random.Int64N(2*duration)
			}
		}
		if sometimes("with grid") {
			p.Grid = between("grid", 2, 7)
		}
		if sometimes("with stream_cost") {
			p.StreamCost = between("stream_cost", 1, 100_000)
		}
		if sometimes("with max_streams") {
			p.MaxStreams = between("max_streams", 1, 200)
		}
		if sometimes("with not_before") {
			p.NotBefore = between("not_before", 0, 100)
		}
		for at := between("pin", 0, 2*span); at < span; at += between("next pin", duration, span+duration) {
			p.Pinned = append(p.Pinned, Pin{Start: at})
		}
		for range between("outages", 0, 2) {
			from := between("from", 0, span)
			p.Outages = append(p.Outages, Outage{From: from, To: from + between("length", 1, 300), Channels: int(between("lost", 1, 3))})
		}
		if sometimes("at the edge of the range") {
			scale := int64(MaxCost / 2 / (float64(heaviest)*float64(len(p.Bookings))*p.Horizon() + float64(p.StreamCost)*4000))
			for i := range p.Bookings {
				p.Bookings[i].Weight *= 2 * scale
			}
			p.StreamCost *= scale
			if p.CheckRange() != nil {
				t.Skip("out of range")
			}
		}

		f, err := solveCirculation(t.Context(), p, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if f.conflict != nil {
			if reduced := f.conflict.reduce(p); len(reduced.Bookings) == 0 {
				if conflictAmongPins(reduced, vacancies(reduced)) == nil {
					t.Fatalf("the pins of %+v fit", *f.conflict)
				}
			} else if again, err := solveCirculation(t.Context(), reduced, engine.Options{}); err != nil || again.conflict == nil {
				t.Fatalf("the conflict %+v can be met: %v", *f.conflict, err)
			}
		} else if cost := checkedCost(t, p, f); cost != float64(f.bound) {
			t.Fatalf("cost %.0f, bound %d", cost, f.bound)
		}
	})
}

func TestCirculationInPartsMatchesTheWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := &newDemand(randomProblem(t, 1)).Problem
		whole, err := solvePart(t.Context(), p, engine.Options{}, spareCandidates)
		if err != nil {
			t.Fatal(err)
		}
		alone, _ := solveInParts(t.Context(), independentParts(p, 1), engine.Options{}, spareCandidates)
		shared, _ := solveInParts(t.Context(), independentParts(p, 1), engine.Options{Cores: engine.FixedCores(3)}, spareCandidates)
		if alone.found != whole.found || alone.bound != whole.bound || !reflect.DeepEqual(alone, shared) {
			t.Fatalf("whole %+v, in parts %+v, on four cores %+v", whole, alone, shared)
		}
		if alone.found {
			checkedCost(t, p, alone)
		} else if _, feasible := bruteForce(alone.conflict.reduce(p)); feasible {
			t.Fatalf("the conflict %+v can be met", *alone.conflict)
		}
	})
}

func TestCirculationIgnoresEmptyTime(t *testing.T) {
	const century, hour = 100 * 365 * 24 * 3_600_000, 3_600_000
	for name, c := range map[string]struct {
		change func(*Problem)
		want   int64
	}{
		"a million channels": {func(p *Problem) { p.Channels = 1_000_000 }, 0},
		"stream_cost":        {func(p *Problem) { p.StreamCost = 7 }, 14},
		"max_streams":        {func(p *Problem) { p.MaxStreams = 1 }, century},
		"pinned":             {func(p *Problem) { p.Pinned = []Pin{{Start: century - 2}, {Start: century - 1}} }, hour - 2},
		"outage":             {func(p *Problem) { p.Outages = []Outage{{From: 5, To: century / 2, Channels: 2}} }, century / 2},
	} {
		t.Run(name, func(t *testing.T) {
			p := steadyDemand(0, 2, 1, hour, 2)
			p.Bookings[1].At = century
			c.change(p)
			if candidateStarts(p, pinnedStarts(p), p.Grid, 8) == nil {
				t.Error("more than 8 candidates")
			}
			if got := provedOptimum(t, p); got != c.want {
				t.Errorf("proved %d, want %d", got, c.want)
			}
		})
	}
}

func TestCirculationWithTooManyCandidatesStaysClose(t *testing.T) {
	p := steadyDemand(1, 400, 200_000, 10_007, 3)
	p.Bookings[200].MaxWait = 0
	p.Pinned = []Pin{{Start: 50_001}}
	best := float64(provedOptimum(t, p))
	f, err := solveCoarsely(t.Context(), p, 4000)
	if err != nil {
		t.Fatal(err)
	}
	if cost, bound := checkedCost(t, p, f), float64(f.bound); f.stop != engine.ByCompletion ||
		cost < best || cost > 1.05*best || bound > best || bound < 0.8*best {
		t.Errorf("stopped by %s with cost %.0f and bound %.0f; the optimum is %.0f", f.stop, cost, bound, best)
	}
}

func TestCirculationWithoutSpareMemoryIsSound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := &newDemand(randomProblem(t, 1)).Problem
		best, feasible := bruteForce(p)
		f, err := solvePart(t.Context(), p, engine.Options{}, 0)
		if err != nil || feasible && (f.conflict != nil || f.bound > best) {
			t.Fatalf("%+v, %v; the optimum is %d", f, err, best)
		}
		if f.found {
			checkedCost(t, p, f)
		} else if f.conflict == nil && f.detail == "" {
			t.Fatal("no plan, and no advice")
		}
	})
}

// A stream can serve six tickets within their max_wait, and lasts a tick longer than six take to
// come. Only the later tickets have a max_wait.
func TestCirculationWithTooManyCandidatesFindsALocalConflict(t *testing.T) {
	const tickets, patient = 600, 400
	p := unruled(3601, 1)
	for i := range int64(tickets) {
		p.Bookings = append(p.Bookings, Booking{At: 600 * i, Weight: 1, MaxWait: 3000, DeclineCost: engine.NoLimit})
		if i < patient {
			p.Bookings[i].MaxWait = engine.NoLimit
		}
	}
	f, err := solveCoarsely(t.Context(), p, 2*tickets)
	if err != nil || f.conflict == nil || f.stop != engine.ByProof {
		t.Fatalf("got %+v, %v", f, err)
	}
	reduced, err := solveCirculation(t.Context(), f.conflict.reduce(p), engine.Options{})
	if err != nil || reduced.conflict == nil || f.conflict.Bookings[0] < patient {
		t.Errorf("the conflict %+v by itself gives %+v, %v", *f.conflict, reduced, err)
	}
}

// expiring is a context that is cancelled after it has been asked so many times.
type expiring struct {
	context.Context
	asks int
}

func (c *expiring) Err() error {
	c.asks--
	if c.asks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCirculationKeepsAValidPlanWhenStopped(t *testing.T) {
	ruled := steadyDemand(2, 8000, 20_000, 600, 4)
	ruled.Pinned, ruled.Outages = []Pin{{Start: 7001}}, []Outage{{From: 3000, To: 4000, Channels: 2}}
	for i := range ruled.Bookings {
		ruled.Bookings[i].MaxWait = 400
	}
	for _, p := range []*Problem{ruled, steadyDemand(3, 8000, 400_000, 100, 2)} {
		best := provedOptimum(t, p)
		for asks := 2; ; asks *= 2 {
			f, err := solveCirculation(&expiring{Context: t.Context(), asks: asks}, p, engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if cost := checkedCost(t, p, f); f.bound > best || f.stop == engine.ByProof && cost != float64(best) {
				t.Fatalf("stopped by %s with cost %.0f and bound %d; the optimum is %d", f.stop, cost, f.bound, best)
			}
			if f.stop == engine.ByProof {
				break
			}
		}
	}
}

func TestCirculationReportsProgressAndStopsAtTheGapLimit(t *testing.T) {
	p := steadyDemand(5, 20_000, 20_000, 2000, 4)
	best := float64(provedOptimum(t, p))
	var heard []engine.Progress
	f, err := solveCirculation(t.Context(), p, engine.Options{
		GapLimit: 0.01,
		Progress: func(p engine.Progress) { heard = append(heard, p) },
	})
	if err != nil {
		t.Fatal(err)
	}
	cost, bound := checkedCost(t, p, f), float64(f.bound)
	if f.stop != engine.ByGapLimit || bound > best || engine.Gap(cost, bound) > 0.01 {
		t.Errorf("stopped by %s with cost %.0f and bound %.0f; the optimum is %.0f", f.stop, cost, bound, best)
	}
	if len(heard) == 0 || heard[len(heard)-1] != (engine.Progress{Objective: cost, Bound: bound}) {
		t.Errorf("heard %v, but ended with cost %.0f and bound %.0f", heard, cost, bound)
	}
}

func TestFlowProofRejectsForgeries(t *testing.T) {
	p := steadyDemand(4, 60, 100, 20, 2)
	for name, forge := range map[string]func(*flowProof, Plan){
		"nothing":      func(*flowProof, Plan) {},
		"a worse plan": func(_ *flowProof, plan Plan) { plan[1].Start += 5 },
		"no hard flow": func(f *flowProof, _ Plan) { clear(f.flows) },
		"negative":     func(f *flowProof, _ Plan) { f.flows[0] = -1 },
		"overfull":     func(f *flowProof, _ Plan) { f.fills[9].Part = 1 << 40 },
		"forward":      func(f *flowProof, _ Plan) { f.fills[9].Edge = 9 },
		"too few starts": func(f *flowProof, _ Plan) {
			f.starts, f.fills = f.starts[:len(f.starts)-1], f.fills[:len(f.starts)-1]
		},
	} {
		m := newStartModel(p, candidateStarts(p, nil, 1, 1000))
		s := lineflow.Solve(t.Context(), &m.Network, nil)
		proof, plan := flowProof{starts: m.At, reasons: m.reasons, flows: s.Flows, fills: s.Fills}, m.streams(s.Chosen)
		forge(&proof, plan)
		if _, err := proof.check(p, plan); (err == nil) != (name == "nothing") {
			t.Errorf("forging %s: %v", name, err)
		}
	}
}

// BenchmarkChannels solves steady demand on 8 channels, which never splits. Within
// a family, each step has ten times the bookings over ten times the span.
func BenchmarkChannels(b *testing.B) {
	for _, family := range []struct {
		name           string
		bookings       []int
		span, duration int64 // the span is for 100,000 bookings
		change         func(*Problem)
	}{
		{"day-in-minutes", []int{1e5, 1e6}, 1440, 117, nil},
		{"week-in-minutes", []int{1e4, 1e5, 1e6}, 10_080, 117, nil},
		{"sparse-minutes", []int{1e4, 1e5}, 200_000, 117, nil},
		{"day-in-seconds", []int{1e5, 1e6}, 86_400, 7020, nil},
		{"seconds-max-streams", []int{1e5, 1e6}, 86_400, 7020, func(p *Problem) { p.MaxStreams = int64(len(p.Bookings) / 1600) }},
		{"stream-cost", []int{1e5, 1e6}, 10_080, 117, func(p *Problem) { p.StreamCost = 3000 }},
		{"max-streams", []int{1e5, 1e6}, 10_080, 117, func(p *Problem) { p.MaxStreams = int64(len(p.Bookings) / 250) }},
	} {
		for _, n := range family.bookings {
			b.Run(fmt.Sprintf("%s/%d", family.name, n), func(b *testing.B) {
				p := steadyDemand(1, n, family.span*int64(n)/1e5, family.duration, 8)
				if family.change != nil {
					family.change(p)
				}
				b.ReportAllocs()
				for b.Loop() {
					if r, err := Solve(b.Context(), p, engine.Options{}); err != nil || r.Status != engine.Optimal {
						b.Fatal(r.Status, err)
					}
				}
			})
		}
	}
}
