package lookahead

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var never = math.Inf(1)

// randomProblem has one title, a few uneven slots, and every kind of arrival.
func randomProblem(random *rand.Rand) *Problem {
	p := &Problem{Times: []float64{0}, Weight: 1 + random.Float64(), StreamCost: float64(random.IntN(3)), MaxWait: 4 + 8*random.Float64(), DeclineCost: never}
	for slot := range 1 + random.IntN(7) {
		p.Times = append(p.Times, p.Times[slot]+float64(1+random.IntN(4)))
	}
	if random.IntN(2) == 0 {
		p.DeclineCost = p.MaxWait + 10*random.Float64()
	}
	stays := p.Times[random.IntN(len(p.Times))] + float64(random.IntN(2))/2
	title := Title{Hold: 1 + 9*random.Float64(), Pools: []int{0}}
	for _, t := range p.Times {
		a := Arrivals{Deadline: never, Served: never, Open: random.IntN(5) > 0, Span: 1, Expected: float64(random.IntN(3)) * random.Float64()}
		if t <= stays && len(p.Times)%2 == 0 {
			a.Served = stays
		}
		if random.IntN(3) == 0 {
			a.Booked, a.Deadline, a.Open = 3*random.Float64()+0.1, t+float64(random.IntN(12)), true
		}
		title.Arrivals = append(title.Arrivals, a)
	}
	p.Titles, p.Pools = []Title{title}, [][]float64{slices.Repeat([]float64{1}, p.slots())}
	return p
}

// costOf scores a set of starts, viewer by viewer. A stream at the horizon is free.
func costOf(p *Problem, starts uint, charge []float64) (cost float64) {
	const samples = 400
	arrivals := p.Titles[0].Arrivals
	nobody := slices.Repeat([]float64{1}, len(p.Times))
	for i, a := range arrivals {
		slot := i
		for slot < p.slots() && starts>>slot&1 == 0 {
			slot++
		}
		start := min(p.Times[slot], a.Served)
		if slot < p.slots() && !arrivals[slot].Open || a.Booked > 0 && start > a.Deadline {
			return never
		}
		cost += a.Booked * (start - p.Times[i])
		accepted := false
		for k := range samples {
			wait := start - p.Times[i] + a.Span*float64(k)/samples
			if wait >= p.MaxWait && p.DeclineCost != never {
				wait = p.DeclineCost
			} else {
				accepted = true
			}
			cost += a.Expected * wait / samples
		}
		switch {
		case p.Times[slot] >= a.Served:
		case a.Booked > 0:
			nobody[slot] = 0
		case accepted:
			nobody[slot] *= math.Exp(-a.Expected / p.Weight)
		}
	}
	for slot := range p.slots() {
		cost += (1 - nobody[slot]) * charge[slot]
	}
	return cost
}

// cheapest tries every set of starts that has the bits of want under a mask.
func cheapest(p *Problem, charge []float64, mask, want uint) float64 {
	least := never
	for starts := range uint(1) << p.slots() {
		if starts&mask == want {
			least = min(least, costOf(p, starts, charge))
		}
	}
	return least
}

// near allows for the sampling of waits.
func near(a, b float64) bool { return a == b || math.Abs(a-b) < 0.06 }

func TestPathsAndGainsMatchBruteForce(t *testing.T) {
	const hard = 1e-9
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		p := randomProblem(random)
		s := Solve(t.Context(), p, 1)
		g := s.titles[0]
		for slot := range p.slots() {
			g.charge[slot], s.pools[0].price[slot] = 12*random.Float64(), 0
		}
		g.charge[p.slots()] = 0
		g.solve(hard, &s.scratch, make([]float64, len(p.Times)), make([]float64, len(p.Times)))
		if want := cheapest(p, g.charge, 0, 0); !near(g.toGo[0], want) {
			t.Fatalf("trial %d: the shortest path costs %g, and the cheapest set of starts %g: %+v", trial, g.toGo[0], want, p)
		}
		for slot := range p.slots() {
			bit := uint(1) << slot
			now, later := cheapest(p, g.charge, 2*bit-1, bit), cheapest(p, g.charge, 2*bit-1, 0)
			gain, chance := s.Gain(0, -1, slot)
			if now == never && gain > 0 || now != never && chance > 0 && !near(gain, later-now) {
				t.Fatalf("trial %d: slot %d gains %g; starting costs %g, and waiting %g: %+v", trial, slot, gain, now, later, p)
			}
		}
	}
}

func TestChargesAreThePricesOfTheTimeThatAStreamHolds(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for trial := range 100 {
		p := randomProblem(random)
		s := Solve(t.Context(), p, 0)
		pool := &s.pools[0]
		for slot := range p.slots() {
			from, to := p.Times[slot], p.Times[slot]+p.Titles[0].Hold
			want := p.StreamCost + pool.tail*max(to-p.Times[p.slots()], 0)
			for i, price := range pool.price {
				want += price * max(min(to, p.Times[i+1])-max(from, p.Times[i]), 0)
			}
			if got := s.titles[0].charge[slot]; pool.price[slot] < 0 || !(math.Abs(got-want) <= 1e-9*(1+want)) {
				t.Fatalf("trial %d: slot %d has the price %g and the charge %g, not %g", trial, slot, pool.price[slot], got, want)
			}
		}
	}
}

// steady has a title for each rate, and slots of length 1.
func steady(slots int, channels, hold float64, rates ...float64) *Problem {
	p := &Problem{Weight: 1, MaxWait: never, DeclineCost: never, Pools: [][]float64{slices.Repeat([]float64{channels}, slots)}}
	for i := range slots + 1 {
		p.Times = append(p.Times, float64(i))
	}
	for _, rate := range rates {
		a := Arrivals{Deadline: never, Served: never, Open: true, Span: 1, Expected: rate}
		p.Titles = append(p.Titles, Title{Hold: hold, Pools: []int{0}, Arrivals: slices.Repeat([]Arrivals{a}, slots+1)})
	}
	return p
}

func TestSteadyDemandFollowsTheSquareRootRule(t *testing.T) {
	const slots, channels, hold = 96, 8, 24
	s := Solve(t.Context(), steady(slots, channels, hold, 36, 4), 0)
	// The rates are as 9 to 1, so the channels are shared as 3 to 1.
	for title, share := range []float64{0.75, 0.25} {
		last, streams := -1, 0.0
		for slot := range slots {
			if gain, _ := s.Gain(title, last, slot); gain > 0 {
				last = slot
				streams++
			}
		}
		if want := share * channels * slots / hold; math.Abs(streams-want) > 0.25*want {
			t.Errorf("title %d starts %g times, not about %g", title, streams, want)
		}
	}
}

func TestWorkAndTheContextEndTheAscent(t *testing.T) {
	p := steady(20, 2, 6, 3, 1)
	ended, end := context.WithCancel(t.Context())
	end()
	for _, s := range []*Prices{Solve(t.Context(), p, 1), Solve(ended, p, 0)} {
		if price := s.pools[0].price; slices.Min(price) != s.scale || slices.Max(price) != s.scale {
			t.Errorf("the prices moved from the first guess, %g: %v", s.scale, price)
		}
	}
}
