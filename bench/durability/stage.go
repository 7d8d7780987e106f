package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/schedd/schedd/bench/internal/service"
	"github.com/schedd/schedd/internal/store/storetest"
)

// stage holds one scenario's processes and databases, and its verdicts on speed.
type stage struct {
	options
	dir       string
	processes []*service.Process
	// cleanups run last first, once the processes have ended.
	cleanups []func() error
	missed   []error
}

// clear ends every process, removes every database, and returns the targets missed.
func (s *stage) clear() error {
	errs := s.missed
	for _, process := range s.processes {
		process.Kill()
	}
	for _, cleanup := range slices.Backward(s.cleanups) {
		errs = append(errs, cleanup())
	}
	return errors.Join(errs...)
}

func (s *stage) postgres(ctx context.Context) (*storetest.Schema, error) {
	schema, err := storetest.NewSchema(ctx)
	if err == nil {
		s.cleanups = append(s.cleanups, schema.Drop)
	}
	return schema, err
}

func (s *stage) sqlite() string { return filepath.Join(s.dir, "jobs.db") }

func (s *stage) replica(ctx context.Context, database string, flags ...string) (*service.Process, error) {
	process, err := s.binary.Start(ctx, s.dir, slices.Concat([]string{"--database", database}, flags)...)
	if err == nil {
		s.processes = append(s.processes, process)
	}
	return process, err
}

// cluster is replicas behind nginx.
type cluster struct {
	client
	replicas []*service.Process
}

func (s *stage) cluster(ctx context.Context, size int, database string, flags ...string) (c cluster, err error) {
	c.replicas = make([]*service.Process, size)
	for i := range c.replicas {
		if c.replicas[i], err = s.replica(ctx, database, flags...); err != nil {
			return c, err
		}
	}
	proxy, err := startNginx(ctx, s.dir, c.replicas)
	if err != nil {
		return c, err
	}
	s.processes = append(s.processes, proxy)
	c.client = clientOf(proxy)
	return c, nil
}

// postgresCluster is three replicas on a new schema.
func (s *stage) postgresCluster(ctx context.Context, flags ...string) (cluster, *storetest.Schema, error) {
	schema, err := s.postgres(ctx)
	if err != nil {
		return cluster{}, nil, err
	}
	c, err := s.cluster(ctx, 3, schema.URL, flags...)
	return c, schema, err
}

// onEachDatabase makes a scenario that measures a lone process with default flags,
// on SQLite and then on PostgreSQL.
func onEachDatabase(measure func(ctx context.Context, s *stage, process *service.Process, database string) error) func(context.Context, *stage) error {
	return func(ctx context.Context, s *stage) error {
		schema, err := s.postgres(ctx)
		if err != nil {
			return err
		}
		for _, database := range []struct{ name, location string }{{"SQLite", s.sqlite()}, {"PostgreSQL", schema.URL}} {
			process, err := s.replica(ctx, database.location)
			if err != nil {
				return err
			}
			if err := errors.Join(measure(ctx, s, process, database.name), process.Stop()); err != nil {
				return fmt.Errorf("%s: %w", database.name, err)
			}
		}
		return nil
	}
}

// size picks a number for the full form or the short one.
func (s *stage) size(full, short int) int {
	if s.short {
		return short
	}
	return full
}

// target records a verdict on speed, which only the full form enforces.
func (s *stage) target(met bool, what string) {
	switch {
	case met:
	case s.short:
		report("missed, which -short allows: %s", what)
	default:
		s.missed = append(s.missed, errors.New("missed: "+what))
	}
}

func report(format string, args ...any) { fmt.Fprintf(os.Stdout, "  "+format+"\n", args...) }
