package carousel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// sweepBatch is how many positions are swept at a time, few enough to stay in cache.
const sweepBatch = 1 << 14

// ring is one channel's period as a cyclic order of pieces. Every transmission of an
// item is cut into the same k pieces, which are sent without interruption.
//
// Let hₐ be the slots between an item's pieces a − 1 and a. For fixed repetitions,
// all of Lemma 2 that depends on the order is the item's share of
//
//	Q = Σₐ hₐ (hₐ/2 + hₐ₊₁ + … + hₐ₊ₖ₋₁)
//
// divided by the period. Delaying piece a by δ changes Q by δ (hₐ₋ₖ₊₁ − hₐ₊ₖ), plus δ²
// if the item is in one piece, less δ² if it is sent once. So a move is scored in O(1).
type ring struct {
	frequencyTable
	// pieces holds each item's pieces together, in order of time.
	pieces []piece
	// order lists the pieces as they are sent, and idle the free slots after each.
	order []int32
	idle  []float64
	// penalty is what a slot of lateness adds to the energy.
	penalty float64
}

// piece holds whole numbers of slots in floats, which is exact up to MaxSlots.
type piece struct {
	// gap is hₐ. slack is by how much the time to piece a + k is within the window.
	gap, slack float64
	size       float64
	// share is the item's, and curve is the factor of δ² times that.
	share, curve float64
	item         int32
	// These are the pieces a + 1, a − k, a − k + 1 and a + k.
	next, before, afterBefore, again int32
}

// cut says how a ring's transmissions are cut and first laid out.
type cut struct {
	// grain is the longest piece.
	grain int64
	// stretch is how many times its length a transmission is spread over, at most.
	stretch float64
	// strict puts the items' windows before their even intervals.
	strict bool
}

func (c cut) piecesOf(m message) int64 { return arith.CeilDiv(m.length, c.grain) }

// pieces counts the pieces of a frequency table.
func (c cut) pieces(r frequencyTable) (total float64) {
	for i, m := range r.items {
		total += float64(r.counts[i] * c.piecesOf(m))
	}
	return total
}

// newRing lays out a frequency table for one channel by the pieces' due times, in
// O(pieces log pieces). It returns nil if the context ends.
func newRing(ctx context.Context, r frequencyTable, c cut) *ring {
	due := dueTimes(ctx, r, c)
	if ctx.Err() != nil {
		return nil
	}
	g := &ring{frequencyTable: r, pieces: make([]piece, len(due)), order: make([]int32, len(due)), idle: make([]float64, len(due))}
	firsts := make([]int32, len(r.items)+1)
	meter := pacing.Until(ctx)
	for i, m := range r.items {
		if !meter.Spend(c.piecesOf(m)) {
			return nil
		}
		firsts[i+1] = firsts[i] + g.link(i, firsts[i], int32(c.piecesOf(m)))
	}
	q := newEDFQueue(g, due, firsts, c)
	if !q.run(ctx, false) || c.strict && !q.run(ctx, true) {
		return nil
	}
	for i, m := range r.items {
		g.measure(firsts[i], firsts[i+1], float64(min(m.window, r.period)))
	}
	return g
}

// link sets up an item's pieces from first on, k to a transmission, and counts them.
func (g *ring) link(item int, first, k int32) int32 {
	m, all := g.items[item], int32(g.counts[item])*k
	var curve float64
	if k == 1 {
		curve += m.share
	}
	if all == k {
		curve -= m.share
	}
	around := func(a int32) int32 {
		if a < 0 {
			a += all
		} else if a >= all {
			a -= all
		}
		return first + a
	}
	size, longer := m.length/int64(k), int32(m.length%int64(k))
	for a := range all {
		p := piece{size: float64(size), share: m.share, curve: curve, item: int32(item),
			next: around(a + 1), before: around(a - k), afterBefore: around(a - k + 1), again: around(a + k)}
		if longer > 0 && a%k < longer {
			p.size++
		}
		g.pieces[first+a] = p
	}
	return all
}

// measure turns the starts of one item's pieces into gaps and slacks.
func (g *ring) measure(first, end int32, window float64) {
	period := float64(g.period)
	for a := first; a < end; a++ {
		p := &g.pieces[a]
		p.slack = window - (g.pieces[p.again].gap - p.gap)
		if p.again <= a {
			p.slack -= period
		}
	}
	previousEnd := g.pieces[end-1].gap + g.pieces[end-1].size - period
	for a := first; a < end; a++ {
		p := &g.pieces[a]
		p.gap, previousEnd = p.gap-previousEnd, p.gap+p.size
	}
}

// score returns by how much the objective is above the frequency table's estimate, and the
// slots by which pieces miss their windows.
func (g *ring) score() (excess, lateness float64) {
	for a := 0; a < len(g.pieces); {
		item := g.pieces[a].item
		m, count := g.items[item], float64(g.counts[item])
		room := float64(min(m.window, g.period) - m.length)
		var q float64
		for ; a < len(g.pieces) && g.pieces[a].item == item; a++ {
			p := &g.pieces[a]
			gap := g.pieces[p.next].gap
			q += gap * (room - p.slack - gap/2)
			lateness += overdue(p.slack)
		}
		away := float64(g.period) - count*float64(m.length)
		excess += m.share * (q - away*away/(2*count))
	}
	return max(excess, 0) / float64(g.period), lateness
}

