package carousel

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
)

// A plan must gain these shares of the objective for twice the runs, and for each run.
const worthOfDoubling, worthOfRun = 1.5e-3, 4e-9

// handicap is the factor by which a plan must be better to be worth its runs.
func handicap(runs float64) float64 { return 1 + worthOfDoubling*math.Log2(runs) + worthOfRun*runs }

// draft is a period that is worth building.
type draft struct {
	anyCount
	// counts are those of the sharing items.
	counts []int64
	// fee is charged for each transmission, to save runs. The estimate leaves it out.
	fee, price, estimate, transmissions float64
}

func (d draft) merit() float64 { return d.estimate * handicap(d.transmissions) }

// draftPeriods tries ever longer periods until more runs cannot pay, and returns
// them with the most promising first. The fee for each is the slope of the handicap
// at the one before.
func (q *squareRoot) draftPeriods(ctx context.Context, margin margin) []draft {
	const patience, mostFitted = 3, 8 << 20
	growth := 1.04 + min(float64(len(q.sharing))/5000, 0.2)
	var drafts []draft
	q.fitted = 0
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
		atLimit := period == q.maxPeriod || d.transmissions > float64(q.maxRuns)
		tired := setbacks == patience || q.fitted > mostFitted && len(drafts) > 1
		if atLimit || tired || fits && q.relaxed.bound*handicap(1.1*d.transmissions) > best {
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
		if lcm, ok := arith.LCMWithin(step, divisor, next); ok && next/lcm*lcm > period {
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

// mostTransmissions leaves room under maxRuns for a cut or an idle run after each
// transmission. A large catalogue that fills the channels gains more from repetitions.
func (q *squareRoot) mostTransmissions() float64 {
	items, runs := float64(len(q.sharing)), float64(q.maxRuns)
	if q.relaxed.price == 0 {
		return max(runs*0.45, items)
	}
	return max(runs*0.45, min(20*items, runs*0.95), items)
}

// draftPeriod fits the items into a draft's period. It raises the fee, starting from a
// guess, if the plan would otherwise have too many runs.
func (q *squareRoot) draftPeriod(ctx context.Context, d draft, feeGuess float64) (_ draft, fits bool) {
	if len(q.sharing) > 0 {
		budget := q.mostTransmissions()
		var r rota
		floor := d.fee
		transmissionsAt := func(surcharge float64) float64 {
			if fee := floor + surcharge; fee != d.fee || r.counts == nil {
				r, fits = fitRota(ctx, q.shared.charging(fee), d.period, d.anyCount, d.price)
				d.fee, d.price = fee, r.price
				q.fitted += len(q.sharing)
			}
			return r.transmissions()
		}
		if transmissionsAt(0); fits && r.transmissions() > budget {
			if fewest, _ := sparsestRota(q.shared, d.period, d.anyCount); fewest.transmissions() > budget {
				return draft{transmissions: math.Inf(1)}, false
			}
			transmissionsAt(clearingPrice(ctx, budget, max(feeGuess, floor), 0.03, transmissionsAt))
		}
		if d.transmissions = r.transmissions(); !fits {
			return d, false
		}
		if r.catalogue = q.shared; q.channels == 1 {
			r.tighten()
			d.period = r.period
		}
		d.counts, d.estimate = r.counts, r.estimate()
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
