package checks

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"sigs.k8s.io/yaml"
)

// program returns the path of a program that the test cannot do without.
func program(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CI") != "true" {
		t.Skipf("%s is not on the PATH; .ci/run shows how to install it", name)
	}
	check(t, err)
	return path
}

// scenario is a history of series, one sample a minute in promtool's notation, and
// the one alert, if any, that fires at its minute.
type scenario struct {
	name   string
	series map[string]string
	minute int
	firing string
}

const (
	replicaUp  = `up{job="schedd"}`
	probes     = `schedd_http_requests_total{route="/readyz",code="200"}`
	solved     = `schedd_http_requests_total{route="/v1/multicast",code="200"}`
	broken     = `schedd_http_requests_total{route="/v1/multicast",code="500"}`
	queued     = `schedd_jobs{state="queued"}`
	running    = `schedd_jobs{state="running"}`
	succeeded  = `schedd_job_events_total{event="succeeded"}`
	queueFull  = `schedd_refusals_total{reason="queue_full"}`
	unanswered = `schedd_refusals_total{reason="database_down"}`

	lateBookings = `schedd_live_broken_promises_total{kind="late"}`
	accepted     = `schedd_live_bookings_total{outcome="accepted"}`
	refused      = `schedd_live_bookings_total{outcome="refused"}`
	failedPlans  = `schedd_live_replans_total{outcome="failed"}`
	plansIn10    = `schedd_live_replan_lateness_seconds_bucket{le="10"}`
	plansIn30    = `schedd_live_replan_lateness_seconds_bucket{le="30"}`
	allPlans     = `schedd_live_replan_lateness_seconds_bucket{le="+Inf"}`
	planOverdue  = "schedd_live_replan_overdue_seconds"
	fixOverdue   = "schedd_live_fix_overdue_seconds"
)

func scenarios() []scenario {
	all := []scenario{
		{"every replica is down", map[string]string{replicaUp: "1 0x9"}, 5, "ScheddDown"},
		{"one scrape fails", map[string]string{replicaUp: "1 1 0 1 1"}, 2, ""},
		{"the database is down", map[string]string{"schedd_database_up": "1 0x9"}, 5, "ScheddDatabaseDown"},
		{"the database blinks", map[string]string{"schedd_database_up": "1 0 1 0 1"}, 3, ""},
		{"the database keeps refusing", map[string]string{unanswered: "0+1x20"}, 15, "ScheddDatabaseRefusing"},
		{"the database refused once", map[string]string{unanswered: "0x10 9x10"}, 15, ""},
		{"every request fails among many probes", map[string]string{probes: "0+600x20", broken: "0+1x20"}, 15, "ScheddInternalErrors"},
		{"one request in 50 fails", map[string]string{solved: "0+49x20", broken: "0+1x20"}, 15, "ScheddInternalErrors"},
		{"one request in 200 fails", map[string]string{solved: "0+199x20", broken: "0+1x20"}, 15, ""},
		{"only probes come", map[string]string{probes: "0+600x20", broken: "1x20"}, 15, ""},
		{"the queue stays full", map[string]string{queueFull: "0+5x30"}, 20, "ScheddOverloaded"},
		{"the queue was full once", map[string]string{queueFull: "0x17 90x9"}, 20, ""},
		{"jobs wait and none runs", map[string]string{queued: "4x20", running: "0x20", succeeded: "7x20"}, 15, "ScheddJobsStalled"},
		{"jobs wait behind a long one", map[string]string{queued: "4x20", running: "1x20", succeeded: "7x20"}, 15, ""},
		{"jobs end between scrapes", map[string]string{queued: "4x20", running: "0x20", succeeded: "7+9x20"}, 15, ""},
		{"one promise is broken", map[string]string{lateBookings: "0x10 1x30"}, 13, "ScheddPromisesBroken"},
		{"one was broken long ago", map[string]string{lateBookings: "0x10 1x30"}, 30, ""},
		{"one booking in 5 is refused", map[string]string{accepted: "0+40x30", refused: "0+10x30"}, 20, "ScheddBookingsRefused"},
		{"one booking in 20 is refused", map[string]string{accepted: "0+190x30", refused: "0+10x30"}, 20, ""},
		{"no plan begins", map[string]string{planOverdue: "0+60x20"}, 15, "ScheddPlannerLate"},
		{"a plan lost its replica", map[string]string{planOverdue: "0x13 40 0x5"}, 14, ""},
		{"half the plans begin late", map[string]string{plansIn10: "0+5x20", plansIn30: "0+10x20", allPlans: "0+10x20"}, 15, "ScheddPlannerLate"},
		{"one plan in 20 begins late", map[string]string{plansIn10: "0+19x20", plansIn30: "0+20x20", allPlans: "0+20x20"}, 15, ""},
		{"plans keep failing", map[string]string{failedPlans: "0+1x20"}, 15, "ScheddPlannerFailing"},
		{"one plan failed", map[string]string{failedPlans: "0x12 1x10"}, 15, ""},
		{"a fixed stream has no event", map[string]string{fixOverdue: "0+60x9"}, 5, "ScheddEventsLate"},
		{"events come within a tick", map[string]string{fixOverdue: "0.2x9"}, 5, ""},
		{"a receiver stays down", map[string]string{"schedd_webhook_backlog_age_seconds": "0+60x30"}, 20, "ScheddWebhooksBehind"},
		{"a receiver was down for ten minutes", map[string]string{"schedd_webhook_backlog_age_seconds": "0+60x10 0x20"}, 12, ""},
		{"a backlog overflows", map[string]string{`schedd_webhook_dropped_total{reason="overflow"}`: "0x10 7x10"}, 15, "ScheddWebhooksDropping"},
		{"a webhook is deleted with its backlog", map[string]string{`schedd_webhook_dropped_total{reason="deleted"}`: "0x10 7x10"}, 15, ""},
	}
	for event, alert := range map[string]string{"retried": "ScheddWorkersVanishing", "failed": "ScheddJobsFailing"} {
		a := fmt.Sprintf(`schedd_job_events_total{event=%q,instance="a"}`, event)
		b := fmt.Sprintf(`schedd_job_events_total{event=%q,instance="b"}`, event)
		all = append(all, []scenario{
			{"two " + event, map[string]string{a: "5x30 6x4 7x20"}, 45, ""},
			{"three " + event, map[string]string{a: "5x30 6x4 7x4 8x20"}, 45, alert},
			{"three " + event + " on two replicas", map[string]string{a: "5x30 7x20", b: "0x35 1x20"}, 45, alert},
			{"three " + event + " long ago", map[string]string{a: "0x5 3x50"}, 45, ""},
			{"two " + event + " on a short-lived replica", map[string]string{a: "_x40 0 2"}, 45, ""},
			{"two " + event + " around a restart", map[string]string{a: "5x30 6x4 1x20"}, 45, ""},
			{"three " + event + " around a restart", map[string]string{a: "5x30 6x4 2x20"}, 45, alert},
			{"none " + event + " around failed scrapes", map[string]string{a: "5x30 stale _x3 5x20"}, 45, ""},
		}...)
	}
	return all
}

