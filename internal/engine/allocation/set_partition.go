package allocation

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

const (
	// mostPartitionItems is as many items as a column's members can hold.
	mostPartitionItems = 64
	// mostColumns take 12 MiB.
	mostColumns = 1 << 19
	// The steps that it takes to visit a group, to price a column, and to enter a state.
	stepsPerVisit, stepsPerColumn, stepsPerState = 32, 16, 200
)

// column is a group that a better plan might use.
type column struct {
	// members has a bit for each rank. The first is the leader.
	members uint64
	cost    float64
	// reducedCost is what the column adds to the bound, at the current prices.
	reducedCost float64
}

// partition chooses at most K columns that hold every item once.
//
// Let each item have a dual value and each channel a price, such that no column's reduced
// cost, its cost plus the price less its members' duals, is negative. Then a plan costs at
// least all duals, less K prices, plus the reduced costs of its columns. That gives a bound,
// and rules out any column whose reduced cost is more than the gap.
type partition struct {
	*solve
	// byLeader lists the columns by leader.
	byLeader [][]column
	duals    []float64
	price    float64
	// chosen is the path of the search, and reached the least reduced cost at each state so far.
	chosen  []uint64
	reached map[coverState]float64
	// work is how many more steps may be taken.
	work int
}

type coverState struct {
	covered uint64
	columns int
}

// setPartition lists every group that a better plan could use, raises the duals,
// and searches what is left. That suits a few items on each of many channels, where
// branchAndBound is slowest. It gives up if the groups are too many, or after about
// the given number of steps.
func (s *solve) setPartition(ctx context.Context, steps int) {
	p := partition{solve: s, reached: map[coverState]float64{}, work: steps}
	if !p.listColumns(ctx) {
		return
	}
	p.ascendDuals(ctx)
	if s.finished(ctx) {
		return
	}
	for _, columns := range p.byLeader {
		slices.SortFunc(columns, func(a, b column) int {
			return cmp.Or(cmp.Compare(a.reducedCost, b.reducedCost), cmp.Compare(a.members, b.members))
		})
	}
	if p.cover(ctx, 0, p.dualBound()) {
		s.prove(SetPartition, s.best, s.cost)
	}
}

// dualBound is the bound that the duals and the price give.
func (p *partition) dualBound() float64 {
	total := -p.price * float64(p.channels)
	for _, dual := range p.duals {
		total += dual
	}
	return total
}

// listColumns starts from the prices of the Cauchy–Schwarz bound, in which a group
// is best off at the size that the channels without a heavy item share evenly. It
// reports whether it has listed every column.
func (p *partition) listColumns(ctx context.Context) bool {
	level, order := p.splitHeavy(ctx).level, bySize(ctx, p.items)
	p.price, p.byLeader = level*level, make([][]column, len(p.items))
	for _, item := range p.items {
		size := item.size()
		above := max(size-level, 0)
		p.duals = append(p.duals, 2*level*size+above*above)
	}
	gap, columns := p.cost-p.dualBound(), 0
	visits := pacing.NewMeter(ctx, int64(p.work/stepsPerVisit))
	var grow func(members uint64, group load, dualSum float64, smaller []int32) bool
	grow = func(members uint64, group load, dualSum float64, smaller []int32) bool {
		if !visits.Spend(1) || columns > mostColumns {
			return false
		}
		reducedCost := group.cost() + p.price - dualSum
		if leader := bits.TrailingZeros64(members); members != 0 && reducedCost < gap {
			p.byLeader[leader], columns = append(p.byLeader[leader], column{members: members, cost: group.cost(), reducedCost: reducedCost}), columns+1
		}
		// Smaller items can take off the reduced cost only the part that comes of being too small.
		if short := max(level-group.size(), 0); reducedCost-short*short >= gap {
			return true
		}
		for k, r := range smaller {
			if !grow(members|1<<r, group.plus(p.items[r]), dualSum+p.duals[r], smaller[k+1:]) {
				return false
			}
		}
		return true
	}
	return ctx.Err() == nil && grow(0, load{}, 0, order)
}

