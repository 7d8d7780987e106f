package multicast

import (
	"context"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
)

// tieBreaker edits a plan for one title in one class, to bring it nearer to a hint at no cost.
type tieBreaker struct {
	*demand
	// starts are the plan's, pins too, ascending.
	starts []int64
	// ticks are all at which a stream of either plan or a vacancy begins or ends. free counts
	// the channels that the plan leaves from each to the next.
	ticks []int64
	free  []int
}

// breakTies returns a plan for the only title that costs no more than another, and has as many of
// the hinted starts as simple exchanges can give it. The hinted streams are ordered, keep the
// title's rules, and include no pin. The exact methods know nothing of hints, and an optimum is
// seldom unique.
//
// Between two starts that plan and hint share, it tries the hint's starts in place of the plan's.
// Then it tries each hinted start that is left in place of a neighbour.
func breakTies(ctx context.Context, d *demand, steps []vacancy, plan, hinted Plan) Plan {
	wanted := slices.Clone(d.pinsOf[0])
	for _, s := range hinted {
		wanted = append(wanted, s.Start)
	}
	slices.Sort(wanted)
	t := newTieBreaker(d, steps, d.tidy(plan), wanted)
	isWanted := func(start int64) bool {
		_, found := slices.BinarySearch(wanted, start)
		return found
	}

	for from, rest := 0, wanted; from <= len(t.starts) && ctx.Err() == nil; {
		to, n := from, len(rest)
		for to < len(t.starts) && !isWanted(t.starts[to]) {
			to++
		}
		if to < len(t.starts) {
			n, _ = slices.BinarySearch(rest, t.starts[to])
		}
		if n > 0 && t.exchange(from, to, rest[:n]) {
			to = from + n
		}
		from, rest = to+1, rest[min(n+1, len(rest)):]
	}
	for i, start := range wanted {
		next, present := slices.BinarySearch(t.starts, start)
		if present || ctx.Err() != nil {
			continue
		}
		for _, k := range []int{next - 1, next} {
			if k >= 0 && k < len(t.starts) && !isWanted(t.starts[k]) && t.exchange(k, k+1, wanted[i:i+1]) {
				break
			}
		}
	}

	plan = plan[:0]
	for _, start := range t.starts {
		plan = append(plan, Stream{Start: start})
	}
	return plan
}

func newTieBreaker(d *demand, steps []vacancy, plan Plan, wanted []int64) *tieBreaker {
	t := &tieBreaker{demand: d}
	for _, s := range plan {
		t.starts = append(t.starts, s.Start)
	}
	for _, start := range slices.Concat(t.starts, wanted) {
		t.ticks = append(t.ticks, start, start+d.hold(0))
	}
	for _, v := range steps {
		t.ticks = append(t.ticks, v.from)
	}
	slices.Sort(t.ticks)
	t.ticks = slices.Compact(t.ticks)

	changes := make([]int, len(t.ticks))
	for _, start := range t.starts {
		if !d.isPinned(0, start) {
			changes[t.indexOf(start)]++
			changes[t.indexOf(start+d.hold(0))]--
		}
	}
	t.free = make([]int, len(t.ticks))
	running := 0
	for i, tick := range t.ticks {
		for len(steps) > 1 && steps[1].from <= tick {
			steps = steps[1:]
		}
		running += changes[i]
		t.free[i] = steps[0].channels - running
	}
	return t
}

func (t *tieBreaker) indexOf(tick int64) int {
	i, _ := slices.BinarySearch(t.ticks, tick)
	return i
}

// exchange puts other starts in place of starts[from:to], if that keeps every rule and costs no more.
func (t *tieBreaker) exchange(from, to int, others []int64) bool {
	old := t.starts[from:to]
	if int64(len(t.starts)-len(old)+len(others)) > t.MaxStreams || t.costWith(from, to, others) > t.costWith(from, to, old) {
		return false
	}
	t.addFree(old, 1)
	fits := t.addFree(others, -1)
	if !fits {
		t.addFree(others, 1)
		t.addFree(old, -1)
		return false
	}
	t.starts = slices.Replace(t.starts, from, to, others...)
	return true
}

// addFree changes the free channels during some streams, and reports whether enough are left.
func (t *tieBreaker) addFree(starts []int64, change int) (fits bool) {
	fits = true
	for _, start := range starts {
		for i := t.indexOf(start); t.ticks[i] < start+t.hold(0); i++ {
			t.free[i] += change
			fits = fits && t.free[i] >= 0
		}
	}
	return fits
}

// costWith returns the part of the cost that depends on starts[from:to], with others in their
// place. It is engine.NoLimit if somebody who must be served is not.
func (t *tieBreaker) costWith(from, to int, others []int64) int64 {
	waiting, last := t.Bookings, int64(engine.NoLimit)
	if from > 0 {
		waiting = waiting[sort.Search(len(waiting), func(i int) bool { return waiting[i].At > t.starts[from-1] }):]
	}
	if to < len(t.starts) {
		last = t.starts[to]
	}
	var total wideSum
	total.addProduct(t.StreamCost, int64(len(others)))
	for _, start := range append(slices.Clip(others), last) {
		for ; len(waiting) > 0 && waiting[0].At <= start; waiting = waiting[1:] {
			switch b := &waiting[0]; {
			case b.servedAt(start):
				total.addProduct(b.Weight, start-b.At)
			case b.optional():
				total.addProduct(b.Weight, b.DeclineCost)
			default:
				return engine.NoLimit
			}
		}
	}
	return total.saturated()
}
