package engine_test

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

func TestGap(t *testing.T) {
	for _, c := range []struct{ objective, bound, want float64 }{{0, 0, 0}, {10, 8, 0.2}, {8, 10, 0.2}, {5, 0, 1}} {
		if got := engine.Gap(c.objective, c.bound); got != c.want {
			t.Errorf("Gap(%v, %v) = %v, want %v", c.objective, c.bound, got, c.want)
		}
	}
}

func TestInterruptedTellsTheClockFromACancel(t *testing.T) {
	expired, release := context.WithTimeout(t.Context(), 0)
	defer release()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if got := engine.Interrupted(expired); got != engine.ByTimeLimit {
		t.Errorf("expired context: %s", got)
	}
	if got := engine.Interrupted(cancelled); got != engine.ByCancel {
		t.Errorf("cancelled context: %s", got)
	}
}

func TestEachRunsEveryTaskOnceAndReturnsItsCores(t *testing.T) {
	for spare := range 4 {
		cores := engine.FixedCores(spare)
		runs := make([]atomic.Int32, 100)
		engine.Options{Cores: cores}.Each(len(runs), func(i int) { runs[i].Add(1) })
		for i := range runs {
			if runs[i].Load() != 1 {
				t.Fatalf("%d spare cores: task %d ran %d times", spare, i, runs[i].Load())
			}
		}
		for range spare {
			if !cores.Borrow() {
				t.Fatalf("%d spare cores: one was not returned", spare)
			}
		}
	}
}

func TestEachUsesABorrowedCore(t *testing.T) {
	meet := make(chan int)
	var heard int
	engine.Options{Cores: engine.FixedCores(1)}.Each(2, func(i int) {
		if i == 0 {
			meet <- 7
		} else {
			heard = <-meet
		}
	})
	if heard != 7 {
		t.Errorf("the two tasks did not meet")
	}
}

func TestEachRaisesAPanicInTheCaller(t *testing.T) {
	defer func() {
		if report, _ := recover().(string); !strings.Contains(report, "broken task") {
			t.Errorf("recovered %q", report)
		}
	}()
	engine.Options{Cores: engine.FixedCores(2)}.Each(8, func(int) { panic("broken task") })
}

func TestCheckAlgorithmListsTheKnownOnes(t *testing.T) {
	known := []string{engine.Auto, "flat"}
	for _, name := range []string{"", engine.Auto, "flat"} {
		if err := (engine.Options{Algorithm: name}).CheckAlgorithm(known); err != nil {
			t.Errorf("%q: %v", name, err)
		}
	}
	err := engine.Options{Algorithm: "steep"}.CheckAlgorithm(known)
	if refusal, refused := errors.AsType[*engine.Refusal](err); !refused || refusal.Field != "algorithm" || !strings.Contains(refusal.Reason, "auto, flat") {
		t.Errorf("an unknown algorithm gives %v", err)
	}
}

func TestFailedChecksAreUnsoundAndNameTheAlgorithm(t *testing.T) {
	for _, err := range []error{
		engine.BrokenRule("flat", "grid"), engine.FalseBound("flat", 2, 1), engine.FalseClaim("flat", 1, 2),
	} {
		if !errors.Is(err, engine.ErrUnsound) || !strings.Contains(err.Error(), "flat") {
			t.Errorf("got %v", err)
		}
	}
}

func TestMarkOptimalClosesTheGap(t *testing.T) {
	o := engine.Outcome{Status: engine.Feasible, StoppedBy: engine.ByStall, Objective: 3, Bound: 2.9}
	if o.MarkOptimal(); o != (engine.Outcome{Status: engine.Optimal, StoppedBy: engine.ByProof, Objective: 3, Bound: 3}) {
		t.Errorf("got %+v", o)
	}
}
