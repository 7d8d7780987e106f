package multicast

import (
	"cmp"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/engine/arith"
	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/problem"
)

// estimate is a number of channels on which simple batching keeps every wait within Wait.
// It is where to begin: a solve may need fewer, and the rules that it leaves out more.
type estimate struct {
	Channels  int     `json:"channels"`
	Wait      float64 `json:"wait"`
	Suggested bool    `json:"suggested"`
}

// estimates returns one for the request's max_wait or, without it, for waits of about a half,
// a quarter and an eighth of the usual duration. The quarter is suggested. There must be a booking.
func (m *model) estimates() []estimate {
	limits, suggested := m.usualWaits(), 1
	if m.request.MaxWait != nil {
		limits, suggested = []problem.Duration{*m.request.MaxWait}, 0
	}
	var estimates []estimate
	for i, limit := range limits {
		ticks := int64(limit / m.times.Tick)
		starts, longest := batch(&m.problem, ticks)
		// A coarse grid can force a longer wait than was asked for.
		wait := max(float64(limit)/float64(m.times.StepsPerUnit()), m.times.InUnits(float64(longest)))
		e := estimate{Channels: mostAtOnce(&m.problem, starts), Wait: wait, Suggested: i == suggested}
		// A longer wait is no choice unless it saves a channel.
		for len(estimates) > 0 && estimates[len(estimates)-1].Channels >= e.Channels {
			e.Suggested = e.Suggested || estimates[len(estimates)-1].Suggested
			estimates = estimates[:len(estimates)-1]
		}
		estimates = append(estimates, e)
	}
	return estimates
}

// usualWaits returns round lengths near a half, a quarter and an eighth of the bookings' mean duration.
func (m *model) usualWaits() []problem.Duration {
	var total float64
	for _, b := range m.problem.Bookings {
		total += float64(m.request.Titles[b.Title].Duration)
	}
	mean := total / float64(len(m.problem.Bookings))
	return []problem.Duration{m.roundLength(mean / 2), m.roundLength(mean / 4), m.roundLength(mean / 8)}
}

// roundLength returns the largest length that people would choose, up to a little above the one given.
func (m *model) roundLength(length float64) problem.Duration {
	const slack = 1.3
	var round problem.Duration
	consider := func(unit problem.Duration, counts ...problem.Duration) {
		for _, count := range counts {
			if float64(count)*float64(unit) <= slack*length {
				round = count * unit
			}
		}
	}
	if m.times.Numbers {
		const largestPower = 1e17
		for power := problem.Duration(1); power <= largestPower; power *= 10 {
			consider(power, 1, 2, 5)
		}
		return round
	}
	consider(problem.Span(time.Second), 1, 2, 5, 10, 15, 30)
	consider(problem.Span(time.Minute), 1, 2, 5, 10, 15, 30)
	consider(problem.Span(time.Hour), 1, 2, 3, 6, 12, 24)
	return round
}

// batch starts each stream as late as the grid and its most pressed booking allow, which is the
// greedy method for stabbing intervals. It returns the starts of each title, and the longest wait.
func batch(p *solver.Problem, limit int64) (starts [][]int64, longest int64) {
	type interval struct{ at, latest int64 }
	byTitle := make([][]interval, len(p.Durations))
	for _, b := range p.Bookings {
		latest := arith.NextMultiple(b.At+max(min(b.MaxWait, limit)-p.Grid+1, 0), p.Grid)
		byTitle[b.Title] = append(byTitle[b.Title], interval{at: b.At, latest: latest})
	}
	starts = make([][]int64, len(byTitle))
	for title, intervals := range byTitle {
		slices.SortFunc(intervals, func(a, b interval) int { return cmp.Compare(a.latest, b.latest) })
		var start int64
		for i, next := range intervals {
			if i == 0 || next.at > start {
				start = next.latest
				starts[title] = append(starts[title], start)
			}
			longest = max(longest, start-next.at)
		}
	}
	return starts, longest
}

// mostAtOnce returns how many channels streams with these starts need.
func mostAtOnce(p *solver.Problem, startsByTitle [][]int64) int {
	var starts, ends []int64
	for title, own := range startsByTitle {
		for _, start := range own {
			starts, ends = append(starts, start), append(ends, start+p.Durations[title]+p.Turnaround)
		}
	}
	slices.Sort(starts)
	slices.Sort(ends)
	most, ended := 0, 0
	for i, start := range starts {
		for ends[ended] <= start {
			ended++
		}
		most = max(most, i+1-ended)
	}
	return most
}