func overdue(slack float64) float64 {
	if slack < 0 {
		return -slack
	}
	return 0
}

// delayCost is the change in energy, share × Q plus penalties, if a piece is delayed.
func (g *ring) delayCost(a int32, delay float64) float64 {
	p := &g.pieces[a]
	cost := delay * (p.share*(g.pieces[p.afterBefore].gap-g.pieces[p.again].gap) + p.curve*delay)
	if g.penalty > 0 && p.before != a {
		behind := g.pieces[p.before].slack
		cost += g.penalty * (overdue(p.slack+delay) - overdue(p.slack) + overdue(behind-delay) - overdue(behind))
	}
	return cost
}

func (g *ring) delay(a int32, delay float64) {
	p := &g.pieces[a]
	p.gap += delay
	g.pieces[p.next].gap -= delay
	p.slack += delay
	g.pieces[p.before].slack -= delay
}

// anneal improves the ring by simulated annealing, in so many sweeps over its pieces.
// A piece swaps with the next, or slides into idle slots. The temperature falls from
// the mean excess of a piece to nothing. With windows to keep it starts lower, and a
// slot of lateness costs far more than any move can gain.
func (g *ring) anneal(ctx context.Context, sweeps int, random *rand.PCG) {
	const windowHeat, windowPenalty = 0.2, 100
	excess, _ := g.score()
	heat := excess * float64(g.period) / float64(len(g.pieces))
	if slices.ContainsFunc(g.items, func(m message) bool { return m.window < g.period }) {
		heat *= windowHeat
		g.penalty = windowPenalty * (g.estimate() + 1)
	}
	for sweep := range sweeps {
		left := 1 - float64(sweep+1)/float64(sweeps)
		for from := 0; from < len(g.order); from += sweepBatch {
			if ctx.Err() != nil {
				return
			}
			g.sweep(from, min(from+sweepBatch, len(g.order)), heat*left*left, sweep%2 == 1, random)
		}
	}
}

// sweep tries the moves at some positions, forwards or backwards. A piece whose swap
// is accepted is tried again at its new place, so it can travel far in one sweep.
func (g *ring) sweep(from, to int, temperature float64, backwards bool, random *rand.PCG) {
	accepts := func(cost float64) bool {
		const hopeless = 8 // temperatures, beyond which a move is not worth a draw
		return cost <= 0 || cost < hopeless*temperature && float64(random.Uint64()>>11)/(1<<53) < math.Exp(-cost/temperature)
	}
	for step := from; step < to; step++ {
		here := step
		if backwards {
			here = len(g.order) - 1 - step
		}
		there := here + 1
		if there == len(g.order) {
			there = 0
		}
		a, b := g.order[here], g.order[there]
		if first, second := &g.pieces[a], &g.pieces[b]; first.item != second.item {
			later, earlier := second.size+g.idle[here], -first.size-g.idle[here]
			if accepts(g.delayCost(a, later) + g.delayCost(b, earlier)) {
				g.delay(a, later)
				g.delay(b, earlier)
				g.order[here], g.order[there], b = b, a, a
			}
		}
		if g.idle[here]+g.idle[there] > 0 && here != there {
			if delay := g.proposeSlide(b, g.idle[here], g.idle[there], random); accepts(g.delayCost(b, delay)) {
				g.delay(b, delay)
				g.idle[here] += delay
				g.idle[there] -= delay
			}
		}
	}
}

// proposeSlide picks a delay for a piece with idle slots before or after it: the one
// that centres it, as far as it can go either way, or a single slot.
func (g *ring) proposeSlide(a int32, before, after float64, random *rand.PCG) float64 {
	p := &g.pieces[a]
	delay := math.Round((g.pieces[p.again].gap - g.pieces[p.afterBefore].gap) / 2)
	switch random.Uint64() % 8 {
	case 0:
		delay = -before
	case 1:
		delay = after
	case 2:
		delay = -1
	case 3:
		delay = 1
	}
	return min(max(delay, -before), after)
}

// countRuns returns the number of runs that the ring makes.
func (g *ring) countRuns() (runs int) {
	last := int32(Idle)
	for position, a := range g.order {
		if item := g.pieces[a].item; item != last {
			last, runs = item, runs+1
		}
		if g.idle[position] > 0 {
			last, runs = Idle, runs+1
		}
	}
	return runs
}

// appendRuns appends the ring as a channel of a plan, with the items under the given
// names. It returns nil if the context ends.
func (g *ring) appendRuns(ctx context.Context, runs []Run, names []int) []Run {
	sent := make([]int64, len(g.items))
	meter := pacing.Until(ctx)
	for position, a := range g.order {
		if !meter.Spend(1) {
			return nil
		}
		item, size := g.pieces[a].item, int64(g.pieces[a].size)
		runs = appendRun(runs, Run{Item: names[item], Slots: size, FirstPacket: sent[item]})
		runs = appendRun(runs, Run{Item: Idle, Slots: int64(g.idle[position])})
		sent[item] += size
		if sent[item] >= g.items[item].length {
			sent[item] -= g.items[item].length
		}
	}
	return runs
}
