package handlers

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/go-chi/chi/v5"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/input"
)

// route mounts an operation of the contract, behind a check of its parameters.
func (s *Server) route(router chi.Router, method, pattern string, serve endpoint) {
	router.Method(method, pattern, s.operation(method, pattern, serve))
}

func (s *Server) operation(method, pattern string, serve endpoint) http.HandlerFunc {
	path := api.Spec().Paths.Value(pattern)
	operation := &routers.Route{Spec: api.Spec(), Path: pattern, PathItem: path, Method: method, Operation: path.GetOperation(method)}
	return s.handle(func(w http.ResponseWriter, r *http.Request) error {
		notesOf(r).route = operation
		if err := checkParameters(r); err != nil {
			return err
		}
		return serve(w, r)
	})
}

func checkParameters(r *http.Request) error {
	route := notesOf(r).route
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return refuse(http.StatusBadRequest, "the query is malformed: %v; percent-encode its values", err)
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if route.Operation.Parameters.GetByInAndName(openapi3.ParameterInQuery, name) == nil {
			return badParameter(name, "unknown parameter; %s", queryNames(route.Operation))
		}
		if len(query[name]) > 1 {
			return badParameter(name, "is given twice; keep one")
		}
	}
	// kin-openapi's ValidateRequest would buffer the body, so each parameter goes alone.
	toCheck := &openapi3filter.RequestValidationInput{
		Request: r, Route: route, QueryParams: query, Options: &openapi3filter.Options{SkipSettingDefaults: true},
	}
	for _, ref := range route.Operation.Parameters {
		parameter, given := ref.Value, query[ref.Value.Name]
		if parameter.In == openapi3.ParameterInHeader {
			given = r.Header.Values(parameter.Name)
		}
		if len(given) > 0 && openapi3filter.ValidateParameter(r.Context(), toCheck, parameter) != nil {
			return badParameter(parameter.Name, "must be %s, not %q", input.Compile(parameter.Schema.Value).Expected(), input.Excerpt(given[0]))
		}
	}
	return nil
}

func queryNames(operation *openapi3.Operation) string {
	var names []string
	for _, parameter := range operation.Parameters {
		if parameter.Value.In == openapi3.ParameterInQuery {
			names = append(names, parameter.Value.Name)
		}
	}
	if len(names) == 0 {
		return "this route takes none"
	}
	return "this route takes " + strings.Join(names, ", ")
}

func badParameter(name, format string, args ...any) *input.Error {
	return input.Reject(input.Invalid, input.Fault{Parameter: input.Excerpt(name), Detail: fmt.Sprintf(format, args...)})
}
