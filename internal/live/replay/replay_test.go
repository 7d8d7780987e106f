package replay_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/live/replay"
)

// read takes the other fields as name=value, with spaces between them.
func read(ctx context.Context, file, fields string) (*replay.History, error) {
	source := intake.Source{Body: strings.NewReader(file), Parameters: map[string]string{}}
	for field := range strings.FieldsSeq(fields) {
		name, value, _ := strings.Cut(field, "=")
		source.Parameters[name] = value
	}
	return intake.Read(ctx, source, replay.Layout(), replay.Shape(), replay.Read)
}

func compare(t *testing.T, file, fields string) *replay.Comparison {
	t.Helper()
	h, err := read(t.Context(), file, fields)
	if err != nil {
		t.Fatal(err)
	}
	h.Search.TimeLimit, h.Search.MaxWork = 0, 2_000_000
	c, err := replay.Compare(t.Context(), h, nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// brief gives served, refused and the cost in minutes.
func brief(o *replay.Outcome) string {
	if o == nil {
		return "none"
	}
	if o.Cost == nil {
		return fmt.Sprintf("%d %d -", o.Served, o.Refused)
	}
	return fmt.Sprintf("%d %d %g", o.Served, o.Refused, *o.Cost/60)
}

func TestSmallHistories(t *testing.T) {
	const usual = "unit=minutes duration=60 notice=0 grid=5 "
	for _, c := range []struct{ name, file, fields, live, firstCome, hindsight string }{
		{"no warning", "at\n100\n110\n", "max_wait=120", "2 0 50", "2 0 50", "2 0 10"},
		{"booked ahead", "at,booked_at\n100,0\n110,0\n", "max_wait=120", "2 0 10", "2 0 50", "2 0 10"},
		{"firm", "at,booked_at,firm\n100,0,yes\n110,0,no\n", "max_wait=120", "2 0 50", "2 0 50", "2 0 10"},
		{"cancelled", "at,booked_at,cancelled_at\n100,0,50\n110,60,\n", "max_wait=120", "1 0 0", "1 0 0", "1 0 0"},
		{"all cancelled", "at,booked_at,cancelled_at\n100,0,50\n", "max_wait=120", "0 0 0", "0 0 0", "0 0 0"},
		{"weights", "at,weight\n100,1\n110,3\n", "max_wait=120", "2 0 150", "2 0 150", "2 0 10"},
		{"a refusal", "at\n100\n110\n", "max_wait=20", "1 1 -", "1 1 -", "2 0 10"},
		{"a promise of its own", "at,max_wait\n100,\n110,50\n", "max_wait=20", "2 0 50", "2 0 50", "2 0 10"},
		{"no plan for all", "at\n100\n130\n", "max_wait=20", "1 1 -", "1 1 -", "none"},
		{"a price for refusals", "at\n100\n130\n", "max_wait=20 decline_cost=90", "1 1 90", "1 1 90", "1 1 90"},
		{"a price for streams", "at\n100\n", "max_wait=20 stream_cost=7", "1 0 7", "1 0 7", "1 0 7"},
		{"turnaround", "at\n100\n165\n", "max_wait=20 turnaround=10", "2 0 5", "2 0 5", "2 0 5"},
		{"an outage", "at\n100\n", `max_wait=60 outages=[{"channel":1,"from":90,"to":130}]`, "1 0 30", "1 0 30", "1 0 30"},
		{"a pin", "at\n100\n", `max_wait=60 pinned=[{"start":112}]`, "1 0 12", "1 0 12", "1 0 12"},
		{"a window", "title,at\na,100\n", `max_wait=60 titles=[{"id":"a","duration":60,"windows":[{"from":120}]}]`, "1 0 20", "1 0 20", "1 0 20"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := compare(t, c.file, usual+c.fields)
			if brief(&got.Live) != c.live || brief(&got.FirstCome) != c.firstCome || brief(got.Hindsight) != c.hindsight {
				t.Errorf("live %s, first come %s, hindsight %s; want %s, %s, %s; warnings: %q",
					brief(&got.Live), brief(&got.FirstCome), brief(got.Hindsight), c.live, c.firstCome, c.hindsight, got.Warnings)
			}
		})
	}
}

// The clocks go forward in the night, and one grid does not divide a day.
func TestNoPolicyBeatsTheBound(t *testing.T) {
	for seed, grid := range []string{"5m", "7m", "90m"} {
		random, file := rand.New(rand.NewPCG(uint64(seed), 1)), "title,at,booked_at\n"
		for range 12 {
			at := time.Date(2027, 3, 27, 21, 0, 0, 0, time.UTC).Add(time.Duration(random.IntN(480)) * time.Minute)
			file += fmt.Sprintf("t%d,%s,%s\n", random.IntN(2), at.Format(time.RFC3339), at.Add(-time.Hour).Format(time.RFC3339))
		}
		c := compare(t, file, "duration=80m channels=3 max_wait=2h decline_cost=3h timezone=Europe/Rome grid="+grid)
		for _, o := range []*replay.Outcome{&c.Live, &c.FirstCome, c.Hindsight} {
			if *o.Cost < *c.Bound-1e-6 || o.Served+o.Refused != c.Bookings || o.Waits.Max > 2*time.Hour.Seconds() {
				t.Errorf("grid %s: %+v costs %g, and the bound is %g", grid, o, *o.Cost, *c.Bound)
			}
		}
	}
}

// First come, first served spends every channel at once, and the next viewers wait a whole film.
func TestALiveSchedulePacesAPopularTitle(t *testing.T) {
	var file strings.Builder
	file.WriteString("at\n")
	for minute := range 600 {
		fmt.Fprintln(&file, minute)
	}
	c := compare(t, file.String(), "unit=minutes duration=120 channels=6 grid=5 notice=0 max_wait=480")
	if live, firstCome := *c.Live.Cost / *c.Bound, *c.FirstCome.Cost / *c.Bound; live > 1.3 || firstCome < 3 {
		t.Errorf("live costs %.2f times the bound, and first come %.2f", live, firstCome)
	}
}

func TestBadInputNamesItsPlace(t *testing.T) {
	const usual = "unit=minutes duration=60 max_wait=30 "
	for _, c := range []struct{ file, fields, words string }{
		{"at\n1\n", "unit=minutes duration=60", "max_wait is missing"},
		{"at\n1\n", "duration=60 max_wait=30", "bare numbers"},
		{`{"bookings":[]}`, usual, "no bookings"},
		{"at\n1\n", usual + "max_streams=3", "no max_streams"},
		{`{"bookings":[{"at":1}],"hint":{"streams":[]}}`, usual, "no hint"},
		{"at\n1\n", usual + "grid=2000", "grid: must be a whole number of seconds"},
		{"at\n1\n", usual + "notice=900000", "notice: must be from 0"},
		{"at\n1\n", usual + `outages=[{"channels":1,"from":1,"to":2}]`, "which channel"},
		{"at\n1\n", usual + `pinned=[{"start":1},{"start":2}]`, "pinned"},
		{"at\n1\n-5\n", usual, "line 3"},
		{"at,booked_at\n1,0\n5,6\n", usual, "line 3"},
		{"at,cancelled_at\n9,3\n", usual, "before the booking was made"},
		{"at,firm\n1,perhaps\n", usual, "yes or no"},
		{"at,decline_cost\n1,5\n", usual, "one decline_cost"},
	} {
		_, err := read(t.Context(), c.file, c.fields)
		if _, ok := errors.AsType[*input.Error](err); !ok || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%q with %s: got %v, want %q", c.file, c.fields, err, c.words)
		}
	}
}

func TestAReplayReportsProgressAndCanBeStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	h, err := read(ctx, "at\n1\n2\n3\n4\n", "unit=minutes duration=60 max_wait=90")
	if err != nil {
		t.Fatal(err)
	}
	var last replay.Progress
	_, err = replay.Compare(ctx, h, func(p replay.Progress) {
		last = p
		if p.Done == 2 {
			stop()
		}
	})
	if !errors.Is(err, context.Canceled) || last != (replay.Progress{Done: 2, Steps: 4}) {
		t.Errorf("stopped at %+v with %v", last, err)
	}
}
