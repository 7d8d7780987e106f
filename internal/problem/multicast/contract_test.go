package multicast

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// role is what a field does, and so how far it must reach.
type role int

const (
	// A rule can make a plan invalid, and a request infeasible.
	rule role = iota
	// A price changes a plan's objective.
	price
	// A guide reaches the engine, and changes neither validity nor objective.
	guide
	// A label changes only how things are named or spelled.
	label
	// An option goes to engine.Options.
	option
	// An echo is part of a result, which is accepted back and changes nothing.
	echo
)

// probe shows one field at work. Its request has $ for the field's value, which is first loose
// and then tight. T5 is the time 5, and D5 the duration 5.
type probe struct {
	role                  role
	request, loose, tight string
	// streams is a plan that is valid when loose. When tight, it breaks the rule that is named
	// broken, and the request's conflict has a cause at the pointer cause.
	streams, broken, cause string
}

const (
	// atOnce has one booking that cannot wait, and backToBack two that fill one channel.
	atOnce     = `"duration":D10,"max_wait":D0,"bookings":[{"at":T10}]`
	backToBack = `"duration":D10,"max_wait":D0,"bookings":[{"at":T10},{"at":T20}]`
	twoTitles  = `"titles":[{"id":"a","duration":D10},{"id":"b","duration":D10}],"max_wait":D0`

	oneStream  = `{"start":T10,"channel":1}`
	twoStreams = oneStream + `,{"start":T20,"channel":1}`
	streamOfA  = `{"title":"a","start":T10,"channel":1}`
)

// onlyOnFirst has two channels, and a booking that cannot wait or use the second.
var onlyOnFirst = `"channels":2,` + titleWith(`"channels":[1]`)

// titleWith is atOnce for a title that has some further members.
func titleWith(members string) string {
	return `"titles":[{"id":"a","duration":D10,` + members + `}],"max_wait":D0,"bookings":[{"title":"a","at":T10}]`
}

// hinted has a hint of one stream with these members.
func hinted(members string) string {
	return twoTitles + `,"lineup":[{"id":"hd"},{"id":"sd"}],"bookings":[{"title":"a","at":T10}],"hint":{"streams":[{` + members + `}]}`
}

