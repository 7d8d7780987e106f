package carousel

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine/minheap"
)

const (
	// beamItems is the most items for which a beam search is affordable.
	beamItems = 200
	// beamWork caps steps × width × items.
	beamWork = 1 << 21
	// beamBranches is how many items each schedule may go on with.
	beamBranches = 5
	// A narrow beam goes first, and is enough if it ends within beamCloseEnough of the bound.
	narrowBeam, wideBeam, beamCloseEnough = 8, 64, 1.004
	// A schedule must be long enough for the rarest item to come round leastRounds times.
	stepsPerItem, mostSteps, leastRounds = 60, 4000, 4
)

// tryBeam schedules whole items forwards in time, on whichever channel falls free
// first, and keeps the best few schedules at each step. It then cuts the best
// repeating plan out of the best schedule. Unlike a ring, it lets an item move between
// channels, which matters when there are few items to a channel. It takes
// O(steps × width × items), and has no guarantee.
//
// Schedules are compared by what they lose against the relaxation: the price of each
// idle slot, and what each interval costs beyond the ideal one.
func (s *solve) tryBeam(ctx context.Context) error {
	n := len(s.items)
	if n > beamItems || n <= s.channels {
		return nil
	}
	steps := min(stepsPerItem*n, mostSteps)
	var perSlot float64
	for _, interval := range s.relaxed.intervals {
		perSlot += 1 / interval
	}
	longest := int64(min(float64(steps)/perSlot/leastRounds, MaxSlots/leastRounds))
	c := s.within(longest)
	if longest < 2*s.shortestPeriod() || c.overloaded() {
		return nil
	}
	relaxed := relax(ctx, c)
	for _, width := range []int{narrowBeam, wideBeam} {
		if s.finished(ctx) || s.objective() <= beamCloseEnough*relaxed.bound {
			break
		}
		b := newBeam(c, relaxed, min(width, max(beamWork/(steps*n), 2)))
		path := b.search(ctx, steps)
		if _, err := s.offer(ctx, Beam, bestLoop(ctx, s.catalogue, path)); err != nil {
			return err
		}
		if b.width < width {
			break
		}
	}
	return nil
}

// beam is the state of the search.
type beam struct {
	*catalogue
	price float64
	width int
	aims  []aim
	// states are the schedules that are kept, best first, and spare is room for the next.
	states, spare []beamState
	// moves holds, for each step, how each of its states came about.
	moves   [][]move
	options []option
	// ranking holds the indices of the options, by outlook.
	ranking minheap.Heap[int32]
	seen    map[uint64]bool
}

// aim is an item's ideal interval, and the terms of what another one loses.
type aim struct{ ideal, halfShare, pull, window float64 }

// loss is what an interval costs beyond the ideal, in objective × slots.
func (a aim) loss(interval float64) float64 {
	return (interval - a.ideal) * (a.halfShare*interval - a.pull)
}

// beamState is the end of a schedule, in slots from the time at which a channel next falls free.
type beamState struct {
	// ages is the time since each item last started. busy is when each channel falls
	// free, ascending from 0.
	ages, busy []float64
	loss       float64
}

// move sends an item, or Idle, for so many slots after a state of the step before.
type move struct {
	parent, item int32
	slots        float64
}

// option is a move with its loss so far, and that plus the loss it cannot avoid.
type option struct {
	move
	loss, outlook float64
}

func newBeam(c *catalogue, r relaxation, width int) *beam {
	b := &beam{catalogue: c, price: r.price, width: width, seen: map[uint64]bool{}}
	for i, m := range c.items {
		ideal := r.intervals[i]
		b.aims = append(b.aims, aim{ideal: ideal, halfShare: m.share / 2, pull: m.perTransmission(r.price) / ideal, window: float64(m.window)})
	}
	for range width {
		b.states = append(b.states, beamState{ages: make([]float64, len(c.items)), busy: make([]float64, c.channels)})
		b.spare = append(b.spare, beamState{ages: make([]float64, len(c.items)), busy: make([]float64, c.channels)})
	}
	// The states start with the items out of step, each in its own way. The first has
	// just sent them all, which no window can rule out.
	for k, f := range b.states {
		for i, m := range c.items {
			_, phase := math.Modf(float64(k*(i+k)) * math.Phi)
			f.ages[i] = float64(m.length) + math.Floor(phase*(b.aims[i].ideal-float64(m.length)))
		}
	}
	b.states[0].loss = r.bound * float64(c.packets)
	return b
}

