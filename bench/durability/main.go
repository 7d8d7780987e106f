// Command durability runs the schedd binary through crashes, restarts and overload,
// and measures its job queue.
//
//	go run ./bench/durability [-short] [-only crash-sqlite,pause] [-seed 1] [-binary PATH]
//
// The scenarios are:
//
//	crash-postgres    2,000 jobs on three replicas behind nginx, with SIGKILL and cut connections
//	crash-sqlite      the same on one process
//	bookings-postgres 20,000 bookings of one live schedule, under the same mishaps
//	bookings-sqlite   the same on one process
//	webhooks-postgres bookings and jobs under the same mishaps, sent to a receiver that fails half the time
//	webhooks-sqlite   the same on one process
//	failover-crash    a synchronous standby takes the address of a primary that crashed
//	failover-silent   the same, but the primary's connections fall silent
//	failover-fenced   the same, but the primary lives on, read-only
//	pool-session      jobs through PgBouncer in session mode, which is killed midway
//	pool-transaction  the same in transaction mode
//	backup-sqlite     schedd backup under load, and a restore
//	backup-postgres   the same with pg_dump and pg_restore
//	pause             a worker frozen past its lease wakes while another runs its job
//	rolling           every replica is restarted in turn under load
//	events            an event passes through nginx while its stream is open
//	overload          ten times the solves, then the jobs, that the service can serve
//	throughput        small jobs a second, from submission to result, on each database
//	start             how soon an idle service starts a job, on each database
//
// It needs Linux, nginx, PgBouncer, PostgreSQL's programs, and a server at
// SCHEDD_TEST_POSTGRES or on the local port, where it works in schemas of its own.
// Failovers, PgBouncer and backups use clusters that it makes, as the user nobody if it
// runs as root. It sends its load only to processes that it starts on loopback.
//
// A wrong answer fails the run. A missed target of speed fails it too, unless
// -short is set, which also makes the runs smaller. It leaves out all but one race of
// bookings, run of webhooks, failover, pool and backup, unless -only names them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

// scenarioLimit ends a scenario that hangs, with its processes and its load.
const scenarioLimit = 4 * time.Minute

type scenario struct {
	name string
	run  func(context.Context, *stage) error
}

var scenarios = []scenario{
	{"crash-postgres", crashPostgres},
	{"crash-sqlite", crashSQLite},
	{"bookings-postgres", bookingsPostgres},
	{"bookings-sqlite", bookingsSQLite},
	{"webhooks-postgres", webhooksPostgres},
	{"webhooks-sqlite", webhooksSQLite},
	{"failover-crash", failover(crashes)},
	{"failover-silent", failover(fallsSilent)},
	{"failover-fenced", failover(turnsReadOnly)},
	{"pool-session", behindPgBouncer("session", "")},
	{"pool-transaction", behindPgBouncer("transaction", "&default_query_exec_mode=cache_describe")},
	{"backup-sqlite", backupSQLite},
	{"backup-postgres", backupPostgres},
	{"pause", pause},
	{"rolling", rolling},
	{"events", events},
	{"overload", overload},
	{"throughput", onEachDatabase(throughput)},
	{"start", onEachDatabase(startDelay)},
}

// variants each repeat another scenario on a new cluster or another database, which is too slow for -short.
var variants = []string{"bookings-sqlite", "webhooks-sqlite", "failover-crash", "failover-silent", "pool-transaction", "backup-postgres"}

// options are what the command line sets for every scenario.
type options struct {
	binary service.Binary
	short  bool
	seed   uint64
}

func main() {
	var o options
	flag.BoolVar(&o.short, "short", false, "run less, and do not fail on speed")
	flag.Uint64Var(&o.seed, "seed", 1, "seed of the requests and the kills")
	flag.StringVar((*string)(&o.binary), "binary", "", "the schedd to run (default: build it)")
	only := flag.String("only", "", "the scenarios to run, with commas between (default: all)")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, o, *only)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "durability:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, o options, only string) error {
	chosen, err := choose(only, o.short)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "schedd-durability-")
	if err != nil {
		return err
	}
	if o.binary == "" {
		if o.binary, err = service.Build(ctx, dir); err != nil {
			return errors.Join(err, os.RemoveAll(dir))
		}
	}
	var failed []string
	for _, s := range chosen {
		fmt.Println(s.name)
		began, verdict := time.Now(), "ok"
		if err := s.play(ctx, o, dir); err != nil {
			failed, verdict = append(failed, s.name), "FAILED: "+err.Error()
		}
		fmt.Printf("  %s (%.1f s)\n", verdict, time.Since(began).Seconds())
		if ctx.Err() != nil {
			break
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("%s failed; the logs are in %s", strings.Join(failed, ", "), dir)
	}
	return os.RemoveAll(dir)
}

func choose(only string, short bool) ([]scenario, error) {
	if only == "" {
		return slices.DeleteFunc(slices.Clone(scenarios), func(s scenario) bool { return short && slices.Contains(variants, s.name) }), nil
	}
	var chosen []scenario
	for name := range strings.SplitSeq(only, ",") {
		i := slices.IndexFunc(scenarios, func(s scenario) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no scenario %q; `go doc ./bench/durability` lists them", name)
		}
		chosen = append(chosen, scenarios[i])
	}
	return chosen, nil
}

func (s scenario) play(ctx context.Context, o options, parent string) error {
	dir, err := os.MkdirTemp(parent, s.name+"-")
	if err != nil {
		return err
	}
	ctx, release := context.WithTimeout(ctx, scenarioLimit)
	defer release()
	st := &stage{options: o, dir: dir}
	err = s.run(ctx, st)
	return errors.Join(err, st.clear())
}
