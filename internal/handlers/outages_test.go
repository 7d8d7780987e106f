package handlers_test

import "testing"

func TestResultsNameTheChannelsOfEachOutage(t *testing.T) {
	s := start(t)
	const request = `{"duration":4,"channels":3,"outages":[{"from":2,"to":9,"channels":1}],"bookings":[{"at":0},{"at":1},{"at":3},{"at":6}]}`
	result := s.post("/v1/multicast", request).want(200, "/outages", `[{"channels":[2],"from":2,"to":9}]`)
	s.post("/v1/multicast/evaluate", with(request, `"plan":`+result.text("/plan"))).want(200, "/valid", "true", "/outages", result.text("/outages"))

	const everyChannel = `"plan":{"streams":[{"start":0,"channel":1},{"start":3,"channel":2},{"start":6,"channel":3}]}`
	s.post("/v1/multicast/evaluate", with(request, everyChannel)).want(200, "/valid", "false", "/warnings", "[]",
		"/violations/0/rule", "outage_channels", "/violations/0/pointer", "/outages/0", "/violations/0/detail", "~from 2 to 9", "/outages/0/channels", absent)

	s.post("/v1/multicast", `{"duration":4,"channels":1000000,"bookings":[{"at":0}],
		"outages":[{"from":5,"to":6,"channels":1000000},{"from":7,"to":8,"channels":1000000}]}`).
		want(200, "/status", "optimal", "/outages/0/channels", absent, "/warnings/0", "~too many")
}

func TestEvaluationsAndCapacityGiveTheirUnit(t *testing.T) {
	s := start(t)
	const request = `{"duration":"1h","bookings":[{"at":"2027-03-05T20:00:00Z"}]}`
	const plan = `"plan":{"streams":[{"start":"2027-03-05T20:30:00Z","channel":1}]}`
	s.post("/v1/multicast/evaluate", with(request, plan)).want(200, "/unit", "seconds", "/objective", "1800")
	s.post("/v1/multicast/evaluate", with(request, plan+`,"unit":"minutes"`)).want(200, "/unit", "minutes", "/objective", "30")
	s.post("/v1/multicast/capacity", with(request, `"unit":"hours"`)).want(200, "/unit", "hours")
	s.post("/v1/multicast/capacity", paperExample).want(200, "/unit", absent)
}
