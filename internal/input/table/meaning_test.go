package table_test

import (
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/input/xlsx/xlsxtest"
)

// meaning is a table, a part of what it is read as, and a part of what is said about it.
// Nothing is read from one that is refused.
type meaning struct {
	file       string
	options    table.Options
	read, said string
}

func checkMeanings(t *testing.T, cases []meaning) {
	t.Helper()
	for i, c := range cases {
		got, err := convert(c.file, c.options)
		var read, said string
		if err != nil {
			said = err.Error()
		} else {
			read, said = got.members["bookings"]+got.members["titles"], strings.Join(got.Warnings(), " ")
		}
		if (err != nil) != (c.read == "") || !strings.Contains(read, c.read) || !strings.Contains(said, c.said) {
			t.Errorf("case %d, %.60q, gave %s, saying %q", i, c.file, read, said)
		}
	}
}

func TestTheDateOptionBesideADateColumn(t *testing.T) {
	const fifth, ninth = `{"at":"2027-03-05T20:15:00"}`, `{"at":"2027-03-09T20:15:00"}`
	with := func(columns string) table.Options { return table.Options{Date: "2027-03-09", Columns: columns} }
	checkMeanings(t, []meaning{
		{"Date,Time\n2027-03-05,20:15\n,20:15\n", with(""), fifth + "," + ninth, "set columns=date:"},
		{"Date,Time\n2027-03-05,20:15\n", with("date:"), ninth, `not used: "Date"`},
		{"Datum,Uhrzeit\n5.3.2027,20:15\n", with(""), fifth, "only where"},
		{"End Date,Start Date,Start Time\n2027-03-06,2027-03-05,20:15\n", with(""), fifth, "only where"},
		{"Release date,Time\n2027-03-05,20:15\n", with(""), ninth, "set columns=date:1"},
		{"Release date,Time\n2027-03-05,20:15\n", with("date:1"), fifth, "only where"},
		{"Day,Time\nTue,20:15\n", with(""), ninth, `not used: "Day"`},
		{"Time\n2027-03-05 20:15\n", with(""), fifth, "date was ignored"},
	})
}

func TestAColumnOfTimeZones(t *testing.T) {
	none := table.Options{}
	checkMeanings(t, []meaning{
		{"at,Time zone\n2027-03-05 20:15,Europe/Rome\n2027-07-05 20:15,Europe/Rome\n2027-03-05 20:15,America/New York\n2027-03-05 20:15,\n", none,
			`[{"at":"2027-03-05T20:15:00+01:00"},{"at":"2027-07-05T20:15:00+02:00"},{"at":"2027-03-05T20:15:00-05:00"},{"at":"2027-03-05T20:15:00"}]`, "gives the time zone"},
		{"Date,Time,TZ\n2027-03-05,25:30,UTC\n", none, `"2027-03-06T01:30:00Z"`, "gives the time zone"},
		{"at,UTC offset\n2027-03-05 20:15,+5:30\n2027-03-05 20:15,-5\n", none, `+05:30"},{"at":"2027-03-05T20:15:00-05:00"`, "gives the time zone"},
		{"at,Zone\n2027-07-05 20:15,CET\n", none, `20:15:00+01:00"`, "fixed offsets"},
		{"at,Region\n2027-03-05 20:15,Asia/Tokyo\n", none, `20:15:00+09:00"`, "gives the time zone"},
		{"at,Offset,Timezone\n2027-07-05 20:15,+01:00,Europe/Rome\n", none, `20:15:00+02:00"`, `"Timezone" gives`},
		{"x,2027-03-05 20:15,PST\n", table.Options{Columns: "at:2,timezone:3"}, `20:15:00-08:00"`, "gives the time zone"},

		{"at,Timezone\n2027-03-05 20:15Z,Europe/Rome\n", none, `20:15:00Z"`, `not used: "Timezone"`},
		{"at (UTC),Timezone\n2027-03-05 20:15,Europe/Rome\n", none, `20:15:00Z"`, `not used: "Timezone"`},
		{"Date (UTC+1),Time\n2027-03-05,20:15\n", none, `20:15:00+01:00"`, ""},
		{"Date (CET),Time\n2027-03-05,20:15\n", none, `20:15:00"`, `"CET" in the header "Date (CET)" was ignored`},
		{"at,Timezone\n5,Europe/Rome\n", none, `{"at":5}`, `not used: "Timezone"`},
		{"at,Zone\n2027-03-05 20:15,West\n2027-03-05 20:15,West\n2027-03-05 20:15,North\n", none, `[{"at":"2027-03-05T20:15:00"},`, `not used: "Zone"`},
		{"at,Zone\n2027-03-05 20:15,West\n", none, `20:15:00"`, `not used: "Zone"`},
		{"at,Offset\n2027-03-05 20:15,-5\n", none, `20:15:00"`, `not used: "Offset"`},
		{"at,End time zone\n2027-03-05 20:15,Europe/Rome\n", none, `20:15:00"`, "not used"},

		{"at,Timezone\n2027-03-05 20:15,Eastern\n", none, "", "set columns=timezone:"},
		{"at,Timezone\n2027-03-05 20:15,Eastern\n", table.Options{Columns: "timezone:"}, `20:15:00"`, "not used"},
		{"at,UTC offset\n2027-03-05 20:15,60\n", none, "", "no clear time zone"},
		{"at,Timezone\n2027-03-28 02:30,Europe/Rome\n", none, "", "does not exist in Europe/Rome"},
		{"at,Viewer timezone,Venue timezone\n2027-03-05 20:15,Asia/Tokyo,Europe/Rome\n", none, "", "columns=timezone:2 or columns=timezone:3"},
		{"at,Viewer timezone,Venue timezone\n2027-03-05 20:15Z,Asia/Tokyo,Europe/Rome\n", none, `20:15:00Z"`, "not used"},
		{"at\n2027-03-05 20:15\n", table.Options{Columns: "timezone:Where"}, "", "the timezone column's header"},
	})
}

