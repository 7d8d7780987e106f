package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
	"github.com/schedd/schedd/internal/store/storetest"
)

const recoveryTarget = 10 * time.Second

// downfall is how a primary stops being one.
type downfall func(ctx context.Context, primary *postgresServer, address *storetest.Relay) error

// crashes closes its connections.
func crashes(_ context.Context, primary *postgresServer, _ *storetest.Relay) error {
	return primary.kill()
}

// fallsSilent is a machine that vanishes, and closes nothing.
func fallsSilent(_ context.Context, primary *postgresServer, address *storetest.Relay) error {
	address.Move("")
	address.Silence()
	return primary.kill()
}

// turnsReadOnly is a fenced primary, which goes on answering.
func turnsReadOnly(ctx context.Context, primary *postgresServer, _ *storetest.Relay) error {
	return primary.configure(ctx, "default_transaction_read_only", "on")
}

// failover makes a scenario in which a synchronous standby takes over the address, under load.
func failover(fail downfall) func(context.Context, *stage) error {
	return func(ctx context.Context, s *stage) error {
		primary, err := s.newPrimary(ctx)
		if err != nil {
			return err
		}
		standby, err := primary.newStandby(ctx)
		if err != nil {
			return err
		}
		address, err := storetest.NewRelay(primary.address)
		if err != nil {
			return err
		}
		s.cleanups = append(s.cleanups, address.Close)
		c, err := s.cluster(ctx, 2, postgresURL(address.Address, "postgres"), crashLease)
		if err != nil {
			return err
		}
		c.persistent = true
		load := s.startLoad(ctx, c.client)
		if err := load.advance(s.size(500, 100)); err != nil {
			return err
		}

		if err := fail(ctx, primary, address); err != nil {
			return err
		}
		if err := awaitDatabaseUp(ctx, c.replicas, 0); err != nil {
			return err
		}
		before := len(load.soFar())
		if err := standby.promote(ctx); err != nil {
			return err
		}
		address.Move(standby.address)
		if err := s.measureRecovery(ctx, c.replicas, standby); err != nil {
			return err
		}

		if err := load.advance(s.size(500, 100)); err != nil {
			return err
		}
		done, err := load.stop()
		if err = errors.Join(err, primary.kill()); err != nil {
			return err
		}
		if err := s.audit(ctx, c.client, done); err != nil {
			return err
		}
		report("%d jobs, %d acknowledged before the failover: none lost, none doubled, every result unchanged", len(done), before)
		return nil
	}
}

func awaitDatabaseUp(ctx context.Context, replicas []*service.Process, want float64) error {
	return inParallel(ctx, len(replicas), len(replicas), func(ctx context.Context, n int) error {
		return until(ctx, fmt.Sprint("schedd_database_up is ", want), func() (bool, error) {
			up, err := replicas[n].Metric(ctx, "schedd_database_up")
			return up == want, err
		})
	})
}

// measureRecovery counts from now, when the address has just moved to server.
func (s *stage) measureRecovery(ctx context.Context, replicas []*service.Process, server *postgresServer) error {
	moved := time.Now()
	err := inParallel(ctx, len(replicas), len(replicas), func(ctx context.Context, n int) error {
		direct, r := clientOf(replicas[n]), s.smallRequest(n)
		direct.persistent, r.idempotencyKey = true, fmt.Sprint("recovery ", n)
		done, err := direct.runJob(ctx, r)
		if err != nil {
			return err
		}
		return direct.delete(ctx, done.ID) // The audit counts the load's jobs alone.
	})
	served := time.Since(moved)
	if err = errors.Join(err, awaitDatabaseUp(ctx, replicas, 1)); err != nil {
		return err
	}
	up := time.Since(moved)
	err = until(ctx, "every replica listens again", func() (bool, error) {
		// A listener's last statement is its LISTEN, or the ping that comes after a quiet spell.
		listeners, err := server.sql(ctx, fmt.Sprintf(`SELECT count(*) >= %d FROM pg_stat_activity WHERE query LIKE 'LISTEN%%' OR query = '-- ping'`, len(replicas)))
		return listeners == "t", err
	})
	report("after the address moved, every replica had served a new job in %.1f s, said the database was up in %.1f s, and listened in %.1f s",
		served.Seconds(), up.Seconds(), time.Since(moved).Seconds())
	s.target(up <= recoveryTarget, "recovery within "+recoveryTarget.String())
	return err
}
