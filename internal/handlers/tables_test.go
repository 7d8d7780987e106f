package handlers_test

import (
	"bytes"
	"fmt"
	"mime/multipart"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// savings are the ways in which people save the same table.
func savings(t *testing.T, clean string) map[string]string {
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	encoded := func(e encoding.Encoding, text string) string {
		saved, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
	dated := func(layout string) string {
		return regexp.MustCompile(`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d`).ReplaceAllStringFunc(clean, func(iso string) string {
			instant, _ := time.Parse(time.DateTime, iso)
			return instant.Format(layout)
		})
	}
	header, rows, _ := strings.Cut(clean, "\n")
	otherNames := strings.NewReplacer("title", "Film", ",at", ",Start Time", "popularity", "Count", "page", "URL", "length", "Size", "deadline", "Due")
	return map[string]string{
		"semicolons":           replaced(",", ";"),
		"tabs":                 replaced(",", "\t"),
		"a sep line":           "sep=;\r\n" + replaced(",", ";"),
		"a UTF-8 mark":         "\ufeff" + clean,
		"UTF-16 with a mark":   encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced(",", "\t", "\n", "\r\n")),
		"UTF-16 with none":     encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":         encoded(charmap.Windows1252, clean),
		"CRLF":                 replaced("\n", "\r\n"),
		"CR":                   replaced("\n", "\r"),
		"no last line ending":  strings.TrimSpace(clean),
		"a title above":        "Spring, 2027: \"draft\" plan\n,,\n" + clean,
		"empty rows":           replaced("\n", "\n,,\n\n"),
		"extra columns":        "Notes," + header + ",\n" + regexp.MustCompile(`(?m)^(.+)$`).ReplaceAllString(rows, `"a, b",$1,x`),
		"quotes and spaces":    `"` + strings.TrimSuffix(replaced(",", ` ", "`, "\n", "\"\n\""), `"`),
		"capitals and spaces":  " " + strings.NewReplacer("_", " ", ",", " , ").Replace(strings.ToUpper(header)) + "\n" + rows,
		"other names":          otherNames.Replace(header) + "\n" + rows,
		"decimal commas":       regexp.MustCompile(`(?m);(\d+)$`).ReplaceAllString(replaced(",", ";"), ";$1,00"),
		"day first":            dated("02/01/2006 15:04"),
		"month first, 12-hour": dated("1/2/2006 3:04:05 PM"),
		"fractions":            dated("2006-01-02T15:04:05.000"),
		"a workbook":           workbook(t, clean),
	}
}

func workbook(t *testing.T, clean string) string {
	book := excelize.NewFile()
	for i, line := range strings.Split(strings.TrimSpace(clean), "\n") {
		var row []any
		for cell := range strings.SplitSeq(line, ",") {
			if number, err := strconv.Atoi(cell); err == nil {
				row = append(row, number)
			} else if instant, err := time.Parse(time.DateTime, cell); err == nil {
				row = append(row, instant)
			} else {
				row = append(row, cell)
			}
		}
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestEverySavedFormOfEveryExampleGivesTheSamePlan(t *testing.T) {
	s := start(t)
	for problem, query := range map[string]string{
		"multicast": "channels=4&timezone=Europe/Rome&algorithm=first_come", "allocation": "channels=3", "pull": "algorithm=lwf", "carousel": "channels=2&algorithm=flat&max_period=99",
	} {
		// A letter beyond ASCII tests the encodings, and a day beyond 12 tells the order of dates.
		clean := strings.NewReplacer("Nosferatu", "Nosfératu", "weather", "météo", "-03-05", "-03-25").Replace(example(t, problem+".csv"))
		route := "/v1/" + problem + "?" + query
		want := s.post(route, clean, "Content-Type", "text/csv").want(200, "/warnings", "[]")
		if !strings.Contains(want.text("/plan"), "é") {
			t.Fatalf("%s: the clean file gave %s", problem, want.body)
		}
		for name, file := range savings(t, clean) {
			t.Run(problem+"/"+name, func(t *testing.T) {
				s.t = t
				s.post(route, file, "Content-Type", "text/csv").want(200, "/plan", want.text("/plan"), "/objective", want.text("/objective"))
			})
		}
		s.t = t
	}
}

func TestEveryWayToSendARequest(t *testing.T) {
	s := start(t)
	const table = "at\n0\n1\n3\n6\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(paperExample)
	var upload bytes.Buffer
	form := multipart.NewWriter(&upload)
	file, _ := form.CreateFormFile("anything", "bookings.csv")
	fmt.Fprint(file, table)
	if err := form.WriteField("channels", "2"); err != nil || form.Close() != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ query, body, contentType string }{
		{"", "\ufeff" + paperExample, "application/json"},
		{"", wide, "application/json; charset=utf-16"},
		{"", paperExample, "application/x-www-form-urlencoded"},
		{"?channels=2", strings.Replace(paperExample, `"channels":2`, `"channels":1`, 1), "application/json"},
		{"?duration=4&channels=2", table, "application/x-www-form-urlencoded"},
		{"?duration=4", upload.String(), form.FormDataContentType()},
	} {
		s.post("/v1/multicast"+c.query, c.body, "Content-Type", c.contentType).want(200, "/objective", "1")
	}
	job := s.post("/v1/multicast?duration=4", "Start\n0\n", "Content-Type", "text/csv", "Prefer", "respond-async").location()
	s.get(job + "?wait=50s")
	s.get(job+"/result").want(200, "/warnings/0", `~"Start" was read as at`)
}

func TestFaultsInATableNameLinesAndParameters(t *testing.T) {
	s := start(t)
	post := func(query, table string) reply {
		return s.post("/v1/multicast?"+query, table, "Content-Type", "text/csv")
	}
	post("duration=4", "Plan\nRef,at\n\na,1\na,2\n").want(422, "/errors/0/line", "5", "/errors/0/detail", `~"Ref": the id "a" is already used by line 4`)
	post("duration=4", "at,Count\n1,-2\n,1\n").want(422, "/errors/0/line", "2", "/errors/1/line", "3", "/errors/1/detail", "~at is missing")
	post("timezone=Europe/Rome", "at,film,length\n2027-03-28 02:30,a,1h\n2027-03-28 04:30,b,soon\n").
		want(422, "/errors/0/line", "3", "/errors/1/line", "2", "/errors/1/detail", "~skips")
	post("", "at\n1\n").want(422, "/errors/0/parameter", "duration")
	post("duration=4&channels=0", "at\n1\n").want(422, "/errors/0/parameter", "channels")
	post("duration=4", "at,duration\n1,5\n").want(422, "/errors/0/parameter", "duration")
	post("duration=1h", "at\n03/04/2027 10:00\n").want(422, "/errors/0/line", "2", "/errors/0/parameter", "date_order")
	post("duration=1h&date_order=mdy", "at\n03/04/2027 10:00\n").want(200, "/plan/streams/0/start", "2027-03-04T10:00:00Z")
}
