// Package jobs bounds the work that the service does at once (Pool, Gate), and
// keeps jobs in a database until they are done (Queue). It knows no
// problem by name.
package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/rs/zerolog"
)

// Class is a kind of work that shares a Pool with other kinds.
type Class struct {
	name string
	// spare gives the class one worker beyond the pool's, which shares the cores
	// with them. Setting one of the pool's own aside would leave a core idle.
	spare bool
}

// The classes of work.
var (
	// Solves are requests whose clients wait for the answer.
	Solves = Class{name: "solves", spare: true}
	// Jobs are the work of a Queue.
	Jobs = Class{name: "jobs"}
	// Plans are those of live schedules, which are brief and cannot wait for a job to end.
	Plans = Class{name: "plans", spare: true}
)

// Pool is a fixed number of workers. A worker is a permit: the work runs on its
// caller's goroutine, and is never preempted.
//
// A free worker goes to the class that holds the fewest, and within it to the key
// that holds the fewest. Equals take turns, and one key's work starts in order.
// While all workers are taken, a class's spare serves its keys that hold none, so
// that neither another class nor one key can shut out the rest. A semaphore, which
// serves in order of arrival, could do neither.
type Pool struct {
	workers int
	// observeWait hears how long each piece of work waited for a worker.
	observeWait func(time.Duration)

	mu sync.Mutex
	// busy leaves out the spares.
	busy  int
	lines map[Class]*line
	// clock orders the events that send a class or key to the back.
	clock uint64
}

// NewPool returns a pool of at least one worker. observeWait may be nil.
func NewPool(workers int, observeWait func(time.Duration)) *Pool {
	if observeWait == nil {
		observeWait = func(time.Duration) {}
	}
	return &Pool{workers: max(workers, 1), observeWait: observeWait, lines: map[Class]*line{}}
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

// Run waits for a worker, in the turn of its class and key, and calls work. If ctx
// ends first, it returns the context's error. A panic in work is returned as a *PanicError.
func (p *Pool) Run(ctx context.Context, class Class, key string, work func() error) (err error) {
	began := time.Now()
	w := p.join(class, key)
	defer p.leave(w)
	select {
	case <-w.started:
	case <-ctx.Done():
		return ctx.Err()
	}
	p.observeWait(time.Since(began))
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	return work()
}

func (p *Pool) join(class Class, key string) *waiter {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.lines[class] == nil {
		p.lines[class] = &line{class: class, standing: standing{since: p.tick()}, lanes: map[string]*lane{}}
	}
	w := p.lines[class].add(key, p.tick())
	p.dispatch()
	return w
}

// leave gives up a waiter's worker, or its place if it has none.
func (p *Pool) leave(w *waiter) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if w.holds == poolWorker {
		p.busy--
	}
	w.line.remove(w, p.tick())
	p.dispatch()
}

// dispatch starts all the waiting work that may start.
func (p *Pool) dispatch() {
	for p.busy < p.workers {
		var next *line
		for _, l := range p.lines {
			if l.waiting > 0 && (next == nil || l.before(next.standing)) {
				next = l
			}
		}
		if next == nil {
			return
		}
		p.busy++
		next.start(next.front(), poolWorker, p.tick())
	}
	for _, l := range p.lines {
		if !l.class.spare || l.spareTaken || l.waiting == 0 {
			continue
		}
		if front := l.front(); front.held == 0 {
			l.start(front, spareWorker, p.tick())
		}
	}
}

func (p *Pool) tick() uint64 {
	p.clock++
	return p.clock
}

// Borrow takes an idle worker, if there is one, and never a spare. Workers are idle
// only while nobody waits. With Return, it makes the pool an engine.Cores.
func (p *Pool) Borrow() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.busy == p.workers {
		return false
	}
	p.busy++
	return true
}

// Return gives a borrowed worker back.
func (p *Pool) Return() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.busy--
	p.dispatch()
}

// Load is the state of a Pool. Busy counts the spares in use, and Workers does not.
type Load struct{ Workers, Busy, Waiting int }

// Load returns the pool's state now.
func (p *Pool) Load() Load {
	p.mu.Lock()
	defer p.mu.Unlock()
	load := Load{Workers: p.workers, Busy: p.busy}
	for _, l := range p.lines {
		load.Waiting += l.waiting
		if l.spareTaken {
			load.Busy++
		}
	}
	return load
}
