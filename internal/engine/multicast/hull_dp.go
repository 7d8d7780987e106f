package multicast

import (
	"context"
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/hull"
)

const (
	// hullPartSize is the fewest bookings worth handing to another core.
	hullPartSize = 1 << 13
	// labelsPerBooking is the room that labels may take beyond the memory budget.
	labelsPerBooking = 4
	// labelBudget allows for the copies that a growing slice leaves behind.
	labelBudget = engine.MemoryBudget / 4 / int64(unsafe.Sizeof(label{}))
	// labelsPerPoll is how often the context is looked at.
	labelsPerPoll = 1 << 14
)

var errTooManyLabels = errors.New("the echoes do not fit in memory")

// label is a plan for the first bookings of a plain problem on one channel.
// Times count from the first booking. Label 0 is the empty plan.
type label struct {
	// start is that of the plan's last stream.
	start int64
	// weight is that of the bookings served: all those up to start.
	weight int64
	// value sums, over the streams, their price plus start × weight served. It is
	// the plan's cost plus Σ weight × time over its bookings.
	value int64
	// served counts the bookings, and previous is the label without the last stream.
	served, previous int32
}

// solveHull solves a plain problem on one channel, with a checked proof, in time
// and memory linear in the bookings and the echoes that survive. It returns no
// plan if the context ends or those echoes outgrow the memory budget.
func solveHull(ctx context.Context, q plain, o engine.Options) (finding, error) {
	type solved struct {
		streams Plan
		cost    int64
		err     error
	}
	parts := q.split(hullPartSize)
	results := make([]solved, len(parts))
	// A finished part passes its labels' memory on to the next.
	spare := make(chan []label, len(parts))
	o.Each(len(parts), func(i int) {
		part, r := parts[i], &results[i]
		var labels []label
		select {
		case labels = <-spare:
		default:
		}
		n := int64(len(part.bookings))
		room := min(labelsPerBooking*n+labelBudget*n/int64(len(q.bookings)), math.MaxInt32/2)
		if labels, r.err = hullLabels(ctx, part, labels, int(room)); r.err != nil {
			return
		}
		if r.cost, r.err = checkLabels(part, labels); r.err == nil {
			r.streams = traceLabels(labels, part.bookings[0].At)
		}
		spare <- labels
	})

	f := finding{found: true, bound: q.unavoidable, stop: engine.ByProof}
	plans := make([]Plan, len(results))
	for i, r := range results {
		switch {
		case errors.Is(r.err, engine.ErrUnsound):
			return finding{}, r.err
		case r.err != nil:
			f.found, f.stop = false, engine.ByStall
		}
		plans[i], f.bound = r.streams, f.bound+r.cost
	}
	if f.found {
		f.streams = slices.Concat(plans...)
	} else if ctx.Err() != nil {
		f.stop = engine.Interrupted(ctx)
	}
	return f, nil
}

// hullLabels runs the dynamic program, reusing the memory of labels. The labels
// come out in order of start, and the last is an optimal plan.
//
// The candidates are the paper's (Lemma 3.3): a stream starts at a booking, or as
// an echo, just as the stream before it ends. The recurrence departs from the
// paper's by running forwards with one label per candidate. A stream at time t
// after label k is worth k.value + t × (weight up to t − k.weight), a line in t,
// so a monotone hull finds the best k. An echo has only one possible k, and ends
// its chain if it serves nobody, or if an earlier start serves the same bookings
// for no more.
func hullLabels(ctx context.Context, q plain, labels []label, room int) ([]label, error) {
	n, origin := len(q.bookings), q.bookings[0].At
	labels = append(slices.Grow(labels[:0], n+n/2), label{start: -q.duration})
	var (
		ended       hull.Envelope
		running     int // the first label whose stream has not ended
		last        label
		nextPoll    int
		bookingTime int64
	)
	for i := 0; ; i++ {
		if bookingTime = math.MaxInt64; i < n {
			bookingTime = q.bookings[i].At - origin
		}
		for ; running < len(labels) && labels[running].start+q.duration <= bookingTime; running++ {
			k := &labels[running]
			ended.Add(hull.Line{Height: k.value, Fall: k.weight, ID: running})
			if end := k.start + q.duration; end < bookingTime && k.served < last.served {
				if value := k.value + end*(last.weight-k.weight) + q.streamCost; value < last.value {
					last.start, last.value, last.previous = end, value, int32(running)
					labels = append(labels, last)
				}
			}
		}
		if i == n {
			return labels, nil
		}
		best := ended.Lowest(bookingTime)
		last.weight += q.bookings[i].Weight
		last.value = best.Height + bookingTime*(last.weight-best.Fall) + q.streamCost
		last.start, last.served, last.previous = bookingTime, int32(i+1), int32(best.ID)
		labels = append(labels, last)

		if len(labels) >= nextPoll {
			if nextPoll += labelsPerPoll; ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if len(labels) > room {
				return nil, errTooManyLabels
			}
			if expected := int(int64(len(labels)) * int64(n) / int64(i+1)); cap(labels)-len(labels) < 2*labelsPerPoll && i > 0 && expected > cap(labels) {
				// Growing to the projected size at once saves copying again and again.
				labels = slices.Grow(labels, min(expected+expected/8, room)-len(labels))
			}
		}
	}
}

// traceLabels returns the streams of the last label.
func traceLabels(labels []label, origin int64) Plan {
	count := 0
	for k := int32(len(labels) - 1); k > 0; k = labels[k].previous {
		count++
	}
	streams := make(Plan, count)
	for k := int32(len(labels) - 1); k > 0; k = labels[k].previous {
		count--
		streams[count].Start = origin + labels[k].start
	}
	return streams
}
