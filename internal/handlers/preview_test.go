package handlers_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestPreviewSaysHowATableWasRead(t *testing.T) {
	s := start(t)
	const table = "Film;Start time;Runtime;Seat\nA;2027-03-05 20:40;2h;1\nA;2027-03-05 20:00;2h;2\nA;2027-03-05 20:20;2h;3\nB;2027-03-05 21:00;2h;4\n"
	preview := s.post("/v1/multicast/preview?timezone=Europe/Rome&unit=minutes", table, "Content-Type", "text/csv").want(200,
		"/bookings", "4", "/first", "2027-03-05T20:00:00+01:00", "/last", "2027-03-05T21:00:00+01:00", "/timezone", "Europe/Rome",
		"/columns/0/header", "Film", "/columns/1/field", "at", "/columns/2/header", "Runtime", "/columns/3", absent,
		"/titles/0/id", "A", "/titles/0/duration", "120", "/titles/0/bookings", "3", "/titles/1/bookings", "1",
		// A's three viewers share one stream within an hour, two within 30 minutes, and none within 15.
		"/estimates/0/channels", "2", "/estimates/0/wait", "60", "/estimates/0/suggested", "false",
		"/estimates/1/channels", "3", "/estimates/1/wait", "30", "/estimates/1/suggested", "true",
		"/estimates/2/channels", "4", "/estimates/2/wait", "15")
	if warnings := preview.text("/warnings"); !strings.Contains(warnings, "Seat") {
		t.Errorf("the unused column is not among the warnings %s", warnings)
	}

	s.post("/v1/multicast/preview", "at,Length\n0,4\n", "Content-Type", "text/csv").want(200, "/columns/1/header", "Length", "/timezone", absent)
	s.post("/v1/multicast/preview", `{"duration": 4, "bookings": []}`).want(200, "/bookings", "0", "/first", absent, "/estimates/0", absent)
	s.post("/v1/multicast/preview?duration=4", "at\nsoon\n", "Content-Type", "text/csv").want(422, "/errors/0/line", "2")
}

func TestPreviewGivesRulesInOneSpelling(t *testing.T) {
	start(t).post("/v1/multicast/preview?lineup=hd,sd", `{"timezone": "Europe/Rome", "bookings": [{"title": "a", "at": "2027-03-05T20:00:00"}],
		"titles": [{"id": "a", "duration": "1h", "channels": ["sd"], "windows": [{"from": "2027-03-05T18:00:07Z"}]}],
		"pinned": [{"title": "a", "start": "2027-03-05T21:00:00", "channel": "hd"}]}`).want(200,
		"/lineup/1/id", "sd", "/titles/0/channels/0", "2", "/titles/0/windows/0/from", "2027-03-05T19:00:07+01:00", "/titles/0/windows/0/to", absent,
		"/pinned/0/start", "2027-03-05T21:00:00+01:00", "/pinned/0/channel", "1")
}

func TestEveryEstimateOfAPreviewCanBeMet(t *testing.T) {
	s := start(t)
	rapid.Check(t, func(t *rapid.T) {
		var bookings []string
		for _, at := range rapid.SliceOfN(rapid.IntRange(-20, 40), 1, 6).Draw(t, "times") {
			bookings = append(bookings, fmt.Sprintf(`{"at": %d, "title": "%d"}`, at, rapid.IntRange(1, 2).Draw(t, "title")))
		}
		request := fmt.Sprintf(`{"duration": %d, "grid": %d, "bookings": [%s]}`,
			rapid.IntRange(1, 30).Draw(t, "duration"), rapid.IntRange(1, 4).Draw(t, "grid"), strings.Join(bookings, ","))
		preview := s.post("/v1/multicast/preview", request).want(200)
		suggested := 0
		for i := 0; preview.has(fmt.Sprint("/estimates/", i)); i++ {
			field := func(name string) string { return preview.text(fmt.Sprintf("/estimates/%d/%s", i, name)) }
			if field("suggested") == "true" {
				suggested++
			}
			if !s.post("/v1/multicast?channels="+field("channels")+"&max_wait="+field("wait"), request).want(200).has("/plan") {
				t.Fatalf("no plan meets estimate %d of %s", i, preview.body)
			}
		}
		if suggested != 1 {
			t.Fatalf("%d estimates are suggested in %s", suggested, preview.body)
		}
	})
}
