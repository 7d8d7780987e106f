package clock_test

import (
	"math/big"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/input/clock"
)

func TestParseDecimalAgreesWithExactArithmetic(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`-?(0|[1-9][0-9]{0,18})(\.[0-9]{1,9})?([eE][-+]?[0-9]{1,2})?`).Draw(t, "number")
		decimals := rapid.IntRange(0, clock.MaxDecimals).Draw(t, "decimals")
		want, _ := new(big.Rat).SetString(text)
		want.Mul(want, big.NewRat(clock.Pow10(decimals), 1))
		rounded, _ := new(big.Int).SetString(want.FloatString(0), 10)

		steps, exact, err := clock.ParseDecimal([]byte(text), decimals)
		if tooLarge := rounded.CmpAbs(big.NewInt(clock.MaxSteps)) > 0; tooLarge != (err != nil) {
			t.Fatalf("error %v for %s steps", err, rounded)
		}
		if err != nil {
			return
		}
		if steps != rounded.Int64() || exact != want.IsInt() {
			t.Fatalf("got %d, exact %v; want %s", steps, exact, want)
		}
		if back, _, _ := clock.ParseDecimal(clock.AppendDecimal(nil, steps, decimals), decimals); back != steps {
			t.Fatalf("%d came back as %d", steps, back)
		}
	})
}

func TestDurationSpellings(t *testing.T) {
	for _, text := range []string{"117m", "1h57m", "PT1H57M", "1:57:00", "117 min", "1 h 57 m", "7020s", "PT117M", "1.95h"} {
		if got, err := clock.ParseDuration(text); err != nil || got != 117*time.Minute {
			t.Errorf("%q = %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "117", "1:57", "P1M", "P1Y", "PT", "-5m", "soon", "1:75:00", "99999999h", "P999999999D"} {
		if got, err := clock.ParseDuration(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
	for length, want := range map[time.Duration]string{117 * time.Minute: "1h57m", 2 * time.Hour: "2h", 90 * time.Second: "1m30s", 10 * time.Millisecond: "10ms"} {
		if got := clock.FormatDuration(length); got != want {
			t.Errorf("%v is written %q, want %q", length, got, want)
		}
	}
}

func TestInstants(t *testing.T) {
	rome, err := clock.Zone("Europe/Rome")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"2027-03-05T20:15:00Z":        "2027-03-05T20:15:00Z",
		"2027-03-05t20:15:00.5-03:00": "2027-03-05T23:15:00.5Z",
		"2027-03-05 20:15":            "2027-03-05T19:15:00Z",
		"2027-03-28T03:00:00":         "2027-03-28T01:00:00Z",
		"2027-03-28T01:59:59":         "2027-03-28T00:59:59Z",
		"2027-10-31T02:30:00+01:00":   "2027-10-31T01:30:00Z",
		"2027-03-28T02:30:00":         "skips",
		"2027-10-31T02:30:00":         "+02:00 or +01:00, like 2027-10-31T02:30:00+02:00",
		"2027-02-30T10:00:00Z":        "not a date",
		"20:15":                       "not a date",
	} {
		instant, _, err := clock.ParseInstant([]byte(text), rome)
		got := instant.UTC().Format(time.RFC3339Nano)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, name := range []string{"Local", "Mars/Olympus", "./UTC"} {
		if _, err := clock.Zone(name); err == nil {
			t.Errorf("zone %q was accepted", name)
		}
	}
}

func FuzzParsers(f *testing.F) {
	for _, seed := range []string{"1h57m", "PT1H", "1:57:00", "P1W", "2027-03-28 02:30", "2027-03-05T20:15:00+01:00"} {
		f.Add(seed)
	}
	rome, _ := clock.Zone("Europe/Rome")
	f.Fuzz(func(t *testing.T, text string) {
		if length, err := clock.ParseDuration(text); err == nil {
			if again, err := clock.ParseDuration(clock.FormatDuration(length)); length < 0 || err != nil || again != length {
				t.Errorf("%q is %v, and came back as %v, %v", text, length, again, err)
			}
		}
		if instant, _, err := clock.ParseInstant([]byte(text), rome); err == nil && (instant.Year() < -1 || instant.Year() > 10000) {
			t.Errorf("%q is %v", text, instant)
		}
	})
}
