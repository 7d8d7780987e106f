package service

import (
	"container/list"
	"context"
	"sync"
)

// maxBatch bounds the requests that share a transaction, and so how long it holds its lock.
const maxBatch = 128

// A request is one caller's business with a schedule. It has one of an order, a change and a view.
type request struct {
	ctx context.Context
	// An order or a change runs in the transaction, and a view after it, so that it holds no lock.
	order  *order
	change func(*transaction) error
	view   func(*state) error
	// advances says that the view moves the schedule's time, so a transaction must do so first.
	advances bool

	err  error
	done chan struct{}
}

// A desk serves the requests for one schedule on this replica, in order.
type desk struct {
	ref Ref
	// state is the copy, or nil. It belongs to the goroutine that is serving, if there is one.
	state *state

	// The mutex of desks guards these. A desk is either being served or idle.
	queue []*request
	idle  *list.Element
	bytes int64
}

// desks is the cache. It evicts the idle desks that were least recently used.
type desks struct {
	mu    sync.Mutex
	byRef map[Ref]*desk
	idle  list.List // of *desk
	// bytes counts the idle ones.
	bytes int64
}

// change runs a function in a transaction on a schedule, and returns its result after the commit.
// An error from the function undoes nothing, as the operations of package live are all or nothing.
func change[T any](ctx context.Context, s *Service, ref Ref, apply func(*transaction) (T, error)) (T, error) {
	return ask(ctx, s, ref, func(result *T) *request { return &request{change: into(result, apply)} })
}

// view runs a function that changes nothing on a schedule in which nothing is left to fix.
func view[T any](ctx context.Context, s *Service, ref Ref, look func(*state) (T, error)) (T, error) {
	return ask(ctx, s, ref, func(result *T) *request { return &request{view: into(result, look)} })
}

// try is view for a function that passes the state's time to an operation of package live.
func try[T any](ctx context.Context, s *Service, ref Ref, look func(*state) (T, error)) (T, error) {
	return ask(ctx, s, ref, func(result *T) *request { return &request{view: into(result, look), advances: true} })
}

func into[S, T any](result *T, f func(S) (T, error)) func(S) error {
	return func(subject S) (err error) {
		*result, err = f(subject)
		return err
	}
}

// ask queues a request and waits for it. If ctx ends first, the request may still take effect.
func ask[T any](ctx context.Context, s *Service, ref Ref, build func(result *T) *request) (T, error) {
	var result, none T
	r := build(&result)
	r.ctx, r.done = ctx, make(chan struct{})
	if d, unserved := s.desks.join(ref, r); unserved {
		go s.serve(d)
	}
	select {
	case <-r.done:
		return result, r.err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func (s *Service) serve(d *desk) {
	for batch := s.desks.next(d, s.Cache); batch != nil; batch = s.desks.next(d, s.Cache) {
		s.serveBatch(d, batch)
	}
}

// join queues a request, and reports whether the caller must see to it that the desk is served.
func (all *desks) join(ref Ref, r *request) (d *desk, unserved bool) {
	all.mu.Lock()
	defer all.mu.Unlock()
	d = all.byRef[ref]
	switch {
	case d == nil:
		d, unserved = &desk{ref: ref}, true
		all.byRef[ref] = d
	case d.idle != nil:
		all.wake(d)
		unserved = true
	}
	d.queue = append(d.queue, r)
	return d, unserved
}

// next returns a desk's next batch. If there is none, the desk becomes idle, and others make room
// for it. It stays even if it is larger than the cache, or each of its requests would load it.
func (all *desks) next(d *desk, capacity int64) []*request {
	all.mu.Lock()
	defer all.mu.Unlock()
	if size := min(len(d.queue), maxBatch); size > 0 {
		batch := d.queue[:size:size]
		d.queue = d.queue[size:]
		return batch
	}
	d.queue = nil
	if d.state == nil {
		delete(all.byRef, d.ref)
		return nil
	}
	d.bytes, d.idle = d.state.bytes(), all.idle.PushBack(d)
	all.bytes += d.bytes
	for all.bytes > capacity && all.idle.Len() > 1 {
		all.evict(all.idle.Front().Value.(*desk))
	}
	return nil
}

func (all *desks) wake(d *desk) {
	all.idle.Remove(d.idle)
	all.bytes -= d.bytes
	d.idle = nil
}

func (all *desks) evict(d *desk) {
	all.wake(d)
	delete(all.byRef, d.ref)
}

// forget drops a schedule's copy, unless it is in use.
func (all *desks) forget(ref Ref) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if d := all.byRef[ref]; d != nil && d.idle != nil {
		all.evict(d)
	}
}

func (all *desks) count() int {
	all.mu.Lock()
	defer all.mu.Unlock()
	return len(all.byRef)
}
