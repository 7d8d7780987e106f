package main

import (
	"context"
	"fmt"
	"maps"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// steadyLoad runs the series of small requests as jobs until it is stopped.
type steadyLoad struct {
	clients *errgroup.Group
	// running ends when a client fails.
	running context.Context
	over    atomic.Bool

	mu           sync.Mutex
	done         []finished
	acknowledged map[int]job
}

func (s *stage) startLoad(ctx context.Context, c client) *steadyLoad {
	const clients = 16
	l := &steadyLoad{acknowledged: map[int]job{}}
	l.clients, l.running = errgroup.WithContext(ctx)
	for range clients {
		l.clients.Go(func() (err error) {
			for err == nil && !l.over.Load() {
				err = l.runNext(s, c)
			}
			return err
		})
	}
	return l
}

func (l *steadyLoad) runNext(s *stage, c client) error {
	l.mu.Lock()
	n := len(l.done)
	l.done = append(l.done, finished{})
	l.mu.Unlock()

	r := s.smallRequest(n)
	r.idempotencyKey = strconv.Itoa(n)
	j, err := c.submit(l.running, r)
	if err != nil {
		return err
	}
	l.mu.Lock()
	l.acknowledged[n] = j
	l.mu.Unlock()

	done, err := c.await(l.running, j)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.done[n] = done
	return err
}

// soFar returns the jobs that have been acknowledged, by their place in the series.
func (l *steadyLoad) soFar() map[int]job {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.acknowledged)
}

// advance waits until so many more jobs have been acknowledged.
func (l *steadyLoad) advance(jobs int) error {
	goal := len(l.soFar()) + jobs
	return until(l.running, "more jobs are acknowledged", func() (bool, error) { return len(l.soFar()) >= goal, nil })
}

// stop returns every job once it has its result.
func (l *steadyLoad) stop() ([]finished, error) {
	l.over.Store(true)
	err := l.clients.Wait()
	return l.done, err
}

// until polls for a state that has no signal to wait on.
func until(ctx context.Context, what string, holds func() (bool, error)) error {
	ctx, release := context.WithTimeout(ctx, time.Minute)
	defer release()
	for {
		held, err := holds()
		if held || err != nil {
			return err
		}
		if sleep(ctx, 20*time.Millisecond) != nil {
			return fmt.Errorf("waiting until %s: %w", what, context.Cause(ctx))
		}
	}
}
