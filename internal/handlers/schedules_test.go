package handlers_test

import (
	"bufio"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/store/storetest"
)

const (
	cinema = "/v1/schedules/cinema"
	// oneScreen has room for one film at a time.
	oneScreen = `{"titles":[{"id":"a","name":"Alpha","duration":"1h"},{"id":"b","duration":"1h"}],"lineup":[{"id":"one"}],
		"grid":"5m","max_wait":"30m","notice":"0s","timezone":"Europe/Rome","unit":"minutes","test_clock":"2027-03-05T20:00"}`
)

func (s *service) put(path, body string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodPut, path, body, headers...)
}

func (s *service) delete(path string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodDelete, path, "", headers...)
}

func startCinema(t *testing.T) *service {
	t.Helper()
	s := start(t)
	s.put(cinema, oneScreen).want(201)
	return s
}

// evening is a local time on the day of oneScreen.
func evening(clock string) string { return "2027-03-05T" + clock + ":00+01:00" }

func (s *service) moveTo(clock string) {
	s.t.Helper()
	s.post(cinema+"/clock", `{"now":"`+evening(clock)+`"}`).want(200, "/now", evening(clock))
}

func TestABookingIsPromisedFixedAndRemembered(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		s := startOn(t, database)
		s.put(cinema, oneScreen).want(201, "/now", evening("20:00"), "/test_clock", "true")
		s.get(cinema+"/offers?title=a").want(200, "/start", evening("20:00"), "/offers/0/available", "true")
		made := s.post(cinema+"/bookings", `{"id":"x","title":"a","firm":true}`).
			want(201, "/state", "planned", "/start", evening("20:00"), "/latest", evening("20:00"), "/channel", absent)
		s.get(made.header.Get("Location")).want(200, "/id", "x")

		s.post(cinema+"/bookings", `{"title":"b"}`).want(409, "/offer/start", evening("21:00"))
		s.get(cinema+"/offers").want(200, "/start", absent, "/offers/1/available", "false", "/offers/1/start", evening("21:00"))
		s.post(cinema+"/bookings", `{"id":"y","title":"b","at":"2027-03-05T20:45","firm":true}`).want(201, "/start", evening("21:00"))

		s.moveTo("20:05")
		s.get(cinema+"/bookings/x").want(200, "/state", "fixed", "/channel", "1", "/channel_id", "one")
		s.get(cinema+"/bookings?state=planned").want(200, "/bookings/0/id", "y", "/bookings/0/start", evening("21:00"), "/bookings/1", absent)
		s.get(cinema+"/streams").want(200, "/streams/0/state", "fixed", "/streams/1/state", "planned")

		s.moveTo("23:00")
		s.get(cinema+"/streams").want(200, "/streams", "[]")
		stream := s.get(cinema+"/streams?from="+evening("20:01")).want(200, "/streams/0/title", "b", "/streams/1", absent).text("/streams/0/id")
		s.get(cinema+"/bookings?stream="+stream).want(200, "/bookings/0/id", "y", "/bookings/1", absent)
		s.post(cinema+"/bookings", `{"id":"x","title":"a","firm":true}`).want(200, "/state", "fixed")
		s.delete(cinema+"/bookings/x").want(409, "/detail", "~has ended")
		s.get(cinema).want(200, "/statistics/accepted", "2", "/statistics/refused", "1", "/statistics/mean_wait", "7.5", "/statistics/planned", "0")
		s.get(cinema+"/events?limit=1").want(200, "/events/0/type", "booking.accepted", "/events/0/booking/id", "x", "/events/1", absent)

		s.delete(cinema).want(204)
		s.get(cinema + "/bookings/x").want(404)
	})
}

