package handlers_test

import "testing"

func TestPullAnswers(t *testing.T) {
	s := start(t)
	const clash = `{"requests":[{"id":"r1","page":"a","at":0,"deadline":1,"weight":0.25},{"page":"b","at":0,"deadline":1,"weight":1.5}]}`
	for goal, objective := range map[string]string{"total_response": "2", "max_response": "2", "throughput": "1.5", "delay_factor": "2"} {
		s.post("/v1/pull", with(clash, `"goal":"`+goal+`"`)).want(200, "/status", "optimal", "/objective", objective, "/warnings", "[]")
	}
	s.post("/v1/pull", with(clash, `"goal":"throughput"`)).want(200, "/missed", "[0]", "/assignments/0/request", "r1")
	s.post("/v1/pull", with(clash, `"goal":"throughput","algorithm":"two_speed"`)).want(200, "/channels", "2", "/objective", "1.75", "/detail", "~twice")

	const light = `{"requests":[{"page":"a","at":0,"deadline":1,"weight":1e-9},{"page":"b","at":0,"deadline":1,"weight":1e12}]}`
	s.post("/v1/pull/evaluate", with(light, `"goal":"throughput","plan":{"broadcasts":[{"at":1,"channel":1,"page":"a"}]}`)).
		want(200, "/objective", "1e-9", "/warnings/0", "~rounded weights")

	s.post("/v1/pull", `{"goal":"throughput","requests":[{"page":"a","at":0}]}`).want(422, "/errors/0/pointer", "/requests/0/deadline")
	s.post("/v1/pull/evaluate", with(clash, `"plan":{"broadcasts":[{"at":1,"channel":1,"page":"a"},{"at":1,"channel":1,"page":"a"}]}`)).
		want(200, "/valid", "false", "/violations", "~already sends", "/violations", "~never served")
}
