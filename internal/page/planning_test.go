package page_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/schedd/schedd/examples"
	"github.com/schedd/schedd/internal/jobs/jobstest"
)

const (
	invalid      = "status of 422"
	unauthorized = "status of 401"
)

// bookingsTable returns a week of seeded bookings for some titles.
func bookingsTable(bookings, titles int) string {
	random := rand.New(rand.NewPCG(1, 2))
	monday := time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)
	var table strings.Builder
	table.WriteString("at,title,duration\n")
	for range bookings {
		at, title := monday.Add(time.Duration(random.IntN(7*24*60))*time.Minute), random.IntN(1+random.IntN(titles))
		fmt.Fprintf(&table, "%s,Film %d,%dm\n", at.Format(time.RFC3339), title+1, 80+7*title)
	}
	return table.String()
}

// sheet has a name, and rows of cells with commas between them.
type sheet struct{ name, rows string }

func workbook(t *testing.T, sheets ...sheet) string {
	t.Helper()
	book := excelize.NewFile()
	var failures []error
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		failures = append(failures, err)
		for i, row := range strings.Split(s.rows, "\n") {
			failures = append(failures, book.SetSheetRow(s.name, fmt.Sprint("A", i+1), new(strings.Split(row, ","))))
		}
	}
	var content strings.Builder
	if err := errors.Join(append(failures, book.Write(&content), book.Close())...); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestEveryExampleGivesAPictureAndItsFormats(t *testing.T) {
	p := openPage(t, serviceOptions{})
	p.inspect("welcome")
	plain := []string{"CSV", "Picture", "JSON"}
	guides := append([]string{"XMLTV guide", "Calendar"}, plain...)
	cases := []struct {
		file, figure string
		formats      []string
	}{
		{"multicast.json", "Mean wait", guides},
		{"multicast-catalogue.json", "Mean wait", guides},
		{"multicast-rules.json", "Mean wait", plain},
		{"multicast-evening.json", "Refused", guides},
		{"multicast.csv", "Mean wait", guides},
		{"allocation.json", "Expected delay", plain},
		{"pull.json", "Mean response", plain},
		{"carousel.json", "Mean service", plain},
	}
	if offered := p.texts("#examples button"); len(offered) != len(cases) {
		t.Errorf("the page offers %q, and %d are tested", offered, len(cases))
	}
	isSecondChannel := func(label string) bool { return label == "Channel 2" || label == "Cinema One" }
	for _, c := range cases {
		if c.file == "multicast.csv" { // A table does not say how many channels there are.
			p.solves("read", func() { p.pickExample(c.file) })
			p.solves("planned", func() { p.click("#estimates .primary") })
		} else {
			p.solves("planned", func() { p.pickExample(c.file) })
		}
		p.expect("#figures", c.figure)
		if len(p.texts("#picture > svg rect")) < 3 && (len(p.texts("#plan canvas")) == 0 || !slices.ContainsFunc(p.labels(), isSecondChannel)) {
			t.Errorf("%s: the picture is empty", c.file)
		}
		if got := p.texts("#downloads button"); !slices.Equal(got, c.formats) {
			t.Errorf("%s: the formats are %q, want %q", c.file, got, c.formats)
		}
		p.inspect(c.file)
	}
}

