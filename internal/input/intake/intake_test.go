package intake_test

import (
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
