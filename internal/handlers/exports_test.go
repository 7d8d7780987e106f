package handlers_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/emersion/go-ical"
)

func TestEachKindOfCSV(t *testing.T) {
	const mark = "\ufeff"
	s := start(t)
	for _, c := range []struct{ problem, request, plan, bookings string }{
		{
			"multicast",
			`{"duration":"1h","timezone":"Europe/Rome","unit":"minutes","bookings":[
				{"id":"=b1","title":"Amélie","at":"2027-03-05T20:10:00","weight":2.5},{"title":"Amélie","at":"2027-03-05T20:00:00"}]}`,
			"title,start,end,channel,bookings\nAmélie,2027-03-05T20:10:00+01:00,2027-03-05T21:10:00+01:00,1,2\n",
			"id,title,at,weight,start,end,channel,wait\n" +
				"'=b1,Amélie,2027-03-05T20:10:00+01:00,2.5,2027-03-05T20:10:00+01:00,2027-03-05T21:10:00+01:00,1,0\n" +
				",Amélie,2027-03-05T20:00:00+01:00,1,2027-03-05T20:10:00+01:00,2027-03-05T21:10:00+01:00,1,10\n",
		},
		{
			"pull",
			`{"goal":"throughput","requests":[{"id":"r","page":"é","at":0,"deadline":1,"weight":2},{"page":"b","at":0,"deadline":1}]}`,
			"at,channel,page\n1,1,é\n",
			"id,page,at,weight,served_at,channel,response\nr,é,0,2,1,1,1\n,b,0,1,,,\n",
		},
	} {
		job := s.submit(c.problem, c.request).location()
		s.get(job + "?wait=50s")
		for format, want := range map[string]string{
			"csv": c.plan, "csv-excel": mark + c.plan, "csv-bookings": c.bookings, "csv-bookings-excel": mark + c.bookings,
		} {
			now, later := s.post("/v1/"+c.problem+"?format="+format, c.request).want(200), s.get(job+"/result?format="+format).want(200)
			if string(now.body) != want || string(later.body) != want {
				t.Errorf("%s as %s is\n%s and as a job\n%s want\n%s", c.problem, format, now.body, later.body, want)
			}
		}
		if got := s.post("/v1/"+c.problem, c.request, "Accept", "text/csv").body; string(got) != c.plan {
			t.Errorf("%s: Accept gives %q", c.problem, got)
		}
	}
	s.post("/v1/carousel?format=csv-bookings", `{"items":[{"id":"a","popularity":1}]}`).want(422, "/errors/0/detail", "~multicast and pull")
}

func TestGuidesOfIdleChannels(t *testing.T) {
	s := start(t)
	for _, bookings := range []string{``, `{"at":"2027-03-05T20:00:00Z"}`} {
		names, _ := elements(t, s.post("/v1/multicast?format=xmltv", `{"duration":"1h","channels":3,"bookings":[`+bookings+`]}`).want(200).body)
		if got := strings.Count(strings.Join(names, " "), "channel display-name"); got != 3 {
			t.Errorf("with bookings [%s], the guide lists %d channels", bookings, got)
		}
	}

	calendar, err := ical.NewDecoder(bytes.NewReader(s.post("/v1/multicast?format=ics", `{"duration":"1h","bookings":[]}`).want(200).body)).Decode()
	if err != nil {
		t.Fatal(err)
	}
	// The encoder checks which components and properties RFC 5545 demands.
	if err := ical.NewEncoder(new(bytes.Buffer)).Encode(calendar); err != nil || len(calendar.Children) != 1 || len(calendar.Events()) != 0 {
		t.Errorf("an empty calendar has %v, %v", calendar.Children, err)
	}
}

func TestAPlanTooLargeToWriteIsExplained(t *testing.T) {
	request := fmt.Sprintf(`{"items":[{"id":%q,"popularity":1,"length":1000000},{"id":%q,"popularity":1000,"max_service":3}]}`,
		strings.Repeat("a", 256), strings.Repeat("b", 256))
	start(t).post("/v1/carousel", request).want(200, "/status", "unknown", "/detail", "~use shorter ids")
}

