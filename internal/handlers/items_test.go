package handlers_test

import "testing"

const twoItems = `{"items":[{"id":"a","popularity":3},{"id":"b","popularity":1,"length":3}]}`

func TestAllocationAnswers(t *testing.T) {
	s := start(t)
	s.post("/v1/allocation", with(twoItems, `"channels":5`)).want(200, "/status", "optimal", "/objective", "0.75",
		"/plan/channels/1", `{"items":["b"],"period":3,"popularity":0.25}`, "/items/1", `{"channel":2,"expected_delay":1.5,"id":"b"}`)
	evaluate := func(channels string) reply {
		return s.post("/v1/allocation/evaluate", with(twoItems, `"plan":{"channels":[`+channels+`]}`))
	}
	evaluate(`{"items":["a"]}`).want(200, "/violations/0/rule", "missing", "/violations/0/pointer", "/items/1")
	evaluate(`{"items":["a"]},{"items":["b"]}`).want(200, "/violations/0/rule", "channels")
	evaluate(`{"items":["a","c"]}`).want(422, "/errors/0/pointer", "/plan/channels/0/items/1")
	s.post("/v1/allocation", `{"items":[{"id":"a","popularity":0}]}`).want(422, "/errors/0/detail", "~above 0")
	s.post("/v1/allocation", `{"items":[]}`).want(422, "/errors/0/pointer", "/items")
}

func TestCarouselAnswers(t *testing.T) {
	s := start(t)
	s.post("/v1/carousel", with(twoItems, `"max_period":3`)).want(200, "/status", "infeasible", "/conflict/detail", "~a period of at most 3 slots")
	s.post("/v1/carousel", `{"items":[{"id":"a","popularity":1,"length":4,"max_service":2}]}`).want(200, "/conflict/detail", `~item "a" of 4 packets`)
	evaluate := func(runs string) reply {
		return s.post("/v1/carousel/evaluate", with(twoItems, `"plan":{"period":4,"channels":[{"runs":[`+runs+`]}]}`))
	}
	evaluate(`{"item":"a","slots":1},{"item":"b","slots":3}`).want(200, "/valid", "true", "/items/0/mean_service", "3", "/items/0/worst_service", "5")
	evaluate(`{"item":"a","slots":1},{"item":"b","slots":2},{"slots":1}`).want(200, "/violations/0/rule", "whole", "/violations/0/pointer", "/items/1")
	evaluate(`{"item":"a","slots":2},{"item":"b","slots":3}`).want(200, "/violations", "~do not add up")
}