// These types are promtool's format for tests of rules.
type (
	promtoolFile struct {
		RuleFiles []string       `json:"rule_files"`
		Tests     []promtoolTest `json:"tests"`
	}
	promtoolTest struct {
		Name     string           `json:"name"`
		Interval string           `json:"interval"`
		Series   []promtoolSeries `json:"input_series"`
		Queries  []promtoolQuery  `json:"promql_expr_test"`
	}
	promtoolSeries struct {
		Series string `json:"series"`
		Values string `json:"values"`
	}
	promtoolQuery struct {
		Expr    string           `json:"expr"`
		Time    string           `json:"eval_time"`
		Samples []promtoolSample `json:"exp_samples"`
	}
	promtoolSample struct {
		Labels string `json:"labels"`
		Value  int    `json:"value"`
	}
)

func (s scenario) test() promtoolTest {
	query := promtoolQuery{Expr: `count by (alertname) (ALERTS{alertstate="firing"})`, Time: fmt.Sprintf("%dm", s.minute)}
	if s.firing != "" {
		query.Samples = []promtoolSample{{Labels: fmt.Sprintf("{alertname=%q}", s.firing), Value: 1}}
	}
	test := promtoolTest{Name: s.name, Interval: "1m", Queries: []promtoolQuery{query}}
	all := map[string]string{replicaUp: "1x60"}
	maps.Copy(all, s.series)
	for series, values := range all {
		test.Series = append(test.Series, promtoolSeries{Series: series, Values: values})
	}
	return test
}

func TestEachAlertFiresWhenItShouldAndNoSooner(t *testing.T) {
	promtool, all := program(t, "promtool"), scenarios()
	for _, alert := range captures(t, `alert: (\w+)`, readFile(t, "deploy/alerts.yaml")) {
		if !slices.ContainsFunc(all, func(s scenario) bool { return s.firing == alert }) {
			t.Errorf("no scenario fires %s", alert)
		}
	}
	rules, err := filepath.Abs(filepath.Join(root, "deploy", "alerts.yaml"))
	check(t, err)
	file := promtoolFile{RuleFiles: []string{rules}}
	for _, s := range all {
		file.Tests = append(file.Tests, s.test())
	}
	content, err := yaml.Marshal(file)
	check(t, err)
	path := filepath.Join(t.TempDir(), "tests.yaml")
	check(t, os.WriteFile(path, content, 0o600))
	if said, err := exec.Command(promtool, "test", "rules", path).CombinedOutput(); err != nil {
		t.Errorf("promtool: %v\n%s", err, said)
	}
}
