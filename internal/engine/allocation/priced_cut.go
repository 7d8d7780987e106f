package allocation

import (
	"context"
	"math"
	"slices"
)

// bracket is the state of a search for the Lagrange multiplier, or price, at which the best
// cut has a given number of groups. Because the cost of a run is Monge, the best cost is
// convex in the number of groups, and there is such a price.
type bracket struct {
	groups int
	// fewer has at most that many groups and more at least that many.
	fewer, more priced
	// bound is the best Lagrangian bound so far, and price the one that gave it.
	bound, price float64
	// closed says that the bound is the optimum.
	closed bool
}

// bestCut searches for the best cut of a line into at most the given number of
// groups; skip is as in pricer. It stops early if the context ends. The number of
// passes does not grow with the groups: it is typically 1 to 15.
//
// It guesses prices from the rule that the count of groups falls as a power of
// the price. When a guess gains little it tries the price at which both ends of the
// bracket cost the same, which either finds a count between them or shows a tie.
func bestCut(ctx context.Context, l line, skip []float64, groups int) bracket {
	n := l.steps()
	b := bracket{groups: min(groups, n), fewer: priced{cut: cut{0, int32(n)}, cost: l.run(0, n).cost(), price: math.Inf(1), count: 1}}
	var size float64
	var alone, allSkipped preciseSum
	for i := range n {
		step := l.run(i, i+1)
		size, alone = size+step.size(), alone.plus(step.cost())
	}
	b.more, b.bound = priced{cost: alone.value(), count: n}, alone.value()
	if skip != nil {
		for _, cost := range skip {
			allSkipped = allSkipped.plus(cost)
		}
		b.fewer.cost, b.fewer.count = allSkipped.value(), 0
	}
	switch b.groups {
	case n:
		b.fewer, b.closed = priced{cut: everyPoint(n), cost: b.bound, count: n}, true
		return b
	case b.fewer.count:
		b.bound, b.closed = b.fewer.cost, true
		return b
	}
	if ctx.Err() != nil {
		return b
	}

	price, atTie := firstPrice(ctx, l, b.groups, size), false
	for p := newPricer(l, skip); ctx.Err() == nil; {
		if !(b.more.price < price && price < b.fewer.price) {
			price, atTie = b.tiePrice(), true
		}
		r, finished := p.pass(ctx, price)
		if !finished {
			break
		}
		miss := b.miss()
		b.narrow(r, atTie)
		if b.closed {
			break
		}
		atTie = !atTie && 2*b.miss() > miss
		if atTie {
			price = b.tiePrice()
		} else {
			price = b.guess()
		}
	}
	return b
}

// firstPrice estimates the price for a line whose steps add up to size. With fine
// steps, k groups cost about size² / k. On a long line, a search among a few of
// its points does better, and often leaves one pass to make.
func firstPrice(ctx context.Context, l line, groups int, size float64) float64 {
	const pointsPerGroup, leastSaving = 64, 8 // the thin line is searched twice, so must be far shorter
	estimate := size * size / float64(groups) / float64(groups)
	if l.steps() < pointsPerGroup*leastSaving*groups {
		return estimate
	}
	thin, gathered := line{l[0]}, 0.0
	for i := 1; i < len(l); i++ {
		gathered += l.run(i-1, i).size()
		if gathered*float64(pointsPerGroup*groups) > size || i == l.steps() {
			thin, gathered = append(thin, l[i]), 0
		}
	}
	// The middle of the prices that suit the thin line is the likeliest to suit this one.
	fewer, more := bestCut(ctx, thin, nil, max(groups-1, 1)), bestCut(ctx, thin, nil, groups+1)
	if price := (fewer.bound - more.bound) / 2; price > 0 {
		return min(price, fewer.bound/float64(groups), 2*more.bound)
	}
	return estimate
}

// miss is how far the nearer end of the bracket is from the wanted count.
func (b *bracket) miss() int { return min(b.groups-b.fewer.count, b.more.count-b.groups) }

func (b *bracket) tiePrice() float64 {
	return max(b.fewer.cost-b.more.cost, 0) / float64(b.more.count-b.fewer.count)
}

// guess interpolates between the ends of the bracket in logarithms, or extends
// from the only one that has a price.
func (b *bracket) guess() float64 {
	known, other := b.fewer, b.more
	if math.IsInf(known.price, 1) {
		known, other = other, known
	}
	count, power := max(float64(known.count), 0.5), 2.0
	if other.price > 0 && !math.IsInf(other.price, 1) {
		power = math.Log(known.price/other.price) / math.Log(float64(other.count)/count)
	}
	return known.price * math.Pow(count/float64(b.groups), power)
}

// narrow takes in the result of a pass, which was at the tie price if atTie.
func (b *bracket) narrow(r priced, atTie bool) {
	if r.count == b.groups {
		b.fewer, b.bound, b.price, b.closed = r, r.cost, r.price, true
		return
	}
	// The margin covers rounding where the two terms nearly cancel.
	const margin = 1e-15
	bound := r.cost*(1-margin) + r.price*float64(r.count-b.groups)
	if bound > b.bound {
		b.bound, b.price = bound, r.price
	}
	if atTie {
		chord := b.more.cost + r.price*float64(b.more.count-b.groups)
		if r.count <= b.fewer.count || r.count >= b.more.count || bound >= chord*(1-tolerance/16) {
			b.closed = true
			return
		}
	}
	if r.count < b.groups {
		b.fewer = r
	} else {
		b.more = r
	}
}

// cut returns a cut with the wanted number of groups, which is optimal if the
// bracket is closed. Nothing may have been skipped.
//
// Where the ends of the bracket differ, it follows more as far as a group that lies
// within a group of fewer, and fewer from there on. By the Monge property, this cut
// and the one made of the leftover halves cost no more than the two ends together.
func (b *bracket) cut() cut {
	fewer, more, extra := b.fewer.cut, b.more.cut, b.groups-b.fewer.count
	if extra == 0 {
		return fewer
	}
	if more == nil {
		more = everyPoint(b.more.count)
	}
	i := 1
	for more[i+extra] > fewer[i] {
		i++
	}
	return slices.Concat(more[:i+extra], fewer[i:])
}
