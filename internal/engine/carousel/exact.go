package carousel

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// maxExactPeriod is the longest period whose sets of slots can all be listed.
const maxExactPeriod = 20

// exactSearch finds the best plan of each period in turn, by branch and bound over
// the items. Each takes a set of slots, cheapest first; the bound is the least
// that the remaining items can cost with the slots that are left, wherever those
// are. A period takes O(items × period × 2^period) to prepare, and exponential time
// in the items at worst to search.
//
// The paper's Proposition 1 searches every period at once, but gives no method.
type exactSearch struct {
	*catalogue
	*pacing.Meter
	ctx context.Context
	// best is the objective to beat, and found the plan that last beat it.
	best  float64
	found *Plan

	period int
	// order lists the items as they are placed. choices and rest follow it.
	order []int
	// choices[k][r] holds the sets of slots that send an item r + 1 times, by cost.
	choices [][][]slotSet
	// rest[k][n] is the least cost of the items from k on, in at most n packets.
	rest [][]float64
	// chosen is by item.
	chosen []slotSet
	// load counts the items in each slot.
	load [maxExactPeriod]int
}

// searchPeriods looks for plans that beat an objective, in periods up to longest
// and within so much work. It returns the best, if any, and the period up to which
// it has ruled out a better one. It stops early at a plan that costs no more than enough.
func searchPeriods(ctx context.Context, c *catalogue, longest, work int64, toBeat, enough float64) (found *Plan, covered int64) {
	x := exactSearch{catalogue: c, Meter: pacing.NewMeter(ctx, work), ctx: ctx, best: toBeat}
	covered = c.shortestPeriod() - 1
	for covered < min(longest, c.maxPeriod, maxExactPeriod) && x.best > enough {
		x.period = int(covered) + 1
		if !x.prepare() || !x.place(0, 0, x.period*x.channels, 0) {
			break
		}
		covered++
	}
	return x.found, covered
}

// prepare lists the choices for the period, and reports whether there was work left to.
func (x *exactSearch) prepare() bool {
	n, capacity := len(x.items), x.period*x.channels
	if !x.Spend(x.exactPreparation(int64(x.period))) {
		return false
	}
	x.order = rankBy(n, func(i int) float64 { return -x.items[i].share * float64(x.items[i].length) })
	x.choices, x.rest, x.chosen = make([][][]slotSet, n), make([][]float64, n+1), make([]slotSet, n)
	x.rest[n] = make([]float64, capacity+1)
	for k := n - 1; k >= 0; k-- {
		m := x.items[x.order[k]]
		x.choices[k] = x.slotSets(m, k == 0)
		if x.ctx.Err() != nil {
			return false
		}
		x.rest[k] = make([]float64, capacity+1)
		for room := range x.rest[k] {
			x.rest[k][room] = math.Inf(1)
			for r, sets := range x.choices[k] {
				if left := room - (r+1)*int(m.length); left >= 0 && len(sets) > 0 {
					x.rest[k][room] = min(x.rest[k][room], sets[0].cost+x.rest[k+1][left])
				}
			}
		}
	}
	return true
}

// slotSets lists the ways to send an item within its window. A plan can start
// anywhere, so an anchored item gets only the least rotation of each.
func (x *exactSearch) slotSets(m message, anchored bool) [][]slotSet {
	length, period := int(m.length), x.period
	byRepetitions := make([][]slotSet, period/length)
	meter := pacing.Until(x.ctx)
	for slots := uint64(1); slots < 1<<period && meter.Spend(1); slots++ {
		packets := bits.OnesCount64(slots)
		if packets%length != 0 || anchored && !leastRotation(slots, period) {
			continue
		}
		if set, lateness := m.scoreSlots(slots, period); lateness == 0 {
			byRepetitions[packets/length-1] = append(byRepetitions[packets/length-1], set)
		}
	}
	for _, sets := range byRepetitions {
		if x.ctx.Err() == nil {
			slices.SortFunc(sets, func(a, b slotSet) int { return cmp.Compare(a.cost, b.cost) })
		}
	}
	return byRepetitions
}

func leastRotation(slots uint64, period int) bool {
	for turned, k := slots, 1; k < period; k++ {
		turned = turned>>1 | turned&1<<(period-1)
		if turned < slots {
			return false
		}
	}
	return true
}

