// Command schedd computes broadcast schedules, as an HTTP service or from a file.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem/registry"
)

// The exit codes.
const (
	exitFailure    = 1
	exitBadInput   = 2
	exitInfeasible = 3
	exitUnknown    = 4
)

const description = `Computes broadcast schedules. Every answer is a checked plan with a proven bound.

Examples:

  schedd                                   serve on 127.0.0.1:8080
  schedd --listen :8080 --api-keys keys.txt --database postgres://host/schedd
  schedd solve multicast bookings.csv --channels 4 --duration 117m
  schedd solve carousel items.xlsx -o carousel.svg
  schedd replay bookings.csv --channels 4 --duration 117m --max-wait 45m`

type commands struct {
	Serve   serveCommand   `cmd:"" default:"withargs" help:"Run the HTTP service. This is the default."`
	Solve   solveCommand   `cmd:"" help:"Solve one file, with no server and no database."`
	Replay  replayCommand  `cmd:"" help:"Try a line-up or a promise on past bookings, as a live schedule would take them."`
	Backup  backupCommand  `cmd:"" help:"Copy the SQLite job database, while the service runs or not."`
	Health  healthCommand  `cmd:"" help:"Exit with 0 if the service on this machine is ready."`
	Version versionCommand `cmd:"" help:"Print the version."`

	ShowVersion kong.VersionFlag `name:"version" hidden:""`
}

// console is where a command reads and writes.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// exitError ends the program with a code, and nothing more to say.
type exitError int

func (e exitError) Error() string { return "exit status " + strconv.Itoa(int(e)) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	os.Exit(run(ctx, os.Args[1:], console{in: os.Stdin, out: os.Stdout, err: os.Stderr}))
}

func run(ctx context.Context, args []string, c console) int {
	var names []string
	for _, kind := range registry.All {
		names = append(names, kind.Name)
	}
	cli := commands{Solve: solveCommand{Fields: newFieldFlags()}, Replay: replayCommand{Fields: newReplayFlags()}}
	parser := kong.Must(&cli,
		kong.Name("schedd"), kong.Description(description), kong.Writers(c.out, c.err),
		kong.Vars{"cores": strconv.Itoa(runtime.GOMAXPROCS(0)), "problems": strings.Join(names, ","), "version": version()},
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(c),
	)
	command, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(c.err, "schedd: %v\nSee schedd --help, or schedd COMMAND --help.\n", err)
		return exitBadInput
	}
	return report(command.Run(), c.err)
}

// report prints a command's error, and returns the exit code for it.
func report(err error, out io.Writer) int {
	if code, ok := errors.AsType[exitError](err); ok || err == nil {
		return int(code)
	}
	rejection, ok := errors.AsType[*input.Error](err)
	if !ok {
		fmt.Fprintln(out, "schedd:", err)
		return exitFailure
	}
	for _, fault := range rejection.Faults {
		if fault.Parameter != "" {
			fault.Parameter = "--" + flagName(fault.Parameter)
		}
		if fault.Parameter != "" && fault.Line > 0 {
			fault.Detail += " (" + fault.Parameter + ")"
		}
		fmt.Fprintln(out, "schedd:", printable(fault.String()))
	}
	return exitBadInput
}

type versionCommand struct{}

// Run prints the version.
func (versionCommand) Run(c console) error {
	_, err := fmt.Fprintln(c.out, version())
	return err
}

// version is that of the module, which the Go tool takes from the tag or commit.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return fmt.Sprintf("schedd %s, %s %s/%s", module, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
