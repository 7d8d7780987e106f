package carousel

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
)

// grid is a plan slot by slot: a bit for each item that the slot carries.
type grid []uint

// simulate follows a listener from every slot until it has each packet of an item,
// which is numbered in turn. One who tunes in during a slot has missed that slot.
func (g grid) simulate(item int, length int64) (mean float64, worst int64) {
	packetIn, sent := make([]int64, len(g)), int64(0)
	for slot, items := range g {
		packetIn[slot] = sent % length
		sent += int64(items >> item & 1)
	}
	for tunedIn := range g {
		var heard uint64
		slot := tunedIn
		for bits.OnesCount64(heard) < int(length) {
			if slot++; g[slot%len(g)]>>item&1 == 1 {
				heard |= 1 << packetIn[slot%len(g)]
			}
		}
		mean += (float64(slot-tunedIn) + 0.5) / float64(len(g))
		worst = max(worst, int64(slot-tunedIn+1))
	}
	return mean, worst
}

func (g grid) packets(item int) (n int64) {
	for _, items := range g {
		n += int64(items >> item & 1)
	}
	return n
}

// objective is +Inf for a grid that breaks a rule.
func (g grid) objective(p *Problem) float64 {
	var demand, service, cost float64
	for i, item := range p.Items {
		if n := g.packets(i); n == 0 || n%item.Length != 0 {
			return math.Inf(1)
		}
	}
	for i, item := range p.Items {
		mean, worst := g.simulate(i, item.Length)
		if worst > item.MaxService {
			return math.Inf(1)
		}
		demand += item.Popularity
		service += item.Popularity * mean
		cost += item.Cost * float64(g.packets(i)) / float64(len(g))
	}
	return service/demand + cost
}

// bruteForce returns the best objective of all plans up to a period, or +Inf.
func bruteForce(p *Problem, longest int) float64 {
	best := math.Inf(1)
	var extend func(g grid)
	extend = func(g grid) {
		if len(g) > 0 {
			best = min(best, g.objective(p))
		}
		if len(g) == longest || int64(len(g)) == p.MaxPeriod {
			return
		}
		// Some rotation of every plan starts with its highest set.
		for items := range uint(1) << len(p.Items) {
			if bits.OnesCount(items) <= p.Channels && (len(g) == 0 || items <= g[0]) {
				extend(append(g, items))
			}
		}
	}
	extend(make(grid, 0, longest))
	return best
}

// drawTiny draws a problem that brute force can cover, with or without MaxService.
func drawTiny(t *rapid.T, limits bool) *Problem {
	p := &Problem{Channels: rapid.IntRange(1, 2).Draw(t, "channels"), MaxPeriod: engine.NoLimit}
	for i := range rapid.IntRange(1, 3).Draw(t, "items") {
		item := Item{
			Popularity: float64(rapid.IntRange(max(1-i, 0), 9).Draw(t, "popularity")),
			Cost:       rapid.SampledFrom([]float64{0, 0, 1, 4}).Draw(t, "cost"),
			Length:     rapid.Int64Range(1, 3).Draw(t, "length"),
			MaxService: engine.NoLimit,
		}
		if limits && rapid.Bool().Draw(t, "limited") {
			item.MaxService = item.Length + rapid.Int64Range(1, 6).Draw(t, "slack")
		}
		p.Items = append(p.Items, item)
	}
	return p
}

// randomProblem has popularities up to 99 and no costs or limits.
func randomProblem(random *rand.Rand, items, channels int, longest int64) *Problem {
	p := &Problem{Channels: channels, MaxPeriod: engine.NoLimit}
	for range items {
		p.Items = append(p.Items, free(float64(1+random.IntN(99)), 1+random.Int64N(longest)))
	}
	return p
}

// zipfProblem has lengths that are uniform in the logarithm.
func zipfProblem(items, channels int, longest float64) *Problem {
	random := seeded(uint64(items))
	p := &Problem{Channels: channels, MaxPeriod: engine.NoLimit}
	for i := range items {
		p.Items = append(p.Items, free(1/float64(i+1), int64(math.Pow(longest+1, random.Float64()))))
	}
	return p
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func free(popularity float64, length int64) Item {
	return Item{Popularity: popularity, Length: length, MaxService: engine.NoLimit}
}

func limited(length, maxService int64) Item {
	return Item{Popularity: 1, Length: length, MaxService: maxService}
}

func problemOf(channels int, items ...Item) *Problem {
	return &Problem{Channels: channels, Items: items, MaxPeriod: engine.NoLimit}
}

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Context() context.Context
	Fatalf(format string, args ...any)
}

// solved runs an algorithm and checks what must hold of every result.
func solved(t failer, p *Problem, algorithm string) Result {
	t.Helper()
	return solvedWith(t, p, engine.Options{Algorithm: algorithm})
}

func solvedWith(t failer, p *Problem, o engine.Options) Result {
	t.Helper()
	r, err := Solve(t.Context(), p, o)
	if err != nil {
		t.Fatalf("%s: %v", o.Name(), err)
	}
	switch r.Status {
	case engine.Infeasible:
		if r.Conflict == nil || len(r.Conflict.Items) == 0 {
			t.Fatalf("%s: infeasible, with nothing at fault", o.Name())
		}
	case engine.Unknown:
		if len(r.AtFault) == 0 || r.Detail == "" {
			t.Fatalf("%s: unknown, with %v at fault and the detail %q", o.Name(), r.AtFault, r.Detail)
		}
	default:
		if e := Evaluate(p, r.Plan); len(e.Violations) > 0 || e.Objective != r.Objective || r.Bound > r.Objective {
			t.Fatalf("%s: objective %v and bound %v, but the plan scores %v and breaks %v", o.Name(), r.Objective, r.Bound, e.Objective, e.Violations)
		}
	}
	return r
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) }

func noMore(a, b float64) bool { return a <= b || near(a, b) }
