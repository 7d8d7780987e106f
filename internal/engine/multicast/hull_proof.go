package multicast

import (
	"fmt"

	"github.com/schedd/schedd/internal/engine"
)

var errLabelsProveNothing = fmt.Errorf("%w: the one-channel labels prove no bound", engine.ErrUnsound)

// labelChecker finds the lower bound that labels prove for a plain problem on one
// channel. It takes linear time, builds no hull and searches nothing: it treats
// the values as a dual solution, and tests inequalities.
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
//
// The checker reads a list that grows at its end, and says how much of its
// beginning it no longer needs.
type labelChecker struct {
	plain
	// Positions in the list: the first label not yet read; the one that the latest
	// booking follows; the first whose echo is unchecked; the last up to its end.
	unread, followed, unechoed, beforeEcho int
	// Sums over the bookings so far, and the least value that serves them.
	served                       int
	weight, weightedTimes, least int64
	// The latest booking's time, and there the line of the label that it follows.
	time, worth int64
}

func newLabelChecker(q plain) *labelChecker { return &labelChecker{plain: q, time: -q.duration} }

// check reads the labels that were added since the last call.
func (c *labelChecker) check(labels []label) error {
	if c.unread == 0 {
		c.unread++
		if labels[0] != (label{start: -c.duration}) {
			return errLabelsProveNothing
		}
	}
	origin := c.bookings[0].At
	for i := c.unread; i < len(labels); i++ {
		l := &labels[i]
		if c.served < len(c.bookings) && c.bookings[c.served].At-origin <= l.start {
			b := &c.bookings[c.served]
			if b.At-origin != l.start || !c.bookingHolds(labels, i) {
				return errLabelsProveNothing
			}
			c.followed, c.time, c.worth = i-int(l.back), l.start, l.line(l.start)-c.streamCost
			c.served, c.weight, c.weightedTimes, c.least = c.served+1, c.weight+b.Weight, c.weightedTimes+b.Weight*l.start, l.value
		}
		if l.start <= labels[i-1].start || int(l.served) != c.served || l.weight != c.weight {
			return errLabelsProveNothing
		}
		c.least = min(c.least, l.value)
	}
	c.unread = len(labels)
	return c.checkEchoes(labels, labels[len(labels)-1].start-c.duration)
}

// spent returns how many of the first labels are no longer needed.
func (c *labelChecker) spent() int { return min(c.followed, c.unechoed, c.beforeEcho) }

// forget notes that n spent labels have left the list.
func (c *labelChecker) forget(n int) {
	c.unread, c.followed, c.unechoed, c.beforeEcho = c.unread-n, c.followed-n, c.unechoed-n, c.beforeEcho-n
}

// finish reads the last labels, and returns the bound.
func (c *labelChecker) finish(labels []label) (int64, error) {
	if err := c.check(labels); err != nil {
		return 0, err
	}
	for k := c.followed + 1; k < len(labels); k++ {
		if c.beatsLatestBooking(&labels[k]) {
			return 0, errLabelsProveNothing
		}
	}
	if c.served < len(c.bookings) {
		return 0, errLabelsProveNothing
	}
	return c.least - c.weightedTimes, c.checkEchoes(labels, labels[len(labels)-1].start)
}

// line is after(l, t), less the terms that are the same for every label.
func (l *label) line(t int64) int64 { return l.value - t*l.weight }

// bookingHolds covers every pair of a booking and an ended label with two
// comparisons per label. The labels that bookings follow must never go back. A
// later label is heavier, so it gains on an earlier one as time passes. Hence if k
// is no better at the last booking that follows an earlier label, it is no better
// at any before; and if it is no better at the first booking that follows a later
// label, it is no better at any after.
func (c *labelChecker) bookingHolds(labels []label, i int) bool {
	l := &labels[i]
	follows, worth := i-int(l.back), l.line(l.start)-c.streamCost
	if follows < c.followed || follows >= i || labels[follows].start+c.duration > l.start || labels[follows].line(l.start) != worth {
		return false
	}
	for k := c.followed; k < follows; k++ {
		if labels[k].line(l.start) < worth || c.beatsLatestBooking(&labels[k+1]) {
			return false
		}
	}
	return true
}

func (c *labelChecker) beatsLatestBooking(k *label) bool {
	return k.start+c.duration <= c.time && k.line(c.time) < c.worth
}

// checkEchoes checks the echoes of the labels that start by a given time.
func (c *labelChecker) checkEchoes(labels []label, startedBy int64) error {
	i, last := c.unechoed, c.beforeEcho
	for ; i < len(labels) && labels[i].start <= startedBy; i++ {
		k := &labels[i]
		end := k.start + c.duration
		for last+1 < len(labels) && labels[last+1].start <= end {
			last++
		}
		if l := &labels[last]; l.value > k.value+end*(l.weight-k.weight)+c.streamCost && l.served > k.served {
			return errLabelsProveNothing
		}
	}
	c.unechoed, c.beforeEcho = i, last
	return nil
}
