package handlers_test

import (
	"fmt"
	"testing"
)

func TestMulticastAnswers(t *testing.T) {
	s := start(t)
	for name, c := range map[string]struct {
		request string
		want    []string
	}{
		"the paper's example": {paperExample, []string{"/status", "optimal", "/objective", "1", "/bound", "1", "/gap", "0", "/stopped_by", "proof"}},
		"no bookings":         {`{"bookings":[]}`, []string{"/status", "optimal", "/plan/streams", "[]"}},
		"exact decimals": {`{"duration":0.2,"bookings":[{"at":0.1,"weight":9},{"at":0.3}]}`,
			[]string{"/objective", "0", "/plan/streams/0/end", "0.3", "/warnings", "[]"}},
		"too many decimals": {`{"duration":1,"bookings":[{"at":0.30000000000000004}]}`,
			[]string{"/plan/streams/0/start", "0.3", "/warnings/0", "~6 decimals"}},
		"a grid below zero": {`{"duration":4,"grid":5,"bookings":[{"at":-7}]}`, []string{"/plan/streams/0/start", "-5", "/objective", "2"}},
		"a century in milliseconds": {`{"duration":7020001,"channels":3,"bookings":[{"at":1700000000000},{"at":4855760000001}]}`,
			[]string{"/status", "optimal", "/plan/streams/1/start", "4855760000001"}},
		"fractional costs": {`{"duration":30,"stream_cost":0.7,"bookings":[{"at":0,"weight":0.01},{"at":30,"weight":0.5}]}`,
			[]string{"/objective", "1", "/plan/streams/0/bookings", "2"}},
		"weights beyond the range": {`{"duration":7200,"bookings":[{"at":0,"weight":0.4},{"at":3600.000001,"weight":1e6},{"at":500000}]}`,
			[]string{"/status", "feasible", "/objective", "~1440.000000", "/warnings/0", "~rounded weights", "/baseline", absent}},
		"weights of many digits": {`{"duration":3,"bookings":[{"at":0,"weight":0.3333333333333333},{"at":1,"weight":0.9}]}`,
			[]string{"/status", "optimal", "/objective", "~0.33333333333333", "/gap", "0"}},
		"an offset with seconds": {`{"duration":"2h","timezone":"Africa/Monrovia","bookings":[{"at":"1970-01-01T00:00:10Z"}]}`,
			[]string{"/plan/streams/0/start", "1970-01-01T00:00:30Z"}},
		"weighted waits": {`{"duration":10,"not_before":5,"bookings":[{"at":0},{"at":4,"weight":3,"id":"b"}]}`,
			[]string{"/waits", `{"max":5,"mean":2,"p50":1,"p95":5}`, "/assignments/1", `{"booking":"b","start":5,"stream":0,"wait":1}`}},
		"instants take a minute grid": {`{"duration":"PT1H57M","bookings":[{"at":"2027-03-05T20:00:20+01:00"}]}`,
			[]string{"/objective", "40", "/plan/streams/0/start", "2027-03-05T19:01:00Z", "/plan/streams/0/end", "2027-03-05T20:58:00Z", "/warnings", "[]"}},
		"local times without a zone": {`{"duration":117,"unit":"minutes","bookings":[{"at":"2027-03-05T20:00:30"}]}`,
			[]string{"/objective", "0.5", "/warnings/0", "~UTC"}},
		"a grid from local midnight": {`{"duration":"1h","grid":"1h","timezone":"Asia/Kolkata","bookings":[{"at":"2027-03-05T20:10:00"}]}`,
			[]string{"/plan/streams/0/start", "2027-03-05T21:00:00+05:30"}},
		"a stream across a clock change": {`{"duration":"2h","timezone":"Europe/Rome","bookings":[{"at":"2027-03-28T01:00:00"}]}`,
			[]string{"/plan/streams/0/end", "2027-03-28T04:00:00+02:00"}},
		"a conflict": {`{"duration":10,"max_wait":2,"bookings":[{"id":"far","at":100},{"id":"ann","at":0},{"id":"bob","at":5}]}`,
			[]string{"/status", "infeasible", "/conflict/detail", `~booking "ann" at 0, which must start by 2; booking "bob" at 5`,
				"/conflict/causes/0/pointer", "/channels", "/plan", absent, "/objective", absent}},
	} {
		t.Run(name, func(t *testing.T) {
			s.t = t
			result := s.post("/v1/multicast", c.request).want(200, c.want...)
			if result.has("/plan") {
				s.post("/v1/multicast/evaluate", with(c.request, `"plan":`+result.text("/plan"))).
					want(200, "/valid", "true", "/objective", result.text("/objective"))
			}
		})
	}
}

