package intake_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/problem/multicast"
	"github.com/schedd/schedd/internal/problem/registry"
)

func TestADurationThatIsTooLargeIsToldItsLimit(t *testing.T) {
	read := func(duration string) error {
		source := intake.Source{Body: strings.NewReader(`{"duration":` + duration + `,"bookings":[{"at":0}]}`)}
		_, err := intake.Read(t.Context(), source, multicast.Kind.Layout, multicast.Kind.RequestShape(), multicast.Kind.Read)
		return err
	}
	err := read("2000000000000")
	if err == nil || !strings.Contains(err.Error(), "the most is 100000000000;") || strings.Contains(err.Error(), "more than 0") {
		t.Errorf("got %v", err)
	}
	if err := read("100000000000"); err != nil {
		t.Errorf("the limit itself: %v", err)
	}
}

func TestATableMayStartWithABracket(t *testing.T) {
	for body, isTable := range map[string]bool{"[Title],[Start]\nA,5\n": true, `[{"at":5}]`: false, `[` + strings.Repeat(`{"at":5},`, 20): false} {
		source := intake.Source{Body: strings.NewReader(body), Parameters: map[string]string{"duration": "9"}}
		_, err := intake.Read(t.Context(), source, multicast.Kind.Layout, multicast.Kind.RequestShape(), multicast.Kind.Read)
		if isTable && err != nil || !isTable && (err == nil || !strings.Contains(err.Error(), "JSON object")) {
			t.Errorf("%q: %v", body, err)
		}
	}
}

func TestPagesThatLookAlikeAreNamed(t *testing.T) {
	pull := registry.Named("pull")
	source := intake.Source{Body: strings.NewReader("page,at\nnews,0\nNEWS,1\n")}
	warnings, err := intake.Read(t.Context(), source, pull.Layout, pull.RequestShape(), func(doc *input.Document) ([]string, error) {
		_, err := pull.Read(doc)
		return doc.Warnings(), err
	})
	if err != nil || !strings.Contains(strings.Join(warnings, " "), `"NEWS" and "news"`) {
		t.Errorf("got %q, %v", warnings, err)
	}
}

// Idempotency keys compare stored requests, so these spellings must stay as they were released.
func TestATableIsStoredAsJSONInItsOwnSpellings(t *testing.T) {
	source := intake.Source{
		Body:       strings.NewReader("title,at,weight,duration\n\"é \"\"x\"\"\",2027-03-05 20:15,1.50,1:34:00\n,5 Mar 2027 20:20,,300s\n"),
		Parameters: map[string]string{"channels": "2", "outages": "[ ]", "pinned": `[{"start": "2027-03-05T09:00Z"}]`},
	}
	got, err := intake.Read(t.Context(), source, multicast.Kind.Layout, multicast.Kind.RequestShape(), func(doc *input.Document) (string, error) {
		return string(doc.JSON()), nil
	})
	const want = `{"bookings":[{"at":"2027-03-05 20:15","title":"é \"x\"","weight":1.50},{"at":"2027-03-05T20:20:00"}],"channels":2,` +
		`"duration":"300s","outages":[],"pinned":[{"start":"2027-03-05T09:00Z"}],"titles":[{"duration":"1:34:00","id":"é \"x\""}]}`
	if err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAFaultInATableIsAtItsLineWhateverTheCellSays(t *testing.T) {
	for body, want := range map[string]string{
		"Ref,at,duration\n/bookings/0,1,5\n\n/bookings/0,2,5\n": `line 4: in the column "Ref": the id "/bookings/0" is already used by line 2; ids must be unique`,
		"at,Length\n1,\n2,0\n":             `line 3: in the column "Length": must be more than 0, not 0`,
		"film,at,duration\na,1,5\nb,2,0\n": `line 3: in the column "duration": must be more than 0, not 0`,
		"at\n1\n":                          "duration: duration is missing; say how long a stream lasts, or give each title its own",
	} {
		source := intake.Source{Body: strings.NewReader(body)}
		_, err := intake.Read(t.Context(), source, multicast.Kind.Layout, multicast.Kind.RequestShape(), multicast.Kind.Read)
		if err == nil || err.Error() != want {
			t.Errorf("%q: %v", body, err)
		}
	}
}

func TestABadDurationIsReportedOnceForAllTitles(t *testing.T) {
	for _, duration := range []string{"soon", "0m", "90"} {
		source := intake.Source{
			Body:       strings.NewReader("title,at\nA,2027-03-05 20:15\nB,2027-03-05 20:15\nC,2027-03-05 20:15\n"),
			Parameters: map[string]string{"duration": duration},
		}
		_, err := intake.Read(t.Context(), source, multicast.Kind.Layout, multicast.Kind.RequestShape(), multicast.Kind.Read)
		got, ok := errors.AsType[*input.Error](err)
		if !ok || len(got.Faults) != 1 || got.Faults[0].Parameter != "duration" {
			t.Errorf("duration=%s gave %v", duration, err)
		}
	}
}
