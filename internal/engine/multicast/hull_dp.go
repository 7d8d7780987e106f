package multicast

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/hull"
)

const (
	// hullPartSize is the fewest bookings worth handing to another core.
	hullPartSize = 1 << 13
	// labelBatch is how many labels are made between visits to the checker and
	// looks at the context.
	labelBatch = 256
	// labelsPerBooking is the most labels that are worth making, beyond spareLabels:
	// solveByPhases takes about as long for a booking as these do.
	labelsPerBooking = 8
	// spareLabels keeps small problems, which are quick anyway, with the checker.
	spareLabels = 1 << 14
)

var errTooManyLabels = errors.New("too many echoes survive")

// label is a plan for the first bookings of a plain problem on one channel.
// Times count from the first booking. The first label is the empty plan.
type label struct {
	// start is that of the plan's last stream.
	start int64
	// weight is that of the bookings served: all those up to start.
	weight int64
	// value sums, over the streams, their price plus start × weight served. It is
	// the plan's cost plus Σ weight × time over its bookings.
	value int64
	// served counts the bookings. In the label at a booking's time, back says how
	// many labels earlier the plan without the last stream is.
	served, back int32
	// chain is how the plan ends.
	chain echoChain
}

// echoChain is a run of streams back to back, the first at a booking's time.
type echoChain struct{ booking, streams int32 }

// solveHull solves a plain problem on one channel, and returns no plan only if the context
// ends. Where few echoes survive, as at random times, it takes linear time and its proof is
// checked. Under regular demand up to min(n, Δ) survive for each booking, and it goes by phases.
func solveHull(ctx context.Context, q plain, o engine.Options) (finding, error) {
	type solved struct {
		streams Plan
		bound   int64
		err     error
	}
	parts := q.split(hullPartSize)
	results := make([]solved, len(parts))
	o.Each(len(parts), func(i int) {
		r := &results[i]
		r.streams, r.bound, r.err = solveHullPart(ctx, parts[i])
		if errors.Is(r.err, errTooManyLabels) {
			r.streams, r.bound, r.err = solveByPhases(ctx, parts[i])
		}
	})

	f := finding{found: true, bound: q.unavoidable, stop: engine.ByProof}
	plans := make([]Plan, len(results))
	for i, r := range results {
		switch {
		case errors.Is(r.err, engine.ErrUnsound):
			return finding{}, r.err
		case r.err != nil:
			f.found, f.stop = false, engine.Interrupted(ctx)
		}
		plans[i], f.bound = r.streams, f.bound+r.bound
	}
	if f.found {
		f.streams = slices.Concat(plans...)
	}
	return f, nil
}

// solveHullPart runs the dynamic program, unless it makes too many labels, and
// returns its plan and the bound that the checker found them to prove.
//
// The candidates are the paper's (Lemma 3.3): a stream starts at a booking, or as
// an echo, just as the stream before it ends. The recurrence departs from the
// paper's by running forwards with one label per candidate. A stream at time t
// after label k is worth k.value + t × (weight up to t − k.weight), a line in t,
// so a monotone hull finds the best k. An echo has only one possible k, and ends
// its chain if it serves nobody, or if an earlier start serves the same bookings
// for no more. Labels are forgotten once checked and out of play; the plan is
// traced through the chain that each booking's label follows.
func solveHullPart(ctx context.Context, q plain) (streams Plan, bound int64, err error) {
	n, origin := len(q.bookings), q.bookings[0].At
	labels := append(make([]label, 0, min(2*n, 4*labelBatch)), label{start: -q.duration})
	follows := make([]echoChain, n)
	checker := newLabelChecker(q)
	var (
		ended     hull.Envelope
		forgotten int // how many labels came before labels[0]
		running   int // the first of labels whose stream has not ended
		batchEnd  int
		// weight and least are the weight and value of the last label.
		weight, least int64
	)
	// Filling the fields in place is much faster than copying a label in.
	add := func(start int64, served, back int, chain echoChain) {
		labels = append(labels, label{})
		l := &labels[len(labels)-1]
		l.start, l.weight, l.value, l.served, l.back, l.chain = start, weight, least, int32(served), int32(back), chain
	}
	for i := 0; ; i++ {
		now := int64(math.MaxInt64)
		if i < n {
			now = q.bookings[i].At - origin
		}
		for ; running < len(labels) && labels[running].start+q.duration <= now; running++ {
			k := &labels[running]
			ended.Add(hull.Line{Height: k.value, Fall: k.weight, ID: forgotten + running})
			if end := k.start + q.duration; end < now && int(k.served) < i {
				if value := k.value + end*(weight-k.weight) + q.streamCost; value < least {
					least = value
					add(end, i, 0, echoChain{booking: k.chain.booking, streams: k.chain.streams + 1})
				}
			}
		}
		if i == n {
			break
		}
		best := ended.Lowest(now)
		weight += q.bookings[i].Weight
		least, follows[i] = best.Height+now*(weight-best.Fall)+q.streamCost, labels[best.ID-forgotten].chain
		add(now, i+1, forgotten+len(labels)-best.ID, echoChain{booking: int32(i), streams: 1})
		if len(labels) < batchEnd {
			continue
		}

		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if forgotten+len(labels) > labelsPerBooking*i+spareLabels {
			return nil, 0, errTooManyLabels
		}
		if err := checker.check(labels); err != nil {
			return nil, 0, err
		}
		// The checker keeps the label just chosen, and the hull returns none older.
		if spent := checker.spent(); spent > len(labels)/2 {
			checker.forget(spent)
			labels, forgotten, running = append(labels[:0], labels[spent:]...), forgotten+spent, running-spent
		}
		batchEnd = len(labels) + labelBatch
	}
	bound, err = checker.finish(labels)
	if err != nil {
		return nil, 0, err
	}
	return traceChains(q, follows, labels[len(labels)-1].chain), bound, nil
}

// traceChains returns the streams of a plan that ends with the given chain.
func traceChains(q plain, follows []echoChain, last echoChain) Plan {
	var count int32
	for c := last; c.streams > 0; c = follows[c.booking] {
		count += c.streams
	}
	streams := make(Plan, count)
	for c := last; c.streams > 0; c = follows[c.booking] {
		count -= c.streams
		for k := range c.streams {
			streams[count+k].Start = q.bookings[c.booking].At + int64(k)*q.duration
		}
	}
	return streams
}
