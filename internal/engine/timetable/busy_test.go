package timetable

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/pacing"
)

func TestBusyPeriodsLoseNoOptimum(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, rapid.IntRange(2, 3).Draw(t, "queues"), rapid.Int64Range(1, 9).Draw(t, "longest"))
		whole, want := &part{Problem: *p, period: period{spans: []span{{from: -2, to: 200}}}}, int64(Never)
		if m := newModel(p, whole.slotsAt(whole.evenStarts(p.Grid)), false, &pacing.Meter{}); m != nil {
			paths := newPaths(m, &pacing.Meter{}, engine.Options{})
			paths.solve(make([]int64, len(m.slots)+1))
			if streams, found, _ := newBeam(paths, 1<<20, Never, engine.MemoryBudget).run(); found {
				want = p.costOf(streams)
			}
		}
		if got := optimumOf(t, whole); got != want {
			t.Fatalf("%+v: the optimum is %d in the busy periods, and %d in all time", p, got, want)
		}
	})
}
