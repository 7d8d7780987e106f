package main

import (
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pull"
)

// idleTable gives auto's time and allocation as the later half of the requests moves
// away. Any pause that lets the queue drain makes a different problem from the trace,
// so it is a week and a year that must agree.
var idleTable = table{
	columns: []string{"As traced", "A week's pause", "A year's pause"},
	row: func(p *pull.Problem, slotSeconds int64) (cells []string, err error) {
		const day = 24 * 60 * 60
		var runs []measurement
		for _, pause := range []int64{0, 7 * day, 365 * day} {
			m, err := measure(withPause(p, pause/slotSeconds), engine.Options{GapLimit: *idleGap})
			if err != nil {
				return nil, err
			}
			runs, cells = append(runs, m), append(cells, fmt.Sprintf("%.2f s, %.1f MiB, %s", m.Wall.Seconds(), m.AllocatedMiB, m.StoppedBy))
		}
		week, year := runs[1], runs[2]
		timed := week.StoppedBy == engine.ByTimeLimit || year.StoppedBy == engine.ByTimeLimit
		if !timed && (week.Objective != year.Objective || week.Bound != year.Bound) {
			return nil, fmt.Errorf("a week's pause gives %+v, but a year's gives %+v", week.Outcome, year.Outcome)
		}
		return cells, nil
	},
}

// withPause returns a problem whose later half of the requests comes some slots later.
func withPause(p *pull.Problem, slots int64) *pull.Problem {
	paused := *p
	paused.Requests = slices.Clone(p.Requests)
	for i := len(p.Requests) / 2; i < len(p.Requests); i++ {
		paused.Requests[i].At += slots
		paused.Requests[i].Deadline += slots
	}
	return &paused
}
