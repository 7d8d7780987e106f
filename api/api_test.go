package api_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/schedd/schedd/api"
)

func TestTheContractIsValidOpenAPI(t *testing.T) {
	if err := api.Spec().Validate(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestEverythingHasADescription(t *testing.T) {
	for path, item := range api.Spec().Paths.Map() {
		for method, operation := range item.Operations() {
			if operation.Summary == "" || operation.Description == "" {
				t.Errorf("%s %s has no summary or no description", method, path)
			}
			for _, parameter := range operation.Parameters {
				if parameter.Value.Description == "" && parameter.Value.Schema.Value.Description == "" {
					t.Errorf("%s %s: parameter %s has no description", method, path, parameter.Value.Name)
				}
			}
		}
	}
	var check func(place string, schema *openapi3.Schema)
	check = func(place string, schema *openapi3.Schema) {
		for name, field := range schema.Properties {
			if field.Value.Description == "" {
				t.Errorf("%s.%s has no description", place, name)
			}
			check(place+"."+name, field.Value)
		}
		for _, part := range schema.AllOf {
			check(place, part.Value)
		}
		if schema.Items != nil {
			check(place, schema.Items.Value)
		}
	}
	for name, schema := range api.Spec().Components.Schemas {
		if schema.Value.Description == "" {
			t.Errorf("schema %s has no description", name)
		}
		check(name, schema.Value)
	}
}

func TestAnEvaluateRequestIsARequestWithAPlan(t *testing.T) {
	for name, schema := range api.Spec().Components.Schemas {
		problem, evaluates := strings.CutSuffix(name, "EvaluateRequest")
		if !evaluates {
			continue
		}
		want := append(slices.Collect(maps.Keys(api.Schema(problem+"Request").Properties)), "plan")
		slices.Sort(want)
		if got := slices.Sorted(maps.Keys(schema.Value.Properties)); !slices.Equal(got, want) {
			t.Errorf("%s has %v, want %v", name, got, want)
		}
	}
}
