package main

import (
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/live/replay"
)

func TestReplay(t *testing.T) {
	const (
		example = "replay ../../examples/replay/bookings.csv --titles ../../examples/replay/titles.csv --channels 8 --max-wait 1h --grid 5m"
		numbers = "replay - --duration 60 --unit minutes --notice 0"
	)
	for _, c := range []struct {
		args  string
		code  int
		words string
	}{
		{example, 0, "first come, first served"},
		{numbers + " --max-wait 90 --format json", 0, `"first_come":{"served":2,"refused":0,"streams":2,`},
		{numbers + " --max-wait 90 --lineup hd,sd", 0, "no plan costs less than 0"},
		{numbers + " --max-wait 0", 0, "Warning: Even with hindsight"},
		{numbers, exitBadInput, "--max-wait: max_wait is missing"},
		{numbers + " --max-wait 90 --grid 2000", exitBadInput, "--grid: must be"},
		{numbers + " --max-wait 90 --hint x", exitBadInput, "unknown flag --hint"},
	} {
		code, stdout, stderr := execute(t.Context(), "at\n100\n110\n", strings.Fields(c.args)...)
		if code != c.code || !strings.Contains(stdout+stderr, c.words) {
			t.Errorf("%s: exit %d, want %d and %q in:\n%s%s", c.args, code, c.code, c.words, stdout, stderr)
		}
	}
}

func TestProgressBar(t *testing.T) {
	if got, want := progressBar(replay.Progress{Done: 1, Steps: 3}), "[##########--------------------]  33%  replaying"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