// probes has an entry for every field of the contract's MulticastRequest.
var probes = map[string]probe{
	"bookings[].at": {rule, `"duration":D10,"max_wait":D0,"bookings":[{"at":T10},{"at":$}]`, "T20", "T15", twoStreams, "max_wait", "/bookings/1"},
	"bookings[].title": {rule, twoTitles + `,"bookings":[{"title":"a","at":T10},{"title":$,"at":T10}]`, `"a"`, `"b"`,
		streamOfA, "served", "/bookings/1"},
	"bookings[].max_wait": {rule, `"duration":D10,"bookings":[{"at":T10,"max_wait":D0},{"at":T15,"max_wait":$}]`, "D5", "D4",
		twoStreams, "max_wait", "/bookings/1"},
	"duration": {rule, `"duration":$,"max_wait":D0,"bookings":[{"at":T10},{"at":T20}]`, "D10", "D11", twoStreams, "overlap", "/channels"},
	"titles[].duration": {rule, `"titles":[{"id":"a","duration":$}],"max_wait":D0,"bookings":[{"title":"a","at":T10},{"title":"a","at":T20}]`,
		"D10", "D11", streamOfA + `,{"title":"a","start":T20,"channel":1}`, "overlap", "/channels"},
	"channels": {rule, `"channels":$,"duration":D10,"max_wait":D0,"bookings":[{"at":T10},{"at":T15}]`, "2", "1",
		oneStream + `,{"start":T15,"channel":2}`, "channel", "/channels"},
	"grid": {rule, atOnce + `,"grid":$`, "D5", "D4", oneStream, "grid", "/grid"},
	"max_wait": {rule, `"duration":D10,"max_wait":$,"bookings":[{"at":T10},{"at":T14}],"pinned":[{"start":T10}]`, "D6", "D5",
		twoStreams, "max_wait", "/max_wait"},
	"max_streams":    {rule, backToBack + `,"max_streams":$`, "2", "1", twoStreams, "max_streams", "/max_streams"},
	"not_before":     {rule, atOnce + `,"not_before":$`, "T10", "T11", oneStream, "not_before", "/not_before"},
	"pinned[].start": {rule, atOnce + `,"pinned":[{"start":$}]`, "T20", "T15", twoStreams, "pinned", "/pinned/0"},
	"pinned[].title": {rule, twoTitles + `,"bookings":[{"title":"a","at":T10}],"pinned":[{"title":$,"start":T10}]`, `"a"`, `"b"`,
		streamOfA, "pinned", "/pinned/0"},
	"outages[].from": {rule, atOnce + `,"outages":[{"from":$,"to":T30,"channels":1}]`, "T20", "T19", oneStream, "outage", "/outages/0"},
	"outages[].to":   {rule, atOnce + `,"outages":[{"from":T0,"to":$,"channels":1}]`, "T10", "T11", oneStream, "outage", "/outages/0"},
	"outages[].channels": {rule, atOnce + `,"channels":2,"outages":[{"from":T0,"to":T30,"channels":$}]`, "1", "2",
		oneStream, "outage", "/outages/0"},
	"outages[].channel": {rule, onlyOnFirst + `,"outages":[{"from":T0,"to":T30,"channel":$}]`, "2", "1", streamOfA, "channel_down", "/outages/0"},
	"pinned[].channel": {rule, onlyOnFirst + `,"pinned":[{"title":"a","start":T5,"channel":$}]`, "2", "1",
		streamOfA + `,{"title":"a","start":T5,"channel":2}`, "pinned_channel", "/pinned/0"},
	"titles[].channels[]": {rule, `"channels":2,"outages":[{"from":T0,"to":T30,"channel":2}],` + titleWith(`"channels":[$]`), "1", "2",
		streamOfA, "title_channel", "/titles/0/channels"},
	"titles[].windows[].from": {rule, titleWith(`"windows":[{"from":$}]`), "T10", "T11", streamOfA, "window", "/titles/0/windows"},
	"titles[].windows[].to":   {rule, titleWith(`"windows":[{"to":$}]`), "T20", "T19", streamOfA, "window", "/titles/0/windows"},
	"turnaround":              {rule, backToBack + `,"turnaround":$`, "D0", "D1", twoStreams, "turnaround", "/turnaround"},

	"decline_cost":            {role: price, request: atOnce + `,"decline_cost":$`, loose: "D2", tight: "D3"},
	"bookings[].decline_cost": {role: price, request: `"duration":D10,"bookings":[{"at":T7,"decline_cost":$}]`, loose: "D2", tight: "D1", streams: oneStream},
	"bookings[].weight":       {role: price, request: `"duration":D10,"bookings":[{"at":T7,"weight":$}]`, loose: "1", tight: "2.5", streams: oneStream},
	"stream_cost":             {role: price, request: backToBack + `,"stream_cost":$`, loose: "D0", tight: "D3", streams: twoStreams},

	"hint.streams[].title":      {role: guide, request: hinted(`"title":$,"start":T10`), loose: `"a"`, tight: `"b"`},
	"hint.streams[].start":      {role: guide, request: hinted(`"title":"a","start":$`), loose: "T10", tight: "T20"},
	"hint.streams[].channel":    {role: guide, request: hinted(`"title":"a","start":T10,"channel":$`), loose: "1", tight: `"sd"`},
	"hint.streams[].channel_id": {role: guide, request: hinted(`"title":"a","start":T10,"channel_id":$`), loose: `"hd"`, tight: `"sd"`},
	"hint.streams[].end":        {role: echo, request: hinted(`"title":"a","start":T10,"end":$`), loose: "T20", tight: "T21"},
	"hint.streams[].bookings":   {role: echo, request: hinted(`"title":"a","start":T10,"bookings":$`), loose: "1", tight: "2"},

	"lineup[].id":   {role: label, request: atOnce + `,"lineup":[{"id":$}]`, loose: `"a"`, tight: `"b"`},
	"lineup[].name": {role: label, request: atOnce + `,"lineup":[{"id":"a","name":$}]`, loose: `"A"`, tight: `"B"`},
	"lineup[].url":  {role: label, request: atOnce + `,"lineup":[{"id":"a","url":$}]`, loose: `"udp://a"`, tight: `"udp://b"`},
	"bookings[].id": {role: label, request: `"duration":1,"bookings":[{"at":0,"id":$}]`, loose: `"a"`, tight: `"b"`},
	"titles[].id":   {role: label, request: `"bookings":[],"titles":[{"id":$,"duration":1}]`, loose: `"a"`, tight: `"b"`},
	"titles[].name": {role: label, request: `"bookings":[],"titles":[{"id":"a","name":$,"duration":1}]`, loose: `"A"`, tight: `"B"`},
	"unit":          {role: label, request: atOnce + `,"unit":$`, loose: `"seconds"`, tight: `"hours"`},
	"timezone":      {role: label, request: `"duration":"1h","bookings":[],"timezone":$`, loose: `"UTC"`, tight: `"Europe/Rome"`},

	"algorithm":  {role: option, request: atOnce + `,"algorithm":$`, loose: `"auto"`, tight: `"periodic"`},
	"time_limit": {role: option, request: atOnce + `,"time_limit":$`, loose: "1", tight: `"2s"`},
	"gap_limit":  {role: option, request: atOnce + `,"gap_limit":$`, loose: "0", tight: "0.1"},
	"seed":       {role: option, request: atOnce + `,"seed":$`, loose: "1", tight: "2"},
}

