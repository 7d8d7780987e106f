package main

import (
	"cmp"
	"maps"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

const unlimited = -1

// network is the circulation whose least cost, taken from unavoidable, is a
// problem's optimum. Node k stands for the number of streams among the first k
// candidate starts, and an arc for X[to] − X[from] ≤ cost.
type network struct {
	nodes int
	arcs  []arc
	// unavoidable is the cost of waiting for the first candidate.
	unavoidable int64
}

type arc struct {
	from, to       int
	cost, capacity int64
}

// fullNetwork writes out every arc, and shares no code with the solver. Waiting
// arcs end at max_wait, and at two durations where the paper's lemma 3.1 holds.
func fullNetwork(p *multicast.Problem) *network {
	starts, duration := candidates(p), p.Durations[0]
	upTo := func(at int64) int {
		n, _ := slices.BinarySearch(starts, at+1)
		return n
	}
	net := &network{nodes: len(starts) + 1}
	add := func(from, to int, cost, capacity int64) { net.arcs = append(net.arcs, arc{from, to, cost, capacity}) }

	for k, start := range starts {
		if slices.Contains(p.Pinned, multicast.Pin{Start: start}) {
			add(k+1, k, -1, unlimited)
		} else {
			add(k+1, k, 0, unlimited)
		}
	}
	instants := slices.Clone(starts)
	for _, o := range p.Outages {
		instants = append(instants, o.From)
	}
	for _, at := range instants {
		working := p.Channels
		for _, o := range p.Outages {
			if o.From <= at && at < o.To {
				working -= o.Channels
			}
		}
		add(upTo(at-duration), upTo(at), int64(max(working, 0)), unlimited)
	}
	if p.MaxStreams != engine.NoLimit {
		add(0, len(starts), p.MaxStreams, unlimited)
	}
	if p.StreamCost > 0 {
		add(0, len(starts), 0, p.StreamCost)
	}

	longest := starts[len(starts)-1] - starts[0]
	if p.StreamCost == 0 && p.MaxStreams == engine.NoLimit && len(p.Pinned)+len(p.Outages) == 0 {
		longest = 2 * roundUp(duration, p.Grid)
	}
	weights, ends := make([]int64, len(starts)), make([]int, len(starts))
	for _, b := range p.Bookings {
		first := upTo(b.At - 1)
		end := upTo(b.At + min(b.MaxWait, starts[first]-b.At+longest))
		weights[first] += b.Weight
		ends[first] = min(cmp.Or(ends[first], end), end)
		net.unavoidable += b.Weight * (starts[first] - b.At)
	}
	for first, end := range ends {
		if end > 0 {
			add(end, first, -1, unlimited)
		}
		for k := first + 1; k < end && weights[first] > 0; k++ {
			add(k, first, -1, weights[first]*(starts[k]-starts[k-1]))
		}
	}
	return net
}

// candidates returns the pins, the first start after each booking and outage,
// and their echoes for as long as those have somebody to serve.
func candidates(p *multicast.Problem) []int64 {
	allowed := func(at int64) int64 { return roundUp(max(at, p.NotBefore), p.Grid) }
	var arrivals, roots []int64
	for _, b := range p.Bookings {
		arrivals, roots = append(arrivals, b.At), append(roots, allowed(b.At))
	}
	for _, pin := range p.Pinned {
		roots = append(roots, pin.Start)
	}
	for _, o := range p.Outages {
		roots = append(roots, allowed(o.To))
	}
	slices.Sort(arrivals)
	found := map[int64]bool{}
	for _, at := range roots {
		for !found[at] {
			found[at] = true
			echo := allowed(at + p.Durations[0])
			if next, _ := slices.BinarySearch(arrivals, at+1); next < len(arrivals) && arrivals[next] <= echo {
				at = echo
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func roundUp(at, step int64) int64 { return at + (step-at%step)%step }
