package multicast

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/input/clock"
)

// A grid for instants counts elapsed time from one local midnight. People expect it
// to give the same local times every day, so they are warned where it does not.

const day = 24 * time.Hour

// checkGridAtBookings looks at the earliest start that each booking can have.
func (m *model) checkGridAtBookings() {
	p := &m.problem
	m.checkGrid(func(yield func(int64) bool) {
		for _, b := range p.Bookings {
			earliest := max(b.At, p.NotBefore)
			if !yield(earliest + (p.Grid-earliest%p.Grid)%p.Grid) {
				return
			}
		}
	})
}

// checkGridAtStreams looks at a plan, whose streams can be long after their bookings.
func (m *model) checkGridAtStreams(plan solver.Plan) {
	m.checkGrid(func(yield func(int64) bool) {
		for _, s := range plan {
			// A pinned stream may be off the grid, or before it begins.
			if s.Start >= 0 && s.Start%m.problem.Grid == 0 && !yield(s.Start) {
				return
			}
		}
	})
}

// checkGrid warns, once, if any of these points of the grid is off its usual local times.
func (m *model) checkGrid(starts iter.Seq[int64]) {
	if m.times.Numbers || m.gridDrifts || len(m.problem.Bookings) == 0 {
		return
	}
	last := int64(0)
	for start := range starts {
		last = max(last, start)
	}
	earliest := slices.MinFunc(m.problem.Bookings, func(a, b solver.Booking) int { return cmp.Compare(a.At, b.At) })
	g := localGrid{origin: m.localTime(0), first: m.localTime(earliest.At), step: int64(m.times.Duration(m.problem.Grid))}
	warning := cmp.Or(g.unevenDays(m.localTime(last)), m.clockChange(g, starts, last))
	if warning != "" {
		m.gridDrifts = true
		m.Warn(warning)
	}
}

func (m *model) localTime(ticks int64) time.Time {
	return m.times.Instant(ticks).In(m.times.Zone)
}

// clockChange words the first of the starts that a change of the zone's offset has moved.
func (m *model) clockChange(g localGrid, starts iter.Seq[int64], last int64) string {
	shifted := g.shiftedPeriods(m.localTime(last))
	if len(shifted) == 0 {
		return ""
	}
	moved := int64(math.MaxInt64)
	for start := range starts {
		// The list alternates beginnings and ends, so an odd place is inside a period.
		if place, _ := slices.BinarySearch(shifted, int64(m.times.Time(start))+1); place%2 == 1 {
			moved = min(moved, start)
		}
	}
	if moved == math.MaxInt64 {
		return ""
	}
	at := m.localTime(moved)
	fix := "Use a grid that divides the change, such as 30m, or solve the days on each side of it separately."
	if (offsetOf(at)-g.offset())%(30*time.Minute) != 0 {
		fix = "Check the year of the earliest booking, or solve the days on each side of the change separately."
	}
	return fmt.Sprintf("%s, and a clock change in %s takes its offset from %s to %s, so starts such as %s leave round local times. %s",
		g.describe(), m.times.Zone, offsetText(g.offset()), offsetText(offsetOf(at)), at.Format(time.DateTime), fix)
}

// localGrid is a grid in a time zone.
type localGrid struct {
	// origin is the midnight before first, the earliest booking. Both are local.
	origin, first time.Time
	// step is in microseconds.
	step int64
}

// offset is the one at which origin is midnight. A clock change that skips that
// midnight can give origin itself another.
func (g localGrid) offset() time.Duration { return dateOf(g.first).Sub(g.origin) }

func (g localGrid) describe() string {
	return fmt.Sprintf("The grid of %s counts elapsed time from the midnight before the earliest booking, on %s",
		clock.FormatDuration(time.Duration(g.step)*time.Microsecond), g.first.Format(time.DateOnly))
}

// unevenDays words a grid that misses a midnight on the way to last.
func (g localGrid) unevenDays(last time.Time) string {
	whole := day.Microseconds()
	if whole%g.step == 0 || g.step%whole == 0 || !dateOf(last).After(dateOf(g.first)) {
		return ""
	}
	return g.describe() + ", and does not divide a day, so on later days starts leave round local times. " +
		"Use a grid that divides 24h, or solve each day separately."
}

// shiftedPeriods returns, in Unix microseconds, the beginning and the end of each period
// up to last in which the zone's offset moves the grid off its local times.
func (g localGrid) shiftedPeriods(last time.Time) []int64 {
	var bounds []int64
	for at := g.origin; !at.After(last); {
		_, end := at.ZoneBounds()
		switch {
		case end.IsZero():
			end = last.Add(day)
		case !end.After(at):
			end = at.Add(time.Hour) // ZoneBounds ends a future leap year a day early.
		}
		if (offsetOf(at)-g.offset()).Microseconds()%g.step != 0 {
			bounds = append(bounds, at.UnixMicro(), end.UnixMicro())
		}
		at = end
	}
	return bounds
}

// dateOf returns the midnight in UTC that has a local time's date.
func dateOf(local time.Time) time.Time {
	return time.Date(local.Year(), local.Month(), local.Day(), 0, 0, 0, 0, time.UTC)
}

func offsetOf(local time.Time) time.Duration {
	_, seconds := local.Zone()
	return time.Duration(seconds) * time.Second
}

func offsetText(offset time.Duration) string {
	local := time.Time{}.In(time.FixedZone("", int(offset.Seconds())))
	if offset%time.Minute != 0 {
		return local.Format("-07:00:00")
	}
	return local.Format("-07:00")
}
