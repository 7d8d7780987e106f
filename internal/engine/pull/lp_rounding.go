package pull

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// roundLP is LPRounding, for Throughput: the dependent rounding of Gandhi, Khuller,
// Parthasarathy and Srinivasan, whose expected throughput is at least ¾ of the
// fractional solution's.
//
// The linear program is solved approximately, by prices. So that the guarantee does
// not rest on that or on luck, it keeps the best of several draws, and works on until
// that has ¾ of the proved bound. EDF fills the channels that a draw leaves idle.
func (p *part) roundLP(e effort) {
	// The first rounds always run, as the guarantee alone asks for little.
	const draws, leastRounds, mostRounds = 4, 4, 8
	relaxed := newPaths(p.block, e.Meter)
	var x lpSolution
	for ; e.round < mostRounds; e.round++ {
		p.raisePrices(relaxed, e, &x)
		for draw := 0; draw < draws && !e.Stopped(); draw++ {
			s := p.followRule(EDF, p.roundDependently(x.shares, e.random, e.Meter), e.Meter)
			if e.round == 0 && draw == 0 {
				p.adopt(s)
			} else {
				p.offer(s)
			}
		}
		weight := p.weight()
		if guaranteed := 4*(weight-p.cost.num) >= 3*(weight-p.bound.num); e.Stopped() || !p.open() || guaranteed && e.round+1 >= leastRounds {
			return
		}
	}
}

// wholePage is one broadcast, in the fixed point of the rounding.
const wholePage = 1 << 14

// edge joins a slot to a stretch of a page's shares that adds up to one broadcast.
type edge struct {
	airing
	stretch, amount int32
	// partners are the edges that it is paired with at its slot and at its stretch.
	partners [2]int32
}

// roundDependently draws a schedule that has each broadcast with the probability of
// its share. Each page's shares are cut into stretches of one broadcast, from a random
// offset, and every whole stretch gets exactly one. Overloaded slots are scaled down
// first. It rounds one binary digit at a time, in O(shares) each.
func (b *block) roundDependently(shares []share, random *rand.Rand, m *pacing.Meter) schedule {
	edges, stretches := b.cutStretches(shares, random)
	unpaired := [2][]int32{make([]int32, b.slots), make([]int32, stretches)}
	for digit := int32(1); digit < wholePage; digit *= 2 {
		if !m.Spend(int64(edgeWork * len(edges))) {
			return nil
		}
		pairEdges(edges, digit, unpaired)
		for i := range edges {
			if edges[i].amount&digit != 0 {
				alternate(edges, int32(i), digit, digit*int32(2*random.IntN(2)-1))
			}
		}
	}
	var s schedule
	for _, e := range edges {
		if e.amount == wholePage {
			s = append(s, e.airing)
		}
	}
	slices.SortFunc(s, func(a, b airing) int { return cmp.Or(cmp.Compare(a.slot, b.slot), cmp.Compare(a.page, b.page)) })
	return s
}

func (b *block) cutStretches(shares []share, random *rand.Rand) (edges []edge, stretches int32) {
	loads := make([]float64, b.slots)
	for _, s := range shares {
		loads[s.slot] += s.amount
	}
	var room int32
	for i, s := range shares {
		if i == 0 || s.page != shares[i-1].page {
			stretches, room = stretches+1, 1+random.Int32N(wholePage)
		}
		for left := int32(wholePage * s.amount * min(float64(b.channels)/loads[s.slot], 1)); left > 0; {
			if room == 0 {
				stretches, room = stretches+1, wholePage
			}
			amount := min(left, room)
			edges = append(edges, edge{airing: s.airing, stretch: stretches - 1, amount: amount})
			left, room = left-amount, room-amount
		}
	}
	return edges, stretches
}

// pairEdges pairs the edges that have a digit, at each slot and at each stretch. That
// leaves paths and even cycles.
func pairEdges(edges []edge, digit int32, unpaired [2][]int32) {
	for _, ends := range unpaired {
		for k := range ends {
			ends[k] = nobody
		}
	}
	for i := range edges {
		e := &edges[i]
		if e.amount&digit == 0 {
			continue
		}
		for side, end := range [2]int32{e.slot, e.stretch} {
			other := unpaired[side][end]
			e.partners[side] = other
			if other == nobody {
				unpaired[side][end] = int32(i)
			} else {
				edges[other].partners[side], unpaired[side][end] = int32(i), nobody
			}
		}
	}
}

// alternate clears a digit along the path or cycle through an edge, by adding and
// subtracting it in turn. The sum at a slot or stretch moves only where a path ends.
func alternate(edges []edge, start, digit, change int32) {
	edges[start].amount += change
	for firstSide := range 2 {
		side, turn := firstSide, -change
		for i := edges[start].partners[side]; i != nobody && edges[i].amount&digit != 0; i = edges[i].partners[side] {
			edges[i].amount += turn
			side, turn = 1-side, -turn
		}
	}
}