func TestABookingCanBeRepeatedByItsIDOrItsKey(t *testing.T) {
	s := startCinema(t)
	for _, id := range []string{"plain", "a/b c%2F?é", "100%", "nul\x00"} {
		body := fmt.Sprintf(`{"id":"%s","title":"a"}`, strings.ReplaceAll(id, "\x00", `\u0000`))
		s.post(cinema+"/bookings", body).want(201)
		s.post(cinema+"/bookings", with(body, `"weight":2`)).want(422, "/errors/0/pointer", "/id")
		for range 2 {
			s.delete(cinema+"/bookings/"+url.PathEscape(id)).want(200, "/id", id, "/state", "cancelled")
		}
		s.post(cinema+"/bookings", body).want(200, "/state", "cancelled")
	}
	id := s.post(cinema+"/bookings", `{"title":"a"}`, "Idempotency-Key", "k").want(201).text("/id")
	s.moveTo("20:10")
	s.post(cinema+"/bookings", `{"title":"a"}`, "Idempotency-Key", `"k"`).want(200, "/id", id)
	s.post(cinema+"/bookings", `{"title":"b"}`, "Idempotency-Key", "k").want(422, "/errors/0/parameter", "Idempotency-Key")
	s.get(cinema).want(200, "/statistics/accepted", "5")
	metrics := string(s.get("/metrics").body)
	for _, line := range []string{`{outcome="accepted"} 5`, `{outcome="repeated"} 5`, `{outcome="invalid"} 5`} {
		if !strings.Contains(metrics, "schedd_live_bookings_total"+line) {
			t.Errorf("the metrics lack %s", line)
		}
	}
	if strings.Contains(metrics, "cinema") {
		t.Error("the metrics name the schedule")
	}
}

func TestSettingsChangeOnlyFromTheVersionThatWasSeen(t *testing.T) {
	s := start(t)
	s.put(cinema, oneScreen, "If-Match", "*").want(412)
	full := with(strings.Replace(oneScreen, `"duration":"1h"}]`, `"duration":60.5,"channels":["one"],"windows":[{"to":"2028-01-01T00:00"}]}]`, 1),
		`"turnaround":"90s","decline_cost":0,"stream_cost":0.1,"pinned":[{"title":"a","start":"2027-03-06T09:00","channel":1}]`)
	made := s.put(cinema, full, "If-None-Match", "*").want(201, "/settings/titles/1/duration", "1h0m30s", "/settings/pinned/0/channel", "one")
	first := made.header.Get("ETag")
	s.put(cinema, oneScreen, "If-None-Match", "*").want(412)
	if again := s.put(cinema, made.text("/settings"), "If-Match", first).want(200).header.Get("ETag"); again != first {
		t.Errorf("the settings, sent back, changed the ETag from %s to %s", first, again)
	}

	s.put(cinema, strings.Replace(oneScreen, `,"test_clock":"2027-03-05T20:00"`, "", 1), "If-Match", first).want(200, "/test_clock", "true")
	s.post(cinema+"/bookings", `{"id":"x","title":"b"}`).want(201)
	s.put(cinema, full, "If-Match", first).want(412)
	s.delete(cinema, "If-Match", first).want(412)
	s.put(cinema, strings.Replace(oneScreen, `"id":"b"`, `"id":"c"`, 1)).want(409, "/bookings", `["x"]`)
	s.delete(cinema, "If-Match", s.get(cinema).header.Get("ETag")).want(204)
}

func TestAnOutageNamesThePinsThatItCuts(t *testing.T) {
	s := start(t)
	s.put(cinema, strings.Replace(oneScreen, "{", `{"pinned":[{"title":"a","start":"2027-03-05T22:00"}],`, 1)).want(201)
	s.post(cinema+"/outages?dry_run=true", `{"channel":1,"to":"2027-03-05T22:00"}`).want(200, "/cut", "[]")
	s.post(cinema+"/outages?dry_run=true", `{"channel":1,"to":"2027-03-05T22:01"}`).
		want(200, "/late", "[]", "/cut/0/pinned", "true", "/cut/0/start", evening("22:00"), "/cut/0/state", "interrupted")
}

func TestAnOutageCanBePreviewedAndRepeated(t *testing.T) {
	s := startCinema(t)
	s.post(cinema+"/bookings", `{"id":"x","title":"a"}`).want(201)
	outage, before := `{"channel":"one","to":"2027-03-05T21:00"}`, s.get(cinema).text("")
	s.post(cinema+"/outages?dry_run=true", outage).want(200, "/id", absent, "/late/0/id", "x", "/late/0/start", evening("21:00"))
	s.get(cinema).want(200, "", before)

	id := s.post(cinema+"/outages", outage).want(201, "/late/0/late", "true").text("/id")
	s.post(cinema+"/outages", outage).want(201, "/id", id, "/late", "[]")
	s.get(cinema).want(200, "/outages/0/channel_id", "one", "/outages/1", absent, "/statistics/late", "1")
	if !strings.Contains(string(s.get("/metrics").body), `schedd_live_broken_promises_total{kind="late"} 1`) {
		t.Error("the broken promise was not counted once")
	}
	s.delete(cinema + "/outages/" + id).want(204)
	s.delete(cinema + "/outages/" + id).want(404)
}

