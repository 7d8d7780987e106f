package lookahead

import (
	"context"
	"math"
	"slices"
	"sort"
)

const (
	// rounds is the number of steps of the ascent. The forecast is less exact than they get.
	rounds = 30.0
	// A step moves a price by stepSize × the mean price × the excess, as a share of the channels.
	stepSize, momentum = 1.0, 0.7
	// softShare is the part of a stream's charge within which two paths both have some probability.
	softShare = 0.15
	// overbooking is by how many standard deviations the mean use may exceed the channels. A stream
	// that finds none free waits only for the next, whereas idle time is lost for good.
	overbooking = 0.75
	// tailShare is the last part of the horizon, whose mean price holds beyond it.
	tailShare = 0.35
	// floorShare of the first guess keeps steps and softness above 0 when the prices are.
	floorShare = 0.05
)

// Prices are those of a Problem, with what they are worth to each title.
type Prices struct {
	*Problem
	pools  []pool
	titles []*paths
	// scale is a price of the right size: the first guess.
	scale   float64
	scratch choices
}

// pool is a set of channels. Its lists are by slot.
type pool struct {
	free, price, velocity []float64
	// channels is the most that are ever free, but at least 1.
	channels float64
	// paid holds the integral of the price up to each time, and tail is the price beyond the last.
	paid []float64
	tail float64
	// used and doubt are the mean and the variance of the channels in use.
	used, doubt load
}

// load sums streams over the slots that they cover.
type load struct {
	// step holds the changes at the beginning of each slot, and part what covers only some of it.
	step, part []float64
}

func newLoad(slots int) load { return load{make([]float64, slots+1), make([]float64, slots+1)} }

func (l load) add(slot int, end position, streams float64) {
	l.step[slot] += streams
	l.step[end.slot] -= streams
	l.part[end.slot] += streams * end.into
}

// Solve finds prices. Unless maxWork is 0, it looks at about that many arcs at most. It makes one
// round in any case, and no more once the context has ended.
func Solve(ctx context.Context, p *Problem, maxWork int64) *Prices {
	slots := p.slots()
	s := &Prices{Problem: p, scratch: choices{costs: make([]float64, slots+1), reach: make([]float64, slots+2), from: make([]int, slots+2)}}
	var arcs int64
	for i := range p.Titles {
		s.titles = append(s.titles, newPaths(p, &p.Titles[i]))
		arcs += int64(len(s.titles[i].arcs))
	}
	for _, free := range p.Pools {
		s.pools = append(s.pools, pool{
			free: free, price: make([]float64, slots), velocity: make([]float64, slots), channels: max(slices.Max(free), 1),
			paid: make([]float64, slots+1), used: newLoad(slots), doubt: newLoad(slots),
		})
	}
	s.guess()
	s.respond()
	for round := int64(1); round < int64(rounds) && (maxWork == 0 || round*arcs < maxWork) && ctx.Err() == nil; round++ {
		for i := range s.pools {
			s.ascend(&s.pools[i])
		}
		s.respond()
	}
	return s
}

// guess starts the first pool from the square-root rule. A title of rate λ that holds a channel
// for d and starts every h costs λh/2, and Σ d/h is the number of channels.
func (s *Prices) guess() {
	span := s.Times[s.slots()] - s.Times[0]
	var roots float64
	for _, t := range s.Titles {
		var weight float64
		for _, a := range t.Arrivals {
			weight += a.Booked + a.Expected
		}
		roots += math.Sqrt(weight / span * t.Hold / 2)
	}
	all := &s.pools[0]
	s.scale = roots * roots / (all.channels * all.channels)
	for slot := range all.price {
		all.price[slot] = s.scale
	}
}

// respond solves every title at the current prices, and sums what they use.
func (s *Prices) respond() {
	slots := s.slots()
	for i := range s.pools {
		s.pools[i].open(s.Times)
	}
	starts, doubts := make([]float64, slots+1), make([]float64, slots+1)
	for _, g := range s.titles {
		level := floorShare * s.scale
		for slot := range g.charge {
			g.charge[slot] = s.StreamCost
		}
		for _, i := range g.Pools {
			pool := &s.pools[i]
			level += pool.mean(s.Times)
			for slot, end := range g.ends {
				g.charge[slot] += pool.paidUntil(end) - pool.paid[slot]
			}
			g.charge[slots] += pool.tail * g.Hold
		}
		clear(starts)
		clear(doubts)
		g.solve(softShare*level*g.Hold, &s.scratch, starts, doubts)
		for _, i := range g.Pools {
			for slot, end := range g.ends {
				s.pools[i].used.add(slot, end, starts[slot])
				s.pools[i].doubt.add(slot, end, doubts[slot])
			}
		}
	}
}

// open integrates the prices, and clears the loads.
func (p *pool) open(times []float64) {
	slots := len(p.price)
	for slot, price := range p.price {
		p.paid[slot+1] = p.paid[slot] + price*(times[slot+1]-times[slot])
	}
	from := sort.SearchFloat64s(times[:slots-1], times[slots]-tailShare*(times[slots]-times[0]))
	p.tail = (p.paid[slots] - p.paid[from]) / (times[slots] - times[from])
	for _, list := range [][]float64{p.used.step, p.used.part, p.doubt.step, p.doubt.part} {
		clear(list)
	}
}

func (p *pool) mean(times []float64) float64 {
	return p.paid[len(p.price)] / (times[len(p.price)] - times[0])
}

func (p *pool) paidUntil(at position) float64 {
	if at.slot == len(p.price) {
		return p.paid[at.slot] + at.into*p.tail
	}
	return p.paid[at.slot] + at.into*p.price[at.slot]
}

// ascend raises the prices of the slots that are overbooked, and lowers the others.
func (s *Prices) ascend(p *pool) {
	step := stepSize * (p.mean(s.Times) + floorShare*s.scale) / p.channels
	var used, doubt float64
	for slot := range p.price {
		length := s.Times[slot+1] - s.Times[slot]
		used, doubt = used+p.used.step[slot], doubt+p.doubt.step[slot]
		deviation := math.Sqrt(max(doubt+p.doubt.part[slot]/length, 0))
		excess := used + p.used.part[slot]/length - overbooking*deviation - p.free[slot]
		price := max(p.price[slot]+momentum*p.velocity[slot]+step*min(excess, p.channels), 0)
		p.velocity[slot], p.price[slot] = price-p.price[slot], price
	}
}

// Gain returns what a title gains by a start in a slot, over waiting for the best later one, if its
// last start was in an earlier slot or, for −1, before the first. It is +Inf if a deadline needs the
// start, and below 0 if waiting is better. The slot itself is not charged for, as a channel that
// stays idle in it earns nothing. chance is the probability that anybody would be there.
func (s *Prices) Gain(title, last, slot int) (gain, chance float64) {
	g, node := s.titles[title], last+1
	costs := s.scratch.costs[:len(g.left)-node]
	g.weigh(node, costs)
	now, later := costs[slot-node], slices.Min(costs[slot-node+1:])
	chance = float64(g.arcsOf(node)[slot-node].chance)
	if math.IsInf(now, 1) || chance == 0 {
		return math.Inf(-1), 0
	}
	for _, i := range g.Pools {
		now -= chance * s.pools[i].price[slot] * min(s.Times[slot+1]-s.Times[slot], g.Hold)
	}
	return later - now, chance
}
