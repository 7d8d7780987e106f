package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/schedd/schedd/internal/engine/multicast"
)

// highsRow matches a row of HiGHS's progress table, for its bound, objective and seconds.
var highsRow = regexp.MustCompile(`(?m)% +(\S+) +(\S+) +\S+ +\d+ +\d+ +\d+ +\S+ +([\d.]+)s$`)

// runHiGHS returns a trace with at least one sample. Its times leave out reading the model.
func runHiGHS(ctx context.Context, program string, p *multicast.Problem, limit time.Duration, cores int) (trace, error) {
	model, err := timeIndexedModel(p)
	if err != nil {
		return nil, err
	}
	folder, err := os.MkdirTemp("", "timetable")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	options := fmt.Appendf(nil, "time_limit = %g\nthreads = %d\nmip_rel_gap = 0\nmip_min_logging_interval = 0.1\n", limit.Seconds(), cores)
	for name, text := range map[string][]byte{"model.lp": model, "options": options} {
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o600); err != nil {
			return nil, err
		}
	}
	highs := exec.CommandContext(ctx, program, "--options_file", "options", "model.lp")
	highs.Dir = folder
	// Reaching the time limit is a warning, which sets the exit status.
	log, err := highs.CombinedOutput()
	if len(log) == 0 {
		return nil, fmt.Errorf("run %s: %w", program, err)
	}
	var samples trace
	for _, row := range highsRow.FindAllStringSubmatch(string(log), -1) {
		samples = append(samples, sample{Bound: finite(row[1]), Objective: finite(row[2]), Seconds: *finite(row[3])})
	}
	if len(samples) == 0 {
		samples = trace{{Seconds: limit.Seconds()}}
	}
	return samples, nil
}

// finite returns a number, or nil if the text is an infinity.
func finite(text string) *float64 {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(number, 0) {
		return nil
	}
	return &number
}
