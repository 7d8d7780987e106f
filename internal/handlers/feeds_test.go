package handlers_test

import (
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/store/storetest"
)

const (
	feed       = cinema + "/streams?format="
	twoScreens = `{"titles":[{"id":"a","name":"Amélie & <Co>","duration":"1h"},{"id":"b","duration":"1h"}],
		"lineup":[{"id":"one.example","name":"One","url":"udp://@239.0.0.1:1234"},{"id":"two.example"}],
		"grid":"5m","max_wait":"2h","notice":"0s","timezone":"Europe/Rome","test_clock":"2027-03-05T20:00"}`
)

var feedFormats = []string{"ics", "xmltv", "m3u"}

func withKeys(keys ...string) func(*handlers.Config) {
	return func(c *handlers.Config) { c.Access.Keys = keys }
}

func TestAFeedTokenOpensItsThreeFeedsAndNothingElse(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		s, other := startOn(t, database, withKeys("ann", "bob")), startOn(t, database, withKeys("ann"))
		ann, bob := []string{"X-API-Key", "ann"}, []string{"X-API-Key", "bob"}
		token := s.put(cinema, twoScreens, ann...).want(201).text("/feed_token")
		bobs := s.put(cinema, oneScreen, bob...).want(201).text("/feed_token")
		s.put("/v1/schedules/second", twoScreens, ann...).want(201)
		s.put(cinema, with(twoScreens, `"turnaround":"5m"`), ann...).want(200, "/feed_token", token)

		for _, format := range feedFormats {
			other.get(feed + format + "&token=" + token).want(200)
			s.get(feed + format).want(401)
		}
		if guide := string(s.get(feed+"xmltv&token="+bobs, ann...).want(200).body); strings.Contains(guide, "one.example") {
			t.Errorf("bob's token opened ann's guide: %s", guide)
		}
		for _, format := range []string{"json", "csv", "csv-bookings", "svg"} {
			s.get(feed+format+"&token="+token).want(401, "/detail", "~only format=ics")
		}
		for _, route := range []string{cinema, cinema + "/streams", cinema + "/bookings", cinema + "/events", "/v1/schedules", "/v1/webhooks"} {
			s.get(route + "?token=" + token).want(401)
		}
		s.get(cinema, "Authorization", "Bearer "+token).want(401)
		s.post(cinema+"/feed-token?token="+token, "").want(401)
		s.get("/v1/schedules/second/streams?format=ics&token=" + token).want(401)
		for _, wrong := range []string{"", "%00", token[:len(token)-1]} {
			s.get(feed+"ics&token="+wrong).want(401, "/detail", "~feed_token")
		}
		other.get(feed + "ics&token=" + bobs).want(401) // That replica no longer admits his key.

		replaced := s.post(cinema+"/feed-token", "", ann...).want(200).text("/feed_token")
		other.get(cinema, ann...).want(200, "/feed_token", replaced)
		other.get(feed + "ics&token=" + token).want(401)
		other.get(feed + "ics&token=" + replaced).want(200)
		s.delete(cinema, ann...).want(204)
		other.get(feed + "ics&token=" + replaced).want(401)
		if log := s.log.String() + other.log.String(); strings.Contains(log, "feed_") {
			t.Errorf("a token reached the log: %s", log)
		}
	})
}

func TestViewersOfAFeedDoNotUseUpItsOwnersRateLimit(t *testing.T) {
	s := start(t, func(c *handlers.Config) { c.Access = handlers.Access{Keys: []string{"ann"}, RateLimit: 10} })
	token := s.put(cinema, twoScreens, "X-API-Key", "ann").want(201).text("/feed_token")
	jobstest.Eventually(t, "the viewer is limited", func() bool { return s.get(feed+"ics&token="+token).status == 429 })
	s.get(feed+"ics", "X-API-Key", "ann").want(200)
}

func TestAFeedIsSentAgainOnlyIfWhatItShowsHasChanged(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		replicas := []*service{startOn(t, database), startOn(t, database)}
		s, etags := replicas[0], map[string]string{}
		wantChanged := func(step, want string) {
			t.Helper()
			var changed []string
			for _, format := range feedFormats {
				answer := s.get(feed+format, "If-None-Match", `"other", `+etags[format])
				if answer.status != http.StatusNotModified {
					changed, etags[format] = append(changed, format), answer.want(200).header.Get("ETag")
				}
				replicas[1].get(feed+format, "If-None-Match", etags[format]).want(304)
				s.get(feed+format+"&to=2030-01-01T00:00", "If-None-Match", etags[format]).want(304)
			}
			if got := strings.Join(changed, " "); got != want {
				t.Errorf("after %s, %q changed, want %q", step, got, want)
			}
		}
		s.put(cinema, twoScreens).want(201)
		wantChanged("its making", "ics xmltv m3u")
		s.post(cinema+"/bookings", `{"title":"a","at":"2027-03-05T21:00"}`).want(201, "/start", evening("21:00"))
		wantChanged("a booking", "ics")
		s.post(cinema+"/bookings", `{"title":"a","at":"2027-03-05T21:00"}`).want(201)
		wantChanged("a second booking of the stream", "")
		s.post(cinema+"/bookings", `{"title":"a","at":"2027-03-05T21:00","firm":true}`).want(201)
		wantChanged("a firm booking", "ics xmltv")
		s.put(cinema, strings.Replace(twoScreens, "Amélie", "Amelie", 1)).want(200)
		wantChanged("a title's new name", "ics xmltv")
		s.put(cinema, strings.Replace(twoScreens, `"One"`, `"First"`, 1)).want(200)
		wantChanged("a channel's new name", "ics xmltv m3u")

		s.moveTo("21:30")
		etags["ics"], etags["xmltv"] = s.get(feed+"ics").header.Get("ETag"), s.get(feed+"xmltv").header.Get("ETag")
		s.moveTo("21:59")
		wantChanged("some time", "")
		s.moveTo("22:00")
		wantChanged("the stream's end", "ics xmltv")
	})
}

