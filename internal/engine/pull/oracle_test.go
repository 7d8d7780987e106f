package pull

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
)

var goals = []Goal{TotalResponse, MaxResponse, Throughput, DelayFactor}

// bruteForce returns the best objective, from every set of pages in every slot, idle
// channels included. It shares nothing with the solvers, and takes up to 32 requests.
func bruteForce(p *Problem) float64 {
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	for _, r := range p.Requests {
		first, last = min(first, r.At), max(last, r.At)
	}
	sign := 1.0
	if p.Goal == Throughput {
		sign = -1
	}
	// costs maps each set of served requests to the least sign × objective so far.
	costs := map[uint32]float64{0: 0}
	for slot := first + 1; len(p.Requests) > 0 && slot <= last+int64(p.Pages)+1; slot++ {
		next := map[uint32]float64{}
		for served, cost := range costs {
			for pages := range uint(1) << p.Pages {
				if bits.OnesCount(pages) > p.Channels {
					continue
				}
				after, total := served, cost
				for i, r := range p.Requests {
					if served>>i&1 == 0 && pages>>r.Page&1 == 1 && r.At < slot {
						after, total = after|1<<i, withRequest(p.Goal, total, r, slot)
					}
				}
				if known, ok := next[after]; !ok || total < known {
					next[after] = total
				}
			}
		}
		costs = next
	}
	return sign * costs[1<<len(p.Requests)-1]
}

func withRequest(goal Goal, cost float64, r Request, slot int64) float64 {
	switch response := float64(slot - r.At); {
	case goal == TotalResponse:
		return cost + float64(r.Weight)*response
	case goal == MaxResponse:
		return max(cost, response)
	case goal == DelayFactor:
		return max(cost, response/float64(r.Deadline-r.At))
	case slot <= r.Deadline:
		return cost - float64(r.Weight)
	}
	return cost
}

// drawProblem draws a crowded problem that bruteForce can take.
func drawProblem(t *rapid.T, from ...Goal) *Problem {
	goal := rapid.SampledFrom(from).Draw(t, "goal")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	p := &Problem{Goal: goal, Channels: 1 + random.IntN(5)/3, Pages: 2 + random.IntN(4)}
	span, window, origin := 1+random.Int64N(7), 1+random.Int64N(7), random.Int64N(9)-4
	for range random.IntN(17) {
		at := origin + random.Int64N(span)
		p.Requests = append(p.Requests, Request{
			Page: random.IntN(p.Pages), At: at, Deadline: at + 1 + random.Int64N(window), Weight: []int64{0, 1, 1, 2, 7}[random.IntN(5)],
		})
	}
	return p
}

// traffic returns requests for pages of skewed popularity, spread evenly over slots.
func traffic(goal Goal, seed uint64, requests, pages int, slots int64) *Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Problem{Goal: goal, Channels: 1, Pages: pages}
	for range requests {
		at, page := random.Int64N(slots), int(math.Pow(float64(pages+1), random.Float64()))-1
		p.Requests = append(p.Requests, Request{Page: page, At: at, Deadline: at + 3 + random.Int64N(18), Weight: 1 + random.Int64N(3)})
	}
	return p
}

// failer is the part of a test that both testing and rapid have.
type failer interface {
	Helper()
	Context() context.Context
	Fatalf(format string, args ...any)
}

func mustSolve(t failer, p *Problem, o engine.Options) Result {
	t.Helper()
	r, err := Solve(t.Context(), p, o)
	if err != nil {
		t.Fatalf("%s on %+v: %v", o.Name(), p, err)
	}
	return r
}

// better reports whether objective a is strictly better than b.
func better(goal Goal, a, b float64) bool {
	if goal == Throughput {
		return a > b
	}
	return a < b
}

func applies(algorithm string, goal Goal) bool { return checkApplies(algorithm, goal) == nil }

func blocksOf(p *Problem) (blocks []*block) {
	for cuts := newSplitter(p); len(cuts.coming) > 0; {
		b, _ := cuts.next()
		blocks = append(blocks, b)
	}
	return blocks
}