func TestFromASpreadsheetToAGuide(t *testing.T) {
	p := openPage(t, serviceOptions{}, invalid)
	p.do(command(emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "Europe/Rome"}))

	p.solves("refused", func() {
		p.drop("friday.csv", "Film;Start time;Count\r\nThe Kid;03/04/2027 20:00;2\r\nThe Kid;03/04/2027 20:10;5\r\nNosferatu;03/04/2027 21:30;1\r\n")
	})
	p.expect("#faults", "Line 2", "The Kid;03/04/2027 20:00;2")
	if got := p.texts("#faults button"); !slices.Equal(got, []string{"Day first", "Month first"}) {
		t.Fatalf("the choices are %q", got)
	}
	p.inspect("ambiguous")

	p.solves("refused", func() { p.click("#faults button") })
	p.expect("label:has([aria-invalid=true])", "Duration")
	p.inspect("missing-setting")
	p.solves("read", func() { p.enter("#faults input", "1h") })
	p.expect("#warnings", "UTC")
	p.inspect("warnings")
	p.solves("read", func() { p.click("#warnings button") })
	p.solves("planned", func() { p.enter("#other-count", "1") })

	// The two who came first wait ten minutes for the five: 20 minutes among 8 viewers.
	p.expect("#figures", "Mean wait\n2 min 30 s", "Longest wait\n10 min")
	for _, c := range []struct{ format, name, want string }{
		{"xmltv", "friday.xml", `start="20270403201000 +0200"`},
		{"ics", "friday.ics", "SUMMARY:Nosferatu"},
		{"csv", "friday.plan.csv", "The Kid"},
		{"svg", "friday.svg", "<svg"},
		{"json", "friday.result.json", `"2027-04-03T21:30:00+02:00"`},
	} {
		if got := p.download(c.format, c.name); !strings.Contains(got, c.want) {
			t.Errorf("%s lacks %q:\n%s", c.name, c.want, got)
		}
	}
}

func TestAFileIsReadAndACountSuggestedBeforeAnySolve(t *testing.T) {
	p := openPage(t, serviceOptions{})
	p.solves("read", func() {
		p.drop("friday.csv", "Film,Start time,Runtime,Seat\nA,2027-03-05 20:00,2h,1\nA,2027-03-05 20:20,2h,2\nA,2027-03-05 20:40,2h,3\nB,2027-03-05 21:00,2h,4\n")
	})
	p.expect("#read-figures", "Bookings\n4", "Titles\n2", "Fri 5 Mar 20:00 – 21:00", "UTC")
	p.expect("#read-columns", "Film\ttitle", "Start time\tat", "Runtime\tduration")
	p.expect("#read-titles", "A\t2 h\t3", "B\t2 h\t1")
	p.expect("#warnings", "Seat")
	p.expect("#estimates .primary", "3 channels", "30 min")
	if jobs := storedJobs(t, p.server); len(jobs) > 0 {
		t.Errorf("the jobs %q were made before a count was chosen", jobs)
	}
	p.inspect("reading")

	p.solves("planned", func() { p.click("#solve") })
	p.expect("#curl", "channels=3")
}

func TestMoreChannelsByKeyboardReplaceTheJob(t *testing.T) {
	p := openPage(t, serviceOptions{})
	p.tabTo("#file")
	p.tabTo("#examples button")
	p.solves("planned", func() { p.do(chromedp.KeyEvent(kb.Enter)) })
	firstJobs := storedJobs(t, p.server)
	p.tabTo("[name=channels]")
	p.solves("planned", func() { p.do(chromedp.KeyEvent(kb.ArrowUp + kb.Enter)) })
	p.tabTo("#downloads button")

	p.expect("#curl", "/v1/multicast?channels=4'")
	got := parseResult(t, p.download("json", "multicast.result.json"))
	p.expect("#figures", fmt.Sprintf("%.0f%% better", 100*(1-got.Objective/got.Baseline.Objective)))
	if shown := strings.ReplaceAll(p.text("#objective"), ",", ""); shown != strconv.FormatFloat(got.Objective, 'f', -1, 64) {
		t.Errorf("the page shows the objective %s, and the result has %v", shown, got.Objective)
	}
	jobstest.Eventually(t, "only the second job is stored", func() bool {
		ids := storedJobs(t, p.server)
		return len(ids) == 1 && !slices.Equal(ids, firstJobs)
	})
}

