package main

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"

	"github.com/schedd/schedd/internal/store/storetest"
)

// crashClients is how many requests are under way when a mishap strikes.
const crashClients = 64

// mishap is something that goes wrong during a run.
type mishap func() error

func cutConnections(ctx context.Context, schema *storetest.Schema) mishap {
	return func() error {
		cut, err := schema.CutConnections(ctx)
		if err == nil && cut == 0 {
			return errors.New("found no database connection to cut")
		}
		report("cut %d database connections", cut)
		return err
	}
}

// mishaps returns what to call before each of so many requests. At random ones it kills a replica,
// or brings about another mishap, so they meet the load on a machine of any speed.
func (s *stage) mishaps(ctx context.Context, c cluster, requests, kills int, others []mishap) (strike func(n int) error) {
	random := rand.New(rand.NewPCG(s.seed, uint64(requests)))
	all := others
	for range kills {
		victim := c.replicas[random.IntN(len(c.replicas))]
		all = append(all, func() error {
			victim.Kill()
			return victim.Restart(ctx)
		})
	}
	due := map[int]mishap{}
	for i, n := range random.Perm(requests - 2*crashClients)[:len(all)] {
		due[crashClients+n] = all[i]
	}
	var oneAtATime sync.Mutex
	return func(n int) error {
		if due[n] == nil {
			return nil
		}
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		return due[n]()
	}
}
