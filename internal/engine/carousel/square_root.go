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
	// fitted counts the items of every rota that has been drafted.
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
	free := min(1/s.occupancy()-1, 0.6)
	shares := slices.Compact([]float64{0, min(free/8, 0.02), free / 3, free * 0.6, free * 0.9})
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

// tryPeriods builds the best draft, and the next few if they are small. As a last resort
// it also goes on from one that could not be dealt out. It reports whether a wider
// margin would be of no use.
func (q *squareRoot) tryPeriods(ctx context.Context, margin margin) (onTime bool, err error) {
	const mostPeriods, piecesInAll = 6, 3000
	drafts := q.draftPeriods(ctx, margin)
	if err := q.sketch(ctx, drafts); err != nil {
		return false, err
	}
	late, pieces := false, 0.0
	for _, d := range drafts[:min(len(drafts), mostPeriods)] {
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

// sketch builds a much smaller draft first when the best one is large and only the flat
// plan is in hand, so that a short time limit or a wide gap limit is well served.
func (q *squareRoot) sketch(ctx context.Context, drafts []draft) error {
	const large, smaller = 400_000, 3
	if len(drafts) == 0 || drafts[0].transmissions < large || q.best != q.flat {
		return nil
	}
	k := slices.IndexFunc(drafts, func(d draft) bool { return smaller*d.transmissions <= drafts[0].transmissions })
	if k < 0 || drafts[k].estimate >= q.objective() {
		return nil
	}
	_, err := q.offer(ctx, SquareRoot, q.build(ctx, drafts[k]))
	return err
}

// build makes a draft a plan. The plan is empty if the items cannot be dealt out, if the
// context ends, or, except as a last resort, if it would miss a window.
func (q *squareRoot) build(ctx context.Context, d draft) Plan {
	plan := Plan{Period: d.period}
	for _, i := range q.constant {
		pause := d.period % q.items[i].length
		plan.Channels = append(plan.Channels, appendRun([]Run{{Item: i, Slots: d.period - pause}}, Run{Item: Idle, Slots: pause}))
	}
	if len(q.sharing) == 0 {
		return plan
	}
	whole := rota{catalogue: q.shared.charging(d.fee), period: d.period, counts: d.counts}
	all := max(whole.transmissions(), d.transmissions)
	for _, members := range deal(whole, d.anyCount) {
		own, fits := whole, true
		if whole.channels > 1 {
			own, fits = fitChannel(ctx, whole.subset(members, 1), d)
		}
		if !fits {
			return Plan{}
		}
		own.topUp(ctx, d.anyCount)
		portion := own.transmissions() / all
		search := cutSearch{
			rota: own, random: q.random, persist: d.share > 0,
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

// fitChannel fits one channel's items to a draft, with as much of its margin as they allow.
func fitChannel(ctx context.Context, c *catalogue, d draft) (r rota, fits bool) {
	for _, part := range []float64{1, 0.7, 0.4, 0} {
		choices := d.anyCount
		choices.share *= part
		if r, fits = fitRota(ctx, c, d.period, choices, d.price); fits {
			break
		}
	}
	return r, fits
}
