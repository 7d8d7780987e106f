package intake_test

import (
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/intake"
	"github.com/schedd/schedd/internal/problems"
	"github.com/schedd/schedd/internal/wire"
)

func TestADurationThatIsTooLargeIsToldItsLimit(t *testing.T) {
	read := func(duration string) error {
		source := intake.Source{Body: strings.NewReader(`{"duration":` + duration + `,"bookings":[{"at":0}]}`)}
		_, err := intake.Read(t.Context(), source, problems.Multicast.Layout, problems.Multicast.RequestShape(), problems.Multicast.Read)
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
		_, err := intake.Read(t.Context(), source, problems.Multicast.Layout, problems.Multicast.RequestShape(), problems.Multicast.Read)
		if isTable && err != nil || !isTable && (err == nil || !strings.Contains(err.Error(), "JSON object")) {
			t.Errorf("%q: %v", body, err)
		}
	}
}

func TestPagesThatLookAlikeAreNamed(t *testing.T) {
	pull := problems.Named("pull")
	source := intake.Source{Body: strings.NewReader("page,at\nnews,0\nNEWS,1\n")}
	warnings, err := intake.Read(t.Context(), source, pull.Layout, pull.RequestShape(), func(doc *wire.Document) ([]string, error) {
		_, err := pull.Read(doc)
		return doc.Warnings(), err
	})
	if err != nil || !strings.Contains(strings.Join(warnings, " "), `"NEWS" and "news"`) {
		t.Errorf("got %q, %v", warnings, err)
	}
}
