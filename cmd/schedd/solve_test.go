package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func execute(ctx context.Context, stdin string, args ...string) (code int, stdout, stderr string) {
	var out, errs strings.Builder
	code = run(ctx, args, console{in: strings.NewReader(stdin), out: &out, err: &errs})
	return code, out.String(), errs.String()
}

func TestSolveAndItsExitCodes(t *testing.T) {
	const bookings = "Start time\n0\n1\n3\n6\n"
	for _, c := range []struct {
		stdin, args string
		code        int
		words       string
	}{
		{bookings, "solve multicast - --duration 4 --channels 2", 0, `"objective":1,`},
		{bookings, "solve multicast - --duration 4 --format csv", 0, ",1,5,1,2\n"},
		{bookings, "solve multicast - --duration 4 --format text", 0, "Objective 4, optimal. Mean wait 1, longest 3."},
		{bookings, `solve multicast - --duration 4 --pinned [{"start":20}] --format csv`, 0, ",20,24,1,0\n"},
		{`{"duration":9,"bookings":[{"at":0},{"at":1}]}`, "solve multicast - --duration 1", 0, `"objective":0,`},
		{"", "solve allocation ../../examples/allocation.csv --channels 3", 0, `"status":"optimal"`},
		{"", "version", 0, "schedd "},
		{bookings, "solve multicast - --duration 4 --max_wait 0 --format svg", exitInfeasible, "No plan exists"},
		{bookings, "solve multicast - --duration 4 --max-wait 2 --channels 1 --algorithm first_come", exitUnknown, `"status":"unknown"`},
		{bookings, "solve multicast -", exitBadInput, "--duration: duration is missing"},
		{bookings, "solve multicast - --duration 4 --channels none", exitBadInput, "--channels: must be a whole number"},
		{bookings, "solve multicast - --duration 4 --goal throughput", exitBadInput, "--goal: unknown field"},
		{bookings, "solve multicast - --duration 4 --format ics", exitBadInput, "dates and times"},
		{"at\n03/04/2027 10:00\n", "solve multicast - --duration 1h", exitBadInput, "(--date-order)"},
		{"at\n03/04/2027 10:00\n", "solve multicast - --duration 1h --date-order ydm", exitBadInput, "--date-order must be one of"},
		{bookings, "solve multicast - --duration 4 -o plan.xlsx", exitBadInput, "no .xlsx format"},
		{"", "solve pull missing.csv", exitBadInput, "missing.csv"},
		{"", "solve push -", exitBadInput, "must be one of"},
	} {
		code, stdout, stderr := execute(t.Context(), c.stdin, strings.Fields(c.args)...)
		if code != c.code || !strings.Contains(stdout+stderr, c.words) {
			t.Errorf("%s: exit %d, want %d with %q:\n%.300s%s", c.args, code, c.code, c.words, stdout, stderr)
		}
	}
}

func TestTheOutputFileTakesItsFormatFromItsNameAndSurvivesAFailure(t *testing.T) {
	guide := filepath.Join(t.TempDir(), "guide.ics")
	solve := []string{"solve", "multicast", "../../examples/multicast.json", "-o", guide}
	for _, c := range []struct {
		args []string
		code int
	}{
		{solve, 0},
		{append(solve, "--max-streams", "0"), exitInfeasible},
		{[]string{"solve", "multicast", guide, "-o", guide}, exitBadInput},
	} {
		code, _, stderr := execute(t.Context(), "", c.args...)
		if written, _ := os.ReadFile(guide); code != c.code || !strings.HasPrefix(string(written), "BEGIN:VCALENDAR") {
			t.Errorf("%v: exit %d, %s, and the file starts %.30q", c.args, code, stderr, written)
		}
	}
}

func TestFlagsNameFilesForTitlesAndForAHint(t *testing.T) {
	evening := strings.Fields("solve multicast ../../examples/multicast-evening.csv --titles ../../examples/multicast-evening-titles.csv " +
		"--lineup hd,one,two,kids --turnaround 5m --max-wait 45m --decline-cost 90m --grid 5m --timezone Europe/Rome")
	solve := func(more ...string) (int, string) {
		code, stdout, stderr := execute(t.Context(), "", slices.Concat(evening, more)...)
		return code, stdout + stderr
	}
	for _, name := range []string{"plan.json", "plan.csv"} {
		earlier := filepath.Join(t.TempDir(), name)
		if code, output := solve("-o", earlier); code != 0 {
			t.Fatalf("exit %d: %s", code, output)
		}
		if _, output := solve("--hint", earlier); !strings.Contains(output, `"hint":{"valid":true`) {
			t.Errorf("%s as a hint: %.600s", name, output)
		}
		if code, output := solve("--hint", earlier, "-o", earlier); code != exitBadInput {
			t.Errorf("%s was overwritten: %.600s", name, output)
		}
	}
	if code, output := solve("--outages", "missing.csv"); code != exitBadInput || !strings.Contains(output, "--outages: open missing.csv") {
		t.Errorf("exit %d: %s", code, output)
	}
}