// fieldsOf lists the paths of a schema's scalars.
func fieldsOf(path string, schema *openapi3.Schema) []string {
	switch {
	case len(schema.AllOf) == 1:
		return fieldsOf(path, schema.AllOf[0].Value)
	case schema.Items != nil:
		return fieldsOf(path+"[]", schema.Items.Value)
	case len(schema.Properties) == 0:
		return []string{path}
	}
	var fields []string
	for name, property := range schema.Properties {
		fields = append(fields, fieldsOf(strings.TrimPrefix(path+"."+name, "."), property.Value)...)
	}
	slices.Sort(fields)
	return fields
}

func TestEveryFieldOfTheContractHasAProbe(t *testing.T) {
	fields := fieldsOf("", api.Schema("MulticastRequest"))
	if probed := slices.Sorted(maps.Keys(probes)); !slices.Equal(fields, probed) {
		t.Errorf("see \"Adding a rule\" in docs/architecture.md: the contract has\n%q\nand probes has\n%q", fields, probed)
	}
	for _, schema := range []string{"MulticastEvaluateRequest", "MulticastCapacityRequest"} {
		others := fieldsOf("", api.Schema(schema))
		for _, field := range fields {
			if !slices.Contains(others, field) {
				t.Errorf("%s lacks %s", schema, field)
			}
		}
	}
}

var quantity = regexp.MustCompile(`\b[TD]\d+`)

// spelled returns a probe's request with a value, in a unit that is so many times finer. Its
// times move too, by a multiple of every grid.
func (p probe) spelled(value string, finer int, withPlan bool) []byte {
	text := strings.ReplaceAll(p.request, "$", value)
	if withPlan {
		text += `,"plan":{"streams":[` + p.streams + `]}`
	}
	return []byte("{" + quantity.ReplaceAllStringFunc(text, func(q string) string {
		n, _ := strconv.Atoi(q[1:])
		if q[0] == 'T' {
			n += (finer - 1) * 600
		}
		return strconv.Itoa(n * finer)
	}) + "}")
}

func document(t *testing.T, body []byte, shape *input.Shape) *input.Document {
	t.Helper()
	doc, err := input.DecodeBytes(body, shape)
	if err != nil {
		t.Fatalf("%s: %v", body, err)
	}
	return doc
}

func read(t *testing.T, body []byte, shape *input.Shape) (*problem.Request, *model) {
	t.Helper()
	request, err := Kind.Read(document(t, body, shape))
	if err != nil {
		t.Fatalf("%s: %v", body, err)
	}
	m, _ := request.Model.(*model)
	return request, m
}

// scalarsOf collects the scalars of a JSON value by their fields.
func scalarsOf(path string, value any, into map[string]string) {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			scalarsOf(strings.TrimPrefix(path+"."+name, "."), member, into)
		}
	case []any:
		for _, row := range value {
			scalarsOf(path+"[]", row, into)
		}
	default:
		into[path] += fmt.Sprint(value, ",")
	}
}

