package intake_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/input/xlsx/xlsxtest"
	"github.com/schedd/schedd/internal/problem/multicast"
)

const (
	atInstants = "title,at\na,2027-03-05 20:00\n"
	atNumbers  = "title,at\na,5\n"
)

type named = map[string]string

// readWith returns a request as a job would store it, with its members in order, and its warnings.
func readWith(t *testing.T, body string, files, parameters named) (stored, warnings string, err error) {
	t.Helper()
	source := intake.Source{Body: strings.NewReader(body), Parameters: parameters, Attachments: map[string][]byte{}}
	for field, content := range files {
		source.Attachments[field] = []byte(content)
	}
	doc, err := intake.Read(t.Context(), source, multicast.Kind.Layout, multicast.Kind.RequestShape(), func(doc *input.Document) (*input.Document, error) {
		_, err := multicast.Kind.Read(doc)
		return doc, err
	})
	if err != nil {
		return "", "", err
	}
	request := jsontext.Value(bytes.Clone(doc.JSON()))
	if err := request.Canonicalize(); err != nil {
		t.Fatal(err)
	}
	return string(request), strings.Join(doc.Warnings(), " "), nil
}

func TestFilesBesideTheBookingsBecomeTheirFields(t *testing.T) {
	anyTitle, twoChannels := named{"duration": "9", "lineup": "hd, sd"}, named{"lineup": "hd,sd"}
	for name, c := range map[string]struct {
		body              string
		files, parameters named
		want              string
	}{
		"a row for each window": {atNumbers, named{"titles": "id,duration,channels,from,to\na,4,sd|hd,0,10\nb,2,,,\na,,\"hd, sd\",20,\n"}, twoChannels,
			`"titles":[{"channels":["hd","sd"],"duration":4,"id":"a","windows":[{"from":0,"to":10},{"from":20}]},{"duration":2,"id":"b"}]`},
		"other headers, and minutes beside instants": {atInstants, named{"titles": "Film;Length (min);Channel;Available from;Until\na;90;2;13.03.2027 21:00;\n"}, twoChannels,
			`"titles":[{"channels":["2"],"duration":"5400s","id":"a","windows":[{"from":"2027-03-13T21:00:00"}]}]`},
		"minutes beside JSON with instants": {`{"bookings":[{"title":"a","at":"2027-03-05T20:00:00Z"}]}`, named{"titles": "id,Length (min)\na,90\n"}, nil,
			`"titles":[{"duration":"5400s","id":"a"}]`},
		"minutes beside JSON with hours": {`{"unit":"hours","bookings":[{"title":"a","at":5}]}`, named{"titles": "id,Length (min)\na,90\n"}, nil,
			`"titles":[{"duration":1.5,"id":"a"}]`},
		"a title beside an id is its name": {atNumbers, named{"titles": "id,title,duration\na,Emma,4\n"}, nil, `"titles":[{"duration":4,"id":"a","name":"Emma"}]`},
		"chosen columns": {"what,at\na,5\n", named{"titles": "id,code,duration\n7,a,4\n"}, named{"columns": "title:what,titles.id:code"},
			`"titles":[{"duration":4,"id":"a"}]`},
		"a line-up": {atNumbers, named{"lineup": "Channel ID,Channel\nhd,Cinema HD\n"}, named{"duration": "9"}, `"lineup":[{"id":"hd","name":"Cinema HD"}]`},
		"a pasted line-up": {atNumbers, named{"lineup": "```csv\nid,name\nhd,Cinema HD\n```\n"}, named{"duration": "9"},
			`"lineup":[{"id":"hd","name":"Cinema HD"}]`},
		"ids of digits":   {atNumbers, nil, named{"duration": "9", "lineup": "101"}, `"lineup":[{"id":"101"}]`},
		"pins":            {atNumbers, named{"pinned": "title,start,channel\na,7,sd\n"}, anyTitle, `"pinned":[{"channel":"sd","start":7,"title":"a"}]`},
		"no outages":      {atNumbers, named{"outages": "from,to,channel\n"}, anyTitle, `"outages":[]`},
		"JSON in a file":  {atNumbers, named{"outages": `[{"from":1,"to":2,"channels":1}]`}, anyTitle, `"outages":[{"channels":1,"from":1,"to":2}]`},
		"a whole result":  {atNumbers, named{"hint": `{"status":"optimal","plan":{"streams":[{"start":5}]}}`}, anyTitle, `"hint":{"streams":[{"start":5}]}`},
		"a hint as table": {atNumbers, named{"hint": "title,start,channel\na,5,2\n"}, anyTitle, `"hint":{"streams":[{"channel":"2","start":5,"title":"a"}]}`},
		"one day for both ends": {atInstants, named{"outages": "date,from,to,channel\n2027-03-05,18:00,19:30,hd\n"}, named{"duration": "1h", "lineup": "hd"},
			`"outages":[{"channel":"hd","from":"2027-03-05T18:00:00","to":"2027-03-05T19:30:00"}]`},
	} {
		if stored, _, err := readWith(t, c.body, c.files, c.parameters); err != nil || !strings.Contains(stored, c.want) {
			t.Errorf("%s: got %s, %v\nwant %s", name, stored, err, c.want)
		}
	}
}

