package handlers_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/handlers"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/store/storetest"
	"github.com/schedd/schedd/internal/webhooks/webhookstest"
)

// allowReceiver starts a receiver, and makes its origin an allowed one. Call it before any webhook is made.
func (s *service) allowReceiver() *webhookstest.Receiver {
	receiver := webhookstest.NewReceiver(s.t, webhookstest.Status(http.StatusNoContent))
	s.Webhooks.Origins = append(s.Webhooks.Origins, receiver.URL)
	return receiver
}

// deliveries waits until a webhook has no backlog, and returns what arrived, verified and checked
// against the contract.
func (s *service) deliveries(webhook reply, receiver *webhookstest.Receiver) (all []reply) {
	s.t.Helper()
	jobstest.Eventually(s.t, "the backlog is empty", func() bool { return s.get(webhook.header.Get("Location")).text("/backlog") == "0" })
	for _, attempt := range receiver.Attempts() {
		delivery := reply{t: s.t, body: attempt.Body}
		if err := attempt.Verify(webhook.text("/secret")); err != nil {
			s.t.Errorf("%s: %v", attempt.Body, err)
		}
		if err := api.Schema("WebhookDelivery").VisitJSON(delivery.value("")); err != nil {
			s.t.Errorf("%s breaks the contract: %.600v", attempt.Body, err)
		}
		all = append(all, delivery)
	}
	return all
}

func TestAWebhookReceivesEveryEventOfASchedule(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		s := startOn(t, database)
		receiver := s.allowReceiver()
		webhook := s.post("/v1/webhooks", `{"url":"`+receiver.URL+`/hook"}`).want(201, "/secret", "~whsec_", "/types", absent)
		s.put(cinema, oneScreen).want(201)
		s.post(cinema+"/bookings", `{"id":"x","title":"a","firm":true}`).want(201)
		s.post(cinema+"/bookings", `{"title":"b"}`).want(409)
		s.post(cinema+"/bookings", `{"id":"y","title":"b","at":"2027-03-05T22:00"}`).want(201)
		s.delete(cinema + "/bookings/y").want(200)
		s.moveTo("20:10")
		s.post(cinema+"/outages?dry_run=true", `{"channel":1,"to":"2027-03-05T23:00"}`).want(200)
		s.post(cinema+"/outages", `{"channel":1,"to":"2027-03-05T21:00"}`).want(201)

		arrived := map[string]string{}
		for _, delivery := range s.deliveries(webhook, receiver) {
			delivery.want(0, "/type", delivery.text("/data/type"), "/data/schedule", "cinema")
			arrived[delivery.text("/data/seq")] = strings.Replace(delivery.text("/data"), `"schedule":"cinema",`, "", 1)
		}
		events := s.get(cinema + "/events").want(200)
		var list struct{ Events []json.RawMessage }
		if err := json.Unmarshal(events.body, &list); err != nil || len(list.Events) < 7 || len(arrived) != len(list.Events) {
			t.Fatalf("%d of %d events arrived: %v", len(arrived), len(list.Events), err)
		}
		for i := range list.Events {
			events.want(200, fmt.Sprint("/events/", i), arrived[fmt.Sprint(i+1)])
		}
	})
}

func TestAWebhookHearsOnceOfEachJobsEnd(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		s := startOn(t, database)
		receiver := s.allowReceiver()
		webhook := s.post("/v1/webhooks", `{"url":"`+receiver.URL+`","types":["job.finished"]}`).want(201)
		solved := s.submit("multicast", paperExample).location()
		s.get(solved+"?wait=50s").want(200, "/state", "succeeded")
		// Two workers leave the last of three queued.
		var long []string
		for range 3 {
			long = append(long, s.submit("multicast", longSearch()).location())
		}
		for _, job := range []string{long[2], long[1], long[0], long[2], solved} {
			s.post(job+"/cancel", "")
			s.get(job+"?wait=50s").want(200, "/finished_at", "~T")
		}

		deliveries := s.deliveries(webhook, receiver)
		if len(deliveries) != 4 {
			t.Fatalf("%d deliveries arrived for 4 jobs", len(deliveries))
		}
		for _, delivery := range deliveries {
			delivery.want(0, "/type", "job.finished", "/data", s.get("/v1/jobs/"+delivery.text("/data/id")).text(""))
		}
	})
}

func TestWebhooksBelongToTheirKeyAndShowTheirSecretOnce(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		s := startOn(t, database, func(c *handlers.Config) { c.Access.Keys = []string{"ann", "bob"} })
		ann, bob := []string{"X-API-Key", "ann"}, []string{"X-API-Key", "bob"}
		request := `{"url":"` + s.allowReceiver().URL + `/hook","types":["stream.*"]}`
		once := []string{"X-API-Key", "ann", "Idempotency-Key", "first"}
		made := s.post("/v1/webhooks", request, once...).want(201)
		route, secret := made.header.Get("Location"), made.text("/secret")
		s.post("/v1/webhooks", request, once...).want(201, "/id", made.text("/id"), "/secret", secret)
		s.post("/v1/webhooks", strings.Replace(request, "stream", "job", 1), once...).want(422, "/errors/0/parameter", "Idempotency-Key")
		s.post("/v1/webhooks", request, ann...).want(201)
		s.post("/v1/webhooks", request, ann...).want(409, "/detail", "~--max-webhooks")

		s.get(route, ann...).want(200, "/types", `["stream.*"]`, "/failures", "[]", "/secret", absent)
		s.get("/v1/webhooks", ann...).want(200, "/webhooks/0/id", made.text("/id"), "/webhooks/0/secret", absent, "/webhooks/2", absent)
		s.get("/v1/webhooks", bob...).want(200, "/webhooks", "[]")
		s.get("/v1/webhooks").want(401)
		s.get(route, bob...).want(404)
		s.delete(route, bob...).want(404)
		s.delete(route, ann...).want(204)
		s.get(route, ann...).want(404)
		if log := s.log.String(); strings.Contains(log, secret) || strings.Contains(log, "/hook") {
			t.Errorf("a secret or a URL reached the log: %s", log)
		}
	})
}

func TestAWebhookThatCannotWorkIsRefusedWithItsPlace(t *testing.T) {
	s := start(t)
	allowed, other := s.allowReceiver(), webhookstest.NewReceiver(t, webhookstest.Status(http.StatusOK))
	s.post("/v1/webhooks", `{"url":"`+other.URL+`"}`).want(422, "/errors/0/pointer", "/url", "/errors/0/detail", "~--webhook-origins")
	s.post("/v1/webhooks", `{}`).want(422, "/errors/0", "~url")
	s.post("/v1/webhooks", `{"url":"`+allowed.URL+`","types":["stream.fixed","stream.fxed"]}`).want(422, "/errors/0/pointer", "/types/1")
	s.post("/v1/webhooks", `{"url":"`+allowed.URL+`","types":[]}`).want(422, "/errors/0/pointer", "/types")
	s.get("/v1/webhooks").want(200, "/webhooks", "[]")
}