func TestStopKeepsTheBestPlanAfterALostConnection(t *testing.T) {
	p := openPage(t, serviceOptions{holdSearches: true}, "net::ERR_")
	p.enter("[name=time_limit]", "1h")
	p.enter("[name=channels]", "6")
	p.drop("week.csv", bookingsTable(2000, 12))
	p.waitFor("#convergence svg")
	p.expect("#subline", "Searching")
	if p.text("#objective") == "" || p.text("#bound") == "" {
		t.Errorf("no live figures in %q", p.text("#search"))
	}
	p.inspect("searching")

	p.server.CloseClientConnections()
	p.click("#stop")
	p.endsIn("planned")
	p.expect("#subline", "Stopped by you")
	if got := parseResult(t, p.download("json", "week.result.json")); got.StoppedBy != "cancel" {
		t.Errorf("stopped by %q, want cancel", got.StoppedBy)
	}
}

func TestCapacityFindsTheFewestChannels(t *testing.T) {
	p := openPage(t, serviceOptions{})
	// Three films are wanted at once: on 1, 2 and 3 channels, viewers wait 60, 20 and 0 minutes on average.
	p.plan("three.csv", "title,at,duration\nA,2027-03-05T20:00:00Z,1h\nB,2027-03-05T20:00:00Z,1h\nC,2027-03-05T20:00:00Z,1h\n", 1)
	p.enter("#target", "25")
	p.waitFor("#curve-chart circle")
	p.expect("#fewest", "2 channels, proved")
	if got := p.texts("#curve-rows td:nth-child(2)"); len(got) != 8 || !slices.Equal(got[:3], []string{"1 h", "20 min", "0 s"}) {
		t.Errorf("the mean waits are %q", got)
	}
	p.solves("planned", func() { p.click(".fewest button") })
	p.expect("#figures", "Mean wait\n20 min")
	p.expect("#fewest", "2 channels")
	p.inspect("capacity")
}

func TestFaultsAreShownWhereTheyAre(t *testing.T) {
	p := openPage(t, serviceOptions{}, invalid, "status of 400")
	for _, c := range []struct {
		name, content, state string
		want                 []string
	}{
		{"bad-row.csv", "at,duration\n1,4\n\nsoon,4\n", "refused", []string{"Line 4", "soon,4"}},
		{"bad-row.xlsx", workbook(t, sheet{"Sheet1", "at\n0\nsoon"}), "refused", []string{"Line 3", "soon"}},
		{"two-times.csv", "time,start,duration\n1,2,4\n", "refused", []string{"Line 1", "Use column 1", "Use column 2"}},
		{"broken.json", "{\"duration\": 4,\n\"bookings\": [{\"at\": 0}}", "refused", []string{"Line 2"}},
		{"bad-field.json", "{\"duration\": 4, \"bookings\": [\n{\"at\": 0},\n{\"at\": 1, \"weight\": -2}\n]}", "refused",
			[]string{"Line 3", `{"at": 1, "weight": -2}`}},
		{"conflict.json", "{\"duration\": 9, \"max_wait\": 1, \"bookings\": [\n{\"id\": \"[,\\\"\", \"at\": -50},\n{\"at\": 0},\n{\"at\": 4}\n]}", "unplanned",
			[]string{"Channels", "Wait limit", "Line 3", `{"at": 0}`, "Line 4", `{"at": 4}`}},
		{"conflict.csv", "id,at,max_wait,duration\nb1,0,1,9\nb2,4,1,9\n", "unplanned", []string{"Line 2", "b1,0,1,9", "Line 3", "b2,4,1,9"}},
	} {
		if c.state == "unplanned" {
			p.solves("read", func() { p.drop(c.name, c.content) })
			p.solves(c.state, func() { p.enter("#other-count", "1") })
		} else {
			p.solves(c.state, func() { p.drop(c.name, c.content) })
		}
		p.expect("#faults", c.want...)
		p.inspect(c.name)
	}
	p.solves("planned", func() { p.enter("#faults [aria-label=Channels]", "2") })
	if left := p.texts("#faults, [aria-invalid=true]"); len(left) > 0 {
		t.Errorf("faults remain after the fix: %q", left)
	}
}

