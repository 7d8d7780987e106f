package main

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/getkin/kin-openapi/openapi3"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/live/replay"
	"github.com/schedd/schedd/internal/problem/registry"
)

func flagName(parameter string) string { return strings.ReplaceAll(parameter, "_", "-") }

// newFieldFlags returns a flag for each query parameter of the solve routes, so
// that the contract is their one definition.
func newFieldFlags() kong.Plugins {
	var (
		parameters []*openapi3.Parameter
		takenBy    = map[string][]string{}
	)
	for _, kind := range registry.All {
		for _, ref := range api.Spec().Paths.Value("/v1/" + kind.Name).Post.Parameters {
			if p := ref.Value; p.In == openapi3.ParameterInQuery && p.Name != "format" {
				takenBy[p.Name] = append(takenBy[p.Name], kind.Name)
				if len(takenBy[p.Name]) == 1 {
					parameters = append(parameters, p)
				}
			}
		}
	}
	slices.SortStableFunc(parameters, func(a, b *openapi3.Parameter) int { return len(takenBy[b.Name]) - len(takenBy[a.Name]) })
	return flagsOf(parameters, func(name string) string {
		if names := takenBy[name]; len(names) < len(registry.All) {
			return "For " + strings.Join(names, ", ")
		}
		return "For every problem"
	})
}

// newReplayFlags returns those of multicast that a live schedule has too, and its notice.
func newReplayFlags() kong.Plugins {
	parameters := []*openapi3.Parameter{
		openapi3.NewQueryParameter("notice").WithSchema(openapi3.NewStringSchema()).WithDescription("How long before its start a stream is fixed. Default 1m."),
	}
	for _, ref := range api.Spec().Paths.Value("/v1/multicast").Post.Parameters {
		if p := ref.Value; p.In == openapi3.ParameterInQuery && p.Name != "format" && !slices.Contains(replay.SolveOnly, p.Name) {
			parameters = append(parameters, p)
		}
	}
	return flagsOf(parameters, func(string) string { return "Settings, and how to read the table" })
}

func flagsOf(parameters []*openapi3.Parameter, groupOf func(name string) string) kong.Plugins {
	var fields []reflect.StructField
	for i, p := range parameters {
		tag := fmt.Sprintf(`name:%q parameter:%q help:%q group:%q placeholder:"VALUE"`, flagName(p.Name), p.Name, p.Description, groupOf(p.Name))
		if flagName(p.Name) != p.Name {
			tag += fmt.Sprintf(` aliases:%q`, p.Name)
		}
		if choices := p.Schema.Value.Enum; len(choices) > 0 {
			tag += fmt.Sprintf(` enum:%q`, strings.Join(strings.Fields(fmt.Sprintln(choices...)), ","))
		}
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("Field", i), Type: reflect.TypeFor[*string](), Tag: reflect.StructTag(tag)})
	}
	return kong.Plugins{reflect.New(reflect.StructOf(fields)).Interface()}
}

// givenFields returns the flags that were set, by their names in the contract.
func givenFields(flags kong.Plugins) map[string]string {
	given := map[string]string{}
	for field, value := range reflect.ValueOf(flags[0]).Elem().Fields() {
		if !value.IsNil() {
			given[field.Tag.Get("parameter")] = value.Elem().String()
		}
	}
	return given
}
