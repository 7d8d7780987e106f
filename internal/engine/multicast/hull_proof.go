package multicast

import (
	"fmt"

	"github.com/schedd/schedd/internal/engine"
)

// checkLabels returns the lower bound that labels prove for a plain problem on
// one channel, or ErrUnsound. It takes linear time, builds no hull and searches
// nothing: it treats the values as a dual solution, and tests inequalities.
//
// Let after(k, t) be the value of adding a stream at t to label k. The labels must
// be in order of start, with true weights, one at every booking, and satisfy:
//
//	bookings  the label at a booking's time t is worth at most after(k, t), for
//	          every k that has ended by t;
//	echoes    if k ends at t and somebody waits, the last label up to t is worth
//	          at most after(k, t).
//
// Then every plan is matched by a label that serves the same bookings, starts no
// later and is worth no more. By induction on its streams: move the last one back
// until it meets a booking or the end of the label that matches the rest, and one
// of the two inequalities applies. So the least value among the labels that serve
// everybody bounds every plan.
func checkLabels(q plain, labels []label) (int64, error) {
	bound, sound := labelsDescribe(q, labels)
	if !sound || !bookingLabelsHold(q, labels) || !echoLabelsHold(q, labels) {
		return 0, fmt.Errorf("%w: the one-channel labels prove no bound", engine.ErrUnsound)
	}
	return bound, nil
}

// labelsDescribe checks the labels' starts, counts and weights against the
// bookings, and returns the least cost among those that serve everybody.
func labelsDescribe(q plain, labels []label) (bound int64, sound bool) {
	if len(labels) == 0 || labels[0] != (label{start: -q.duration}) {
		return 0, false
	}
	var weight, weightedTimes, least int64
	served, origin := 0, q.bookings[0].At
	for k := 1; k < len(labels); k++ {
		l := &labels[k]
		if served < len(q.bookings) && q.bookings[served].At-origin <= l.start {
			b := &q.bookings[served]
			if b.At-origin != l.start {
				return 0, false
			}
			served, weight, weightedTimes, least = served+1, weight+b.Weight, weightedTimes+b.Weight*l.start, l.value
		}
		if l.start <= labels[k-1].start || int(l.served) != served || l.weight != weight {
			return 0, false
		}
		least = min(least, l.value)
	}
	return least - weightedTimes, served == len(q.bookings)
}

// bookingLabelsHold checks every pair of a booking and an ended label with two
// comparisons per label. Each booking's label names a previous one, and these
// must never go back. A later label is heavier, so it gains on an earlier one as
// time passes. Hence if k is no better at the last booking that names an earlier
// label, it is no better at any before; and if it is no better at the first
// booking that names a later label, it is no better at any after.
func bookingLabelsHold(q plain, labels []label) bool {
	// With its own price and weight taken out, a stream at t after k is worth this.
	line := func(k int, t int64) int64 { return labels[k].value - t*labels[k].weight }
	named, time, worth := 0, -q.duration, int64(0)
	for i := 1; i < len(labels); i++ {
		l := &labels[i]
		if l.served == labels[i-1].served {
			continue
		}
		previous, newWorth := int(l.previous), l.value-l.start*l.weight-q.streamCost
		if previous < named || previous >= i || labels[previous].start+q.duration > l.start || line(previous, l.start) != newWorth {
			return false
		}
		for ; named < previous; named++ {
			if line(named, l.start) < newWorth || labels[named+1].start+q.duration <= time && line(named+1, time) < worth {
				return false
			}
		}
		time, worth = l.start, newWorth
	}
	for k := named + 1; k < len(labels) && labels[k].start+q.duration <= time; k++ {
		if line(k, time) < worth {
			return false
		}
	}
	return true
}

func echoLabelsHold(q plain, labels []label) bool {
	last := 0
	for i := range labels {
		k := &labels[i]
		end := k.start + q.duration
		for last+1 < len(labels) && labels[last+1].start <= end {
			last++
		}
		if l := &labels[last]; l.served > k.served && l.value > k.value+end*(l.weight-k.weight)+q.streamCost {
			return false
		}
	}
	return true
}
