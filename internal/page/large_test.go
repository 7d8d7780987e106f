package page_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
)

const manyStreams, manyChannels = 10_000, 300

// showing returns the title, counted from 1, and the start of one of the many streams. Each title fills a channel.
func showing(i int) (title int, start string) {
	monday := time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)
	title = i%manyChannels + 1
	return title, monday.Add(time.Duration(i/manyChannels*180+title%50) * time.Minute).Format(time.RFC3339)
}

func minutesOf(title int) int { return 70 + title*7%60 }

func openLargePlan(t testing.TB) *tab {
	t.Helper()
	var table strings.Builder
	table.WriteString("at,title,duration\n")
	for i := range manyStreams {
		title, start := showing(i)
		fmt.Fprintf(&table, "%s,Film %d,%dm\n", start, title, minutesOf(title))
	}
	p := openPage(t, serviceOptions{})
	p.plan("large.csv", table.String(), manyChannels)
	return p
}

// openLargeSchedule pins the many streams, as booking them would take long.
func openLargeSchedule(t testing.TB) *tab {
	t.Helper()
	var titles, pins []string
	for i := range manyStreams {
		title, start := showing(i)
		pins = append(pins, fmt.Sprintf(`{"title": "Film %d", "start": %q, "channel": %[1]d}`, title, start))
		if i < manyChannels {
			titles = append(titles, fmt.Sprintf(`{"id": "Film %d", "duration": "%dm"}`, title, minutesOf(title)))
		}
	}
	p := openPage(t, serviceOptions{})
	p.api.send("PUT", "/v1/schedules/large", fmt.Sprintf(`{"titles": [%s], "pinned": [%s], "channels": %d, "max_wait": "3h", "test_clock": "2027-03-01T00:00:00Z"}`,
		strings.Join(titles, ","), strings.Join(pins, ","), manyChannels))
	p.do(chromedp.Evaluate[chromedp.Void](`location.hash = "#/live/large"`))
	p.await("#schedule-summary", "300 channels")
	return p
}

func TestTenThousandStreamsOnThreeHundredChannels(t *testing.T) {
	p := openLargePlan(t)
	p.expect("#figures", "10,000 bookings\n10,000")
	if shapes := p.painted().Shapes; shapes > manyStreams/10 {
		t.Errorf("%d shapes were drawn for the few channels in view", shapes)
	}
	p.inspect("300-channels")

	p.enter("#plan [data-part=find]", "Film 300")
	p.expect("#plan [data-part=found]", "33 of 10,000 streams")
	channel, _, _ := strings.Cut(p.text(streamFacts), " · ")
	p.placeOf(channel)
	p.click("#plan [data-part=squeeze]")
	if shapes := p.painted().Shapes; shapes < manyStreams {
		t.Errorf("%d shapes were drawn for all channels", shapes)
	}
	p.inspect("300-channels-squeezed")

	p.enter("#plan [data-part=find]", "Film")
	p.click("#plan [data-part=as-table]")
	p.click("#plan [data-part=table] .row button:enabled")
	p.expect("#plan [data-part=table]", "51 to 100 of 10,000")
	if elements := run(p, chromedp.Evaluate[int](`document.querySelectorAll("*").length`)); elements > 3000 {
		t.Errorf("the page has %d elements", elements)
	}
}

func TestALargeLiveScheduleKeepsTheOperatorsPlace(t *testing.T) {
	p := openLargeSchedule(t)
	p.fill("#schedule [data-part=find]", "Film 280")
	p.placeOf("Channel 280")
	p.enter("#schedule [data-part=find]", "Film 250")
	p.await("#schedule [data-part=facts]", "Channel 250")
	before := p.placeOf("Channel 250").Y - p.painted().Middle.Y
	p.api.send("POST", "/v1/schedules/large/bookings", `{"id": "ann", "title": "Film 250"}`)
	p.await("#schedule [data-part=bookings]", "ann")
	p.expect("#schedule [data-part=found]", "33 of 10,000 streams")
	if after := p.placeOf("Channel 250").Y - p.painted().Middle.Y; after != before {
		t.Errorf("a booking moved the channel from %.0f to %.0f", before, after)
	}
	p.inspect("300-channels-live")

	run(p, chromedp.FullScreenshot(100)) // For a moment, this leaves the timetable no width.
	p.placeOf("Channel 250")

	p.click("#schedule [data-part=as-table]")
	p.enter("#schedule [data-part=find]", "Film 120")
	p.click("#schedule [data-part=as-table]")
	p.placeOf("Channel 120")

	p.click("#schedule [data-part=close]")
	p.click("#schedule [data-part=squeeze]")
	p.settle()
	p.click("#schedule [data-part=squeeze]")
	p.placeOf("Channel 120")
}

// busy returns the processor time that the page's main thread has used. With no GPU, that includes drawing the pixels.
func (p *tab) busy() (milliseconds float64) {
	p.t.Helper()
	p.do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		reply, err := cdp.Call(ctx, target, performance.GetMetrics, struct{}{})
		if err != nil {
			return err
		}
		for _, metric := range reply.Metrics {
			if metric.Name == "TaskDuration" {
				milliseconds = metric.Value * 1000
			}
		}
		return nil
	}))
	return milliseconds
}

// measure reports the main thread's time for each of the things that a step does so many of.
func (p *tab) measure(b *testing.B, unit string, count int, step func()) {
	b.Helper()
	p.do(command(performance.Enable, performance.EnableParams{TimeDomain: "threadTicks"}),
		chromedp.Evaluate[chromedp.Void](`stopSpying()`))
	step()
	before := p.busy()
	for b.Loop() {
		step()
	}
	b.ReportMetric((p.busy()-before)/float64(b.N*count), "cpu-ms/"+unit)
	b.ReportMetric(0, "ns/op")
}

func BenchmarkPanning(b *testing.B) {
	const frames = 30
	pan := fmt.Sprintf(`(async () => {
		const canvas = document.querySelector("main:not([hidden]) canvas");
		for (let frame = 0; frame < %d; frame++) {
			canvas.dispatchEvent(new WheelEvent("wheel", {deltaX: frame %% 2 ? 7 : -7}));
			await new Promise(requestAnimationFrame);
		}
		return true;
	})()`, frames)
	for _, c := range []struct {
		name    string
		open    func(testing.TB) *tab
		presses []string
	}{
		{"every day", openLargePlan, nil},
		{"labelled", openLargePlan, []string{"zoom-in", "zoom-in", "zoom-in"}},
		{"every stream", openLargePlan, []string{"squeeze"}},
		{"live", openLargeSchedule, nil},
		{"live, every day", openLargeSchedule, []string{"fit"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := c.open(b)
			for _, button := range c.presses {
				p.click("main:not([hidden]) [data-part=" + button + "]")
			}
			p.painted()
			p.measure(b, "frame", frames, func() { run(p, chromedp.Evaluate[bool](pan, chromedp.EvalAwaitPromise)) })
		})
	}
}

// BenchmarkFollowing reads a large schedule again after a booking, and shows it.
func BenchmarkFollowing(b *testing.B) {
	p := openLargeSchedule(b)
	accepted := 0
	p.measure(b, "change", 1, func() {
		accepted++
		p.api.send("POST", "/v1/schedules/large/bookings", `{"title": "Film 1"}`)
		// Asking at each frame, as await does, would itself keep the page busy.
		run(p, chromedp.Poll[bool](fmt.Sprintf(`document.getElementById("live-figures").textContent.includes("Accepted%d")`, accepted),
			chromedp.WithPollingMutation(), chromedp.WithPollingTimeout(0)))
		p.settle()
	})
}
