package table_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/problem/registry"
)

const quarterPastEight = `[{"at":"2027-03-05T20:15:00"}]`

func TestOneTimeInManyTables(t *testing.T) {
	for _, file := range []string{
		"Start Date,Start Time,End Date,End Time\n2027-03-05,8:15 PM,2027-03-06,1:00 AM\n",
		"End Date,Start Date,Time\n2027-03-06,2027-03-05,20:15\n",
		"Day,Date,Showtime\nFri,20270305,20h15\n",
		"Datum;Uhrzeit\n05.03.2027;20.15 Uhr\n",
		"Date,Time\n2027-03-05 00:00:00,2015\n",
		"Date,Time\n2027-03-05,1899-12-30 20:15:00\n",
		"Date,Time\n2027-03-05,20:15-21:30\n",
		"Date,Time,AM/PM\n2027-03-05,8:15,PM\n",
		"Date,Time,Half\n2027-03-05,8:15,p.m.\n",
		"Date,Time,Half\n2027-03-05,8.15,PM\n",
		"Date,Time,Room,AM/PM\n2027-03-05,8:15,Blue,PM\n",
		"Time,AM/PM\n2027-03-05 8:15,PM\n",
		"Date,Time (PM)\n2027-03-05,8:15\n",
		"Booked at,Showtime\n2027-03-05 20:15,2027-03-06 10:00\n",
		"Date,Slot\n2027-03-05,8:15-9:30 PM\n",
		"Time\n２０２７／０３／０５　２０：１５\n",
	} {
		got, err := convert(file, table.Options{})
		if err != nil {
			t.Errorf("%q: %v", file, err)
		} else if rows := got.members["bookings"]; rows != quarterPastEight {
			t.Errorf("%q gave %s", file, rows)
		}
	}
}

func TestSpellingsAndWhatIsSaidOfThem(t *testing.T) {
	var cases []meaning
	for _, c := range []struct{ file, read, said string }{
		{"Date,Time\n2027-03-05,25:30\n", `"2027-03-06T01:30:00"`, "next day"},
		{"at\n05/Mar/2027:20:00:00 +0100\n", `"2027-03-05T20:00:00+01:00"`, ""},
		{"at\n2027-03-05 09:00-10:00\n", "", "could be a range"},
		{"at\n2027-03-05 09:00 UTC-10:00\n", `"2027-03-05T09:00:00-10:00"`, ""},
		{"at\n2027-03-05 09:00-10:45\n", `"2027-03-05T09:00:00"`, "only the start"},
		{"at\n2027-03-05 09:00-10:00\n2027-03-05 20:00-21:00\n", `"2027-03-05T09:00:00"`, "only the start"},
		{"at\n2027-03-05 09:00-10:00\n2027-03-05 11:00-10:00\n", `"2027-03-05T09:00:00-10:00"`, "offset"},
		{"Date,Time,Half\n2027-03-05,8:15,PM\n", `"2027-03-05T20:15:00"`, "AM or PM"},
		{"Date,Time,Room,Shift\n2027-03-05,11:30,Blue,PM\n", `"2027-03-05T11:30:00"`, "not used"},
		{"Date,Start,End,AM/PM\n2027-03-05,11:30,1:00,PM\n", `"2027-03-05T11:30:00"`, "not used"},
		{"at,duration\n46451.83,1h\n", "", "day number"},
		{"Date,Time,duration\n2027-03-05,20.3,1h\n", "", "like 20:15"},
		{"Date,Time\n2027-03-05T00:00:00Z,20:15\n", `"2027-03-05T20:15:00"`, "offsets in the date column"},
		{"Date,Time of day\n2027-03-05,evening\n", `"2027-03-05T00:00:00"`, "midnight"},
		{"at,Length (h:mm)\n2027-03-05 20:15,1.45\n", "", "like 1:45"},
		{"at,duration\n1,5\n2,6\n", "", "neither has a title"},
		{"Date,Time\n46451,20:15\n", "", "day number"},
		{"title,at,Length\nA,2027-03-05 20:15,1:45\n", "", "(h:mm)"},
		{"title,at,Length (h:mm)\nA,2027-03-05 20:15,1:45\n", `"1h45m"`, ""},
		{"title,at,Length (m:ss)\nA,2027-03-05 20:15,1:45\n", `"1m45s"`, ""},
		{"title,at\nCafe\u0301,1\nCaf\u00e9,2\n", `[{"title":"Café","at":1},{"title":"Café","at":2}]`, ""},
	} {
		cases = append(cases, meaning{file: c.file, read: c.read, said: c.said})
	}
	checkMeanings(t, cases)
}

func TestAdviceWorksWhenFollowed(t *testing.T) {
	advice := regexp.MustCompile(`\b(columns|date_order|date|decimal)=([\w:,-]*[\w:])`)
	for _, c := range []struct{ file, columns, rows string }{
		{file: "Alpha,2027-03-05 20:15\n", rows: `[{"title":"Alpha","at":"2027-03-05T20:15:00"}]`},
		{file: "Alpha,2027-03-05,20:15\n", rows: `[{"title":"Alpha","at":"2027-03-05T20:15:00"}]`},
		{file: "Seat,Kick-off\nx,2027-03-05 20:15\n", columns: "title:", rows: quarterPastEight},
		{file: "time,start,film\n2027-03-05 20:15,2027-03-05 21:00,x\n", columns: "title:", rows: quarterPastEight},
		{file: "First date,Second date,Time\n2027-03-05,2027-03-06,20:15\n", rows: quarterPastEight},
		{file: "Release date,Time\n2027-03-05,20:15\n", rows: quarterPastEight},
		{file: "Date,Doors,Curtain\n2027-03-05,20:15,20:45\n", rows: quarterPastEight},
		{file: "Time\n20:15\n", rows: quarterPastEight},
		{file: "Time\n05/03/2027 20:15\n", rows: quarterPastEight},
		{file: "at;weight\n1;1,234\n", rows: `[{"at":1,"weight":1.234}]`},
		{file: "x,Duration\n1,12\n2,47\n", columns: "at:x", rows: `[{"at":1},{"at":2}]`},
	} {
		options := table.Options{Columns: c.columns}
		_, err := convert(c.file, options)
		if err == nil || !advice.MatchString(err.Error()) {
			t.Errorf("%q gave no advice: %v", c.file, err)
			continue
		}
		parts := advice.FindStringSubmatch(err.Error())
		byName := map[string]*string{"columns": &options.Columns, "date_order": &options.DateOrder, "date": &options.Date, "decimal": &options.Decimal}
		*byName[parts[1]] = parts[2]
		got, err := convert(c.file, options)
		if err != nil {
			t.Errorf("%q with %s: %v", c.file, parts[0], err)
		} else if rows := got.members["bookings"]; rows != c.rows {
			t.Errorf("%q with %s gave %s", c.file, parts[0], rows)
		}
	}
}

func TestPullSaysThatItCountsSlots(t *testing.T) {
	options := table.Options{Room: func(int64) error { return nil }}
	_, err := table.Convert(t.Context(), []byte("page,at\nnews,2027-03-05 20:15:01\n"), registry.Named("pull").Layout, options, input.NewBuilder(registry.Named("pull").RequestShape(), 0))
	if err == nil || !strings.Contains(err.Error(), "whole slots") {
		t.Errorf("got %v", err)
	}
}
