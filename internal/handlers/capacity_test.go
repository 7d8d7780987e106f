package handlers_test

import (
	"strings"
	"testing"
	"time"
)

func TestCapacityRunsAsAJob(t *testing.T) {
	s := start(t)
	request := with(paperExample, `"target_mean_wait":0.25`)
	direct := s.post("/v1/multicast/capacity", request).want(200, "/fewest/at_least", "2")
	job := s.submit("multicast/capacity", request, "Idempotency-Key", "k").want(202, "/problem", "capacity").location()
	s.get(job+"?wait=50s").want(200, "/state", "succeeded", "/progress/objective", "2", "/progress/bound", "2")
	s.get(job+"/result", "Accept", "text/csv, application/json;q=0.5").want(200, "/fewest", direct.text("/fewest"), "/curve", direct.text("/curve"))
	s.get(job + "/result?format=csv").want(422)
	if events := string(s.get(job + "/events").want(200).body); !strings.Contains(events, "event: progress\n") {
		t.Errorf("the events are %q", events)
	}
	if again := s.submit("multicast/capacity", request, "Idempotency-Key", "k").location(); again != job {
		t.Errorf("the same key made %s and %s", job, again)
	}

	curve := s.submit("multicast/capacity", paperExample, "Idempotency-Key", "other").location()
	s.get(curve+"?wait=50s").want(200, "/state", "succeeded", "/progress", "null")
	s.submit("multicast", paperExample, "Idempotency-Key", "other").want(422)
	s.submit("multicast/capacity", with(paperExample, `"algorithm":"echo_dp","min_channels":2`)).want(422, "/errors/0/pointer", "/algorithm")

	table := s.submit("multicast/capacity?duration=4&target_max_wait=1", "at\n0\n1\n3\n6\n", "Content-Type", "text/csv").location()
	s.get(table+"?wait=50s").want(200, "/state", "succeeded")
	s.get(table+"/result").want(200, "/fewest/channels", "2")
}

func TestACancelledCapacityJobKeepsItsRange(t *testing.T) {
	s := start(t)
	job := s.submit("multicast/capacity", with(longSearch(), `"target_mean_wait":30`)).location()
	for s.get(job).want(200).value("/progress") == nil {
		time.Sleep(10 * time.Millisecond)
	}
	s.post(job+"/cancel", "").want(200)
	ended := s.get(job+"?wait=50s").want(200, "/state", "cancelled")
	s.get(job+"/result").want(200, "/fewest/channels", ended.text("/progress/objective"), "/fewest/at_least", ended.text("/progress/bound"))
}
