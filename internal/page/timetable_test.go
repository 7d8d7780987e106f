package page_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// weekInRome has a stream for each booking but b3, which waits for the pin. Its clocks go back at 03:00 on Sunday.
const weekInRome = `{"channels": 2, "timezone": "Europe/Rome", "grid": "10m",
	"titles": [{"id": "a", "name": "Amélie", "duration": "2h"}, {"id": "k", "name": "The Kid", "duration": "1h"}],
	"pinned": [{"title": "k", "start": "2027-10-25T21:00:00"}], "stream_cost": 3600,
	"bookings": [
		{"id": "b1", "title": "a", "at": "2027-10-25T20:00:00"},
		{"id": "b2", "title": "k", "at": "2027-10-25T21:00:00"},
		{"id": "b3", "title": "k", "at": "2027-10-25T20:45:00"},
		{"id": "b4", "title": "a", "at": "2027-10-28T20:00:00"},
		{"id": "b5", "title": "k", "at": "2027-10-31T02:30:00+02:00"},
		{"id": "b6", "title": "a", "at": "2027-10-31T20:00:00"}]}`

const (
	rangeShown  = "#plan [data-part=range]"
	streamFacts = "#plan [data-part=facts]"
)

func openWeek(t *testing.T) *tab {
	t.Helper()
	p := openPage(t, serviceOptions{})
	p.do(command(emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "Asia/Tokyo"}))
	p.solves("planned", func() { p.drop("week.json", weekInRome) })
	return p
}

func TestTheTimetableGoesFromAWeekToMinutesInThePlansZone(t *testing.T) {
	p := openWeek(t)
	if labels := p.labels(); !slices.Contains(labels, "Thu 28 Oct") || slices.Contains(labels, "Amélie") {
		t.Errorf("a week has room for days and not for titles, but shows %q", labels)
	}
	p.expect("#plan [data-part=zone]", "Europe/Rome")

	p.choose("#plan [data-part=day]", "Sun 31 Oct")
	p.await(rangeShown, "Sun 31 Oct 00:00 – Mon 1 Nov 00:00")
	p.enter("#plan [data-part=find]", "kid")
	p.await(streamFacts, "Sun 31 Oct 02:30 – 02:30")
	p.click("#plan [data-part=zoom-in]")
	p.click("#plan [data-part=zoom-in]")
	if labels := strings.Join(p.labels(), " "); strings.Count(labels, "02:00") != 2 || !strings.Contains(labels, "The Kid") {
		t.Errorf("the hour that repeats, and its stream, are not in %q", labels)
	}
	for range 8 {
		p.click("#plan [data-part=zoom-in]")
	}
	p.placeOf("02:31")
}

func TestTheTimetableFollowsTheMouseAndFingers(t *testing.T) {
	p := openWeek(t)
	p.choose("#plan [data-part=day]", "Thu 28 Oct")
	moved := func(gesture string, from point, right float64) point {
		t.Helper()
		to := p.placeOf("Amélie")
		if math.Abs(to.X-from.X-right) > 3 {
			t.Fatalf("after %s the stream moved by %.0f pixels, want %.0f", gesture, to.X-from.X, right)
		}
		return to
	}
	at := p.placeOf("Amélie")
	p.drag(at, -300, 0)
	at = moved("a drag", at, -300)
	if len(p.texts(streamFacts)) > 0 {
		t.Error("a drag selected a stream")
	}

	// A notch zooms by √2 about the pointer. The label stands 6 pixels inside its stream.
	before := p.text(rangeShown)
	p.wheel(point{at.X - 106, at.Y})
	p.awaitChange(rangeShown, before)
	at = moved("the wheel", at, 100*(math.Sqrt2-1))

	p.touch([]point{at}, []point{{at.X - 80, at.Y}})
	at = moved("a swipe", at, -80)
	p.touch([]point{{at.X - 156, at.Y}, {at.X - 56, at.Y}}, []point{{at.X - 206, at.Y}, {at.X - 6, at.Y}})
	moved("a pinch", at, 100)

	p.clickLabel("Amélie")
	p.await("#plan [data-part=bookings]", "b4\tThu 28 Oct 20:00\t0 s")
}

func TestTheTimetableWorksByKeyboard(t *testing.T) {
	p := openWeek(t)
	p.enter("#plan [data-part=find]", "amelie")
	p.expect("#plan [data-part=found]", "3 of 5 streams")
	p.expect(streamFacts, "Mon 25 Oct 20:00 – 22:00")
	p.do(chromedp.KeyEvent(kb.Enter))
	p.expect(streamFacts, "Thu 28 Oct 20:00")
	p.do(chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(kb.ModifierShift)))

	p.tabTo("#plan canvas")
	p.do(chromedp.KeyEvent(kb.ArrowDown + "++++"))
	p.expect(streamFacts, "Channel 2", "Mon 25 Oct 21:00 – 22:00", "2 bookings", "pinned")
	p.await("#plan [data-part=bookings]", "b3\tMon 25 Oct 20:45\t15 min")
	at := p.placeOf("The Kid")
	p.inspect("selected")
	p.do(chromedp.KeyEvent(kb.ArrowLeft, chromedp.KeyModifiers(kb.ModifierShift)))
	if after := p.placeOf("The Kid"); after.X <= at.X {
		t.Errorf("Shift and Left moved the stream from %.0f to %.0f", at.X, after.X)
	}
	p.do(chromedp.KeyEvent(kb.Escape + "0"))
	p.await(rangeShown, "Mon 1 Nov")
	if len(p.texts(streamFacts)) > 0 {
		t.Error("Escape left the stream selected")
	}
}

func TestTheTableHasTheStreamsOfATitleAndADay(t *testing.T) {
	const rows = "#plan [data-part=table] tbody tr"
	p := openWeek(t)
	p.click("#plan [data-part=as-table]")
	if got := p.texts(rows); len(got) != 5 || len(p.texts("#plan canvas")) > 0 {
		t.Errorf("the table, alone, should have five streams: %q", got)
	}
	p.inspect("table")
	p.choose("#plan [data-part=day]", "Mon 25 Oct")
	p.enter("#plan [data-part=find]", "The Kid")
	if got := p.texts(rows); len(got) != 1 {
		t.Errorf("the rows are %q", got)
	}
	p.expect(rows, "The Kid", "Mon 25 Oct 21:00\t22:00\tChannel 2\t2\tpinned")
}

func TestDarkModeRepaintsTheTimetable(t *testing.T) {
	p := openWeek(t)
	red := func() int {
		p.settle()
		return run(p, chromedp.Evaluate[int](`{
			const copy = new OffscreenCanvas(1, 1).getContext("2d");
			copy.drawImage(painted.canvas, 0, 0);
			copy.getImageData(0, 0, 1, 1).data[0];
		}`))
	}
	p.prefer("light")
	light := red()
	p.prefer("dark")
	if dark := red(); light < 200 || dark > 60 {
		t.Errorf("the canvas's paper has a red of %d in light mode and %d in dark", light, dark)
	}
}
