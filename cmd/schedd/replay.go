package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/alecthomas/kong"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/live/replay"
)

type replayCommand struct {
	File    string `arg:"" help:"Past bookings, as CSV, an .xlsx workbook or a JSON request; - is standard input."`
	Format  string `enum:"text,json" default:"text" help:"text or json."`
	Workers int    `default:"${cores}" help:"Cores to use for hindsight."`

	Fields kong.Plugins `embed:""`
}

// Help is called by kong.
func (*replayCommand) Help() string {
	return `The table is that of schedd solve multicast. It may also have the columns booked_at (default: at), cancelled_at and firm. --max-wait, the promise, is required. --titles, --lineup, --pinned and --outages also take a file. --time-limit, --gap-limit and --seed steer only the search for hindsight.

Examples:

  schedd replay examples/replay/bookings.csv --titles examples/replay/titles.csv --channels 8 --max-wait 1h --grid 5m --timezone Europe/Rome
  schedd replay march.xlsx --titles titles.csv --lineup hd,sd,kids --max-wait 30m --decline-cost 2h --format json`
}

// Run reads, replays and writes.
func (r *replayCommand) Run(ctx context.Context, c console) error {
	comparison, err := r.compare(ctx, c)
	if errors.Is(err, context.Canceled) {
		return errInterrupted
	}
	if err != nil {
		return err
	}
	if r.Format == "json" {
		return export.WriteJSON(c.out, func(w *export.JSONWriter) { w.Members(comparison) })
	}
	for _, warning := range comparison.Warnings {
		fmt.Fprintln(c.err, printable("Warning: "+warning))
	}
	return comparison.WriteText(c.out)
}

func (r *replayCommand) compare(ctx context.Context, c console) (*replay.Comparison, error) {
	layout := replay.Layout()
	source, _, err := readSource(ctx, r.File, c.in, r.Fields, layout)
	if err != nil {
		return nil, err
	}
	history, err := intake.Read(ctx, source, layout, replay.Shape(), replay.Read)
	if err != nil {
		return nil, err
	}
	history.Search.Cores = engine.FixedCores(r.Workers - 1)
	var latest atomic.Pointer[replay.Progress]
	latest.Store(&replay.Progress{Steps: 1})
	stop := showStatus(c.err, func() string { return progressBar(*latest.Load()) })
	defer stop()
	return replay.Compare(ctx, history, func(p replay.Progress) { latest.Store(&p) })
}

func progressBar(p replay.Progress) string {
	const width = 30
	filled, doing := width*p.Done/p.Steps, "replaying"
	if p.Done == p.Steps {
		doing = "solving with hindsight"
	}
	return fmt.Sprintf("[%s%s] %3d%%  %s", strings.Repeat("#", filled), strings.Repeat("-", width-filled), 100*p.Done/p.Steps, doing)
}
