// Command live measures live schedules over real sockets, on SQLite and on PostgreSQL.
//
//	go run ./bench/live [-database sqlite|postgres] [-binary PATH] [-daily 1000] [PART...]
//
// The parts are these, and by default it runs them all, in about five minutes:
//
//	real      200 bookings a second on the real clock, through one of the planner's turns
//	busy      the same, and then all that 32 clients can book, while one plan follows another
//	webhooks  200 a second, as receivers are added: a quick one, one that hangs and one that is down
//	feeds     polls of the calendar and the guide
//	history   the same bookings on a first day and after 30 days, in turns
//	idle      a thousand schedules that nobody asks about
//
// The first four use 200 titles, 300 channels and 10,000 open bookings. Processor times are the
// service's, with its planner and without PostgreSQL.
//
// It needs Linux, and a server at SCHEDD_TEST_POSTGRES or on the local port, where it works in
// schemas of its own. A missed target fails the run, so use a quiet machine.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/schedd/schedd/bench/internal/service"
)

type part struct {
	name    string
	measure func(context.Context, *rig) error
}

var (
	parts     = []part{{"real", onTheRealClock}, {"busy", whilePlanning}, {"webhooks", withWebhooks}, {"feeds", pollingFeeds}, {"history", afterHistory}, {"idle", whileIdle}}
	databases = []string{"sqlite", "postgres"}
)

// options are what the command line sets.
type options struct {
	binary   service.Binary
	database string
	daily    int
}

func main() {
	var o options
	flag.StringVar((*string)(&o.binary), "binary", "", "the schedd to run (default: build it)")
	flag.StringVar(&o.database, "database", "", "sqlite or postgres (default: both)")
	flag.IntVar(&o.daily, "daily", 1000, "bookings on each day of the history")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, o, flag.Args())
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, o options, wanted []string) error {
	for _, name := range wanted {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			return fmt.Errorf("there is no part %q; `go doc ./bench/live` lists them", name)
		}
	}
	if o.database != "" && !slices.Contains(databases, o.database) {
		return fmt.Errorf("-database must be one of %v", databases)
	}
	dir, err := os.MkdirTemp("", "schedd-live-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if o.binary == "" {
		if o.binary, err = service.Build(ctx, dir); err != nil {
			return err
		}
	}
	var failures []error
	for _, p := range parts {
		for _, database := range databases {
			if len(wanted) > 0 && !slices.Contains(wanted, p.name) || o.database != "" && o.database != database || ctx.Err() != nil {
				continue
			}
			fmt.Printf("%s, on %s\n", p.name, database)
			if err := p.run(ctx, o, dir, database); err != nil {
				failures = append(failures, fmt.Errorf("%s, on %s: %w", p.name, database, err))
			}
		}
	}
	return errors.Join(append(failures, ctx.Err())...)
}

func (p part) run(ctx context.Context, o options, dir, database string) error {
	r, err := startRig(ctx, o, dir, database)
	if err != nil {
		return err
	}
	err = p.measure(ctx, r)
	return errors.Join(err, r.clear())
}
