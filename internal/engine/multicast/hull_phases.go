package multicast

import (
	"context"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/fenwick"
	"github.com/schedd/schedd/internal/engine/hull"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// solveByPhases is the recurrence of solveHullPart in O(n log n) time and linear memory,
// however many echoes survive. It makes no labels, so there are none to check: like
// EchoDP it is exact by construction.
//
// It sweeps over start times. Between two bookings, every plan whose last stream starts
// there has the same slope on the hull, so only the cheapest matters, and chainRing finds it.
func solveByPhases(ctx context.Context, q plain) (streams Plan, bound int64, err error) {
	// workPerBooking is a few walks up and down the ring's trees.
	const workPerBooking = 64
	n, origin, meter := len(q.bookings), q.bookings[0].At, pacing.Until(ctx)
	ring := newChainRing(q)
	// For a plan whose last stream starts at a booking: its value less start × all weight
	// so far, and how it ends without that stream.
	worth, follows := make([]int64, n), make([]echoChain, n)
	// A line's ID indexes chains, which says how its plan ends.
	var ended hull.Envelope
	var chains []echoChain
	addEnded := func(value int64, chain echoChain) {
		ended.Add(hull.Line{Height: value, Fall: ring.weight, ID: len(chains)})
		chains = append(chains, chain)
	}
	addEnded(0, echoChain{})
	priced := 0 // counts the bookings whose worth is known
	for i := range n {
		// The ring has the bookings before i, and so the plans that start before this one.
		for ; priced < n && q.bookings[priced].At-q.duration < q.bookings[i].At; priced++ {
			if i > 0 {
				addEnded(ring.cheapest(q.bookings[priced].At-q.duration, ring.rankOf[priced]+1))
			}
			now := q.bookings[priced].At - origin
			best := ended.Lowest(now)
			worth[priced], follows[priced] = best.At(now)+q.streamCost, chains[best.ID]
		}
		if i > 0 {
			addEnded(ring.cheapest(q.bookings[i].At-1, ring.rankOf[i]))
		}
		ring.book(i, worth[i])
		if !meter.Spend(workPerBooking) {
			return nil, 0, ctx.Err()
		}
	}
	value, last := ring.cheapest(math.MaxInt64, 0)
	return traceChains(q, follows, last), value - ring.weightedTimes, nil
}

// chainRing holds the echo chains that may still be optimal, at most one for each phase: the
// remainder of its starts modulo the duration. Phases are known by their rank among those
// of the bookings.
//
// A chain's value is that of the label at its next start. It is never stored, as every booking
// changes it, but computed from the weight by phase. Of two neighbours, the later loses to the
// earlier in proportion to the weight that arrives. So, as in a kinetic data structure, the pair
// has a total weight at which it is due to be compared again.
type chainRing struct {
	plain
	phases []int64 // by rank
	rankOf []int32 // by booking
	chains []chainHead
	// due is by rank, and is noChain where there is none.
	due     minTree
	byPhase fenwick.Tree

	// The latest booking's time, counted from the first, and its rank.
	now  int64
	rank int32
	// Sums over the bookings so far.
	weight, weightedTimes, weightedPhases int64
}

// chainHead is the booking at which a chain began, and the constant term of its value.
type chainHead struct {
	base    int64
	booking int32
}

const noChain = math.MaxInt64

func newChainRing(q plain) *chainRing {
	r := &chainRing{plain: q, rankOf: make([]int32, len(q.bookings))}
	r.rankPhases()
	r.chains, r.byPhase, r.due = make([]chainHead, len(r.phases)), make(fenwick.Tree, len(r.phases)), newMinTree(len(r.phases), noChain)
	return r
}

func (r *chainRing) rankPhases() {
	phase := func(i int) int64 { return (r.bookings[i].At - r.bookings[0].At) % r.duration }
	for i := range r.bookings {
		r.phases = append(r.phases, phase(i))
	}
	slices.Sort(r.phases)
	r.phases = slices.Compact(r.phases)
	for i := range r.bookings {
		rank, _ := slices.BinarySearch(r.phases, phase(i))
		r.rankOf[i] = int32(rank)
	}
}

// book adds the next booking, and a chain that begins with it.
func (r *chainRing) book(i int, worth int64) {
	now, weight := r.bookings[i].At-r.bookings[0].At, r.bookings[i].Weight
	if now-r.now >= 2*r.duration {
		// Every chain would have a stream that serves nobody, and their prices could overflow.
		for rank := r.due.first(0, noChain-1); rank >= 0; rank = r.due.first(rank, noChain-1) {
			r.due.set(rank, noChain)
		}
	}
	r.now, r.rank = now, r.rankOf[i]
	r.weight, r.weightedTimes = r.weight+weight, r.weightedTimes+weight*now
	r.weightedPhases += weight * r.phases[r.rank]
	r.byPhase.Add(int(r.rank), weight)

	// The new chain is never worse than an old one of its phase, which it could have followed.
	r.chains[r.rank] = chainHead{booking: int32(i)}
	unbased, _ := r.value(r.rank)
	r.chains[r.rank].base = worth + now*r.weight - unbased
	r.due.set(r.rank, 0)
	r.due.set(r.after(r.rank), 0)
}

// value returns a chain's value, and how its plan ends. A booking waits for the difference
// of the phases, and for a whole duration more if its own is the later.
func (r *chainRing) value(rank int32) (int64, echoChain) {
	c := r.chains[rank]
	began := r.bookings[c.booking].At - r.bookings[0].At
	echoes := (r.now + r.lead(rank) - began) / r.duration
	waits := r.phases[rank]*r.weight + r.duration*(r.weight-r.byPhase.Before(int(rank)+1)) - r.weightedPhases
	return c.base + r.weightedTimes + waits + echoes*r.streamCost, echoChain{booking: c.booking, streams: int32(echoes) + 1}
}

// lead returns the time from the latest booking to a chain's next start.
func (r *chainRing) lead(rank int32) int64 {
	lead := r.phases[rank] - r.phases[r.rank]
	if lead < 0 {
		lead += r.duration
	}
	return lead
}

// before returns the last chain before a rank, and after the first one after it, around the ring.
func (r *chainRing) before(rank int32) int32 {
	if found := r.due.last(rank, noChain-1); found >= 0 {
		return found
	}
	return r.due.last(int32(len(r.phases)), noChain-1)
}

func (r *chainRing) after(rank int32) int32 {
	if found := r.due.first(rank+1, noChain-1); found >= 0 {
		return found
	}
	return r.due.first(0, noChain-1)
}

// cheapest returns the best plan whose last stream starts from the latest booking to a tick
// before the next. end is the first rank after that tick's phase.
//
// Those plans serve the same bookings, so one that starts later and is no cheaper is
// dominated, and goes. The last that is left is then the cheapest.
func (r *chainRing) cheapest(until int64, end int32) (int64, echoChain) {
	if until >= r.bookings[0].At+r.now+r.duration-1 {
		end = r.rank
	}
	if end > r.rank {
		r.dropDominated(r.rank+1, end)
	} else {
		r.dropDominated(r.rank+1, int32(len(r.phases)))
		r.dropDominated(0, end)
	}
	return r.value(r.before(end))
}

// dropDominated compares each chain that is due, in a range of ranks, with the one before it.
func (r *chainRing) dropDominated(from, end int32) {
	for rank := r.due.first(from, r.weight); rank >= 0 && rank < end; rank = r.due.first(rank+1, r.weight) {
		earlier := r.before(rank)
		own, _ := r.value(rank)
		rival, _ := r.value(earlier)
		if own < rival {
			r.due.set(rank, r.weight+arith.CeilDiv(rival-own, r.lead(rank)-r.lead(earlier)))
		} else {
			r.due.set(rank, noChain)
			r.due.set(r.after(rank), 0)
		}
	}
}
