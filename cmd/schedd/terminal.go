package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"text/tabwriter"
	"time"
	"unicode"

	"golang.org/x/term"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/problem"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// printable keeps a user's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text)
}

// meter keeps one line of a terminal up to date with a search.
type meter struct {
	latest atomic.Pointer[engine.Progress]
	stop   func()
}

func (m *meter) show(p engine.Progress) { m.latest.Store(&p) }

// startMeter returns a meter that shows nothing unless out is a terminal.
func startMeter(out io.Writer) *meter {
	m := &meter{}
	m.stop = showStatus(out, func() string {
		p := m.latest.Load()
		if p == nil {
			return "looking for a plan"
		}
		return fmt.Sprintf("objective %s  bound %s  gap %.2f%%  Ctrl-C keeps it",
			problem.Figure(p.Objective), problem.Figure(p.Bound), 100*engine.Gap(p.Objective, p.Bound))
	})
	return m
}

// showStatus keeps the time and a status on one line until it is stopped, if out is a terminal.
func showStatus(out io.Writer, status func() string) (stop func()) {
	const clearLine = "\r\x1b[K"
	if !isTerminal(out) {
		return func() {}
	}
	began, ticker, done := time.Now(), time.NewTicker(100*time.Millisecond), make(chan struct{})
	go func() {
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				fmt.Fprintf(out, "%s%.1f s  %s", clearLine, time.Since(began).Seconds(), status())
			}
		}
	}()
	return func() {
		done <- struct{}{}
		ticker.Stop()
		fmt.Fprint(out, clearLine)
	}
}

func writeSummary(out io.Writer, a *problem.Answer) {
	lines := []string{a.Headline()}
	if a.Status.HasPlan() && a.Detail != "" {
		lines = append(lines, a.Detail)
	}
	if a.Baseline != nil {
		lines = append(lines, fmt.Sprintf("Without a solver (%s), the objective is %s.", a.Baseline.Algorithm, problem.Figure(a.Baseline.Objective)))
	}
	lines = append(lines, fmt.Sprintf("%s ran for %.3f s, and was stopped by %s.", a.Algorithm, a.SolveSeconds, a.StoppedBy))
	for _, warning := range a.Warnings {
		lines = append(lines, "Warning: "+warning)
	}
	for _, line := range lines {
		fmt.Fprintln(out, printable(line))
	}
}

// writeText writes the plan as a table, or only its start if brief, then the summary.
func writeText(out io.Writer, a *problem.Answer, brief bool) error {
	const briefRows = 30
	// The writer holds all rows that it aligns together.
	const alignedRows = 10_000
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if a.Status.HasPlan() {
		table, rows := a.Table(), 0
		fmt.Fprintln(w, strings.Join(table.Header, "\t"))
		for row := range table.Rows {
			rows++
			if brief && rows > briefRows {
				continue
			}
			cells := make([]string, len(row))
			for i, cell := range row {
				cells[i] = printable(string(cell))
			}
			fmt.Fprintln(w, strings.Join(cells, "\t"))
			if rows%alignedRows == 0 {
				if err := w.Flush(); err != nil {
					return err
				}
			}
		}
		if brief && rows > briefRows {
			fmt.Fprintf(w, "… and %d more rows; --format csv gives them all.\n", rows-briefRows)
		}
		fmt.Fprintln(w)
	}
	writeSummary(w, a)
	return w.Flush()
}
