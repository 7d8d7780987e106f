package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	idleSchedules = 1000
	idleTime      = 6 * time.Second
	// settlingTime lets the work of the start, or of the last request, end first.
	settlingTime = time.Second
	// mostIdleShare is how much of one core they may add.
	mostIdleShare = 0.01
)

// whileIdle compares a service that has no schedules with one that has a thousand. Each is on the
// real clock, and has a pin that is due next week.
func whileIdle(ctx context.Context, r *rig) error {
	s := catalogue(20, 10)
	s.Pinned = []pin{{Title: s.Titles[0].ID, Start: time.Now().AddDate(0, 0, 7).Truncate(time.Hour)}}
	group, making := errgroup.WithContext(ctx)
	group.SetLimit(4)
	for i := range idleSchedules {
		group.Go(func() error {
			name := fmt.Sprint("idle-", i)
			if err := send(making, r, http.MethodPut, name, s); err != nil {
				return err
			}
			return send(making, r, http.MethodPut, name, s) // The repeat loads it into the cache.
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return r.beside(ctx, func(fresh *rig) error {
		var (
			empty   float64
			resting errgroup.Group
		)
		resting.Go(func() (err error) {
			empty, err = fresh.rest(ctx, 0)
			return err
		})
		full, err := r.rest(ctx, idleSchedules)
		if err = errors.Join(err, resting.Wait()); err != nil {
			return err
		}
		r.target(full-empty <= mostIdleShare, "next to no work for idle schedules")
		return nil
	})
}

// rest returns the share of a core that the service takes while it gets no requests.
func (r *rig) rest(ctx context.Context, schedules int) (float64, error) {
	time.Sleep(settlingTime)
	used, err := r.spent(ctx, func() error {
		time.Sleep(idleTime)
		return nil
	})
	if err != nil {
		return 0, err
	}
	memory, err := r.process.Memory()
	share := used.processor.Seconds() / idleTime.Seconds()
	report("%d schedules: %.1f%% of a core, %d MiB", schedules, 100*share, memory.Now>>20)
	return share, err
}
