// Package pacing lets searches count their work, and be paused or stopped by it.
//
// A unit of work takes a few nanoseconds. Limits and turns are in work and never in
// time, so a search does the same on any machine and under any load, unless its
// context ends.
//
// A Meter is the one way to poll for a stop from inside a loop:
//
//	meter := pacing.Until(ctx)
//	for _, row := range rows {
//		if !meter.Spend(int64(len(row))) {
//			return nil
//		}
//		…
//	}
//
// NewMeter adds a limit on the work, and a Task pauses its search between turns.
// Between whole phases, where the cost of a look does not matter, ask ctx.Err.
package pacing

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
)

// pollWork is the work between two looks at the context: well under a millisecond, yet
// enough to hide the cost of looking.
const pollWork = 1 << 16

// Meter counts a search's work, and tells it when to stop. The zero value only counts.
type Meter struct {
	// Spent is the work so far. A search may add to it, and call Proceed later.
	Spent int64
	// check is due once Spent reaches checkAt. It moves checkAt on, and reports
	// whether the search may go on.
	check   func() bool
	checkAt int64
	stopped bool
}

// NewMeter returns a meter that stops when its work passes a limit, or soon after the
// context ends.
func NewMeter(ctx context.Context, limit int64) *Meter {
	m := &Meter{}
	m.checkBy(limit)
	m.check = func() bool {
		m.checkBy(limit)
		return m.Spent <= limit && ctx.Err() == nil
	}
	return m
}

// Until returns a meter that stops only soon after the context ends.
func Until(ctx context.Context) *Meter { return NewMeter(ctx, engine.NoLimit) }

// checkBy sets the next check for when the work passes a limit, or it is time to poll.
func (m *Meter) checkBy(limit int64) { m.checkAt = min(m.Spent+pollWork, limit) + 1 }

// Spend counts work, and is then Proceed.
func (m *Meter) Spend(work int64) bool {
	m.Spent += work
	return m.Spent < m.checkAt || m.runCheck()
}

// Proceed reports whether the search may go on. Once false, it stays false. In a Task,
// it is where the search waits for its next turn.
func (m *Meter) Proceed() bool { return m.Spent < m.checkAt || m.runCheck() }

// Stopped reports whether the search has been told to stop. It never waits.
func (m *Meter) Stopped() bool { return m.stopped }

// runCheck is the slow part of Spend and Proceed, which are inlined without it.
func (m *Meter) runCheck() bool {
	switch {
	case m.stopped:
	case m.check == nil:
		m.checkAt = engine.NoLimit
	case !m.check():
		m.stopped, m.checkAt = true, 0
	}
	return !m.stopped
}
