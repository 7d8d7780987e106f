package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

func backupSQLite(ctx context.Context, s *stage) error {
	file := filepath.Join(s.dir, "backup.db")
	back := func() error {
		if out, err := exec.CommandContext(ctx, string(s.binary), "backup", file, "--database", s.sqlite()).CombinedOutput(); err != nil {
			return fmt.Errorf("schedd backup: %w\n%s", err, out)
		}
		return nil
	}
	return s.backUpUnderLoad(ctx, s.sqlite(), file, back, func() (string, error) { return file, nil })
}

func backupPostgres(ctx context.Context, s *stage) error {
	server, err := s.newPrimary(ctx)
	if err != nil {
		return err
	}
	live, restored := postgresURL(server.address, "postgres"), postgresURL(server.address, "restored")
	file := filepath.Join(server.dir, "backup.dump")
	back := func() error {
		_, err := server.run(ctx, "pg_dump", "--format=custom", "--file="+file, live)
		return err
	}
	restore := func() (string, error) {
		if _, err := server.sql(ctx, "CREATE DATABASE restored"); err != nil {
			return "", err
		}
		_, err := server.run(ctx, "pg_restore", "--dbname="+restored, file)
		return restored, err
	}
	return s.backUpUnderLoad(ctx, live, file, back, restore)
}

// backUpUnderLoad lets no request fail while back writes file. The database that restore
// returns must bring every job that was acknowledged before the backup to its result.
func (s *stage) backUpUnderLoad(ctx context.Context, database, file string, back func() error, restore func() (string, error)) error {
	live, err := s.replica(ctx, database, crashLease)
	if err != nil {
		return err
	}
	if err := s.addBulk(ctx, clientOf(live)); err != nil {
		return err
	}
	load := s.startLoad(ctx, clientOf(live))
	if err := load.advance(s.size(1000, 100)); err != nil {
		return err
	}
	owed, began := load.soFar(), time.Now()
	err = back()
	took, meanwhile := time.Since(began), len(load.soFar())-len(owed)
	done, loadErr := load.stop()
	if err := errors.Join(err, loadErr, live.Stop()); err != nil {
		return err
	}
	info, err := os.Stat(file)
	if err != nil {
		return err
	}
	report("a backup of %.1f MB took %.1f s, while %d more jobs were acknowledged and no request failed", float64(info.Size())/1e6, took.Seconds(), meanwhile)

	if database, err = restore(); err != nil {
		return err
	}
	restored, err := s.replica(ctx, database, crashLease)
	if err != nil {
		return err
	}
	c, series := clientOf(restored), slices.Collect(maps.Keys(owed))
	err = inParallel(ctx, 8, len(series), func(ctx context.Context, i int) error {
		again, err := c.await(ctx, owed[series[i]])
		if err != nil {
			return err
		}
		return sameResult(again.result, done[series[i]].result)
	})
	if err == nil {
		report("restored: all %d jobs acknowledged before it have their results", len(owed))
	}
	return err
}

// addBulk stores requests of a megabyte, mostly spaces, so that a backup lasts long enough to meet writes.
func (s *stage) addBulk(ctx context.Context, c client) error {
	r := s.smallRequest(0)
	r.body = slices.Concat(r.body[:1], []byte(strings.Repeat(" ", 1e6)), r.body[1:])
	return inParallel(ctx, 2, s.size(200, 10), func(ctx context.Context, _ int) error {
		_, err := c.runJob(ctx, r)
		return err
	})
}
