package page_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	noRoom   = "status of 409"
	lostLine = "net::ERR_"
	friday   = "/v1/schedules/friday"
	// oneChannel leaves the planner no choice, so the tests know every start.
	oneChannel = `{"titles": [{"id": "kid", "name": "The Kid", "duration": "1h"}, {"id": "general", "name": "The General", "duration": "80m"}],
		"lineup": [{"id": "one", "name": "Cinema One"}], "max_wait": "10m", "notice": "5m", "grid": "15m",
		"timezone": "Europe/Rome", "test_clock": "2027-03-05T19:55:00"}`
)

// openFriday makes a schedule, and opens it from the list.
func openFriday(t *testing.T, failedCalls ...string) *tab {
	t.Helper()
	p := openPage(t, serviceOptions{}, failedCalls...)
	p.api.send("PUT", friday, oneChannel)
	p.click("#to-live")
	p.await("#schedule-list", "friday\tTest")
	p.inspect("schedules")
	p.click("#schedule-list td button")
	p.await("#clock", "Fri 5 Mar 19:55")
	return p
}

func TestALiveScheduleShowsWhatHappensAsItHappens(t *testing.T) {
	p := openFriday(t, lostLine)
	p.api.send("POST", friday+"/bookings", `{"id": "ann", "title": "kid", "at": "2027-03-05T20:15:00"}`)
	p.await("#events", "Booked\tThe Kid at 20:15, for ann")
	p.await("#bookings", "ann")
	if dashed := p.painted().Dashed; dashed != 1 || p.placeOf("19:55").X >= p.placeOf("The Kid").X {
		t.Errorf("one planned stream should lie ahead of the clock; %d are dashed among %q", dashed, p.labels())
	}

	// No event is lost with the connection, and none comes twice.
	p.server.CloseClientConnections()
	p.api.send("POST", friday+"/clock", `{"now": "2027-03-05T20:12:00"}`)
	p.await("#events", "Stream fixed\tThe Kid at 20:15, on Cinema One")
	p.await("#clock", "20:12")
	if dashed, booked := p.painted().Dashed, strings.Count(p.text("#events"), "Booked"); dashed != 0 || booked != 1 {
		t.Errorf("%d streams are still dashed, and the booking has %d events", dashed, booked)
	}
	p.clickLabel("The Kid")
	p.await("#schedule [data-part=bookings]", "ann\tThe Kid\t20:15")
	p.expect("#schedule [data-part=facts]", "Cinema One", "fixed")

	if file := p.download("csv-bookings", "friday.bookings.csv"); !strings.Contains(file, "ann") {
		t.Errorf("the file lacks the booking:\n%s", file)
	}
	p.click("#advance")
	p.await("#clock", "20:27")
}

func TestTheOperatorBooksTakesAnOfferAndCancelsByKeyboard(t *testing.T) {
	p := openFriday(t, noRoom)
	p.enter("#booking-id", "ann")
	p.await("#booking-answer", "The Kid is expected at Fri 5 Mar 20:00, and promised by 20:05")

	p.choose("#booking-title", "The General")
	p.enter("#booking-id", "bob")
	p.await("#booking-answer", "The earliest that The General can be promised is Fri 5 Mar 21:00")
	p.await("#live-figures", "Refused\n1")
	p.inspect("offer")
	p.tabTo("#booking-answer button")
	p.do(chromedp.KeyEvent(kb.Enter))
	p.await("#bookings", "bob\tThe General\t21:00")

	p.tabTo("[aria-label='Cancel bob']")
	p.do(chromedp.KeyEvent(kb.Enter))
	p.tabTo("#confirm-yes")
	p.do(chromedp.KeyEvent(kb.Enter))
	p.await("#live-figures", "Cancelled\n1")
	if labels := p.labels(); slices.Contains(labels, "The General") {
		t.Errorf("the stream of the cancelled booking is still among %q", labels)
	}
	p.enter("#booking-sought", "bob")
	p.await("#bookings", "cancelled")
}

func TestAnOutageShowsWhatItWouldBreakFirst(t *testing.T) {
	p := openFriday(t)
	p.api.send("POST", friday+"/bookings", `{"id": "ann", "title": "kid"}`)
	p.api.send("POST", friday+"/bookings", `{"id": "bob", "title": "general", "at": "2027-03-05T21:00:00"}`)
	p.api.send("POST", friday+"/clock", `{"now": "2027-03-05T20:30:00"}`)
	p.await("#clock", "20:30")
	p.expect("#live-figures", "Mean wait\n5 min")

	p.click("#foresee")
	p.await("#confirm", "would break 2 promises")
	p.expect("#confirm", "20:30 to Fri 5 Mar 21:30", "ann\tThe Kid\t20:05\tCut off", "bob\tThe General\t21:10\tStarts at")
	p.inspect("outage")
	p.do(chromedp.KeyEvent(kb.Escape))
	var stored struct{ Outages []struct{ ID string } }
	if p.api.read(friday, &stored); len(stored.Outages) > 0 {
		t.Fatal("the channel went down although the operator drew back")
	}

	p.click("#foresee")
	p.click("#confirm-yes")
	p.await("#outage-answer", "Cinema One is down. This broke 2 promises")
	p.await("#events", "Promise broken")
	p.await("#live-figures", "Late\n1\nInterrupted\n1")
	p.placeOf("Down")
	p.inspect("down")
	p.click("#live-outages td button")
	p.await("#outage-answer", "is over")
	if p.api.read(friday, &stored); len(stored.Outages) > 0 {
		t.Error("the outage has not ended")
	}
}

