package jobs_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/schedd/schedd/internal/jobs"
)

func TestPoolServesWaitersInOrderAndSkipsThoseWhoLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := jobs.NewPool(1, nil)
		if !pool.Borrow() || pool.Borrow() {
			t.Fatal("a pool of one must lend exactly one worker")
		}
		var order []int
		impatient, leave := context.WithCancel(t.Context())
		for i, ctx := range []context.Context{t.Context(), impatient, t.Context()} {
			go func() { _ = pool.Run(ctx, jobs.Jobs, "", func() error { order = append(order, i); return nil }) }()
			synctest.Wait()
		}
		leave()
		synctest.Wait()
		if load := pool.Load(); load != (jobs.Load{Workers: 1, Busy: 1, Waiting: 2}) {
			t.Errorf("load is %+v", load)
		}
		pool.Return()
		synctest.Wait()
		if !slices.Equal(order, []int{0, 2}) || pool.Load().Busy != 0 {
			t.Errorf("ran %v, and load is %+v", order, pool.Load())
		}
	})
}

func TestPoolConfinesAPanic(t *testing.T) {
	pool := jobs.NewPool(1, nil)
	err := pool.Run(t.Context(), jobs.Solves, "", func() error { panic("broken engine") })
	if crash, ok := errors.AsType[*jobs.PanicError](err); !ok || crash.Cause != "broken engine" {
		t.Errorf("got %v", err)
	}
	if !pool.Borrow() {
		t.Error("the worker was lost")
	}
}

func TestGateBoundsRequestsAndLargeBodies(t *testing.T) {
	gate := jobs.NewGate(2, 3<<20)
	first, _ := gate.Admit()
	second, _ := gate.Admit()
	if _, err := gate.Admit(); !errors.Is(err, jobs.ErrFull) {
		t.Errorf("a third request got %v", err)
	}
	if err := first.Reserve(3 << 20); err != nil {
		t.Fatal(err)
	}
	if second.Reserve(1000) != nil || !errors.Is(second.Reserve(1<<20), jobs.ErrFull) {
		t.Error("with no bytes left, a small body must pass and a large one must not")
	}
	first.Release()
	if err := second.Reserve(3 << 20); err != nil {
		t.Errorf("the bytes were not released: %v", err)
	}
}