func TestEveryFieldIsDecodedScaledCheckedAndExplained(t *testing.T) {
	for field, p := range probes {
		t.Run(field, func(t *testing.T) {
			p.checkVaries(t, field)
			p.checkDecoded(t)
			if p.role <= guide {
				p.checkScaled(t)
			}
			if p.role <= price {
				p.checkEvaluated(t)
			}
			if p.role == rule {
				p.checkExplained(t)
			}
		})
	}
}

func (p probe) checkVaries(t *testing.T, field string) {
	t.Helper()
	valuesOf := func(value string) string {
		var request any
		if err := json.Unmarshal(p.spelled(value, 1, false), &request); err != nil {
			t.Fatal(err)
		}
		scalars := map[string]string{}
		scalarsOf("", request, scalars)
		return scalars[field]
	}
	if valuesOf(p.loose) == valuesOf(p.tight) {
		t.Error("the probe does not vary its own field")
	}
}

func (p probe) checkDecoded(t *testing.T) {
	t.Helper()
	loose, looseModel := read(t, p.spelled(p.loose, 1, false), Kind.RequestShape())
	tight, tightModel := read(t, p.spelled(p.tight, 1, false), Kind.RequestShape())
	// A column of ids holds the whole body, so only its first row is compared.
	firstID := func(r *Request) string {
		id := r.Bookings.ID.At(0)
		r.Bookings.ID = input.Texts{}
		return id
	}
	same := firstID(&looseModel.request) == firstID(&tightModel.request) && reflect.DeepEqual(looseModel.request, tightModel.request)
	if p.role == option {
		same = reflect.DeepEqual(loose.Options, tight.Options)
	}
	if same != (p.role == echo) {
		t.Errorf("not decoded as its role demands: that two values give the same Request is %t", same)
	}
}

func (p probe) checkScaled(t *testing.T) {
	t.Helper()
	const finer = 7
	_, loose := read(t, p.spelled(p.loose, 1, false), Kind.RequestShape())
	_, tight := read(t, p.spelled(p.tight, 1, false), Kind.RequestShape())
	_, rescaled := read(t, p.spelled(p.tight, finer, false), Kind.RequestShape())
	if reflect.DeepEqual(loose.problem, tight.problem) {
		t.Error("not compiled: two values give the engine the same problem")
	}
	if !reflect.DeepEqual(tight.problem, rescaled.problem) {
		t.Errorf("not scaled: the engine gets\n%+v\nand in a finer unit\n%+v", tight.problem, rescaled.problem)
	}
}

func (p probe) checkEvaluated(t *testing.T) {
	t.Helper()
	looseRequest, _ := read(t, p.spelled(p.loose, 1, true), Kind.EvaluateShape())
	tightRequest, _ := read(t, p.spelled(p.tight, 1, true), Kind.EvaluateShape())
	loose, tight := looseRequest.Evaluate(), tightRequest.Evaluate()
	worded := func(v problem.Violation) bool { return v.Rule == p.broken && v.Pointer != unworded }
	switch {
	case !loose.Valid:
		t.Errorf("the probe's plan is not valid when loose: %v", loose.Violations)
	case p.role == price && loose.Objective == tight.Objective:
		t.Errorf("not evaluated: two values give the objective %g", loose.Objective)
	case p.role == rule && !slices.ContainsFunc(tight.Violations, worded):
		t.Errorf("not checked, or not put in words: want the rule %s among %v", p.broken, tight.Violations)
	}
}

func (p probe) checkExplained(t *testing.T) {
	t.Helper()
	solve := func(value string) *problem.Answer {
		request, _ := read(t, p.spelled(value, 1, false), Kind.RequestShape())
		answer, err := request.Solve(t.Context(), nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		return answer
	}
	if loose := solve(p.loose); loose.Status != engine.Optimal {
		t.Errorf("the probe is %s when loose", loose.Status)
	}
	tight := solve(p.tight)
	if tight.Conflict == nil || !slices.ContainsFunc(tight.Conflict.Causes, func(c problem.Cause) bool { return c.Pointer == p.cause }) {
		t.Errorf("not explained: want a cause at %s, and got %s with %+v", p.cause, tight.Status, tight.Conflict)
	}
}
