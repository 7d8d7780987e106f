package engine

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

// Cores lends a solve the workers that nobody else wants.
type Cores interface {
	// Borrow takes an idle worker, if there is one and nobody waits for it.
	Borrow() bool
	// Return gives a borrowed worker back.
	Return()
}

// Each runs task(0) to task(n-1), on the caller's core and on any that are idle,
// and returns when all have ended. Tasks must not depend on one another's order.
//
// A borrowed core is offered back after every task, so tasks should take no more
// than some tens of milliseconds: a waiting request is held up for that long.
// A panic in a task is raised again in the caller.
func (o Options) Each(n int, task func(i int)) {
	var (
		next    atomic.Int64
		helpers sync.WaitGroup
		failure atomic.Pointer[string]
	)
	runOne := func() bool {
		i := int(next.Add(1)) - 1
		if i >= n {
			return false
		}
		defer func() {
			if cause := recover(); cause != nil {
				report := fmt.Sprintf("%v\n%s", cause, debug.Stack())
				failure.CompareAndSwap(nil, &report)
				next.Store(int64(n))
			}
		}()
		task(i)
		return true
	}
	help := func() {
		for {
			more := runOne()
			o.Cores.Return()
			if !more || !o.Cores.Borrow() {
				return
			}
		}
	}
	for more := true; more; more = runOne() {
		for left := n - int(next.Load()); left > 1 && o.Cores != nil && o.Cores.Borrow(); left-- {
			helpers.Go(help)
		}
	}
	helpers.Wait()
	if report := failure.Load(); report != nil {
		panic(*report)
	}
}

// FixedCores returns Cores that lend up to n idle workers, for a solve that runs
// outside a pool.
func FixedCores(n int) Cores { return fixedCores{semaphore.NewWeighted(int64(max(n, 0)))} }

type fixedCores struct{ idle *semaphore.Weighted }

func (c fixedCores) Borrow() bool { return c.idle.TryAcquire(1) }
func (c fixedCores) Return()      { c.idle.Release(1) }
