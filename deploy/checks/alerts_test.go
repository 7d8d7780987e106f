package checks

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/VictoriaMetrics/metricsql"
	"sigs.k8s.io/yaml"
)

type ruleFile struct {
	Groups []struct {
		Name  string
		Rules []struct {
			Alert, Expr, For    string
			Labels, Annotations map[string]string
		}
	}
}

func TestAlertsSelectSeriesThatTheBinaryHas(t *testing.T) {
	var file ruleFile
	check(t, yaml.UnmarshalStrict([]byte(readFile(t, "deploy/alerts.yaml")), &file))
	series := captures(t, `(?m)^(\w\S*) `, scrape(t))
	selectors := 0
	for _, group := range file.Groups {
		for _, rule := range group.Rules {
			expression, err := metricsql.Parse(rule.Expr)
			check(t, err)
			metricsql.VisitAll(expression, func(part metricsql.Expr) {
				selector, ok := part.(*metricsql.MetricExpr)
				// Prometheus itself makes the series "up".
				if !ok || selector.LabelFilterss[0][0].Value == "up" {
					return
				}
				selectors++
				if !slices.ContainsFunc(series, func(s string) bool { return selects(selector.LabelFilterss[0], s) }) {
					t.Errorf("%s: /metrics has no %s", rule.Alert, selector.AppendString(nil))
				}
			})
		}
	}
	if selectors == 0 {
		t.Error("no rule selects a metric of the service")
	}
}

// selects reports whether a series has a selector's name, which comes first, and its
// labels. Any status code will do, as the test cannot bring each about.
func selects(filters []metricsql.LabelFilter, series string) bool {
	name, labels, _ := strings.Cut(series, "{")
	return name == filters[0].Value && !slices.ContainsFunc(filters[1:], func(f metricsql.LabelFilter) bool {
		value := regexp.QuoteMeta(f.Value)
		switch {
		case f.Label == "code":
			value = `\d+`
		case f.IsRegexp:
			value = f.Value
		}
		return !regexp.MustCompile(fmt.Sprintf(`%s="(%s)"`, f.Label, value)).MatchString(labels)
	})
}
