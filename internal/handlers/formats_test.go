package handlers_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-ical"

	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/problem/registry"
)

// hostile tries to be a formula, markup and further calendar lines at once.
const hostile = "=1+1</title><script>&\"x\",y;\\\r\nBEGIN:VEVENT\x00\x1b"

func hostileRequests() map[string]string {
	name, _ := json.Marshal(hostile)
	items := fmt.Sprintf(`{"items":[{"id":%s,"popularity":1,"length":9},{"id":"b","popularity":2}]}`, name)
	return map[string]string{
		"multicast": fmt.Sprintf(`{"duration":"2h","channels":2,"timezone":"Europe/Rome","bookings":[{"title":%s,"at":"2027-03-05T20:00:00"},
			{"title":"b","at":"2027-03-05T20:30:00"}]}`, name),
		"pull": fmt.Sprintf(`{"requests":[{"page":%s,"at":-3},{"page":"b","at":0}]}`, name), "allocation": items, "carousel": items,
	}
}

// elements parses XML strictly, and returns the names of its elements and all its text.
func elements(t *testing.T, document []byte) (names []string, text string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return names, text
		} else if err != nil {
			t.Fatalf("%v in %s", err, document)
		}
		switch token := token.(type) {
		case xml.StartElement:
			names = append(names, token.Name.Local)
		case xml.CharData:
			text += string(token)
		}
	}
}

func TestCSVAndSVGKeepTextAsText(t *testing.T) {
	s := start(t)
	for _, kind := range registry.All {
		route, request := "/v1/"+kind.Name, hostileRequests()[kind.Name]
		table := s.post(route, request, "Accept", "text/csv").want(200)
		rows, err := csv.NewReader(bytes.NewReader(table.body)).ReadAll()
		if cells := slices.Concat(rows...); err != nil || len(rows) < 3 || !slices.Contains(cells, "'"+strings.ReplaceAll(hostile, "\r", "")) {
			t.Errorf("%s: the table is %q, %v", kind.Name, rows, err)
		}
		if table.header.Get("Schedd-Objective") != s.post(route, request).text("/objective") {
			t.Errorf("%s: the headers are %v", kind.Name, table.header)
		}

		picture := s.post(route+"?format=svg", request).want(200)
		names, text := elements(t, picture.body)
		if slices.Sort(names); !slices.Equal(slices.Compact(names), []string{"rect", "svg", "text", "title"}) || !strings.Contains(text, "</title><script>&") {
			t.Errorf("%s: the picture is %s", kind.Name, picture.body)
		}

		job := s.submit(kind.Name, request).location()
		s.get(job + "?wait=50s")
		if !bytes.Equal(s.get(job+"/result?format=csv").body, table.body) || !bytes.Equal(s.get(job+"/result", "Accept", "image/svg+xml").body, picture.body) {
			t.Errorf("%s: a job's table or picture differs from the synchronous one", kind.Name)
		}
	}
}

func TestCalendarEntriesKeepTheirTextAndIDs(t *testing.T) {
	s := start(t)
	request := hostileRequests()["multicast"]
	events := func(request string) []ical.Event {
		calendar, err := ical.NewDecoder(bytes.NewReader(s.post("/v1/multicast?format=ics", request).want(200).body)).Decode()
		if err != nil {
			t.Fatal(err)
		}
		return calendar.Events()
	}
	first := events(request)
	summary, _ := first[0].Props.Text(ical.PropSummary)
	start, _ := first[0].DateTimeStart(time.UTC)
	if len(first) != 2 || summary != "=1+1</title><script>&\"x\",y;\\  BEGIN:VEVENT  " || !start.Equal(time.Date(2027, 3, 5, 19, 0, 0, 0, time.UTC)) {
		t.Fatalf("%d events, the first %q at %v", len(first), summary, start)
	}
	again := events(strings.Replace(request, `"channels":2,`, `"channels":3,"pinned":[{"title":"b","start":"2027-03-05T19:00:00"}],`, 1))
	uid := func(e ical.Event) string { return e.Props.Get(ical.PropUID).Value }
	if len(again) != 3 || uid(again[1]) != uid(first[0]) || uid(again[2]) != uid(first[1]) || uid(again[0]) == uid(again[2]) {
		t.Errorf("solving again changed the ids: %v, then %v", first, again)
	}
}

