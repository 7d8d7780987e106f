package carousel

import (
	"cmp"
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
}

// trySquareRoot builds a plan for each promising period while work is left. If they
// miss a window, it tries again with more of each window kept in hand.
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
	for k, share := range shares {
		q.lastResort = k == len(shares)-1
		if onTime, err := q.tryPeriods(ctx, newMargin(s.catalogue, share)); onTime || err != nil {
			return err
		}
	}
	return nil
}

// tryPeriods reports whether a wider margin would be of no use.
func (q *squareRoot) tryPeriods(ctx context.Context, margin margin) (onTime bool, err error) {
	const mostPeriods, piecesInAll = 6, 3000
	drafts := q.draftPeriods(ctx, margin)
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
		pieces += max(d.transmissions, float64(plan.Runs()))
	}
	return onTime || !late, nil
}

// draft is a period that is worth building.
type draft struct {
	anyCount
	// fee is charged for each transmission, to save runs. The estimate leaves it out.
	fee, price, estimate, transmissions float64
}

// A plan must gain these shares of the objective for twice the runs, and for each run.
const worthOfDoubling, worthOfRun = 1.5e-3, 4e-9

// handicap is the factor by which a plan must be better to be worth its runs.
func handicap(runs float64) float64 { return 1 + worthOfDoubling*math.Log2(runs) + worthOfRun*runs }

func (d draft) merit() float64 { return d.estimate * handicap(d.transmissions) }

// draftPeriods tries ever longer periods until more runs cannot pay, and returns
// them with the most promising first. The fee for each is the slope of the handicap
// at the one before.
func (q *squareRoot) draftPeriods(ctx context.Context, margin margin) []draft {
	const patience = 3
	growth := 1.04 + min(float64(len(q.sharing))/5000, 0.2)
	var drafts []draft
	best, setbacks := math.Inf(1), 0
	last := draft{price: q.relaxed.price, transmissions: float64(len(q.items))}
	for period := min(q.leastPeriod(ctx), q.maxPeriod); ctx.Err() == nil; period = q.nextPeriod(period, growth) {
		fee := q.relaxed.bound * float64(period) * (worthOfDoubling/math.Ln2/last.transmissions + worthOfRun)
		d, fits := q.draftPeriod(ctx, draft{anyCount: anyCount{period: period, margin: margin}, fee: fee, price: last.price}, last.fee)
		if fits {
			if !slices.ContainsFunc(drafts, func(e draft) bool { return e.period == d.period && e.transmissions == d.transmissions }) {
				drafts = append(drafts, d)
			}
			if d.fee > fee && d.merit() > best {
				setbacks++
			}
			best, last = min(best, d.merit()), d
		}
		if period == q.maxPeriod || d.transmissions > MaxRuns || setbacks == patience || fits && q.relaxed.bound*handicap(1.1*d.transmissions) > best {
			break
		}
	}
	slices.SortStableFunc(drafts, func(a, b draft) int { return cmp.Compare(a.merit(), b.merit()) })
	return drafts
}

// nextPeriod is about growth times longer. Where it can, it is a multiple of the
// windows that bind most and of the constant items' lengths, which then lose nothing.
func (q *squareRoot) nextPeriod(period int64, growth float64) int64 {
	next := int64(float64(period)*growth) + 1
	step := int64(1)
	widen := func(divisor int64) {
		if lcm, ok := lcmWithin(step, divisor, next); ok && next/lcm*lcm > period {
			step = lcm
		}
	}
	for _, i := range q.constant {
		widen(q.items[i].length)
	}
	for _, i := range q.sharing {
		if m := q.items[i]; q.relaxed.intervals[i] == float64(m.window) && step%m.window != 0 {
			widen(m.window)
		}
	}
	return min(next/step*step, q.maxPeriod)
}

// draftPeriod fits the items into a draft's period. It raises the fee, starting from a
// guess, if the plan would otherwise have too many runs.
func (q *squareRoot) draftPeriod(ctx context.Context, d draft, feeGuess float64) (_ draft, fits bool) {
	if len(q.sharing) > 0 {
		// A transmission may be cut, or followed by an idle run, unless items are so many that they fill the channels.
		budget := min(max(MaxRuns*0.45, 16*float64(len(q.sharing))), max(MaxRuns*0.9, float64(len(q.sharing))))
		var r rota
		floor := d.fee
		transmissionsAt := func(surcharge float64) float64 {
			if fee := floor + surcharge; fee != d.fee || r.counts == nil {
				r, fits = fitRota(ctx, q.shared.charging(fee), d.period, d.anyCount, d.price)
				d.fee, d.price = fee, r.price
			}
			return r.transmissions()
		}
		if transmissionsAt(0); fits && r.transmissions() > budget {
			if fewest, _ := sparsestRota(q.shared, d.period, d.anyCount); fewest.transmissions() > budget {
				return draft{transmissions: math.Inf(1)}, false
			}
			transmissionsAt(clearingPrice(ctx, budget, max(feeGuess, floor), 0.05, transmissionsAt))
		}
		if d.transmissions = r.transmissions(); !fits {
			return d, false
		}
		if r.catalogue = q.shared; q.channels == 1 {
			r.tighten()
			d.period = r.period
		}
		d.estimate = r.estimate()
	}
	d.transmissions += float64(len(q.constant))
	for _, i := range q.constant {
		m := q.items[i]
		if m.length+d.period%m.length > m.window {
			return d, false
		}
		pause := float64(d.period % m.length)
		d.estimate += m.steady(float64(m.length), 0) + m.share*pause*(pause/2+float64(m.length))/float64(d.period)
	}
	return d, true
}

// build makes a draft a plan, which may miss a window as a last resort. Otherwise
// it is then empty, as it is if the items cannot be dealt out or the context ends.
func (q *squareRoot) build(ctx context.Context, d draft) Plan {
	plan := Plan{Period: d.period}
	for _, i := range q.constant {
		pause := d.period % q.items[i].length
		plan.Channels = append(plan.Channels, appendRun([]Run{{Item: i, Slots: d.period - pause}}, Run{Item: Idle, Slots: pause}))
	}
	if len(q.sharing) == 0 {
		return plan
	}
	whole, fits := fitRota(ctx, q.shared.charging(d.fee), d.period, d.anyCount, d.price)
	if !fits {
		return Plan{}
	}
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
			portion:    (portion + 1/float64(whole.channels)) / 2,
			mostPieces: own.transmissions() + (0.95*MaxRuns-all)/float64(whole.channels),
			allPieces:  all,
		}
		g := search.bestRing(ctx)
		if g == nil || search.lateness > 0 && !q.lastResort {
			return Plan{}
		}
		for k, member := range members {
			members[k] = q.sharing[member]
		}
		plan.Channels = append(plan.Channels, g.runs(members))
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
