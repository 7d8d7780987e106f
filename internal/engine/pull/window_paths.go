package pull

import (
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/minheap"
)

// windowPaths is the pathCosts of Throughput: a request that is missed costs its weight.
//
// After an arrival, a slot is worth a look only if it is cheaper than all before it.
// A sweep from a page's last arrival to its first keeps the broadcasts that may yet
// come first, and charges each arrival to those that are too late for it.
type windowPaths struct {
	*paths
	prices []int64
	// cheaper gives the next slot with a lower price, or never.
	cheaper []int32
	// reach is the latest due slot of an arrival and its page's earlier ones.
	reach []int32
	// options fall in slot and rise in cost.
	options []step
	chain   []int32
	lapses  minheap.Items
}

func newWindowPaths(p *paths) *windowPaths {
	w := &windowPaths{paths: p, cheaper: make([]int32, p.slots), reach: make([]int32, len(p.arrivals))}
	for i := range int32(len(p.arrivals)) {
		w.reach[i] = p.due(i)
		if i > p.first[p.arrivals[i].page] {
			w.reach[i] = max(w.reach[i], w.reach[i-1])
		}
	}
	return w
}

func (w *windowPaths) reprice(prices []int64) {
	w.prices = prices
	w.cheaper[w.slots-1] = never
	for slot := w.slots - 2; slot >= 0; slot-- {
		next := slot + 1
		for next != never && prices[next] >= prices[slot] {
			next = w.cheaper[next]
		}
		w.cheaper[slot] = next
	}
}

func (w *windowPaths) solve(page int32) (work int) {
	options := w.options[:0]
	options = append(options, step{slot: never})
	for i := w.first[page+1] - 1; i >= w.first[page]; i-- {
		chain := w.chain[:0]
		for slot, end := w.arrivals[i].release, min(w.gapEnd(i), w.reach[i]+1); slot < end; slot = w.cheaper[slot] {
			chain = append(chain, slot)
		}
		rest := w.after(i)
		for _, slot := range slices.Backward(chain) {
			cost := rest + w.prices[slot]
			for len(options) > 0 && options[len(options)-1].cost >= cost {
				options = options[:len(options)-1]
			}
			options = append(options, step{cost, slot, i})
		}

		due, late := w.due(i), 0
		for ; late < len(options) && options[late].slot > due; late++ {
			options[late].cost += w.arrivals[i].weight * w.unit
		}
		kept := late
		for late < len(options) && kept > 0 && options[kept-1].cost >= options[late].cost {
			kept--
		}
		if kept < late {
			options = append(options[:kept], options[late:]...)
		}
		w.steps[i], w.chain = options[0], chain
		work += arrivalWork + scanWork*len(chain) + late + len(options)/copiesPerWork
	}
	w.options = options
	return work
}

func (w *windowPaths) serve(i, last, slot int32) (cost int64, work int) {
	for k := i; k <= last; k++ {
		if w.due(k) < slot {
			cost += w.arrivals[k].weight
		}
	}
	return cost*w.unit + w.after(last), int(last-i) + 1
}

// postpone stops once a free broadcast would cost too much: no later one is cheaper.
func (w *windowPaths) postpone(i, last, slot int32) (cost int64, until int32, work int) {
	w.lapses = w.lapses[:0]
	for k := i; k <= last; k++ {
		w.lapses = append(w.lapses, minheap.Item{Key: int64(w.due(k)), ID: k})
	}
	w.lapses.Init()
	work = len(w.lapses)
	var missed int64
	cost = engine.NoLimit
	for at := slot + 1; ; work += candidateWork {
		for ; at < w.slots && w.gapEnd(last) <= at; last++ {
			w.lapses.Push(minheap.Item{Key: int64(w.due(last + 1)), ID: last + 1})
		}
		for len(w.lapses) > 0 && w.lapses[0].Key < int64(at) {
			missed += w.arrivals[w.lapses.Pop().ID].weight * w.unit
		}
		free := missed + w.after(last)
		if free >= cost {
			return cost, until, work
		}
		if len(w.lapses) == 0 {
			return free, at, work
		}
		if free+w.prices[at] < cost {
			cost, until = free+w.prices[at], at
		}
		at = min(w.cheaper[at], w.gapEnd(last), w.reach[last]+1)
	}
}
