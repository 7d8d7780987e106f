package table_test

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/problem/multicast"
)

var layout = multicast.Kind.Layout

// converted is a table as a request, which need not keep the contract.
type converted struct {
	*input.Document
	// members holds each field's JSON, with a row's fields in the order of the layout.
	members map[string]string
}

func convert(file string, options table.Options) (converted, error) {
	options.Room = func(int64) error { return nil }
	out := input.NewBuilder(multicast.Kind.RequestShape(), 0)
	if _, err := table.Convert(context.Background(), []byte(file), layout, options, out); err != nil {
		return converted{}, err
	}
	doc, _ := out.Finish([]byte("{}"))
	var request struct {
		Bookings, Titles []map[string]json.RawMessage
	}
	if err := json.Unmarshal(doc.JSON(), &request); err != nil {
		panic(err) // Whatever the table holds, what a job would store must be JSON.
	}
	got := converted{Document: doc, members: map[string]string{"bookings": inOrder(request.Bookings)}}
	if request.Titles != nil {
		got.members["titles"] = inOrder(request.Titles)
	}
	return got, nil
}

func inOrder(rows []map[string]json.RawMessage) string {
	var objects []string
	for _, row := range rows {
		var members []string
		for _, field := range layout.Fields {
			if value, given := row[field.Name]; given {
				members = append(members, `"`+field.Name+`":`+canonical(field, value))
			}
		}
		objects = append(objects, "{"+strings.Join(members, ",")+"}")
	}
	return "[" + strings.Join(objects, ",") + "]"
}

// canonical gives one spelling to the times and durations that a request keeps as they were written.
func canonical(field table.Field, value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	length, err := clock.ParseDuration(text)
	if err == nil && field.Kind == table.Duration {
		return strconv.Quote(clock.FormatDuration(length))
	}
	at, local, err := clock.ParseInstant([]byte(text), time.UTC)
	if err != nil || field.Kind != table.Time {
		return string(value)
	}
	if local {
		return strconv.Quote(at.Format("2006-01-02T15:04:05.999999999"))
	}
	m, _ := clock.ParseMoment(strings.Replace(text, " ", "T", 1))
	return strconv.Quote(at.In(time.FixedZone("", int(m.Offset.Seconds()))).Format(time.RFC3339Nano))
}

func TestWhatIsReadAndWhatIsSaidAboutIt(t *testing.T) {
	for _, c := range []struct {
		file          string
		options       table.Options
		rows, warning string
	}{
		{file: "at,weight\n007,+.5\n", rows: `[{"at":7,"weight":0.5}]`},
		{file: "at\n1,5\n2\n", rows: `[{"at":1.5},{"at":2}]`, warning: "decimal mark"},
		{file: "at;weight\n1.234,5;1 000\n−2;50 %\n", rows: `[{"at":1234.5,"weight":1000},{"at":-2,"weight":50e-2}]`, warning: "decimal mark"},
		{file: "at,weight\n\"1,234\",0.5\n", rows: `[{"at":1234,"weight":0.5}]`, warning: "thousands"},
		{file: "at;weight\n1,234;1\n", options: table.Options{Decimal: "comma"}, rows: `[{"at":1.234,"weight":1}]`},
		{file: "at,title\n1,5\" disk\n2,\"a, \"\"b\"\"\"\n3,=\"007\"\n", rows: `[{"title":"5\" disk","at":1},{"title":"a, \"b\"","at":2},{"title":"007","at":3}]`},
		{file: "Time\n\nTime,Note\n1,x\n", rows: `[{"at":1}]`, warning: `not used: "Note"`},
		{file: "at,start time\n1,2\n", rows: `[{"at":1}]`, warning: `"start time"`},
		{file: "time,start\n1,2\n", options: table.Options{Columns: "at:start"}, rows: `[{"at":2}]`, warning: "read as at"},
		{file: "x,x,film\n1,2,f\n", options: table.Options{Columns: "at:2,title:"}, rows: `[{"at":2}]`, warning: `"film"`},
		{file: "at,title\n1,\xa3\n", options: table.Options{Encoding: "windows-1250"}, rows: `[{"title":"Ł","at":1}]`},
		{file: "at\n3/4/2027 12:05 AM\n3/14/2027 12:05:09.25 p.m.\n", rows: `[{"at":"2027-03-04T00:05:00"},{"at":"2027-03-14T12:05:09.25"}]`, warning: "month first"},
		{file: "at\n03/04/2027 8pm\n", options: table.Options{DateOrder: "dmy"}, rows: `[{"at":"2027-04-03T20:00:00"}]`},
		{file: "at\n03.04.27 20:00\n", rows: `[{"at":"2027-04-03T20:00:00"}]`, warning: "two digits"},
		{file: "at\n\"Fri, 5 Mar 2027 20:15 GMT\"\n\"March 6th, 2027\"\n", rows: `[{"at":"2027-03-05T20:15:00Z"},{"at":"2027-03-06T00:00:00"}]`, warning: "midnight"},
		{file: "Date,Time (UTC)\n2027-03-05,8:15 PM\n", rows: `[{"at":"2027-03-05T20:15:00Z"}]`, warning: "read as at"},
		{file: "at\n46451.6916667\n46452\n", rows: `[{"at":46451.6916667},{"at":46452}]`, warning: "if they are dates"},
		{file: "at\n20:15\n", options: table.Options{Date: "2027-03-05"}, rows: `[{"at":"2027-03-05T20:15:00"}]`},
		{file: "at,Max wait (min)\n2027-03-05 20:15,30\n", rows: `[{"at":"2027-03-05T20:15:00","max_wait":"30m"}]`},
		{file: "at (GMT+1),max wait [ms]\n2027-03-05 20:15,1500\n", rows: `[{"at":"2027-03-05T20:15:00+01:00","max_wait":"1.5s"}]`},
		{file: "at (EST)\n2027-03-05 20:15\n", rows: `[{"at":"2027-03-05T20:15:00"}]`, warning: `"EST" in the header`},
		{file: "at_s,max wait (min)\n60,5\n", rows: `[{"at":60,"max_wait":300}]`},
		{file: "at,max wait (days)\n60,0.5\n", options: table.Options{Unit: "hours"}, rows: `[{"at":60,"max_wait":12}]`},
		{file: "at,max wait (min)\n60,5\n", rows: `[{"at":60,"max_wait":5}]`, warning: "set unit"},
		{file: "Booking date,at\n2027-04-01,10:00\n", options: table.Options{Date: "2027-04-13"}, rows: `[{"at":"2027-04-13T10:00:00"}]`, warning: "not used"},
	} {
		got, err := convert(c.file, c.options)
		if err != nil {
			t.Errorf("%q: %v", c.file, err)
			continue
		}
		warnings := strings.Join(got.Warnings(), " ")
		if got.members["bookings"] != c.rows || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q gave %s with warnings %q", c.file, got.members["bookings"], warnings)
		}
	}
}

