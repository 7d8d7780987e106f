package input_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/getkin/kin-openapi/openapi3"
	"pgregory.net/rapid"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
)

var multicast = input.Compile(api.Schema("MulticastRequest"))

func TestDecodeNamesThePlaceAndTheFix(t *testing.T) {
	for _, c := range []struct {
		body    string
		kind    input.Kind
		pointer string
		words   string
	}{
		{``, input.Malformed, "", "empty"},
		{`[1]`, input.Malformed, "", "must be a JSON object"},
		{`{"bookings":[]} x`, input.Malformed, "", "more after the closing } ; (column 17)"},
		{`{"bookings":[]}{}`, input.Malformed, "", "more after"},
		{`{"bookings":[{"at":1},`, input.Malformed, "/bookings/0", "ends too early"},
		{"{\"bookings\":\n[{\"at\":01}]}", input.Malformed, "/bookings/0", "line 2"},
		{`{"bookings":[{"at":1,"\u0061t":2}]}`, input.Malformed, "/bookings/0/at", "twice"},
		{"{\"bookings\":[{\"at\":\"\xff\"}]}", input.Malformed, "/bookings/0/at", "UTF-8"},
		{`{"x":` + strings.Repeat("[", 99), input.Malformed, "/x/0", "deeper than 32"},
		{`{"bookings":[],"chanels":2}`, input.Invalid, "/chanels", "unknown field ; channels"},
		{`{"bookings":[{"at":1,"a/b":2}]}`, input.Invalid, "/bookings/0/a~1b", "unknown field"},
		{`{}`, input.Invalid, "/bookings", "missing"},
		{`{"bookings":{}}`, input.Invalid, "/bookings", "must be a list, not an object"},
		{`{"bookings":[7]}`, input.Invalid, "/bookings/0", "must be an object ; not 7"},
		{`{"bookings":[{"at":[1]}]}`, input.Invalid, "/bookings/0/at", "not a list"},
		{`{"bookings":[{"at":1e999}]}`, input.Invalid, "/bookings/0/at", "1e999"},
		{`{"bookings":[{"at":1,"id":5}]}`, input.Invalid, "/bookings/0/id", "put it in quotes"},
		{`{"bookings":[],"grid":null}`, input.Invalid, "/grid", "leave out"},
		{`{"bookings":[],"channels":9223372036854775808}`, input.Invalid, "/channels", "from 1 to 1000000"},
		{`{"bookings":[],"algorithm":"best"}`, input.Invalid, "/algorithm", "one of auto"},
		{`{"bookings":[],"outages":[` + strings.Repeat(`{"from":1,"to":2,"channels":1},`, 100_001), input.TooLarge, "/outages", "100000 rows"},
	} {
		_, err := input.Decode(strings.NewReader(c.body), 0, multicast)
		got, ok := errors.AsType[*input.Error](err)
		if !ok || got.Kind != c.kind || !strings.HasPrefix(*got.Faults[0].Pointer, c.pointer) {
			t.Errorf("%.60s: got %v, want kind %d at %q", c.body, err, c.kind, c.pointer)
			continue
		}
		for words := range strings.SplitSeq(c.words, " ; ") {
			if !strings.Contains(got.Error(), words) {
				t.Errorf("%.60s: %q lacks %q", c.body, got, words)
			}
		}
	}
}

func TestDecodeStopsReadingOnceItHasEnoughFaults(t *testing.T) {
	body := strings.NewReader(`{"bookings":[` + strings.Repeat(`{"at":true},`, 100_000))
	_, err := input.Decode(body, 0, multicast)
	if got, ok := errors.AsType[*input.Error](err); !ok || len(got.Faults) != input.MaxFaults {
		t.Fatalf("got %v", err)
	}
	if read := body.Size() - int64(body.Len()); read > 64<<10 {
		t.Errorf("read %d bytes", read)
	}
}

