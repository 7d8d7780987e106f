// Package jobs bounds the work that the service does at once (Pool, Gate), and
// keeps jobs in a database until they are done (Queue). It knows no
// problem by name.
package jobs

import (
	"container/list"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/rs/zerolog"
)

// Pool is a fixed number of workers, handed out first come, first served. A
// worker is a permit: the work runs on its caller's goroutine.
type Pool struct {
	workers int
	// observeWait hears how long each piece of work waited for a worker.
	observeWait func(time.Duration)

	mu      sync.Mutex
	busy    int
	waiting list.List // of chan struct{}, closed to hand over a worker
}

// NewPool returns a pool of at least one worker. observeWait may be nil.
func NewPool(workers int, observeWait func(time.Duration)) *Pool {
	if observeWait == nil {
		observeWait = func(time.Duration) {}
	}
	return &Pool{workers: max(workers, 1), observeWait: observeWait}
}

// PanicError is a panic in work that a Pool ran.
type PanicError struct {
	Cause string
	Stack []byte
}

func (e *PanicError) Error() string { return "panic: " + e.Cause }

// LogFailure adds an error to a log line, with the stack if it is a panic.
func LogFailure(line *zerolog.Event, err error) *zerolog.Event {
	if crash, ok := errors.AsType[*PanicError](err); ok {
		line.Bytes("stack", crash.Stack)
	}
	return line.Err(err)
}

// Run waits for a worker and calls work. If ctx ends first, it returns the
// context's error. A panic in work is returned as a *PanicError.
func (p *Pool) Run(ctx context.Context, work func() error) (err error) {
	began := time.Now()
	if err := p.acquire(ctx); err != nil {
		return err
	}
	defer p.Return()
	p.observeWait(time.Since(began))
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	return work()
}

func (p *Pool) acquire(ctx context.Context) error {
	p.mu.Lock()
	if p.busy < p.workers {
		p.busy++
		p.mu.Unlock()
		return nil
	}
	turn := make(chan struct{})
	place := p.waiting.PushBack(turn)
	p.mu.Unlock()

	select {
	case <-turn:
		return nil
	case <-ctx.Done():
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	select {
	case <-turn:
		p.handOver()
	default:
		p.waiting.Remove(place)
	}
	return ctx.Err()
}

// Borrow takes an idle worker, if there is one. Workers are idle only while
// nobody waits. With Return, it makes the pool an engine.Cores.
func (p *Pool) Borrow() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.busy == p.workers {
		return false
	}
	p.busy++
	return true
}

// Return gives a worker back.
func (p *Pool) Return() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.handOver()
}

func (p *Pool) handOver() {
	if next := p.waiting.Front(); next != nil {
		close(p.waiting.Remove(next).(chan struct{}))
		return
	}
	p.busy--
}

// Load is the state of a Pool.
type Load struct{ Workers, Busy, Waiting int }

// Load returns the pool's state now.
func (p *Pool) Load() Load {
	p.mu.Lock()
	defer p.mu.Unlock()
	return Load{Workers: p.workers, Busy: p.busy, Waiting: p.waiting.Len()}
}
