package timetable

import (
	"fmt"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
)

// certificate proves a lower bound by weak duality. Its checker reads the problem as it was
// given, and shares no code with the model or its paths. It takes on trust only that some
// optimal plan starts every stream within the slots.
type certificate struct {
	problem *Problem
	slots   []slot
	// prices are in 1/unit of a cost. They go by slot, then class. One more may follow, for
	// the cap on streams.
	prices []int64
	unit   int64
	// claimed is the bound that the search got from them, in the problem's units.
	claimed int64
}

// check returns an engine.ErrUnsound unless the prices prove what is claimed.
func (c *certificate) check(cores engine.Options) error {
	if slices.Min(c.prices) < 0 {
		return fmt.Errorf("%w: a channel has a negative price", engine.ErrUnsound)
	}
	if proved := c.bound(cores); proved < c.claimed {
		return fmt.Errorf("%w: the prices prove a bound of %d, not %d", engine.ErrUnsound, proved, c.claimed)
	}
	return nil
}

// bound returns what each queue must pay at least, alone and at these prices, less the
// price of all the channels. It is engine.NoLimit if some queue has no plan.
func (c *certificate) bound(cores engine.Options) int64 {
	const queuesPerTask = 64
	p, total := c.problem, int64(0)
	groups := int64(p.groupCount())
	k := checker{certificate: c, perStream: p.StreamCost * c.unit}
	for class := range p.Classes {
		sums := make([]int64, len(c.slots)+1)
		for t, s := range c.slots {
			price := c.prices[t*len(p.Classes)+class]
			sums[t+1] = sums[t] + price
			total -= price * min(int64(p.Classes[class].channelsAt(s.instant)), groups)
		}
		k.sums, k.shut = append(k.sums, sums), append(k.shut, shutIntervals(&p.Classes[class]))
	}
	if last := len(c.slots) * len(p.Classes); len(c.prices) > last {
		k.perStream += c.prices[last]
		total -= c.prices[last] * p.MaxStreams
	}
	costs := make([]int64, len(p.Queues))
	cores.Each((len(costs)+queuesPerTask-1)/queuesPerTask, func(task int) {
		for q := task * queuesPerTask; q < min((task+1)*queuesPerTask, len(costs)); q++ {
			costs[q] = k.leastCost(&p.Queues[q])
		}
	})
	for _, cost := range costs {
		if cost == engine.NoLimit {
			return engine.NoLimit
		}
		total += cost
	}
	return (max(total, 0) + c.unit - 1) / c.unit
}

// checker holds, by class, the running sums of the prices, and the closures.
type checker struct {
	*certificate
	sums      [][]int64
	shut      [][]Closure
	perStream int64
}

// shutIntervals returns a class's closures and its stretches with no channel, by To. Each
// From is lowered to the least of those that follow.
func shutIntervals(class *Class) []Closure {
	shut, until := slices.Clone(class.Closures), int64(engine.NoLimit)
	for _, v := range slices.Backward(class.Vacancies) {
		if v.Channels == 0 {
			shut = append(shut, Closure{From: v.From, To: until})
		}
		until = v.From
	}
	sort.Slice(shut, func(a, b int) bool { return shut[a].To < shut[b].To })
	for i := len(shut) - 2; i >= 0; i-- {
		shut[i].From = min(shut[i].From, shut[i+1].From)
	}
	return shut
}

// pricedStart is a tick for a queue's next stream, with the cost of the groups seen so far.
type pricedStart struct {
	tick, cost int64
}

// leastCost goes through a queue's groups from the last to the first, and keeps each start
// for the next stream that is cheaper than all earlier ones.
func (k *checker) leastCost(q *Queue) int64 {
	latest := make([]int64, len(q.Groups))
	for i, g := range q.Groups {
		latest[i] = g.Latest
		if i > 0 {
			latest[i] = max(g.Latest, latest[i-1])
		}
	}
	starts, until := []pricedStart{{tick: q.Pin}}, q.Pin
	var all []pricedStart
	for i, g := range slices.Backward(q.Groups) {
		rest := starts[len(starts)-1].cost
		all = append(k.appendStarts(all[:0], q, &g, min(until-1, latest[i]), rest), starts...)
		starts, until = starts[:0], g.At
		for _, s := range all {
			own := k.charge(&g, s.tick)
			if own != engine.NoLimit && (len(starts) == 0 || s.cost+own < starts[len(starts)-1].cost) {
				starts = append(starts, pricedStart{tick: s.tick, cost: s.cost + own})
			}
		}
		if len(starts) == 0 {
			return engine.NoLimit
		}
	}
	return starts[len(starts)-1].cost
}

// charge returns what a group pays if the next stream is at a tick, or engine.NoLimit.
func (k *checker) charge(g *Group, tick int64) int64 {
	switch {
	case tick != engine.NoLimit && tick <= g.Latest:
		return g.Weight * (tick - g.At) * k.unit
	case g.Optional:
		return g.Penalty * k.unit
	}
	return engine.NoLimit
}

// appendStarts adds the first start of each slot from a group up to a tick, unless an earlier
// one is as cheap for that group. rest is the cost of the later groups.
func (k *checker) appendStarts(starts []pricedStart, q *Queue, g *Group, last, rest int64) []pricedStart {
	t := sort.Search(len(k.slots), func(t int) bool { return k.slots[t].instant >= g.At })
	end := sort.Search(len(k.slots), func(t int) bool { return k.slots[t].instant >= g.At+q.Duration })
	for least := int64(engine.NoLimit); t < len(k.slots); t++ {
		tick := max(k.slots[t].start, g.At)
		if tick > last || k.charge(g, tick) >= least {
			break
		}
		for end < len(k.slots) && k.slots[end].instant < tick+q.Duration {
			end++
		}
		own, best := k.charge(g, tick), int64(engine.NoLimit)
		for class, sums := range k.sums {
			if price := sums[end] - sums[t]; price < best && price+own < least && k.allows(q, class, k.slots[t], tick) {
				best = price
			}
		}
		if best != engine.NoLimit {
			starts, least = append(starts, pricedStart{tick: tick, cost: best + k.perStream + rest}), best+own
		}
	}
	return starts
}

// allows reports whether a queue might start on a class, between a tick and a slot's instant.
func (k *checker) allows(q *Queue, class int, s slot, tick int64) bool {
	if s.closed || q.Classes != nil && !slices.Contains(q.Classes, class) {
		return false
	}
	shut := k.shut[class]
	if i := sort.Search(len(shut), func(i int) bool { return shut[i].To > s.instant }); i < len(shut) && tick+q.Duration > shut[i].From {
		return false
	}
	w := sort.Search(len(q.Windows), func(w int) bool { return q.Windows[w].To >= tick })
	return q.Windows == nil || w < len(q.Windows) && q.Windows[w].From <= s.instant
}
