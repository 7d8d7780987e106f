package live

import (
	"math"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/live/lookahead"
)

// leastExpected is the number of requests in the horizon below which a title is left out.
const leastExpected = 0.01

// seconds returns a time of the look-ahead.
func (d *draft) seconds(t Instant) float64 {
	return float64(t-d.slots[0]) / float64(Instant(0).Add(time.Second))
}

// problem states the demand, and the room that the board leaves. It also notes the queue of each title.
func (d *draft) problem() *lookahead.Problem {
	p := &lookahead.Problem{
		StreamCost: d.StreamCost.Seconds(), Weight: max(d.outlook.meanWeight, lightest), MaxWait: d.MaxWait.Seconds(), DeclineCost: math.Inf(1),
	}
	if d.DeclineCost != nil {
		p.DeclineCost = d.DeclineCost.Seconds()
		p.MaxWait = min(p.MaxWait, p.DeclineCost)
	}
	rates, from := make([]float64, len(d.slots)), d.now
	for i, t := range d.slots {
		p.Times = append(p.Times, d.seconds(t))
		rates[i], from = d.outlook.unbooked(from+(t-from)/2), t
	}
	pools := [][]int{d.allChannels}
	d.titles = nil
	for i := range d.queues {
		q := &d.queues[i]
		booked := q.readyBy(d.slots[len(d.slots)-1]) > 0
		if booked || d.outlook.rate(i)*p.Times[len(p.Times)-1] > leastExpected*p.Weight {
			d.titles = append(d.titles, q)
			p.Titles = append(p.Titles, lookahead.Title{Hold: ((d.hold(q.Title) + d.Grid - 1) / d.Grid * d.Grid).Seconds(), Arrivals: d.arrivals(q, rates)})
			pools = withPool(pools, d.carriers[i])
		}
	}
	for i, channels := range pools {
		p.Pools = append(p.Pools, d.freeIn(channels))
		for j, q := range d.titles {
			if i == 0 || isSubset(d.carriers[q.index], channels) {
				p.Titles[j].Pools = append(p.Titles[j].Pools, i)
			}
		}
	}
	return p
}

// withPool adds a title's channels to the sets that get prices, so that titles which are confined
// to a set compete for it. Those of the sets beyond mostPools find out only when they are placed.
func withPool(pools [][]int, channels []int) [][]int {
	const mostPools = 32
	known := func(pool []int) bool { return slices.Equal(pool, channels) }
	if len(channels) == len(pools[0]) || len(pools) == mostPools || slices.ContainsFunc(pools, known) {
		return pools
	}
	return append(pools, channels)
}

// isSubset takes ascending lists.
func isSubset(some, all []int) bool {
	return len(some) <= len(all) && !slices.ContainsFunc(some, func(channel int) bool {
		_, found := slices.BinarySearch(all, channel)
		return !found
	})
}

// lightest stands for a weight of 0: such a booking is still served early if that costs nothing.
const lightest = 1e-6

// arrivals sorts the demand for a title by slot. rates are those of the whole catalogue.
func (d *draft) arrivals(q *queue, rates []float64) []lookahead.Arrivals {
	all := make([]lookahead.Arrivals, len(d.slots))
	from, waiting := d.now, q.waiting
	for i, t := range d.slots {
		a := lookahead.Arrivals{Deadline: math.Inf(1), Served: math.Inf(1), Open: d.firstStart(q.Title, t) == t}
		if next := q.next(t); next != nil {
			a.Served = d.seconds(next.Start)
		}
		// Whoever is ready before a stream that stays is served by it.
		a.Span = t.Sub(max(from, q.lastStartBefore(t))).Seconds()
		a.Expected = a.Span * rates[i] * d.outlook.shares[q.index]
		served := -Never
		if before := firstFrom(q.streams, t); before > 0 {
			served = q.streams[before-1].Start
		}
		for ; len(waiting) > 0 && waiting[0].Earliest <= t; waiting = waiting[1:] {
			if b := waiting[0]; b.Earliest > served {
				a.Booked += max(b.Weight, lightest)
				a.Deadline = min(a.Deadline, d.seconds(b.deadline()))
			}
		}
		all[i], from = a, t
	}
	return all
}

// freeIn returns how many of some channels are free in each slot, on average.
func (d *draft) freeIn(channels []int) []float64 {
	free := make([]float64, len(d.slots)-1)
	own := make([]float64, len(free))
	occupy := func(from, to Instant) {
		first, _ := slices.BinarySearch(d.slots, from+1)
		for i := max(first-1, 0); i < len(own) && d.slots[i] < to; i++ {
			own[i] -= float64(min(to, d.slots[i+1])-max(from, d.slots[i])) / float64(d.slots[i+1]-d.slots[i])
		}
	}
	for _, channel := range channels {
		for i := range own {
			own[i] = 1
		}
		// A channel is of no use until the first slot after it is free.
		for _, s := range d.lanes[channel].streams {
			occupy(s.Start, d.onGrid(s.End.Add(d.Turnaround)))
		}
		for _, o := range d.lanes[channel].outages {
			occupy(o.From, o.To)
		}
		for i := range own {
			free[i] += max(own[i], 0)
		}
	}
	return free
}