func TestDecodeReturnsTheReadersError(t *testing.T) {
	broken := errors.New("broken")
	if _, err := input.Decode(io.MultiReader(strings.NewReader(`{"book`), iotest.ErrReader(broken)), 0, multicast); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestValuesAndDefaults(t *testing.T) {
	body := `{ "bookings": [{"at": 1.5}, {"id": "caf\u00e9", "at": "x", "weight": 2e1}, {"at": 0, "id": "café"}] }`
	doc, err := input.Decode(iotest.OneByteReader(strings.NewReader(body)), 0, multicast)
	if err != nil {
		t.Fatal(err)
	}
	rows := doc.Root().List("bookings")
	ids, weights := rows.Column("id"), rows.Column("weight")
	if rows.Len() != 3 || ids.At(0).Present() || ids.At(1).Text() != "café" || weights.At(0).Float() != 1 || weights.At(1).Int() != 20 {
		t.Errorf("misread %s", body)
	}
	if doc.Root().Value("channels").Int() != 1 || doc.Root().List("pinned").Len() != 0 {
		t.Errorf("absent fields do not take their defaults")
	}
	index := ids.Index()
	if index.Find([]byte("café")) != 1 || index.Find([]byte("tea")) != -1 {
		t.Errorf("the index is wrong")
	}
	if err := doc.Err(); err == nil || !strings.Contains(err.Error(), `/bookings/2/id: the id "café" is already used by /bookings/1`) {
		t.Errorf("duplicate id: %v", err)
	}
}

// kin-openapi sees only the first rows of a list, so the decoder must agree with
// it on every row of every list in the contract.
func TestTheDecoderAcceptsTheSameRowsAsKinOpenAPI(t *testing.T) {
	literals := []string{
		`0`, `1`, `-1`, `2.0`, `2.5`, `1e3`, `-0`, `1000001`, `1e12`, `1e13`, `1e16`, `9223372036854775808`, `""`, `"a"`, `"1"`, `"é\n"`,
		`null`, `true`, `[]`, `{}`, `["a"]`, `[1]`, `[{"slots":1}]`, `[{"slots":0}]`,
		`"` + strings.Repeat("é", 64) + `"`, `"` + strings.Repeat("é", 256) + `"`, `"` + strings.Repeat("x", 257) + `"`,
	}
	lists := map[string]*openapi3.Schema{}
	for name, schema := range api.Spec().Components.Schemas {
		for field, list := range schema.Value.Properties {
			if (strings.HasSuffix(name, "Request") || strings.HasSuffix(name, "Plan")) && list.Value.Items != nil {
				lists[name+"."+field] = list.Value
			}
		}
	}
	for name, list := range lists {
		t.Run(name, func(t *testing.T) {
			schema, row := openapi3.NewObjectSchema().WithProperty("rows", list), list.Items.Value
			shape := input.Compile(schema)
			fitting := func(t *rapid.T, field string) string {
				return rapid.SampledFrom(slices.DeleteFunc(slices.Clone(literals), func(literal string) bool {
					return !passes(row.Properties[field].Value, literal)
				})).Draw(t, field)
			}
			enginetest.Check(t, func(t *rapid.T) {
				good := map[string]json.RawMessage{}
				for _, field := range row.Required {
					good[field] = json.RawMessage(fitting(t, field))
				}
				odd := maps.Clone(good)
				field := rapid.SampledFrom(append(slices.Sorted(maps.Keys(row.Properties)), "other")).Draw(t, "field")
				if odd[field] = json.RawMessage(rapid.SampledFrom(append(literals, "")).Draw(t, "value")); len(odd[field]) == 0 {
					delete(odd, field)
				}
				body, _ := json.Marshal(map[string][]map[string]json.RawMessage{"rows": {good, good, good, good, good, odd}})
				if _, err := input.DecodeBytes(body, shape); (err == nil) != passes(schema, string(body)) {
					t.Fatalf("the decoder says %v of %s", err, body)
				}
			})
		})
	}
}

func passes(schema *openapi3.Schema, text string) bool {
	var value any
	return json.Unmarshal([]byte(text), &value) == nil && schema.VisitJSON(value, openapi3.FailFast()) == nil
}

func TestWriter(t *testing.T) {
	var out bytes.Buffer
	err := export.WriteJSON(&out, func(w *export.JSONWriter) {
		w.Members(struct {
			A string `json:"a"`
		}{"<"})
		w.Key("rows").Rows(2, func(i int) { w.Key("x").Float(float64(i) / 2) })
		w.Key("none").List(0, nil)
		w.Key("text").Text("\"")
	})
	if want := `{"a":"<","rows":[{"x":0},{"x":0.5}],"none":[],"text":"\""}` + "\n"; err != nil || out.String() != want {
		t.Errorf("wrote %s, %v", out.String(), err)
	}
}