// search returns the moves of the best schedule, which has fewer steps if all break a window.
func (b *beam) search(ctx context.Context, steps int) []move {
	for len(b.moves) < steps && ctx.Err() == nil {
		b.options = b.options[:0]
		for k := range b.states {
			b.branch(k)
		}
		if len(b.options) == 0 {
			break
		}
		b.advance()
	}
	path := make([]move, len(b.moves))
	for step, k := len(path)-1, int32(0); step >= 0; step-- {
		path[step] = b.moves[step][k]
		k = path[step].parent
	}
	return path
}

// branch adds a state's options: the items that are most nearly due, and a rest until the next is.
func (b *beam) branch(parent int) {
	f := &b.states[parent]
	type claim struct {
		item int
		due  float64
	}
	var room [beamBranches]claim
	claims, rest := room[:0], math.Inf(1)
	for i, age := range f.ages {
		if early := b.aims[i].ideal - age; early > 0 && early < rest {
			rest = early
		}
		due := age / b.aims[i].ideal
		if age < float64(b.items[i].length) || len(claims) == beamBranches && due <= claims[beamBranches-1].due {
			continue
		}
		claims = append(claims[:min(len(claims), beamBranches-1)], claim{i, due})
		for k := len(claims) - 1; k > 0 && claims[k].due > claims[k-1].due; k-- {
			claims[k], claims[k-1] = claims[k-1], claims[k]
		}
	}
	for _, c := range claims {
		b.addOption(move{parent: int32(parent), item: int32(c.item), slots: float64(b.items[c.item].length)}, b.aims[c.item].loss(f.ages[c.item]))
	}
	if !math.IsInf(rest, 1) {
		slots := max(math.Floor(rest), 1)
		b.addOption(move{parent: int32(parent), item: Idle, slots: slots}, b.price*slots)
	}
}

// elapsed is the time from a move to the next.
func elapsed(busy []float64, m move) float64 {
	if len(busy) > 1 && busy[1] < m.slots {
		return busy[1]
	}
	return m.slots
}

// addOption adds a move as an option, unless it makes an item miss its window.
func (b *beam) addOption(m move, loss float64) {
	f := &b.states[m.parent]
	o := option{move: m, loss: f.loss + loss}
	wait := elapsed(f.busy, m)
	o.outlook = o.loss
	for i, age := range f.ages {
		if a := &b.aims[i]; age+wait > a.ideal && i != int(m.item) {
			if age+wait > a.window {
				return
			}
			o.outlook += a.loss(age + wait)
		}
	}
	b.options = append(b.options, o)
}

// occupy writes the channels' busy times after a move.
func occupy(after, busy []float64, m move) {
	wait := elapsed(busy, m)
	k := 0
	for ; k+1 < len(busy) && busy[k+1] < m.slots; k++ {
		after[k] = busy[k+1] - wait
	}
	after[k] = m.slots - wait
	for k++; k < len(busy); k++ {
		after[k] = busy[k] - wait
	}
}

// advance makes the best options the new states, leaving out repeats.
func (b *beam) advance() {
	b.ranking = b.ranking[:0]
	for k, o := range b.options {
		// The bits of floats that are not negative sort as the floats do.
		b.ranking.Push(minheap.Entry[int32]{Key: int64(math.Float64bits(math.Abs(o.outlook))), Value: int32(k)})
	}
	clear(b.seen)
	next, moves := b.spare[:0], make([]move, 0, b.width)
	for len(next) < b.width && len(b.ranking) > 0 {
		o := b.options[b.ranking.Pop().Value]
		from, to := &b.states[o.parent], &next[:len(next)+1][len(next)]
		wait := elapsed(from.busy, o.move)
		for i, age := range from.ages {
			to.ages[i] = age + wait
		}
		if o.item != Idle {
			to.ages[o.item] = wait
		}
		occupy(to.busy, from.busy, o.move)
		to.loss = o.loss
		key := fingerprint(fingerprint(0, to.ages), to.busy)
		if !b.seen[key] {
			b.seen[key] = true
			next, moves = next[:len(next)+1], append(moves, o.move)
		}
	}
	b.states, b.spare, b.moves = next, b.states, append(b.moves, moves)
}

func fingerprint(hash uint64, times []float64) uint64 {
	for _, t := range times {
		hash = hash*0x9e3779b97f4a7c15 + uint64(int64(t))
	}
	return hash
}
