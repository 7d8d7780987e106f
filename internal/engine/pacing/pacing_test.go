package pacing

import (
	"context"
	"strings"
	"testing"
)

func cancelled(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

// endless returns a task that works until it is stopped, and then sets returned.
func endless() (task *Task, m *Meter, returned *bool) {
	m, returned = &Meter{}, new(bool)
	return NewTask(m, func() {
		for m.Proceed() {
			m.Spent++
		}
		*returned = true
	}), m, returned
}

func TestZeroMeterOnlyCounts(t *testing.T) {
	var m Meter
	if !m.Spend(1<<40) || !m.Spend(1) || m.Spent != 1<<40+1 {
		t.Errorf("stopped: %t, spent: %d", m.Stopped(), m.Spent)
	}
}

func TestMeterAllowsExactlyItsLimit(t *testing.T) {
	for _, limit := range []int64{0, 5, pollWork, 3*pollWork + 7} {
		m, allowed := NewMeter(t.Context(), limit), int64(0)
		for m.Spend(1) {
			allowed++
		}
		if allowed != limit || !m.Stopped() || m.Proceed() {
			t.Errorf("a limit of %d allowed %d", limit, allowed)
		}
	}
}

func TestMeterStopsSoonAfterTheContextEnds(t *testing.T) {
	if Until(cancelled(t)).Spend(pollWork + 1) {
		t.Error("the meter went on")
	}
}

func TestTaskWorksForExactlyItsTurns(t *testing.T) {
	task, m, returned := endless()
	var given int64
	for _, work := range []int64{1, 10, 3*pollWork + 7, 2} {
		task.Turn(t.Context(), work)
		if given += work; m.Spent != given || task.Ended() {
			t.Fatalf("given %d, spent %d, ended: %t", given, m.Spent, task.Ended())
		}
	}
	if task.Abandon(); !*returned || !m.Stopped() || !task.Ended() {
		t.Error("the abandoned search did not stop")
	}
}

func TestTaskRunsItsSearchOnce(t *testing.T) {
	runs := 0
	task := NewTask(&Meter{}, func() { runs++ })
	task.Turn(t.Context(), 1)
	if task.Turn(t.Context(), 1); runs != 1 || !task.Ended() {
		t.Errorf("%d runs, ended: %t", runs, task.Ended())
	}
}

func TestTheContextCutsATurnShort(t *testing.T) {
	task, m, _ := endless()
	defer task.Abandon()
	if task.Turn(cancelled(t), 1<<40); m.Spent > pollWork+1 || task.Ended() {
		t.Errorf("spent %d, ended: %t", m.Spent, task.Ended())
	}
}

func brokenSearch() { panic("broken search") }

func TestTurnRaisesAPanicWithTheSearchsStack(t *testing.T) {
	defer func() {
		if report, _ := recover().(string); !strings.Contains(report, "broken search") || !strings.Contains(report, "brokenSearch") {
			t.Errorf("recovered %q", report)
		}
	}()
	NewTask(&Meter{}, brokenSearch).Turn(t.Context(), 1)
}