func TestBadInputToAScheduleNamesItsPlaceAndChangesNothing(t *testing.T) {
	s := startCinema(t)
	s.post(cinema+"/bookings", `{"title":"a"}`).want(201)
	before := s.get(cinema).text("")
	changed := func(old, text string) string { return strings.Replace(oneScreen, old, text, 1) }
	for _, c := range []struct{ method, path, body, place string }{
		{"PUT", "", changed(`"max_wait":"30m",`, ""), "/max_wait"},
		{"PUT", "", changed(`"id":"b"`, `"id":"a"`), "/titles/1/id"},
		{"PUT", "", changed(`"5m"`, `"0s"`), "/grid"},
		{"PUT", "", changed(`"5m"`, `1e300`), "/grid"},
		{"PUT", "", changed("Europe/Rome", "Mars/Olympus"), "/timezone"},
		{"PUT", "", changed("T20:00", "T21:00"), "/test_clock"},
		{"PUT", "", with(oneScreen, `"channels":2`), "/channels"},
		{"PUT", "", with(oneScreen, `"stream_cost":1e12`), "/stream_cost"},
		{"PUT", "", with(oneScreen, `"pinned":[{"title":"a","start":"2027-03-06T09:00","channel":"two"}]`), "/pinned/0/channel"},
		{"PUT", "%20", oneScreen, "id"},
		{"POST", "/bookings", `{"title":"c"}`, "/title"},
		{"POST", "/bookings", `{"title":"a","id":".."}`, "/id"},
		{"POST", "/bookings", `{"title":"a","at":"soon"}`, "/at"},
		{"POST", "/bookings", `{"title":"a","at":"2027-03-08T20:00"}`, "/at"},
		{"POST", "/bookings", `{"title":"a","weight":-1}`, "/weight"},
		{"POST", "/bookings", `{"title":"a","max_wait":"9999h"}`, "/max_wait"},
		{"POST", "/outages", `{"channel":2,"to":"2027-03-06T00:00"}`, "/channel"},
		{"POST", "/outages", `{"channel":1,"to":"2027-03-05T19:00"}`, "/to"},
		{"POST", "/outages?dry_run=", `{"channel":1,"to":"2027-03-06T00:00"}`, "dry_run"},
		{"POST", "/clock", `{"now":"2027-03-05T19:59"}`, "/now"},
		{"POST", "/clock", `{"now":"9999-03-05T19:59"}`, "/now"},
		{"GET", "/offers?title=c", "", "title"},
		{"GET", "/offers?at=soon", "", "at"},
		{"GET", "/streams?from=2027-03-06T00:00&to=2027-03-05T00:00", "", "to"},
		{"GET", "/bookings?cursor=x", "", "cursor"},
		{"GET", "/bookings?limit=1001", "", "limit"},
		{"GET", "/events?after=-1", "", "after"},
	} {
		field := "/errors/0/parameter"
		if c.place[0] == '/' {
			field = "/errors/0/pointer"
		}
		s.do(c.method, cinema+c.path, c.body).want(422, field, c.place)
	}
	s.post(cinema+"/bookings", `{"title":`).want(400)
	s.post(cinema+"/bookings", "title\na\n", "Content-Type", "text/csv").want(415)
	s.get(cinema).want(200, "", before)

	s.put("/v1/schedules/other", changed(`"5m"`, `"0s"`)).want(422)
	s.get("/v1/schedules/other").want(404)
	s.put("/v1/schedules/other", `{"titles":[{"id":"a","duration":"1h"}],"max_wait":"1h"}`).want(201, "/warnings/0", "~UTC")
	s.post("/v1/schedules/other/clock", `{"now":"2099-01-01T00:00"}`).want(409, "/detail", "~real clock")
}

