package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/registry"
)

var errInterrupted = errors.New("interrupted")

// textFormat is the summary for people, which only the command line has.
var textFormat = export.Format{Name: "text", Extension: ".txt"}

type solveCommand struct {
	Problem string `arg:"" enum:"${problems}" help:"One of ${enum}."`
	File    string `arg:"" help:"A JSON request, CSV or an .xlsx workbook; - is standard input."`
	Format  string `enum:",text,json,csv,csv-excel,csv-bookings,csv-bookings-excel,svg,ics,xmltv" default:"" placeholder:"FORMAT" help:"text, json, csv, svg, ics or xmltv; csv-excel keeps accents in Excel; csv-bookings and csv-bookings-excel have a row for each booking. Default: by the ending of -o; else text on a terminal, and json elsewhere."`
	Output  string `short:"o" placeholder:"FILE" help:"Write the result to this file."`
	Workers int    `default:"${cores}" help:"Cores to use."`

	Fields kong.Plugins `embed:""`

	// attached holds the paths of the files that flags name.
	attached []string
}

// Help is called by kong.
func (*solveCommand) Help() string {
	return `Flags give the request's other fields, and override those in a JSON file. --titles, --lineup, --pinned, --outages and --hint also take a file: a table, JSON or, for --hint, an earlier result. Ctrl-C stops the search and keeps its best plan.

Exit codes: 0 a plan, 1 a failure, 2 bad input, 3 infeasible, 4 no plan and no proof.

Examples:

  schedd solve multicast bookings.csv --channels 4 --duration 117m --timezone Europe/Rome
  schedd solve multicast bookings.xlsx --channels 4 -o guide.ics
  schedd solve multicast bookings.csv --titles titles.csv --lineup hd,sd,kids --hint yesterday.json
  schedd solve pull requests.csv --goal max_response --time-limit 2s
  cat request.json | schedd solve allocation - --format csv`
}

// Run reads, solves and writes. It checks all that it can before the search.
func (s *solveCommand) Run(ctx context.Context, c console) error {
	request, err := s.read(ctx, c)
	if err != nil {
		return err
	}
	format, err := s.format(request, c)
	if err != nil {
		return err
	}
	if s.Output == "-" {
		s.Output = ""
	}
	if err := s.checkOutput(); err != nil {
		return err
	}

	meter := startMeter(c.err)
	answer, err := request.Solve(ctx, engine.FixedCores(s.Workers-1), meter.show)
	meter.stop()
	if err != nil {
		return err
	}
	if err := s.write(answer, format, c); err != nil {
		return err
	}
	return map[engine.Status]error{engine.Infeasible: exitError(exitInfeasible), engine.Unknown: exitError(exitUnknown)}[answer.Status]
}

func badInput(format string, args ...any) error {
	return input.Reject(input.Invalid, input.Fault{Detail: fmt.Sprintf(format, args...)})
}

func (s *solveCommand) read(ctx context.Context, c console) (*problem.Request, error) {
	kind := registry.Named(s.Problem)
	source, attached, err := readSource(ctx, s.File, c.in, s.Fields, kind.Layout)
	if err != nil {
		return nil, err
	}
	s.attached = attached
	request, err := intake.Read(ctx, source, kind.Layout, kind.RequestShape(), kind.Read)
	if errors.Is(err, context.Canceled) {
		return nil, errInterrupted
	}
	return request, err
}

func (s *solveCommand) format(request *problem.Request, c console) (export.Format, error) {
	all := append(slices.Clone(export.Formats), textFormat)
	ending := strings.ToLower(filepath.Ext(s.Output))
	i := slices.IndexFunc(all, func(f export.Format) bool {
		return f.Name == s.Format || s.Format == "" && (ending == f.Extension || ending == "."+f.Name)
	})
	switch {
	case i < 0 && slices.Contains([]string{".xlsx", ".xls", ".ods", ".tsv", ".pdf", ".png", ".html"}, ending):
		return export.JSON, badInput("-o: there is no %s format; use .json, .csv, .svg, .ics, .xml or .txt (for Excel, .csv with --format csv-excel)", ending)
	case i < 0 && s.Output == "" && isTerminal(c.out):
		return textFormat, nil
	case i < 0:
		return export.JSON, nil
	case all[i] != textFormat && !slices.Contains(request.Model.Formats(), all[i]):
		return all[i], badInput("this result cannot be %s: %s; choose another with --format", all[i].Name, export.Restrictions)
	}
	return all[i], nil
}

func (s *solveCommand) checkOutput() error {
	if s.Output == "" {
		return nil
	}
	if _, err := os.Stat(filepath.Dir(s.Output)); err != nil {
		return badInput("-o: %v", err)
	}
	output, _ := os.Stat(s.Output)
	for _, path := range append(s.attached, s.File) {
		if source, err := os.Stat(path); err == nil && os.SameFile(source, output) {
			return badInput("-o names the input file %s; choose another", path)
		}
	}
	return nil
}

// write leaves the output alone if the format has no way to say that there is no plan.
func (s *solveCommand) write(answer *problem.Answer, format export.Format, c console) error {
	render := func(out io.Writer) error { return answer.Write(out, format) }
	switch {
	case format == textFormat:
		render = func(out io.Writer) error { return writeText(out, answer, s.Output == "") }
	case format != export.JSON || isTerminal(c.err):
		writeSummary(c.err, answer)
	}
	switch {
	case !answer.Status.HasPlan() && format != export.JSON && format != textFormat:
		return nil
	case s.Output == "":
		return render(c.out)
	}
	file, err := os.Create(s.Output)
	if err != nil {
		return err
	}
	return errors.Join(render(file), file.Close())
}
