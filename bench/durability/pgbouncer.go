package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

// pgbouncerConfig leaves ignore_startup_parameters and the pool's size at their defaults.
const pgbouncerConfig = `[databases]
postgres = host=%s port=%s user=postgres
[pgbouncer]
listen_addr = %s
listen_port = %s
unix_socket_dir =
auth_type = any
pool_mode = %s
`

// startPgBouncer returns what kills it.
func (p *postgresServer) startPgBouncer(ctx context.Context, address, mode string) (kill func(), err error) {
	serverHost, serverPort, _ := net.SplitHostPort(p.address) // FreeAddress made both.
	host, port, _ := net.SplitHostPort(address)
	config := filepath.Join(p.dir, "pgbouncer.ini")
	//nolint:gosec // Another user reads it, and it holds no secret.
	if err := os.WriteFile(config, fmt.Appendf(nil, pgbouncerConfig, serverHost, serverPort, host, port, mode), 0o644); err != nil {
		return nil, err
	}
	log, err := os.OpenFile(filepath.Join(p.stage.dir, "pgbouncer.log"), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	running, cancel := context.WithCancel(ctx)
	command := p.command(running, "pgbouncer", config)
	command.Stderr = log
	kill = func() {
		cancel()
		_ = command.Wait() // It reports the kill, or an earlier Wait.
	}
	p.stage.cleanups = append(p.stage.cleanups, func() error {
		kill()
		return nil
	})
	if err := command.Start(); err != nil {
		return nil, err
	}
	return kill, until(ctx, "PgBouncer answers", func() (bool, error) {
		_, err := p.run(ctx, "pg_isready", "-h", host, "-p", port, "-U", "postgres")
		return err == nil, nil
	})
}

// behindPgBouncer makes a scenario that migrates and runs jobs through a pooler, with
// options added to the URL. At first no request may fail; then the pooler is killed under load.
func behindPgBouncer(mode, options string) func(context.Context, *stage) error {
	return func(ctx context.Context, s *stage) error {
		server, err := s.newPrimary(ctx)
		if err != nil {
			return err
		}
		address, err := service.FreeAddress()
		if err != nil {
			return err
		}
		kill, err := server.startPgBouncer(ctx, address, mode)
		if err != nil {
			return err
		}
		c, err := s.cluster(ctx, 2, postgresURL(address, "postgres")+options, crashLease)
		if err != nil {
			return err
		}
		if err := s.runWithoutRetries(ctx, c.replicas[0]); err != nil {
			return err
		}

		c.persistent = true
		load := s.startLoad(ctx, c.client)
		if err := load.advance(s.size(500, 100)); err != nil {
			return err
		}
		kill()
		if _, err := server.startPgBouncer(ctx, address, mode); err != nil {
			return err
		}
		if err := load.advance(s.size(500, 100)); err != nil {
			return err
		}
		done, err := load.stop()
		if err != nil {
			return err
		}
		if err := s.audit(ctx, c.client, done); err != nil {
			return err
		}
		report("%d jobs with PgBouncer killed midway: none lost, none doubled, every result unchanged", len(done))
		return nil
	}
}

// runWithoutRetries goes past nginx, which would hide a failure by asking another
// replica. It leaves no job behind.
func (s *stage) runWithoutRetries(ctx context.Context, replica *service.Process) error {
	direct, took := clientOf(replica), make(delays, s.size(500, 100))
	err := inParallel(ctx, 16, len(took), func(ctx context.Context, n int) error {
		began := time.Now()
		done, err := direct.runJob(ctx, s.smallRequest(n))
		if err != nil {
			return err
		}
		took[n] = time.Since(began)
		return direct.delete(ctx, done.ID)
	})
	if err == nil {
		report("%d jobs with no request failed; to a result: %s", len(took), took)
	}
	return err
}