func TestADroppedFileFindsItsProblem(t *testing.T) {
	p := openPage(t, serviceOptions{})
	for _, file := range []string{"allocation.csv", "pull.csv", "carousel.csv", "multicast.json", "allocation.json"} {
		content, err := examples.Files.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if strings.HasSuffix(file, ".csv") {
			p.plan(file, string(content), 2)
		} else {
			p.solves("planned", func() { p.drop(file, string(content)) })
		}
		problem, _, _ := strings.Cut(file, ".")
		p.expect("#curl", "/v1/"+problem)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const markup = "<img src=x onerror=alert(1)>"
	p := openPage(t, serviceOptions{}, invalid)
	p.solves("refused", func() { p.drop(markup+".csv", "at,duration\n"+markup+",4\n") })
	p.expect("#faults pre", markup)
	p.expect("#source-name", markup)
	p.plan("titles.csv", "id,at,duration,title,"+markup+"\n"+markup+",0,4,"+markup+",x\n", 1)
	p.click("#plan [data-part=as-table]")
	p.click("#plan [data-part=table] td button")
	p.await("#plan [data-part=bookings]", markup)
	p.expect("#plan [data-part=name]", markup)
	p.click("#reading summary")
	p.expect("#read-titles", markup)
	p.plan("pages.csv", "page,at\n"+markup+",0\n", 1)
	p.expect("#picture > svg", markup)
	if run(p, chromedp.Evaluate[bool](`document.querySelector("main img") !== null`)) {
		t.Error("text became an element")
	}
}

func TestAKeyWorksAndStaysOutOfTheCurlCommand(t *testing.T) {
	const key = "a-key-for-the-page-test"
	p := openPage(t, serviceOptions{keys: []string{key}}, unauthorized)
	var directory string
	p.solves("refused", func() { directory = p.drop("it's $late `now`.csv", bookingsTable(30, 1)) })
	p.expect("#headline", "needs an API key")
	p.inspect("key")
	p.solves("refused", func() { p.enter("#key:focus", "wrong") })
	p.expect("#headline", "not accepted")
	p.solves("read", func() { p.enter("#key:focus", key) })
	p.solves("planned", func() { p.click("#estimates .primary") })
	p.solves("planned", func() { p.enter("[name=timezone]", "Etc/GMT+3") })
	want := parseResult(t, p.download("json", "it's $late `now`.result.json"))

	p.do(command(browser.SetPermission, browser.SetPermissionParams{Permission: &browser.PermissionDescriptor{Name: "clipboard-read"}, Setting: "granted"}))
	p.click("#copy")
	p.waitFor("#copied:not(:empty)")
	copied := run(p, chromedp.Evaluate[string](`navigator.clipboard.readText()`, chromedp.EvalAwaitPromise))
	if strings.Contains(copied, key) {
		t.Errorf("the command holds the key: %s", copied)
	}
	if _, err := exec.LookPath("curl"); err != nil {
		jobstest.Missing(t, "curl", err)
	}
	shell := exec.CommandContext(t.Context(), "sh", "-c", copied)
	shell.Dir, shell.Env = directory, append(os.Environ(), "SCHEDD_API_KEY="+key)
	output, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", copied, err, output)
	}
	if got := parseResult(t, string(output)); !slices.Equal(got.Plan.Streams, want.Plan.Streams) {
		t.Errorf("curl got %v, and the page %v", got.Plan.Streams, want.Plan.Streams)
	}
}

func TestAHundredThousandBookings(t *testing.T) {
	p := openPage(t, serviceOptions{})
	p.enter("[name=channels]", "12")
	p.click("#more-settings summary")
	p.enter("[name=gap_limit]", "0.1")
	p.solves("planned", func() { p.drop("week.csv", bookingsTable(100_000, 8)) })
	p.expect("#figures", "100,000 bookings")
	if elements := run(p, chromedp.Evaluate[int](`document.querySelectorAll("*").length`)); elements > 25_000 {
		t.Errorf("the page has %d elements", elements)
	}
	p.inspect("large")
}
