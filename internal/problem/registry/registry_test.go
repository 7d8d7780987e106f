package registry_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/examples"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/allocation"
	"github.com/schedd/schedd/internal/problem/carousel"
	"github.com/schedd/schedd/internal/problem/pull"
	"github.com/schedd/schedd/internal/problem/registry"
)

func TestRequestsBuiltInGo(t *testing.T) {
	ids := input.TextsOf("a", "b", "c")
	groups, err := allocation.Solve(t.Context(),
		&allocation.Request{Channels: 2, Items: allocation.Items{ID: ids, Popularity: []float64{6, 1, 1}}}, engine.Options{})
	// a has a channel to itself: 6/8 × 1/2 + 2/8 × 2/2.
	if err != nil || *groups.Objective != 0.625 || !slices.Equal(groups.Plan.Groups[0], []int32{0}) {
		t.Errorf("allocation: %+v, %v", groups, err)
	}

	requests := pull.Requests{Page: []int32{0, 1}, At: []int64{0, 0}, Weight: problem.Weights{0.5, 2}}
	schedule, err := pull.Solve(t.Context(), &pull.Request{Channels: 1, Pages: []string{"a", "b"}, Requests: requests}, engine.Options{})
	if err != nil || *schedule.Objective != 3 || schedule.Plan.Broadcasts[0].Page != 1 {
		t.Errorf("pull: %+v, %v", schedule, err)
	}

	items := carousel.Items{ID: ids, Popularity: []float64{1, 1, 1}}
	cycle, err := carousel.Solve(t.Context(), &carousel.Request{Channels: 1, MaxPeriod: 2, Items: items}, engine.Options{})
	if err != nil || cycle.Status != engine.Infeasible || cycle.Plan != nil {
		t.Errorf("carousel: %+v, %v", cycle, err)
	}
}

func readExample(t *testing.T, kind *problem.Kind) *problem.Request {
	t.Helper()
	body, err := examples.Files.ReadFile(kind.Name + ".json")
	if err != nil {
		t.Fatal(err)
	}
	doc, err := input.DecodeBytes(body, kind.RequestShape())
	if err != nil {
		t.Fatal(err)
	}
	request, err := kind.Read(doc)
	if err != nil {
		t.Fatal(err)
	}
	return request
}

func TestValidateRefusesWhatSolveRefusesAtOnce(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	refusals := 0
	for _, kind := range registry.All {
		schema := api.Schema(strings.ToUpper(kind.Name[:1]) + kind.Name[1:] + "Request")
		for _, algorithm := range schema.Properties["algorithm"].Value.Enum {
			request := readExample(t, kind)
			request.Options.Algorithm = fmt.Sprint(algorithm)
			refusal := request.Validate()
			if _, err := request.Solve(stopped, nil, nil); fmt.Sprint(err) != fmt.Sprint(refusal) {
				t.Errorf("%s by %s: Validate gives %v, and Solve %v", kind.Name, algorithm, refusal, err)
			}
			if refusal != nil {
				refusals++
			}
		}
	}
	if refusals == 0 {
		t.Error("no example is refused by any algorithm")
	}
}

// listener notes the options that its search is given.
type listener struct {
	problem.Model
	options engine.Options
}

func (l *listener) Search(_ context.Context, options engine.Options) (problem.Solution, error) {
	l.options = options
	return problem.Solution{}, nil
}

func TestTheEngineHearsOfTheTimeLimit(t *testing.T) {
	request := readExample(t, registry.Named("multicast"))
	heard := &listener{Model: request.Model}
	request.Model, request.Options.TimeLimit = heard, time.Minute
	if _, err := request.Solve(t.Context(), nil, nil); err != nil || heard.options.TimeLimit != time.Minute {
		t.Errorf("got %v, %v", heard.options.TimeLimit, err)
	}
}
