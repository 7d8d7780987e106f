package priced

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/schedd/schedd/internal/engine/arith"
)

// assignment gives each job one machine, and each machine room for one job. Its
// linear program has a whole optimum, so the best prices prove it.
type assignment struct {
	costs  [][]int64
	chosen []int
}

func randomAssignment(seed uint64, jobs, machines int) *assignment {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &assignment{costs: make([][]int64, jobs)}
	for job := range p.costs {
		for range machines {
			p.costs[job] = append(p.costs[job], random.Int64N(100))
		}
	}
	return p
}

func (p *assignment) market(unit int64) Market {
	capacity := make([]int32, len(p.costs[0]))
	for machine := range capacity {
		capacity[machine] = 1
	}
	p.chosen = make([]int, len(p.costs))
	return Market{Capacity: capacity, MaxPrice: 1 << 50, Oracle: func(prices []int64, use []int32) (total int64) {
		for job, costs := range p.costs {
			least := int64(math.MaxInt64)
			for machine, cost := range costs {
				if paid := cost*unit + prices[machine]; paid < least {
					least, p.chosen[job] = paid, machine
				}
			}
			total += least
			use[p.chosen[job]]++
		}
		return total
	}}
}

func (p *assignment) optimum(job int, taken uint) int64 {
	if job == len(p.costs) {
		return 0
	}
	best := int64(math.MaxInt64)
	for machine, cost := range p.costs[job] {
		if taken>>machine&1 == 0 {
			best = min(best, cost+p.optimum(job+1, taken|1<<machine))
		}
	}
	return best
}

func TestAscentReachesTheLinearProgramAndItsAverageFits(t *testing.T) {
	const jobs, machines = 6, 7
	unit := Unit(100 * jobs)
	for seed := range uint64(50) {
		p := randomAssignment(seed, jobs, machines)
		a := NewAscent(p.market(unit), nil)
		var load [machines]float64
		for share := 1.0; !a.Settled(); share = a.Step(100 * jobs * unit) {
			for machine := range load {
				load[machine] *= 1 - share
			}
			for _, machine := range p.chosen {
				load[machine] += share
			}
		}
		if got, want := arith.CeilDiv(a.Bound(), unit), p.optimum(0, 0); got != want {
			t.Errorf("seed %d: the bound is %d, want %d", seed, got, want)
		}
		for machine, jobs := range load {
			if jobs > 1.1 {
				t.Errorf("seed %d: the average puts %.2f jobs on machine %d", seed, jobs, machine)
			}
		}
	}
}

func TestAscentProvesThatTooManyJobsDoNotFit(t *testing.T) {
	p := assignment{costs: [][]int64{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}}}
	a := NewAscent(p.market(Unit(0)), nil)
	for !a.Settled() && a.Bound() <= 0 {
		a.Step(Unit(0))
	}
	if a.Bound() <= 0 {
		t.Errorf("the bound stayed at %d", a.Bound())
	}
}

func TestCoolingComesCloseAndNeverPassesTheOptimum(t *testing.T) {
	unit := Unit(1000)
	for seed := range uint64(50) {
		p := randomAssignment(seed, 6, 7)
		a := NewAscent(p.market(unit), nil)
		a.Cool(float64(10*unit), 0.05*float64(unit), 300, func() bool { return true })
		if got, want := arith.CeilDiv(a.Bound(), unit), p.optimum(0, 0); got > want || got < want-1 {
			t.Errorf("seed %d: the bound is %d, want %d", seed, got, want)
		}
	}
}