func TestMulticastAlgorithmsByName(t *testing.T) {
	s := start(t)
	const request = `{"duration":4,"bookings":[{"at":0},{"at":1},{"at":3},{"at":6}],"algorithm":%q}`
	for algorithm, objective := range map[string]string{"echo_dp": "4", "state_dp": "4", "first_come": "6"} {
		s.post("/v1/multicast", fmt.Sprintf(request, algorithm)).want(200, "/algorithm", algorithm, "/objective", objective)
	}
	s.post("/v1/multicast", fmt.Sprintf(request, "periodic")).want(200, "/status", "feasible", "/stopped_by", "completion")
	s.post("/v1/multicast", with(paperExample, `"algorithm":"echo_dp"`)).want(422)
}

func TestMulticastErrorsNameThePlaceAndTheFix(t *testing.T) {
	s := start(t)
	const instant = `"bookings":[{"at":"2027-03-05T20:00:00Z"}]`
	for _, c := range []struct{ request, pointer, words string }{
		{`{"bookings":[{"at":0}]}`, "/duration", "missing"},
		{`{"duration":0,"bookings":[{"at":0}]}`, "/duration", "more than 0"},
		{`{"duration":"2h","bookings":[{"at":0}]}`, "/duration", "give a number"},
		{`{"duration":117,` + instant + `}`, "/duration", "set unit"},
		{`{"duration":"1:57",` + instant + `}`, "/duration", "1:57:00"},
		{`{"duration":"2h","timezone":"Rome",` + instant + `}`, "/timezone", "IANA"},
		{`{"duration":"2h","not_before":5,` + instant + `}`, "/not_before", "all numbers or all instants"},
		{`{"duration":"2h","timezone":"Europe/Rome","bookings":[{"at":"2027-03-28T02:30:00"}]}`, "/bookings/0/at", "skips"},
		{`{"duration":"2h","timezone":"Europe/Rome","bookings":[{"at":"2027-10-31T02:30:00"}]}`, "/bookings/0/at", "twice"},
		{`{"duration":1,"bookings":[{"id":"a","at":0},{"id":"a","at":1}]}`, "/bookings/1/id", "already used by /bookings/0"},
		{`{"titles":[{"id":"a","duration":1}],"bookings":[{"title":"b","at":0}]}`, "/bookings/0/title", "unknown title"},
		{`{"duration":1,"bookings":[{"at":1e30}]}`, "/bookings/0/at", "too large"},
		{`{"duration":1,"bookings":[{"at":0,"weight":1e12},{"at":10000000001}]}`, "/bookings", "out of range"},
		{with(paperExample, `"pinned":[{"start":1},{"start":1}]`), "/pinned/1/start", "already pinned"},
		{with(paperExample, `"outages":[{"from":2,"to":1,"channels":1}]`), "/outages/0/to", "after from"},
		{with(paperExample, `"time_limit":0`), "/time_limit", "more than 0"},
		{with(paperExample, `"time_limit":"2h"`), "/time_limit", "an hour"},
	} {
		s.post("/v1/multicast", c.request).want(422, "/errors/0/pointer", c.pointer, "/errors/0/detail", "~"+c.words)
	}
}

func TestMulticastViolations(t *testing.T) {
	s := start(t)
	for _, c := range []struct{ rules, streams, rule, pointer string }{
		{`"seed":0`, ``, "served", "/bookings/0"},
		{`"max_wait":1`, `{"start":2.5,"channel":1}`, "max_wait", "/bookings/0"},
		{`"seed":0`, `{"start":1,"channel":2}`, "channel", "/plan/streams/0/channel"},
		{`"seed":0`, `{"start":1,"end":4,"channel":1}`, "end", "/plan/streams/0/end"},
		{`"seed":0`, `{"start":3,"channel":1},{"start":1,"channel":1}`, "overlap", "/plan/streams/0/start"},
		{`"grid":2`, `{"start":1,"channel":1}`, "grid", "/plan/streams/0/start"},
		{`"not_before":2`, `{"start":1,"channel":1}`, "not_before", "/plan/streams/0/start"},
		{`"pinned":[{"start":9}]`, `{"start":1,"channel":1}`, "pinned", "/pinned/0"},
		{`"outages":[{"from":4,"to":6,"channels":1}]`, `{"start":1,"channel":1}`, "outage", "/outages/0"},
		{`"max_streams":0`, `{"start":1,"channel":1}`, "max_streams", "/max_streams"},
	} {
		s.post("/v1/multicast/evaluate", fmt.Sprintf(`{"duration":4,"bookings":[{"at":1}],%s,"plan":{"streams":[%s]}}`, c.rules, c.streams)).
			want(200, "/valid", "false", "/violations/0/rule", c.rule, "/violations/0/pointer", c.pointer, "/violations/1", absent)
	}
}