func TestALiveScheduleWorksWithAKeyAndKeepsTextAsText(t *testing.T) {
	const key, markup = "a-key-for-the-page-test", "<img src=x onerror=alert(1)>"
	p := openPage(t, serviceOptions{keys: []string{key}}, unauthorized, "status of 404")
	p.api.send("PUT", friday, fmt.Sprintf(`{"titles": [{"id": %[1]q, "duration": "1h"}], "lineup": [{"id": %[1]q}], "max_wait": "1h"}`, markup))
	p.do(chromedp.Evaluate[chromedp.Void](`location.hash = "#/live/friday"`))
	p.await("#schedule-fault", "needs an API key")
	p.enter("#key:focus", key)
	p.await("#schedule-summary", "1 title")

	// This schedule is on the real clock, which runs between readings.
	first := p.text("#clock")
	run(p, chromedp.Poll[bool](fmt.Sprintf(`document.getElementById("clock").innerText !== %q`, first), chromedp.WithPollingTimeout(0)))
	id := "a/b?" + markup
	p.fill("#booking-at", time.Now().UTC().Add(time.Hour).Format("2006-01-02T15:04"))
	p.enter("#booking-id", id)
	p.await("#events", id)
	p.await("#bookings", id)
	p.click("#bookings td button")
	p.await("#confirm", id)
	p.click("#confirm-yes")
	p.await("#events", "Cancelled")
	if run(p, chromedp.Evaluate[bool](`document.querySelector("main img, dialog img") !== null`)) {
		t.Error("text became an element")
	}

	p.click("#delete-schedule")
	p.click("#confirm-yes")
	p.await("#schedule-list", "none yet")
}

func TestFeedLinksWorkWithoutAKeyUntilTheyAreReplaced(t *testing.T) {
	const key = "a-key-for-the-page-test"
	p := openPage(t, serviceOptions{keys: []string{key}}, unauthorized)
	p.api.send("PUT", friday, strings.Replace(oneChannel, `"id": "one"`, `"id": "one", "url": "udp://@239.0.0.1:1234"`, 1))
	p.api.send("POST", friday+"/bookings", `{"title": "kid", "firm": true}`)
	p.do(chromedp.Evaluate[chromedp.Void](`location.hash = "#/live/friday"`))
	p.await("#schedule-fault", "needs an API key")
	p.enter("#key:focus", key)
	p.await("#feeds", "token=")
	read := func(format string) string {
		link := p.text("#feeds [data-feed=" + format + "] code")
		return run(p, chromedp.Evaluate[string](fmt.Sprintf(`fetch(%q).then(reply => reply.text())`, link), chromedp.EvalAwaitPromise))
	}
	for format, want := range map[string]string{"ics": "SUMMARY:The Kid", "xmltv": "The Kid</title>", "m3u": "udp://@239.0.0.1:1234"} {
		if feed := read(format); !strings.Contains(feed, want) {
			t.Errorf("the %s feed lacks %q:\n%s", format, want, feed)
		}
	}
	p.inspect("feeds")

	old := p.text("#feeds [data-feed=ics] code")
	p.click("#replace-token")
	p.click("#confirm-yes")
	run(p, chromedp.Poll[bool](fmt.Sprintf(`!document.getElementById("feeds").textContent.includes(%q)`, old), chromedp.WithPollingTimeout(0)))
	status := run(p, chromedp.Evaluate[int](fmt.Sprintf(`fetch(%q).then(reply => reply.status)`, old), chromedp.EvalAwaitPromise))
	if feed := read("ics"); status != http.StatusUnauthorized || !strings.Contains(feed, "The Kid") {
		t.Errorf("the old link has the status %d, and the new one gives:\n%s", status, feed)
	}
}

func TestAnEveningPlaysPausesAndReplacesTheLast(t *testing.T) {
	p := openPage(t, serviceOptions{}, noRoom, "status of 412", "status of 404")
	p.click("#welcome .start-demo")
	p.await("#events", "Stream fixed")
	p.click("#play")
	p.waitFor("#schedule:not([data-playing])")
	p.expect("#play", "Play")
	var paused, later struct{ Now time.Time }
	p.api.read("/v1/schedules/demo-evening", &paused)
	p.await("#clock", paused.Now.Format("15:04"))
	p.inspect("evening")
	if p.api.read("/v1/schedules/demo-evening", &later); !later.Now.Equal(paused.Now) {
		t.Errorf("the clock went from %v to %v in the pause", paused.Now, later.Now)
	}

	// The evening goes on from wherever its clock is.
	p.api.send("POST", "/v1/schedules/demo-evening/clock", `{"now": "2027-03-05T22:50:00"}`)
	p.click("#play")
	p.await("#play", "Play again")
	p.expect("#clock", "23:00")
	p.click("#play")
	p.await("#clock", "Fri 5 Mar 18:")
	p.click("#to-live")
	p.await("#schedule-list", "demo-evening")
	if rows := p.texts("#schedule-list tbody tr"); len(rows) != 1 {
		t.Errorf("two plays left the schedules %q", rows)
	}
}
