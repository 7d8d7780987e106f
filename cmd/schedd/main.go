// Command schedd computes broadcast schedules, as an HTTP service.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"

	"github.com/alecthomas/kong"
)

type commands struct {
	Serve  serveCommand  `cmd:"" default:"withargs" help:"Run the HTTP service. This is the default."`
	Health healthCommand `cmd:"" help:"Exit with 0 if the service on this machine is ready."`
}

func newParser(ctx context.Context, cli *commands) *kong.Kong {
	return kong.Must(cli,
		kong.Name("schedd"),
		kong.Description("Computes broadcast schedules. Every answer is a checked plan with a proven bound."),
		kong.Vars{"cores": strconv.Itoa(runtime.GOMAXPROCS(0))},
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.

	var cli commands
	parser := newParser(ctx, &cli)
	command, err := parser.Parse(os.Args[1:])
	parser.FatalIfErrorf(err)
	parser.FatalIfErrorf(command.Run())
}
