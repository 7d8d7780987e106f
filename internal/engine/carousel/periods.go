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

// sizePenalty is the factor by which a plan must be better to be worth its runs.
func sizePenalty(runs float64) float64 { return 1 + worthOfDoubling*math.Log2(runs) + worthOfRun*runs }

// periodChoice is a period that is worth building.
type periodChoice struct {
	anyCount
	// counts are those of the sharing items.
	counts []int64
	// fee is charged for each transmission, to save runs. The estimate leaves it out.
	fee, price, estimate, transmissions float64
}

func (d periodChoice) merit() float64 { return d.estimate * sizePenalty(d.transmissions) }

// choosePeriods tries ever longer periods until more runs cannot pay, and returns
// them with the most promising first. The fee for each is the slope of the size penalty
// at the one before.
func (q *squareRoot) choosePeriods(ctx context.Context, margin margin) []periodChoice {
	const (
		// It stops after so many periods that are no better, or so many items fitted in all.
		patience, mostFitted = 3, 8 << 20
		// Rounding evens out over many items, so their periods can be further apart.
		leastGrowth, mostExtraGrowth, itemsPerGrowth = 1.04, 0.2, 5000
		// A longer period is taken to need this many times the transmissions.
		nextSize = 1.1
	)
	growth := leastGrowth + min(float64(len(q.sharing))/itemsPerGrowth, mostExtraGrowth)
	var periods []periodChoice
	q.fitted = 0
	best, setbacks := math.Inf(1), 0
	last := periodChoice{price: q.relaxed.price, transmissions: float64(len(q.items))}
	for period := min(q.leastPeriod(ctx), q.maxPeriod); ctx.Err() == nil; period = q.nextPeriod(period, growth) {
		fee := q.relaxed.bound * float64(period) * (worthOfDoubling/math.Ln2/last.transmissions + worthOfRun)
		d, fits := q.fitPeriod(ctx, periodChoice{anyCount: anyCount{period: period, margin: margin}, fee: fee, price: last.price}, last.fee)
		if fits {
			if !slices.ContainsFunc(periods, func(e periodChoice) bool { return e.period == d.period && e.transmissions == d.transmissions }) {
				periods = append(periods, d)
			}
			if d.fee > fee && d.merit() > best {
				setbacks++
			}
			best, last = min(best, d.merit()), d
		}
		atLimit := period == q.maxPeriod || d.transmissions > float64(q.maxRuns)
		tired := setbacks == patience || q.fitted > mostFitted && len(periods) > 1
		if atLimit || tired || fits && q.relaxed.bound*sizePenalty(nextSize*d.transmissions) > best {
			break
		}
	}
	slices.SortStableFunc(periods, func(a, b periodChoice) int { return cmp.Compare(a.merit(), b.merit()) })
	return periods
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
	const usualShare, fullShare, perItem = 0.45, 0.95, 20
	items, runs := float64(len(q.sharing)), float64(q.maxRuns)
	if q.relaxed.price == 0 {
		return max(runs*usualShare, items)
	}
	return max(runs*usualShare, min(perItem*items, runs*fullShare), items)
}

// fitPeriod fits the items into a choice's period. It raises the fee, starting from a
// guess, if the plan would otherwise have too many runs.
func (q *squareRoot) fitPeriod(ctx context.Context, d periodChoice, feeGuess float64) (_ periodChoice, fits bool) {
	if len(q.sharing) > 0 {
		budget := q.mostTransmissions()
		var r frequencyTable
		floor := d.fee
		transmissionsAt := func(surcharge float64) float64 {
			if fee := floor + surcharge; fee != d.fee || r.counts == nil {
				r, fits = fitFrequencies(ctx, q.shared.charging(fee), d.period, d.anyCount, d.price)
				d.fee, d.price = fee, r.price
				q.fitted += len(q.sharing)
			}
			return r.transmissions()
		}
		transmissionsAt(0)
		if fits && r.transmissions() > budget {
			if fewest, _ := sparsestTable(q.shared, d.period, d.anyCount); fewest.transmissions() > budget {
				return periodChoice{transmissions: math.Inf(1)}, false
			}
			transmissionsAt(clearingPrice(ctx, budget, max(feeGuess, floor), feePrecision, transmissionsAt))
		}
		d.transmissions = r.transmissions()
		if !fits {
			return d, false
		}
		r.catalogue = q.shared
		if q.channels == 1 {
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
		d.estimate += m.evenCost(float64(m.length), 0) + m.share*pause*(pause/2+float64(m.length))/float64(d.period)
	}
	return d, true
}
