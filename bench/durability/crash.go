package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"strconv"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

const (
	crashJobs = 2000
	// crashLease is shorter than the default only so that the run is.
	crashLease = "--job-lease=2s"
)

func crashPostgres(ctx context.Context, s *stage) error {
	c, schema, err := s.postgresCluster(ctx, crashLease)
	if err != nil {
		return err
	}
	return s.crash(ctx, c, cutConnections(ctx, schema))
}

func crashSQLite(ctx context.Context, s *stage) error {
	c, err := s.cluster(ctx, 1, s.sqlite(), crashLease)
	if err != nil {
		return err
	}
	return s.crash(ctx, c)
}

// crash runs jobs while replicas are killed and other mishaps strike, then audits them.
func (s *stage) crash(ctx context.Context, c cluster, others ...mishap) error {
	var (
		kills  = s.size(20, 6)
		strike = s.mishaps(ctx, c, crashJobs, kills, others)
		done   = make([]finished, crashJobs)
		took   = make(delays, crashJobs)
		user   = c.client
	)
	user.persistent = true
	err := inParallel(ctx, crashClients, crashJobs, func(ctx context.Context, n int) (err error) {
		if err := strike(n); err != nil {
			return err
		}
		r, began := s.smallRequest(n), time.Now()
		r.idempotencyKey = strconv.Itoa(n)
		done[n], err = user.runJob(ctx, r)
		took[n] = time.Since(began)
		return err
	})
	if err != nil {
		return err
	}
	rescues, err := countRescues(c.replicas)
	if err != nil {
		return err
	}
	report("%d jobs, %d kills, %d runs lost and made again; to a result: %s", crashJobs, kills, rescues, took)
	if err := s.audit(ctx, user, done); err != nil {
		return err
	}
	report("none lost, none doubled, every result unchanged and equal to the synchronous one")
	return nil
}

// countRescues reads the logs, as a replica's metrics die with it.
func countRescues(replicas []*service.Process) (rescues int, err error) {
	for _, replica := range replicas {
		log, err := os.ReadFile(replica.Log)
		if err != nil {
			return 0, err
		}
		rescues += bytes.Count(log, []byte(`"outcome":"retried"`))
	}
	return rescues, nil
}

// audit checks the jobs of the series of small requests.
func (s *stage) audit(ctx context.Context, c client, done []finished) error {
	if err := c.wantJobs(ctx, len(done)); err != nil {
		return err
	}
	return inParallel(ctx, 8, len(done), func(ctx context.Context, n int) error {
		if err := c.wantUnchanged(ctx, done[n]); err != nil {
			return err
		}
		direct, err := c.solve(ctx, s.smallRequest(n))
		if err != nil {
			return err
		}
		return sameResult(done[n].result, direct)
	})
}

// sameResult fails unless two results differ in nothing but solve_seconds.
func sameResult(a, b []byte) error {
	var first, second map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal(a, &first), json.Unmarshal(b, &second)); err != nil {
		return err
	}
	first["solve_seconds"] = second["solve_seconds"]
	if !maps.EqualFunc(first, second, func(x, y json.RawMessage) bool { return bytes.Equal(x, y) }) {
		return fmt.Errorf("a job's result is not the synchronous one:\n%s\n%s", a, b)
	}
	return nil
}