func TestXMLTVFollowsItsDTD(t *testing.T) {
	guide := start(t).post("/v1/multicast", hostileRequests()["multicast"], "Accept", "text/xml").want(200).body
	if names, _ := elements(t, guide); strings.Join(names, " ") != "tv channel display-name channel display-name programme title programme title" ||
		!bytes.Contains(guide, []byte(`start="20270305200000 +0100" stop="20270305220000 +0100"`)) {
		t.Errorf("the guide is %s", guide)
	}
	const dtd = "/usr/share/xmltv/xmltv.dtd"
	_, noDTD := os.Stat(dtd)
	if _, noTool := exec.LookPath("xmllint"); noDTD != nil || noTool != nil {
		jobstest.Missing(t, "xmllint and the XMLTV DTD (Debian: libxml2-utils, xmltv-util)", errors.Join(noDTD, noTool))
	}
	check := exec.Command("xmllint", "--noout", "--nonet", "--dtdvalid", dtd, "-")
	check.Stdin = bytes.NewReader(guide)
	if report, err := check.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, report)
	}
}

func TestAFormatThatCannotBeHadIsAnError(t *testing.T) {
	s := start(t)
	s.post("/v1/multicast?format=ics", paperExample).want(422, "/errors/0/parameter", "format")
	s.post("/v1/multicast?format=pdf", paperExample).want(422, "/errors/0/detail", "~one of json")
	s.post("/v1/multicast", paperExample, "Accept", "text/calendar").want(406)
	s.post("/v1/multicast", paperExample, "Accept", "text/html,application/xml;q=0.9,*/*;q=0.8").want(200, "/objective", "1")
	s.post("/v1/multicast?format=csv", with(paperExample, `"max_streams":0`)).want(422, "/detail", "~No plan exists", "/errors/0/pointer", "/max_streams")
	elements(t, s.post("/v1/multicast?format=svg", `{"bookings":[]}`).want(200).body)
	elements(t, s.post("/v1/pull?format=svg", `{"requests":[]}`).want(200).body)
}

func TestCapacity(t *testing.T) {
	s := start(t)
	ask := func(members string) reply { return s.post("/v1/multicast/capacity", with(paperExample, members)) }
	ask(`"max_channels":4`).want(200, "/curve/0/objective", "4", "/curve/1/waits/mean", "0.25", "/curve/1/bound", "1",
		"/curve/3/status", "optimal", "/curve/3/objective", "0", "/curve/4", absent, "/fewest", absent)
	ask(`"max_wait":0`).want(200, "/curve/1/status", "infeasible", "/curve/2/status", "optimal", "/curve/7/channels", "8")
	ask(`"target_mean_wait":0.25,"stream_cost":50`).want(200, "/fewest/channels", "2", "/fewest/proved", "true")
	ask(`"target_mean_wait":0.24,"max_channels":1`).want(200, "/fewest/channels", "3", "/fewest/proved", "true")
	ask(`"target_max_wait":3`).want(200, "/fewest/channels", "1", "/fewest/proved", "true")
	ask(`"target_max_wait":0.5,"grid":2`).want(200, "/fewest/channels", "null", "/fewest/proved", "true")
	ask(`"min_channels":5,"max_channels":4`).want(422, "/errors/0/pointer", "/max_channels")
	s.post("/v1/multicast/capacity?duration=4&target_max_wait=1", "at\n0\n1\n3\n6\n", "Content-Type", "text/csv").want(200, "/fewest/channels", "2")
}
