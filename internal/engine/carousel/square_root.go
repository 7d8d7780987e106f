package carousel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// squareRoot builds plans that follow Lemma 3 closely, at any size. It picks a period,
// rounds the ideal rates to whole repetitions, deals the items out to channels, and
// orders each channel as a ring. Items stay whole unless cutting the long ones gives
// a better ring. Time and memory are O(runs), and there is no guarantee.
type squareRoot struct {
	*solve
	// constant lists the items that are sent without a pause, each on its own channel.
	// The others are sharing, and shared is their catalogue.
	constant, sharing []int
	shared            *catalogue
	random            *rand.PCG
	// lastResort says that a plan is wanted even if it is late, to show who is at fault.
	lastResort bool
	// fitted counts the items of every frequency table that has been fitted.
	fitted int
}

// trySquareRoot builds a plan for the most promising periods. If they all miss a
// window, it tries again with more of each window kept in hand.
func (s *solve) trySquareRoot(ctx context.Context) error {
	q := squareRoot{solve: s, random: rand.NewPCG(s.options.Seed, 1)}
	for i, m := range s.items {
		if last := len(q.constant) == s.channels-1; s.relaxed.intervals[i] == float64(m.length) && (!last || len(s.items) == s.channels) {
			q.constant = append(q.constant, i)
		} else {
			q.sharing = append(q.sharing, i)
		}
	}
	q.shared = s.subset(q.sharing, s.channels-len(q.constant))
	shares := marginShares(1/s.occupancy() - 1)
	if !slices.ContainsFunc(s.items, s.capped) {
		shares = shares[:1]
	}
	for k, share := range shares {
		q.lastResort = k == len(shares)-1
		if onTime, err := q.tryPeriods(ctx, newMargin(s.catalogue, share)); onTime || err != nil {
			return err
		}
	}
	return nil
}

// marginShares returns the margins to try, given by what share the densities could rise. A
// margin costs objective, so they go from none, through a token one, to nearly all the room.
func marginShares(room float64) []float64 {
	const widest, token = 0.6, 0.02
	room = min(room, widest)
	return slices.Compact([]float64{0, min(room/8, token), room / 3, room * 0.6, room * 0.9})
}

// tryPeriods builds the best choice, and the next few if they are small. As a last resort
// it also goes on from one that could not be dealt out. It reports whether a wider
// margin would be of no use.
func (q *squareRoot) tryPeriods(ctx context.Context, margin margin) (onTime bool, err error) {
	const mostPeriods, piecesInAll = 6, 3000 // estimates rank large plans well, and small ones are quick to try
	periods := q.choosePeriods(ctx, margin)
	if err := q.offerQuickPlan(ctx, periods); err != nil {
		return false, err
	}
	late, pieces := false, 0.0
	for _, d := range periods[:min(len(periods), mostPeriods)] {
		if pieces > piecesInAll || q.finished(ctx) {
			break
		}
		if d.estimate >= q.objective() {
			continue
		}
		plan := q.build(ctx, d)
		objective, err := q.offer(ctx, SquareRoot, plan)
		if err != nil {
			return false, err
		}
		missed := math.IsInf(objective, 1)
		onTime, late = onTime || !missed, late || missed
		if !q.lastResort || plan.Period > 0 {
			pieces += max(d.transmissions, float64(plan.Runs()))
		}
	}
	return onTime || !late, nil
}

// offerQuickPlan builds a much smaller choice first when the best one is large and only the flat
// plan is in hand, so that a short time limit or a wide gap limit is well served.
func (q *squareRoot) offerQuickPlan(ctx context.Context, periods []periodChoice) error {
	const large, smaller = 400_000, 3 // in transmissions, and how many times fewer the quick plan has
	if len(periods) == 0 || periods[0].transmissions < large || q.best != q.flat {
		return nil
	}
	k := slices.IndexFunc(periods, func(d periodChoice) bool { return smaller*d.transmissions <= periods[0].transmissions })
	if k < 0 || periods[k].estimate >= q.objective() {
		return nil
	}
	_, err := q.offer(ctx, SquareRoot, q.build(ctx, periods[k]))
	return err
}

// build makes a choice a plan. The plan is empty if the items cannot be dealt out, if the
// context ends, or, except as a last resort, if it would miss a window.
func (q *squareRoot) build(ctx context.Context, d periodChoice) Plan {
	plan := Plan{Period: d.period}
	for _, i := range q.constant {
		pause := d.period % q.items[i].length
		plan.Channels = append(plan.Channels, appendRun([]Run{{Item: i, Slots: d.period - pause}}, Run{Item: Idle, Slots: pause}))
	}
	if len(q.sharing) == 0 {
		return plan
	}
	whole := frequencyTable{catalogue: q.shared.charging(d.fee), period: d.period, counts: d.counts}
	all := max(whole.transmissions(), d.transmissions)
	for _, members := range partition(whole, d.anyCount) {
		own, fits := whole, true
		if whole.channels > 1 {
			own, fits = fitChannel(ctx, whole.subset(members, 1), d)
		}
		if !fits {
			return Plan{}
		}
		own.fillSpareSlots(ctx, d.anyCount)
		portion := own.transmissions() / all
		search := cutSearch{
			frequencyTable: own, random: q.random, persist: d.share > 0,
			portion:          (portion + 1/float64(whole.channels)) / 2,
			mostRuns:         own.transmissions() + (float64(q.maxRuns)-all)/float64(whole.channels),
			allTransmissions: all,
		}
		g := search.bestRing(ctx)
		if g == nil || search.lateness > 0 && !q.lastResort {
			return Plan{}
		}
		for k, member := range members {
			members[k] = q.sharing[member]
		}
		runs := g.appendRuns(ctx, make([]Run, 0, search.runs), members)
		if runs == nil {
			return Plan{}
		}
		plan.Channels = append(plan.Channels, runs)
	}
	return plan
}

// fitChannel fits one channel's items to a choice, with as much of its margin as they allow.
func fitChannel(ctx context.Context, c *catalogue, d periodChoice) (r frequencyTable, fits bool) {
	for _, part := range []float64{1, 0.7, 0.4, 0} {
		choices := d.anyCount
		choices.share *= part
		r, fits = fitFrequencies(ctx, c, d.period, choices, d.price)
		if fits {
			break
		}
	}
	return r, fits
}