func TestWhatCannotBeToldNamesTheLineAndTheParameter(t *testing.T) {
	for _, c := range []struct {
		file             string
		line             int
		parameter, words string
	}{
		{"Bookings\nat\n04/04/2027 10:00\n03/04/2027 10:00\n", 4, "date_order", "day or the month"},
		{"at\n13/04/2027 10:00\n04/14/2027 10:00\n", 3, "date_order", "line 2"},
		{"sep=;\nat;id\n31/02/2027 10:00;a\n", 3, "date_order", "no day of the calendar"},
		{"at\n20:15\n", 2, "date", "has no day"},
		{"at\n2027-03-05 10:00\n12\n", 3, "", "not a date and time"},
		{"at\n1\nExported on Friday\n", 3, "", "not a number"},
		{"time,start time\n1,2\n", 1, "columns", "could both be at"},
		{"a,b\n1,2\n", 1, "columns", "no column is at"},
		{"at;weight\n1;1.234\n", 2, "decimal", "fraction or thousands"},
		{"at;weight\n1;1.5\n2;2,5\n", 3, "decimal", "line 2"},
		{"at,weight\n1,2,5\n", 2, "delimiter", "3 cells"},
		{"at,weight\n1,many\n", 2, "", `"many" in the column "weight" is not a number`},
		{"at,title\n1,\"open\n2,b\n", 2, "", "not closed"},
		{"at,title\n1,caf\xc3\xa9\n2,caf\xe9\n", 3, "encoding", "not UTF-8"},
		{"at,title,duration\n1,a,90\n2,a,90.0\n3,a,95\n", 4, "columns", "differs from line 2"},
		{"id,at\na,1\nTotal,1\n", 3, "", "sum of the others"},
		{"at,title" + strings.Repeat("1,a", 2000), 1, "columns", "--data-binary"},
		{"at,title\n1,\"open\n" + strings.Repeat("2,b\n", 100_000), 2, "", "not closed"},
		{"at,title1,a2,b", 1, "", "--data-binary"},
		{"\xd0\xcf\x11\xe0", 0, "", "save it as .xlsx"},
		{"PK\x03\x04 and no more", 0, "", "not a readable .xlsx"},
	} {
		_, err := convert(c.file, table.Options{})
		got, ok := errors.AsType[*input.Error](err)
		if !ok || got.Faults[0].Line != c.line || got.Faults[0].Parameter != c.parameter || !strings.Contains(got.Error(), c.words) {
			t.Errorf("%q gave %+v", c.file, got)
		}
	}
}

func FuzzConvert(f *testing.F) {
	for _, seed := range []string{
		"sep=;\r\nat;weight\r\n1.234,5;2\r\n", "\xff\xfea\x00t\x00\n\x001\x00", "Date\tTime\tFilm\tLength\n5 Mar 27\t8 pm\t\"a\"\t1:57:00\n",
		"title\n\nat,max wait (h)\n03/14/2027 1:02:03,5 PM,\"1,5\"\n", "at\n2027-03-05T20:15:00+01:00\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		got, err := convert(string(file), table.Options{})
		if _, explained := errors.AsType[*input.Error](err); err != nil && !explained {
			t.Fatalf("a bare error: %v", err)
		}
		if err != nil {
			return
		}
		for name, value := range got.members {
			if !json.Valid([]byte(value)) || value == "[]" {
				t.Errorf("%s is %s", name, value)
			}
		}
	})
}
