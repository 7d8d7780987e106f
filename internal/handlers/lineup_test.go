package handlers_test

import (
	"bytes"
	"mime/multipart"
	"strings"
	"testing"

	"github.com/schedd/schedd/examples"
)

func exampleFile(t *testing.T, name string) string {
	t.Helper()
	content, err := examples.Files.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// twoNamed has a title that only the second channel may carry.
const twoNamed = `{"lineup":[{"id":"sd"},{"id":"hd","name":"Cinema HD"}],"titles":[{"id":"a","duration":10,"channels":["hd"]},{"id":"b","duration":10}],
	"bookings":[{"id":"x","title":"a","at":0},{"id":"y","title":"a","at":4,"weight":3}]}`

func TestAnEveningUnderEveryRuleIsSolvedEvaluatedAndSolvedAgain(t *testing.T) {
	s, evening := start(t), exampleFile(t, "multicast-evening.json")
	first := s.post("/v1/multicast", evening).want(200, "/status", "optimal", "/hint/streams", "3", "/outages/0/channel_ids/0", "two",
		"/declined/0/booking", "b08", "/declined/0/index", "7", "/declined/0/reason", "no_window",
		"/assignments/7/declined", "true", "/assignments/7/start", absent, "/assignments/0/declined", absent)
	plan, objective := first.text("/plan"), first.text("/objective")
	s.post("/v1/multicast/evaluate", with(evening, `"plan":`+plan)).
		want(200, "/valid", "true", "/objective", objective, "/declined", first.text("/declined"), "/hint", absent)

	beforeHint, _, _ := strings.Cut(evening, `"hint"`)
	again := beforeHint + `"hint":` + plan + "," + evening[strings.LastIndex(evening, `"bookings": [`):]
	second := s.post("/v1/multicast", again).want(200, "/plan", plan, "/hint/valid", "true", "/warnings/0", absent)
	second.want(200, "/hint/kept", second.text("/hint/streams"))
}

func TestEveryExportNamesTheChannels(t *testing.T) {
	s := start(t)
	const request = `{"duration":"1h","lineup":[{"id":"hd.example","name":"Film & Co"},{"id":"=sd"}],"max_wait":"0m","decline_cost":"2h",
		"outages":[{"from":"2027-03-05T19:00:00Z","to":"2027-03-05T22:00:00Z","channel":"=sd"}],
		"bookings":[{"at":"2027-03-05T20:00:00Z","weight":2},{"at":"2027-03-05T20:30:00Z"}]}`
	job := s.submit("multicast", request).location()
	s.get(job + "?wait=50s")
	for format, parts := range map[string][]string{
		"csv":          {"title,start,end,channel,bookings,channel_id,channel_name\n", ",1,1,hd.example,Film & Co\n"},
		"csv-bookings": {"channel,wait,channel_id,channel_name,declined\n", ",1,0,hd.example,Film & Co,\n", "20:30:00Z,1,,,,,,,no_channel\n"},
		"svg":          {">Film &amp; Co</text>", ">=sd</text>", "1 of 2 bookings declined"},
		"ics":          {"LOCATION:Film & Co\r\n", "X-SCHEDD-CHANNEL-ID:hd.example\r\n"},
		"xmltv":        {`<channel id="=sd">`, "<display-name>Film &amp; Co<", `channel="hd.example"`},
	} {
		for _, answer := range []reply{s.post("/v1/multicast?format="+format, request), s.get(job + "/result?format=" + format)} {
			for _, part := range parts {
				if body := string(answer.want(200).body); !strings.Contains(body, part) {
					t.Errorf("%s lacks %q:\n%.1500s", format, part, body)
				}
			}
		}
	}
}

func TestAHintIsRepairedAndNeverRefused(t *testing.T) {
	s := start(t)
	for streams, fault := range map[string]string{
		`{"title":"a","start":4,"channel":1,"channel_id":"hd"}`: "",
		`{"title":"a","start":4.5}`:                             "",
		`{"title":"gone","start":4}`:                            "/hint/streams/0 is of an unknown title",
		`{"title":"a","start":4,"channel_id":"uhd"}`:            "/hint/streams/0 is on an unknown channel",
		`{"title":"a","start":4,"channel":3}`:                   "/hint/streams/0 is on an unknown channel",
		`{"title":"a","start":4,"channel":"sd"}`:                `may be only on channel "hd"`,
		`{"title":"a","start":0,"channel":"hd"}`:                `booking "y" of "a" at 4 is never served`,
		``:                                                      "is never served",
	} {
		answer := s.post("/v1/multicast", with(twoNamed, `"hint":{"streams":[`+streams+`]}`)).
			want(200, "/status", "optimal", "/objective", "4", "/plan/streams/0/start", "4", "/plan/streams/0/channel_id", "hd")
		if fault == "" {
			answer.want(200, "/hint/valid", "true", "/warnings/0", absent)
		} else {
			answer.want(200, "/hint/valid", "false", "/warnings/0", "~The hint was repaired", "/warnings/0", "~"+fault)
		}
	}
	s.post("/v1/multicast", with(twoNamed, `"grid":2,"hint":{"streams":[{"title":"a","start":4.5}]}`)).
		want(200, "/hint/kept", "0", "/warnings/0", "~is off the grid")
	s.post("/v1/multicast", with(twoNamed, `"max_wait":4,"hint":{"streams":[{"title":"a","start":4.5}]}`)).
		want(200, "/hint/valid", "false", "/warnings/0", "~waits 4.5, and may wait 4")
}

func TestAMistakeInALineupNamesItsPlaceAndTheFix(t *testing.T) {
	s := start(t)
	const hd = `"lineup":[{"id":"hd"},{"id":"101"}],`
	for members, want := range map[string][2]string{
		hd + `"channels":3`:                                                {"/channels", "leave channels out"},
		`"lineup":[{"id":"hd"},{"id":"hd"}]`:                               {"/lineup/1/id", "already used by /lineup/0"},
		hd + `"titles":[{"id":"a","duration":1,"channels":[1,"sd"]}]`:      {"/titles/0/channels/1", `use an id from lineup ("hd" or "101")`},
		hd + `"pinned":[{"start":0,"channel":101}]`:                        {"/pinned/0/channel", "put the id in quotes"},
		`"pinned":[{"start":0,"channel":"hd"}]`:                            {"/pinned/0/channel", "list the channels' ids in lineup"},
		`"outages":[{"from":0,"to":1,"channel":2}]`:                        {"/outages/0/channel", "raise channels"},
		hd + `"outages":[{"from":0,"to":1,"channel":1,"channels":2}]`:      {"/outages/0/channels", "an outage for each channel"},
		`"outages":[{"from":0,"to":1}]`:                                    {"/outages/0/channels", "name the one that is down"},
		`"titles":[{"id":"a","duration":1,"windows":[{"from":5,"to":2}]}]`: {"/titles/0/windows/0/to", "must be after from"},
		`"turnaround":1,"hint":{"streams":[]},"algorithm":"periodic"`:      {"/algorithm", "periodic cannot take hint; use auto"},
		`"decline_cost":3,"algorithm":"state_dp"`:                          {"/algorithm", "state_dp cannot take decline_cost"},
	} {
		request := with(`{"duration":4,"bookings":[{"at":0}]}`, members)
		s.post("/v1/multicast", request).want(422, "/errors/0/pointer", want[0], "/errors/0/detail", "~"+want[1])
		s.post("/v1/multicast", request, "Prefer", "respond-async").want(422, "/errors/0/pointer", want[0])
	}

	evaluate := func(channel string) reply {
		return s.post("/v1/multicast/evaluate", with(twoNamed, `"plan":{"streams":[{"title":"a","start":4`+channel+`}]}`))
	}
	evaluate(`,"channel":"hd"`).want(200, "/valid", "true")
	evaluate(`,"channel_id":"sd"`).want(200, "/violations/0/rule", "title_channel")
	evaluate(`,"channel":1,"channel_id":"hd"`).want(422, "/errors/0/detail", "~make the two agree")
	evaluate(``).want(422, "/errors/0/pointer", "/plan/streams/0/channel")
}

func TestAConflictSaysWhatWouldWork(t *testing.T) {
	s := start(t)
	const rush = `{"duration":10,"max_wait":0,"bookings":[{"at":0},{"at":1},{"at":2},{"at":3},{"at":4},{"at":50}]}`
	s.post("/v1/multicast", with(rush, `"channels":4`)).want(200, "/status", "infeasible",
		"/conflict/shortage/from", "0", "/conflict/shortage/to", "14", "/conflict/shortage/needs", "5", "/conflict/shortage/has", "4",
		"/conflict/detail", "~From 0 to 14 the timetable needs 5 channels, and has 4. These", "/conflict/detail", "~5 bookings from 0 to 4",
		"/conflict/detail", "~add 1 channel, or allow a longer max_wait. Or set decline_cost")
	s.post("/v1/multicast", with(rush, `"channels":5`)).want(200, "/objective", "0", "/declined", absent)
	s.post("/v1/multicast", with(rush, `"channels":4,"decline_cost":7`)).want(200, "/objective", "7", "/waits/max", "0", "/declined/1", absent)

	s.post("/v1/multicast", with(twoNamed, `"pinned":[{"title":"a","start":0,"channel":"hd"},{"title":"b","start":5,"channel":2}]`)).
		want(200, "/conflict/causes/0/pointer", "/pinned/0", "/conflict/causes/1/pointer", "/pinned/1",
			"/conflict/detail", `~need channel "hd" at the same time`, "/conflict/detail", "~change a pin's time or channel")
}

func TestCapacityKeepsTheChannelsThatAreNamed(t *testing.T) {
	s := start(t)
	request := with(twoNamed, `"max_channels":3,"target_max_wait":4,"hint":{"streams":[]}`)
	s.post("/v1/multicast/capacity", request).
		want(200, "/curve/0/status", "infeasible", "/curve/1/objective", "4", "/curve/2/objective", "4", "/fewest/channels", "2")
	job := s.post("/v1/multicast/capacity", request, "Prefer", "respond-async").location()
	s.get(job + "?wait=50s")
	s.get(job+"/result").want(200, "/fewest/channels", "2")

	// The target would allow the wait for the grid, but the booking would be declined by then.
	s.post("/v1/multicast/capacity", `{"duration":4,"grid":5,"decline_cost":2,"target_max_wait":9,"bookings":[{"at":1}]}`).
		want(200, "/fewest/proved", "true", "/fewest/detail", "~within its max_wait and decline_cost")
}

func TestAnUploadMayBringItsTitlesAsATable(t *testing.T) {
	s := start(t)
	var upload bytes.Buffer
	form := multipart.NewWriter(&upload)
	for part, name := range map[string]string{"file": "multicast-evening.csv", "titles": "multicast-evening-titles.csv"} {
		file, _ := form.CreateFormFile(part, name)
		if _, err := file.Write([]byte(exampleFile(t, name))); err != nil {
			t.Fatal(err)
		}
	}
	if err := form.Close(); err != nil {
		t.Fatal(err)
	}
	const route = "/v1/multicast?lineup=hd,one,two,kids&turnaround=5m&max_wait=45m&decline_cost=90m&grid=5m&timezone=Europe/Rome"
	now := s.post(route, upload.String(), "Content-Type", form.FormDataContentType()).
		want(200, "/status", "optimal", "/declined/0/booking", "b08", "/declined/0/reason", "no_window")
	job := s.post(route, upload.String(), "Content-Type", form.FormDataContentType(), "Prefer", "respond-async").location()
	s.get(job + "?wait=50s")
	s.get(job+"/result").want(200, "/plan", now.text("/plan"))
}