func TestAGridThatLeavesRoundTimesIsWarnedOf(t *testing.T) {
	s := start(t)
	for _, c := range []struct{ zone, grid, times, want string }{
		{"America/Chicago", "90m", "2027-03-07T15:00 2027-03-14T15:00", "from -06:00 to -05:00, so starts such as 2027-03-14 16:00:00"},
		{"America/Chicago", "90m", "2040-12-01T15:00 2041-07-01T15:00", "from -06:00 to -05:00"},
		{"Australia/Lord_Howe", "1h", "2027-03-01T15:00 2027-05-01T15:00", "from +11:00 to +10:30"},
		{"Asia/Beirut", "90m", "2027-03-28T15:00", "from +02:00 to +03:00"}, // That midnight is skipped.
		{"Europe/Rome", "1m", "0001-01-02T00:00 2027-03-05T20:00", "Check the year"},
		{"UTC", "100m", "2027-03-05T20:00 2027-03-06T20:00", "does not divide a day"},
		{"UTC", "100m", "2027-03-05T10:00 2027-03-05T20:00", ""},
		{"America/Chicago", "30m", "2027-03-07T15:00 2027-03-14T15:00", ""},
		{"America/Chicago", "90m", "2027-01-07T15:00 2027-12-14T15:00", ""},
	} {
		var bookings []string
		for at := range strings.FieldsSeq(c.times) {
			bookings = append(bookings, `{"at":"`+at+`:00"}`)
		}
		r := s.post("/v1/multicast", fmt.Sprintf(`{"duration":"1h","timezone":%q,"grid":%q,"bookings":[%s]}`, c.zone, c.grid, strings.Join(bookings, ",")))
		if c.want == "" {
			r.want(200, "/warnings/0", absent)
		} else {
			r.want(200, "/warnings/0", "~"+c.want, "/warnings/1", absent)
		}
	}
	// Only the queue takes the second stream past the change.
	s.post("/v1/multicast", `{"duration":"9h","timezone":"America/Chicago","grid":"90m","bookings":[
		{"title":"a","at":"2027-03-13T21:00:00"},{"title":"b","at":"2027-03-13T21:00:00"}]}`).want(200, "/warnings/0", "~2027-03-14 07:00:00")
}

func TestAnUnknownTitleIsRefusedWithTheOneThatItResembles(t *testing.T) {
	s := start(t)
	const request = `{"titles":[{"id":"Up","duration":1},{"id":"Casablanca","duration":1}],"bookings":[{"title":%q,"at":0}]}`
	for booked, words := range map[string]string{"casablanca": `mean "Casablanca"`, "Casablanka": `mean "Casablanca"`, "Emma": `"Emma"; list it`} {
		s.post("/v1/multicast", fmt.Sprintf(request, booked)).want(422, "/errors/0/pointer", "/bookings/0/title", "/errors/0/detail", "~"+words)
	}
}

func TestLikeTitlesAreWarnedOf(t *testing.T) {
	s := start(t)
	ask := func(listed, booked string) reply {
		return s.post("/v1/multicast", fmt.Sprintf(`{"duration":1,"titles":[{"id":%q,"duration":2}],"bookings":[{"title":%q,"at":0}]}`, listed, booked))
	}
	ask("kid", "Kid").want(200, "/warnings/0", `~"Kid" and "kid"`, "/warnings/1", absent)
	ask("Am\u00e9lie", "Ame\u0301lie").want(200, "/warnings/0", "~two Unicode forms", "/warnings/1", absent)
	ask("Casablanca", "Casablanka").want(200, "/warnings/0", `~"Casablanka" is like "Casablanca"`)
	ask("Episode 1", "Episode 2").want(200, "/warnings/0", absent)
	s.post("/v1/multicast?duration=1", "title,at\nAmélie,0\nAMÉLIE,0\n", "Content-Type", "text/csv").want(200, "/warnings/0", "~AMÉLIE")
}