func TestAStreamLeavesItsFeedOnTheRealClockThoughNothingIsStored(t *testing.T) {
	s := start(t)
	s.put(cinema, `{"titles":[{"id":"a","duration":"1s"}],"channels":1,"grid":"1s","max_wait":"1m","notice":"0s"}`).want(201)
	s.post(cinema+"/bookings", `{"title":"a"}`).want(201)
	jobstest.Eventually(t, "the calendar is empty", func() bool { return !strings.Contains(string(s.get(feed+"ics").want(200).body), "VEVENT") })
}

func TestACalendarEntrysSequenceRisesWithItsStatus(t *testing.T) {
	s := startCinema(t)
	entry := regexp.MustCompile(`(?s)UID:(\S+).*STATUS:(\w+).*SEQUENCE:(\d+)`)
	uid, sequence := "", -1
	wantNext := func(status string) {
		t.Helper()
		calendar := string(s.get(feed + "ics").want(200).body)
		found := entry.FindStringSubmatch(calendar)
		if found == nil || strings.Contains(calendar, "Bookings") {
			t.Fatalf("the calendar is %s", calendar)
		}
		next, _ := strconv.Atoi(found[3])
		if uid != "" && found[1] != uid || found[2] != status || next <= sequence {
			t.Errorf("after %s at %d, want %s: %s", uid, sequence, status, calendar)
		}
		uid, sequence = found[1], next
	}
	s.post(cinema+"/bookings", `{"title":"a","at":"2027-03-05T21:00"}`).want(201)
	wantNext("TENTATIVE")
	s.post(cinema+"/bookings", `{"id":"firm","title":"a","at":"2027-03-05T21:00","firm":true}`).want(201)
	wantNext("CONFIRMED")
	s.delete(cinema + "/bookings/firm").want(200)
	wantNext("TENTATIVE")
	s.moveTo("21:35")
	wantNext("CONFIRMED")

	s.delete(cinema).want(204)
	s.put(cinema, oneScreen).want(201)
	s.post(cinema+"/bookings", `{"title":"a"}`).want(201)
	if calendar := string(s.get(feed + "ics").body); strings.Contains(calendar, uid) {
		t.Errorf("a new schedule of the same name has the old UID: %s", calendar)
	}
}

func TestAPlaylistHasTheGuidesIdsAndKeepsTextOnItsLine(t *testing.T) {
	s := start(t)
	s.put(cinema, strings.Replace(twoScreens, `{"id":"two.example"}`,
		`{"id":"no.url"},{"id":"a \"b\"\n","name":"Two\r\n#EXTINF \"HD\"","url":" https://tv.example/2?a=b\n#c "}`, 1)).want(201)
	const want = `#EXTM3U
#EXTINF:-1 tvg-id="one.example" tvg-chno="1",One
udp://@239.0.0.1:1234
#EXTINF:-1 tvg-id="a %22b%22%0A" tvg-chno="3",Two  #EXTINF 'HD'
https://tv.example/2?a=b%0A#c
# 1 of 3 channels are left out; give each a url in the lineup.
`
	if got := string(s.get(feed + "m3u").want(200).body); got != want {
		t.Errorf("the playlist is\n%s", got)
	}
	if guide := string(s.get(feed + "xmltv").body); !strings.Contains(guide, `<channel id="a %22b%22%0A">`) {
		t.Errorf("the guide is %s", guide)
	}
}

// validateGuide returns what XMLTV's own validator says. Given the DTD, it fetches nothing.
func validateGuide(t *testing.T, guide []byte) string {
	t.Helper()
	const dtd = "/usr/share/xmltv/xmltv.dtd"
	_, noDTD := os.Stat(dtd)
	if _, noTool := exec.LookPath("tv_validate_file"); noDTD != nil || noTool != nil {
		jobstest.Missing(t, "tv_validate_file and its DTD (Debian: xmltv-util)", errors.Join(noDTD, noTool))
	}
	file := filepath.Join(t.TempDir(), "guide.xml")
	if err := os.WriteFile(file, guide, 0o600); err != nil {
		t.Fatal(err)
	}
	report, _ := exec.CommandContext(t.Context(), "tv_validate_file", "--dtd-file", dtd, file).CombinedOutput() // It says if it failed.
	return strings.TrimSpace(string(report))
}

func TestTheGuidePassesXMLTVsValidator(t *testing.T) {
	unnamed := regexp.MustCompile(`"lineup":\[.*\]`).ReplaceAllString(twoScreens, `"channels":2`)
	for _, settings := range []string{twoScreens, unnamed} {
		s := start(t)
		s.put(cinema, with(settings, `"pinned":[{"title":"a","start":"2027-03-05T20:30","channel":1}]`)).want(201)
		// An idle channel stays listed, or receivers would lose their mapping of it.
		idle := regexp.MustCompile(`^(No programme entries found for \S+\s+1 error found\.|1 error found\.\s+No programme entries found for \S+)$`)
		if report := validateGuide(t, s.get(feed+"xmltv").want(200).body); !idle.MatchString(report) {
			t.Errorf("with an idle channel, it says: %s", report)
		}
		s.post(cinema+"/bookings", `{"title":"b","firm":true}`).want(201)
		if report := validateGuide(t, s.get(feed+"xmltv").want(200).body); report != "Validated ok." {
			t.Errorf("it says: %s", report)
		}
	}
}