// place tries every way to add the items from k on, given the slots that are full,
// the room left in packets and the cost so far. It reports whether it finished.
func (x *exactSearch) place(k int, full uint64, room int, cost float64) bool {
	if k == len(x.order) {
		x.keep(cost)
		return true
	}
	length := int(x.items[x.order[k]].length)
	for r := min(len(x.choices[k]), room/length, (x.period-bits.OnesCount64(full))/length); r > 0; r-- {
		left := room - r*length
		floor := cost + x.rest[k+1][left]
		tried := int64(1)
		for _, set := range x.choices[k][r-1] {
			if floor+set.cost >= x.best*(1-tieTolerance) {
				break
			}
			tried++
			if set.slots&full != 0 {
				continue
			}
			x.chosen[x.order[k]] = set
			filled := x.occupy(set.slots, 1)
			finished := x.Spend(int64(x.period)) && x.place(k+1, full|filled, left, cost+set.cost)
			x.occupy(set.slots, -1)
			if !finished {
				return false
			}
		}
		if !x.Spend(tried) {
			return false
		}
	}
	return true
}

// occupy changes the load of some slots, and returns those of them that are then full.
func (x *exactSearch) occupy(slots uint64, change int) (full uint64) {
	for ; slots != 0; slots &= slots - 1 {
		slot := bits.TrailingZeros64(slots)
		x.load[slot] += change
		if x.load[slot] == x.channels {
			full |= 1 << slot
		}
	}
	return full
}

func (x *exactSearch) keep(cost float64) {
	plan := layOutSets(x.ctx, x.catalogue, x.period, x.chosen)
	x.best, x.found = cost, &plan
}

// exactWork is what Exact may spend, about a second. Listing a set of slots counts
// as a period of work, so this also keeps the lists within engine.MemoryBudget.
const exactWork = 200 << 20

// runExact is the algorithm Exact.
func (s *solve) runExact(ctx context.Context) error {
	if err := s.consider(&candidate{algorithm: Exact, plan: s.flat.plan, Evaluation: s.flat.Evaluation}); err != nil {
		return err
	}
	covered, err := s.searchExactly(ctx, maxExactPeriod, exactWork)
	if s.objective() <= s.goodEnough() {
		s.stop = engine.ByGapLimit
	}
	switch {
	case covered >= s.shortestPeriod():
		s.detail = fmt.Sprintf("%s searched every period from 1 to %d", Exact, covered)
	case s.objective() <= s.goodEnough():
		s.detail = fmt.Sprintf("%s needed no search beyond its first plan, of period %d, the shortest possible", Exact, s.shortestPeriod())
	default:
		s.detail = fmt.Sprintf("%s searched only part of period %d, the shortest possible", Exact, s.shortestPeriod())
	}
	return err
}

// exactPreparation is the work of listing the choices for a period.
func (c *catalogue) exactPreparation(period int64) int64 {
	return int64(len(c.items)) * period * (1<<period + (2*period+8)*int64(c.channels))
}

// searchExactly improves on the best plan in the periods up to longest. If it covers
// MaxPeriod, it has proved the best plan optimal or the problem infeasible.
func (s *solve) searchExactly(ctx context.Context, longest, work int64) (covered int64, err error) {
	found, covered := searchPeriods(ctx, s.catalogue, longest, work, s.objective(), s.goodEnough())
	if found != nil {
		if objective, err := s.offer(ctx, Exact, *found); err != nil || math.IsInf(objective, 1) {
			return 0, err
		}
	}
	switch {
	case covered < s.maxPeriod:
	case s.best != nil:
		s.bound = max(s.bound, s.objective())
	default:
		densest := rankBy(len(s.items), func(i int) float64 { return -s.items[i].density() })
		items := shrinkConflict(densest, func(items []int) bool {
			found, covered := searchPeriods(ctx, s.subset(items, s.channels), longest, work/int64(len(densest)), math.Inf(1), math.MaxFloat64)
			return found == nil && covered >= s.maxPeriod
		})
		s.conflict = &Conflict{Items: items, Channels: true, MaxPeriod: true}
	}
	return covered, nil
}

// checkExact refuses items that have too many sets of slots to list.
func (s *solve) checkExact() error {
	if shortest := s.shortestPeriod(); shortest > maxExactPeriod || s.exactPreparation(shortest) > exactWork {
		return engine.Refuse("algorithm", "%s lists every set of slots for every item, in periods of up to %d, and these %d items need a period of %d or more; use %s",
			Exact, maxExactPeriod, len(s.items), shortest, engine.Auto)
	}
	return nil
}
