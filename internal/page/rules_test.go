package page_test

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// list selects the editor of one of the lists of rules.
func list(name string) string { return "details:has(#" + name + ") " }

// addEntry opens an editor, presses Add, and fills the last entry with pairs of a key and a value.
func (p *tab) addEntry(name string, pairs ...string) {
	p.t.Helper()
	p.click(list(name) + "summary")
	p.click(list(name) + ".row button")
	for pair := range slices.Chunk(pairs, 2) {
		p.fill(list(name)+".entry:last-child [data-key="+pair[0]+"]", pair[1])
	}
}

func TestRulesShapeAPlanAndGoLiveWithIt(t *testing.T) {
	tomorrow := time.Now().UTC().AddDate(0, 0, 1).Format(time.DateOnly)
	at := func(clock string) string { return tomorrow + "T" + clock + ":00" }
	p := openPage(t, serviceOptions{}, "status of 412")
	p.plan("Über night.csv", "id,title,at,duration\nb1,A,"+at("18:00")+",1h\nb2,B,"+at("18:00")+",1h\nb3,C,"+at("19:00")+",1h\n", 2)

	// The pin takes b1, and its turnaround holds b3 back. The other channel is down, so b2 is refused.
	p.addEntry("lineup", "name", "Plus")
	p.addEntry("pinned", "channel", "ch2")
	p.addEntry("outages", "to", at("23:00"))
	p.fill("[name=turnaround]", "10m")
	p.solves("planned", func() { p.enter("[name=decline_cost]", "30m") })
	p.expect("#figures", "Refused\n1", "Longest wait\n10 min")
	p.click("#refusals summary")
	p.expect("#refusals", "b2\tNo channel")
	if labels := p.labels(); !slices.Contains(labels, "Down") || p.placeOf("C").Y != p.placeOf("Plus").Y {
		t.Errorf("the outage, or C on the channel Plus, is not among %q", labels)
	}
	p.inspect("rules")

	p.click("#go-live")
	p.await("#schedule-summary", "3 titles on 2 channels")
	p.expect("#schedule-name", "Uber-night")
	p.expect("#schedule-notes", "promised 15 min")
	p.await("#live-outages", "ch1\t18:00")
	stored := string(p.api.send("GET", "/v1/schedules/Uber-night", ""))
	for _, want := range []string{`"name":"Plus"`, `"turnaround":"10m"`, `"decline_cost":"30m"`, `"max_wait":"15m"`, `"duration":"1h"`, `"title":"A"`} {
		if !strings.Contains(stored, want) {
			t.Errorf("the schedule lacks %s: %s", want, stored)
		}
	}

	p.click("#to-planning")
	p.click("#go-live")
	p.await("#schedule-name", "Uber-night-2")
}

func TestAWorkbooksLineupAndRightsGoLive(t *testing.T) {
	p := openPage(t, serviceOptions{})
	p.solves("planned", func() {
		p.drop("book.xlsx", workbook(t,
			sheet{"Sheet1", "title,at\nA,2027-03-05T20:00:00Z"}, sheet{"titles", "id,duration,channels\nA,1h,sd"}, sheet{"lineup", "id,name\nhd,Sharp\nsd,Soft"}))
	})
	if p.placeOf("A").Y != p.placeOf("Soft").Y {
		t.Errorf("A is not on the channel Soft, among %q", p.labels())
	}
	p.click("#go-live")
	p.await("#schedule-summary", "1 title on 2 channels")
	if stored := string(p.api.send("GET", "/v1/schedules/book", "")); !strings.Contains(stored, `"channels":["sd"]`) {
		t.Errorf("the schedule lacks the title's channels: %s", stored)
	}
}

func TestAFilesOwnRulesCanBeEditedAndItsNumbersGoLive(t *testing.T) {
	p := openPage(t, serviceOptions{}, invalid)
	p.solves("planned", func() { p.pickExample("multicast-rules.json") })
	p.expect("#plan [data-part=legend]", "Pinned", "Down")
	p.click(list("pinned") + "summary")
	p.solves("refused", func() { p.enter(list("pinned")+"[data-key=channel]", "nowhere") })
	p.expect("#faults", "Pins", "nowhere")

	p.click(list("pinned") + "[aria-label='Remove pin 1']")
	p.solves("planned", func() { p.click("#solve") })
	if legend := p.text("#plan [data-part=legend]"); strings.Contains(legend, "Pinned") {
		t.Errorf("the pin is still in the plan: %s", legend)
	}

	p.click("#go-live")
	p.await("#schedule-summary", "1 title on 3 channels")
	p.expect("#schedule-notes", "taken as minutes")
}