func TestAHeaderNamesTheOrderOfDayAndMonth(t *testing.T) {
	const march, april = `"2027-03-04T20:15:00"`, `"2027-04-03T20:15:00"`
	none := table.Options{}
	checkMeanings(t, []meaning{
		{"Date (mm/dd/yyyy),Time\n03/04/2027,20:15\n", none, march, ""},
		{"Date (MM.DD.YYYY),Time\n03.04.2027,20:15\n", none, march, ""},
		{"Date M/D/YY,Time\n3/4/27,20:15\n", none, march, ""},
		{"date_mdy,time\n03/04/2027,20:15\n", none, march, ""},
		{"Date [yy-mm-dd],Time\n27-03-04,20:15\n", none, march, ""},
		{"Start (dd/mm/yyyy hh:mm)\n03/04/2027 20:15\n", none, april, ""},
		{"Date (jj/mm/aaaa),Heure\n03/04/2027,20h15\n", none, april, ""},
		{"Datum (TT.MM.JJJJ),Uhrzeit\n03/04/2027,20:15\n", none, april, ""},
		{"Date (mm/dd/yyyy),Time\n2027-04-03,20:15\n", none, april, ""},
		{"Date (mm/dd/yyyy),Time\n03/04/2027,20:15\n", table.Options{DateOrder: "dmy"}, april, "the header says mdy"},
		{"Date (mm/dd/yyyy),Time\n03/04/2027,20:15\n13/04/2027,20:15\n", none, "", "the header's order, mdy"},
	})
}

func TestWhatASpreadsheetMadeOfWhatWasTyped(t *testing.T) {
	const day, twoDecimals, hoursMinutes, minutesSeconds, elapsed, percent, fraction = 1, 2, 3, 4, 5, 6, 7
	row, number, none := xlsxtest.Row, xlsxtest.Number, table.Options{}
	custom := xlsxtest.Formats("d-mmm", "0.00", `h:mm;@`, "mm:ss", "[h]:mm:ss", "0%", "# ?/?")
	builtIn := `<cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="2"/><xf numFmtId="20"/><xf numFmtId="45"/>` +
		`<xf numFmtId="46"/><xf numFmtId="9"/><xf numFmtId="12"/></cellXfs>`
	for _, styles := range []string{custom, builtIn} {
		book := func(rows ...string) string {
			b := xlsxtest.Of(rows...)
			b.Styles = styles
			return string(b.File())
		}
		titled := func(title string) string { return book(row("title", "at"), row("A", "1"), row(title, "2")) }
		lasting := func(header, cell string) string {
			return book(row("title", "at", header), row("A", "2027-03-05 20:15", cell))
		}
		checkMeanings(t, []meaning{
			{titled(number("46641", day)), none, `"2027-09-11T00:00:00"`, "on line 3 are stored as dates"},
			{titled(number("0.13194444444444445", hoursMinutes)), none, `"3:10:00"`, "format the column as text"},
			{titled(number("0.03", percent)), none, `"0.03"`, "format the column as text"},
			{titled(number("8.5", fraction)), none, `"8.5"`, "format the column as text"},

			{lasting("Length (mm:ss)", number("0.15625", hoursMinutes)), none, `"3m45s"`, "as the header says"},
			{lasting("Length (mm:ss)", number("1.8958333333333333", elapsed)), none, `"45m30s"`, "as the header says"},
			{lasting("Length (mm:ss)", number("0.15625", elapsed)), none, `"3h45m"`, "were read as hours"},
			{lasting("Length (mm:ss)", number("0.0026041666666666665", minutesSeconds)), none, `"3m45s"`, ""},
			{lasting("Length (h:mm)", number("0.15625", hoursMinutes)), none, `"3h45m"`, ""},
			{lasting("Length (h:mm)", number("0.0026041666666666665", minutesSeconds)), none, `"3m45s"`, "the header says hours"},
			{lasting("Length (h.mm)", number("1.3", twoDecimals)), none, `"1h30m"`, ""},
			{lasting("Length (hours)", number("1.5", twoDecimals)), none, `"1h30m"`, ""},

			{book(row("Date", "Time"), row(number("46451", day), number("20.3", twoDecimals)), row(number("46451", day), number("9", twoDecimals))), none,
				`[{"at":"2027-03-05T20:30:00"},{"at":"2027-03-05T09:00:00"}]`, `"20.30" were read as dates or times of day`},
			{book(row("at"), row(number("20.3", twoDecimals))), table.Options{Date: "2027-03-05"}, `"2027-03-05T20:30:00"`, "times of day"},
			{book(row("at"), row(number("20.3", twoDecimals))), none, `{"at":20.30}`, ""},
			{book(row("Date", "Time"), row(number("46451", day), number("20.75", twoDecimals))), table.Options{Duration: "1h"}, "", "like 20:15"},
		})
	}
}