func TestSchedulesBelongToTheirKeyWithinItsLimits(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Access.Keys = []string{"ann", "bob"} })
	ann, bob := []string{"X-API-Key", "ann"}, []string{"X-API-Key", "bob"}
	for _, name := range []string{"", "2", "3"} {
		s.put(cinema+name, oneScreen, ann...).want(201)
	}
	s.put(cinema+"4", oneScreen, ann...).want(409, "/detail", "~limit of 3 schedules")
	s.get("/v1/schedules?limit=2", ann...).want(200, "/schedules/1/id", "cinema2", "/next_cursor", "cinema2")
	s.get("/v1/schedules/?cursor=cinema2", ann...).want(200, "/schedules/0/id", "cinema3", "/next_cursor", absent)

	for range 20 {
		s.post(cinema+"/bookings", `{"title":"a"}`, ann...).want(201)
	}
	s.post(cinema+"/bookings", `{"title":"a"}`, ann...).want(429, "/detail", "~limit of 20 open bookings")

	s.get(cinema).want(401)
	s.get("/v1/schedules", bob...).want(200, "/schedules", "[]")
	for _, path := range []string{"", "/bookings", "/offers", "/streams", "/events"} {
		s.get(cinema+path, bob...).want(404)
	}
	s.delete(cinema, bob...).want(404)
	s.put(cinema, oneScreen, bob...).want(201, "/statistics/accepted", "0")
	s.get(cinema, ann...).want(200, "/statistics/accepted", "20")
}

func TestTheTimetableComesInEveryFormat(t *testing.T) {
	s := startCinema(t)
	s.post(cinema+"/bookings", `{"id":"=x","title":"a","firm":true}`).want(201)
	s.moveTo("22:00")
	s.post(cinema+"/bookings", `{"id":"y","title":"b","at":"2027-03-05T23:00"}`).want(201)
	holds := map[export.Format][]string{
		export.JSON:             {`"title":"a"`, `"title":"b"`},
		export.CSV:              {"a," + evening("20:00") + "," + evening("21:00") + ",1,1,fixed,", ",planned,"},
		export.CSVExcel:         {"\ufefftitle,start,end,channel,bookings,state,id,channel_id,channel_name"},
		export.CSVBookings:      {"\n'=x,a,", "\ny,b,"},
		export.CSVBookingsExcel: {"\ufeffid,title,at"},
		export.SVG:              {"Alpha", "2 streams for 2 bookings"},
		export.ICS:              {"SUMMARY:Alpha", "SUMMARY:b"},
		export.XMLTV:            {"<title>Alpha</title>"},
	}
	for format, parts := range holds {
		body := string(s.get(cinema + "/streams?from=2027-03-05T00:00&format=" + format.Name).want(200).body)
		for _, part := range parts {
			if !strings.Contains(body, part) {
				t.Errorf("%s lacks %q:\n%.800s", format.Name, part, body)
			}
		}
		if format == export.XMLTV && strings.Contains(body, "<title>b</title>") {
			t.Error("xmltv has a stream that can still move")
		}
		s.get(cinema + "/streams?from=2030-01-01T00:00&format=" + format.Name).want(200)
	}
}

func TestScheduleEventsResumeAndGoOnUntilTheReplicaDrains(t *testing.T) {
	s := startCinema(t)
	s.post(cinema+"/bookings", `{"id":"x","title":"a"}`).want(201)
	s.get(cinema+"/events?after=99", "Accept", "text/event-stream").want(422, "/errors/0/parameter", "after")
	s.get(cinema+"/events?after=99").want(422, "/errors/0/parameter", "after")

	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.url+cinema+"/events?after=0", nil)
	request.Header.Set("Accept", "text/event-stream")
	request.Header.Set("Last-Event-ID", "1")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	s.delete(cinema + "/bookings/x").want(200)
	var heard []string
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		if line := lines.Text(); strings.HasPrefix(line, "id:") || strings.HasPrefix(line, "event:") {
			heard = append(heard, line)
		}
		if strings.Contains(lines.Text(), `"state":"cancelled"`) {
			s.Drain()
		}
	}
	if got := strings.Join(heard, ", "); !strings.HasPrefix(got, "id: 2, event: plan.changed, id: 3, event: booking.cancelled") {
		t.Errorf("heard %s", got)
	}
}