// Any text is a channel's id, so nothing else would show that a footnote became a channel.
func TestALoneCellBelowALineupGetsAWarning(t *testing.T) {
	for file, warned := range map[string]bool{
		"id,name\nhd,Cinema HD\nAs of March\n": true,
		"id,name\nsd\nhd,Cinema HD\n":          false,
		"id\nhd\nsd\n":                         false,
	} {
		_, warnings, err := readWith(t, atNumbers, named{"lineup": file}, named{"duration": "9"})
		if err != nil || strings.Contains(warnings, "if it is a note") != warned {
			t.Errorf("%q: got %q, %v", file, warnings, err)
		}
	}
}

func TestAFaultInAFileBesideTheBookingsNamesItsFileAndLine(t *testing.T) {
	for _, c := range []struct {
		field, file string
		line        int
		words       string
	}{
		{"titles", "id,duration,channels\na,4,hd\n\nb,4,uhd\n", 4, `unknown channel "uhd"; use an id from lineup ("hd" or "sd")`},
		{"titles", "id,duration,from,to\na,4,0,9\nb,4,,\na,4,30,20\n", 4, "20 must be after from"},
		{"titles", "id,duration\na,4\na,5\n", 3, "starts on line 2"},
		{"titles", "id,duration\na,4\nb,\n", 3, "duration is missing"},
		{"titles", "id,duration\na,4\n,5\n", 3, "id is missing"},
		{"titles", "code,duration\na,4\n", 1, "columns=titles.id:1"},
		{"outages", "from,to\n1,2\n", 2, "name the one that is down"},
		{"pinned", "start,channel\n1,hd\nsoon,hd\n", 3, "is not a number"},
		{"hint", "title,start\na,1\na,\n", 3, "start is missing"},
		{"hint", `{"status":"infeasible"}`, 0, "has no plan"},
		{"pinned", `[{"start":1,"channel":3}]`, 0, "unknown channel 3"},
		{"pinned", `{start:1}`, 0, "starts like JSON"},
		{"titles", "", 0, "empty"},
	} {
		_, _, err := readWith(t, atNumbers, named{c.field: c.file}, named{"duration": "9", "lineup": "hd,sd"})
		rejection, ok := errors.AsType[*input.Error](err)
		if !ok {
			t.Errorf("%q: got %v", c.file, err)
			continue
		}
		fault := rejection.Faults[0]
		if fault.Line != c.line || !strings.HasPrefix(fault.Detail, "in the file for "+c.field) || !strings.Contains(fault.Detail, c.words) {
			t.Errorf("%q: got %v, want line %d and %q", c.file, err, c.line, c.words)
		}
	}
}

func TestAFieldIsNotGivenTwice(t *testing.T) {
	titles := named{"titles": "id,duration\na,4\n"}
	if _, _, err := readWith(t, atNumbers, titles, named{"titles": "[]"}); err == nil || !strings.Contains(err.Error(), "keep one") {
		t.Errorf("as a parameter too: %v", err)
	}
	if _, _, err := readWith(t, "title,at,duration\na,5,3\n", titles, nil); err == nil || !strings.Contains(err.Error(), "columns=duration:") {
		t.Errorf("as a column too: %v", err)
	}
}

// workbook takes each sheet's name, then its rows as plain CSV.
func workbook(pairs ...string) string {
	var book xlsxtest.Book
	for i := 0; i < len(pairs); i += 2 {
		var rows []string
		for line := range strings.FieldsSeq(pairs[i+1]) {
			rows = append(rows, xlsxtest.Row(strings.Split(line, ",")...))
		}
		book.Sheets = append(book.Sheets, xlsxtest.Sheet{Name: pairs[i], XML: xlsxtest.Data(rows...)})
	}
	return string(book.File())
}

func TestSheetsThatAreNamedForAFieldGiveIt(t *testing.T) {
	const titles, listed = "id,duration a,4", `"titles":[{"duration":4,"id":"a"}]`
	usual := named{"duration": "9"}
	for name, c := range map[string]struct {
		book              string
		files, parameters named
		hasTitles         bool
		warning           string
	}{
		"beside pins, which could be bookings": {workbook("Pinned", "title,start a,7", "Line-up", "id hd", "TITLES", titles, "Friday", atNumbers), nil, nil, true,
			`The sheet "TITLES" was read as titles. The sheet "Line-up" was read as lineup. The sheet "Pinned" was read as pinned.`},
		"as a file of its own":          {atNumbers, named{"titles": workbook("Old", "id,duration a,8", "Titles", titles)}, nil, true, ""},
		"unless one sheet is asked for": {workbook("Friday", atNumbers, "Titles", titles), nil, named{"duration": "9", "sheet": "Friday"}, false, ""},
		"unless it lacks the columns":   {workbook("Friday", atNumbers, "Titles", "id,year a,1927"), nil, usual, false, "lacks a column that titles needs: id, duration"},
		"unless it holds the bookings":  {workbook("Titles", atNumbers, "Notes", "none"), nil, usual, false, `Only the sheet "Titles" was read.`},
		"unless a column gives it":      {workbook("Friday", "title,at,duration a,5,3", "Titles", titles), nil, nil, false, "set columns=duration:"},
	} {
		stored, warnings, err := readWith(t, c.book, c.files, c.parameters)
		if err != nil || strings.Contains(stored, listed) != c.hasTitles || !strings.Contains(warnings, c.warning) {
			t.Errorf("%s: got %s, %q, %v", name, stored, warnings, err)
		}
	}
}
