package carousel

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// trySlotSwap anneals short periods packet by packet, when a few items are still far
// from the bound. It is the one search beyond the exact one that both interrupts items
// and moves them between channels. It does a fixed amount of work, and has no guarantee.
func (s *solve) trySlotSwap(ctx context.Context) error {
	const closeEnough, mostItems, mostPeriods = 1.025, 8, 12
	const longestPeriod = 64 // a set of slots is one word
	if len(s.items) > mostItems {
		return nil
	}
	var tables []frequencyTable
	for period := s.shortestPeriod(); period <= min(longestPeriod, s.maxPeriod) && s.objective() > closeEnough*s.bound; period++ {
		choices := anyCount{period: period}
		if r, fits := fitFrequencies(ctx, s.catalogue, period, choices, s.relaxed.price); fits {
			r.fillSpareSlots(ctx, choices)
			tables = append(tables, r)
		}
	}
	// Short periods are searched more thoroughly by the same work.
	const costOfDoubling = 0.01
	promise := func(r frequencyTable) float64 {
		return r.estimate() * (1 + costOfDoubling*math.Log2(float64(r.period)))
	}
	slices.SortStableFunc(tables, func(a, b frequencyTable) int { return cmp.Compare(promise(a), promise(b)) })
	random := rand.New(rand.NewPCG(s.options.Seed, 2))
	for _, r := range tables[:min(len(tables), mostPeriods)] {
		if s.finished(ctx) || r.estimate() >= s.objective() {
			continue
		}
		if _, err := s.offer(ctx, SlotSwap, layOutSets(ctx, s.catalogue, int(r.period), swapSlots(r, random))); err != nil {
			return err
		}
	}
	return nil
}

// swapSlots returns the best slots that it finds for a frequency table's items, which may miss a
// window. A move takes a packet to another slot, and if that is full, another one back.
func swapSlots(r frequencyTable, random *rand.Rand) []slotSet {
	const moves, heat, cooling = 40_000, 0.3, 1.0 / 12 // the heat is a share of the objective per slot and item
	period, penalty := int(r.period), r.estimate()
	score := func(item int, slots uint64) slotSet {
		set, lateness := r.items[item].scoreSlots(slots, period)
		set.cost += penalty * float64(lateness)
		return set
	}
	sets, load := make([]slotSet, len(r.items)), make([]int, period)
	var cost float64
	at := 0
	for i, m := range r.items {
		var slots uint64
		for range r.counts[i] * m.length {
			slots |= 1 << at
			load[at]++
			at = (at + 1) % period
		}
		sets[i] = score(i, slots)
		cost += sets[i].cost
	}

	best, least := slices.Clone(sets), cost
	temperature, decay := heat*r.estimate()/float64(period*len(r.items)), math.Pow(cooling, 1.0/moves)
	for range moves {
		temperature *= decay
		a := random.IntN(len(sets))
		vacant := ^sets[a].slots & (1<<period - 1)
		if vacant == 0 {
			continue
		}
		from, to := randomBit(sets[a].slots, random), randomBit(vacant, random)
		both, b := uint64(1)<<from|1<<to, Idle
		if load[to] == r.channels {
			for b = random.IntN(len(sets)); sets[b].slots&both != 1<<to; {
				b = (b + 1) % len(sets)
			}
		}
		moved, displaced := score(a, sets[a].slots^both), slotSet{}
		change := moved.cost - sets[a].cost
		if b != Idle {
			displaced = score(b, sets[b].slots^both)
			change += displaced.cost - sets[b].cost
		}
		if change > temperature*random.ExpFloat64() {
			continue
		}
		sets[a] = moved
		if b != Idle {
			sets[b] = displaced
		} else {
			load[from]--
			load[to]++
		}
		cost += change
		if cost < least {
			least = cost
			copy(best, sets)
		}
	}
	return best
}

// randomBit returns the position of one of the bits that are set.
func randomBit(set uint64, random *rand.Rand) int {
	for range random.IntN(bits.OnesCount64(set)) {
		set &= set - 1
	}
	return bits.TrailingZeros64(set)
}