// ascendDuals raises the bound by subgradient steps on the duals, and drops the columns
// that it rules out. It spends at most half of the work, and leaves the best prices.
func (p *partition) ascendDuals(ctx context.Context) {
	// Polyak's step is halved after each run of patience rounds with no better bound, and
	// deflected by a share of the last direction, against zigzag.
	const mostRounds, patience, shortestStride, deflection = 3000, 40, 1e-3, 0.3
	trial, best := slices.Clone(p.duals), slices.Clone(p.duals)
	direction := make([]float64, len(trial))
	highest, stride, reserve := math.Inf(-1), 1.0, p.work/2
	for round, idle := 0, 0; round < mostRounds && stride > shortestStride && p.work > reserve && !p.finished(ctx); round++ {
		uses := p.reprice(trial)
		dualBound := p.dualBound()
		idle++
		if dualBound > highest {
			highest, idle = dualBound, 0
			copy(best, trial)
			p.raise(min(dualBound, p.cost))
		} else if idle%patience == 0 {
			stride /= 2
		}
		var norm float64
		for i := range direction {
			direction[i] = (1-deflection)*float64(1-uses[i]) + deflection*direction[i]
			norm += direction[i] * direction[i]
		}
		for i := range trial {
			trial[i] += stride * (p.cost - dualBound) / max(norm, 1) * direction[i]
		}
	}
	p.reprice(best)
}

// reprice lets the K leaders that gain most at the trial duals each take their best
// column, and returns how many of those hold each item. It sets the price and the
// duals that leave no reduced cost negative, and drops the columns that they rule out.
func (p *partition) reprice(trial []float64) (uses []int) {
	gains, takes := make([]float64, len(trial)), make([]uint64, len(trial))
	for leader, columns := range p.byLeader {
		for _, c := range columns {
			if gain := sumOver(c.members, trial) - c.cost; gain > gains[leader] {
				gains[leader], takes[leader] = gain, c.members
			}
		}
		p.work -= stepsPerColumn * (len(columns) + 1)
	}
	leaders := everyPoint(len(trial) - 1)
	slices.SortStableFunc(leaders, func(a, b int32) int { return cmp.Compare(gains[b], gains[a]) })
	p.price, uses = gains[leaders[p.channels-1]], make([]int, len(trial))
	copy(p.duals, trial)
	for _, leader := range leaders[:p.channels] {
		p.duals[leader] -= gains[leader] - p.price
		for members := takes[leader]; members != 0; members &= members - 1 {
			uses[bits.TrailingZeros64(members)]++
		}
	}
	gap := p.cost - p.dualBound()
	for leader, columns := range p.byLeader {
		p.byLeader[leader] = columns[:0]
		for _, c := range columns {
			c.reducedCost = c.cost + p.price - sumOver(c.members, p.duals)
			if c.reducedCost < gap {
				p.byLeader[leader] = append(p.byLeader[leader], c)
			}
		}
	}
	return uses
}

func sumOver(members uint64, values []float64) (sum float64) {
	for ; members != 0; members &= members - 1 {
		sum += values[bits.TrailingZeros64(members)]
	}
	return sum
}

// cover gives the first uncovered item each of its columns in turn, and reports
// whether it searched all that follows. bound is dualBound plus the reduced cost so far.
// Good columns hold items of like density, so paths often meet in the same state.
func (p *partition) cover(ctx context.Context, covered uint64, bound float64) bool {
	leader := bits.TrailingZeros64(^covered)
	if leader == len(p.items) {
		a := make(assignment, len(p.items))
		for channel, members := range p.chosen {
			for ; members != 0; members &= members - 1 {
				a[bits.TrailingZeros64(members)] = int32(channel)
			}
		}
		p.offer(SetPartition, a)
		return true
	}
	state := coverState{covered, len(p.chosen)}
	if earlier, seen := p.reached[state]; state.columns == p.channels || seen && earlier <= bound {
		return true
	}
	p.reached[state] = bound
	p.work -= stepsPerState
	if p.work < 0 || p.finished(ctx) {
		return false
	}
	for _, c := range p.byLeader[leader] {
		p.work--
		if bound+c.reducedCost >= p.cutoff() {
			break
		}
		if c.members&covered == 0 {
			p.chosen = append(p.chosen[:state.columns], c.members)
			if !p.cover(ctx, covered|c.members, bound+c.reducedCost) {
				return false
			}
		}
	}
	return true
}
