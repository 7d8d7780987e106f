package table_test

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/input/xlsx/xlsxtest"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func saved(t *testing.T, book *excelize.File) string {
	t.Helper()
	file, err := book.WriteToBuffer()
	must(t, err)
	return file.String()
}

func TestAWorkbooksDatesAndDurationsAreReadByTheirFormats(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		book := excelize.NewFile()
		_, err := book.NewSheet("Bookings")
		must(t, err,
			book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}),
			book.SetCellValue("Sheet1", "A1", "Notes"),
			book.SetSheetRow("Bookings", "B3", &[]string{"Film", "Start", "Count", "Length"}),
			book.SetSheetRow("Bookings", "B4", &[]any{1917, time.Date(2027, 4, 3, 20, 15, 7, 0, time.UTC), 0.30000000000000004, 117 * time.Minute}))
		got, err := convert(saved(t, book), table.Options{})
		must(t, err)
		if rows, titles := got.members["bookings"], got.members["titles"]; rows != `[{"title":"1917","at":"2027-04-03T20:15:07","weight":0.3}]` ||
			titles != `[{"id":"1917","duration":"1h57m"}]` {
			t.Errorf("read %s and %s", rows, titles)
		}
		got.Root().List("bookings").Row(0).Value("at").Reject("is wrong")
		if err := got.Err(); err.Error() != `line 4: in the column "Start": is wrong` {
			t.Errorf("a fault in the first time reads %q", err)
		}

		must(t, book.SetSheetCol("Sheet1", "A1", &[]string{"at", "5"}))
		if _, err := convert(saved(t, book), table.Options{}); err == nil || !strings.Contains(err.Error(), "set sheet") {
			t.Errorf("two sheets that fit gave %v", err)
		}
		if got, err := convert(saved(t, book), table.Options{Sheet: "Sheet1"}); err != nil || got.members["bookings"] != `[{"at":5}]` {
			t.Errorf("the named sheet gave %+v, %v", got, err)
		}
	}
}

func sheetsOf(sheets ...xlsxtest.Sheet) xlsxtest.Book {
	return xlsxtest.Book{Sheets: sheets, Styles: xlsxtest.Formats("dd/mm", `hh\.mm`, "[mm]")}
}

func TestWhatIsReadFromAWorkbook(t *testing.T) {
	row, number, data, hidden := xlsxtest.Row, xlsxtest.Number, xlsxtest.Data, xlsxtest.Hidden
	one := func(xml string) xlsxtest.Book { return sheetsOf(xlsxtest.Sheet{XML: xml}) }
	twoSheets := sheetsOf(xlsxtest.Sheet{Name: "Old", State: "veryHidden", XML: data(row("at"), row("1"))}, xlsxtest.Sheet{XML: data(row("at"), row("2"))})
	uncalculated := one(data(row("at"), row("<c><f>1+1</f><v>0</v></c>")))
	uncalculated.Settings = `<calcPr fullCalcOnLoad="1"/>`
	for name, c := range map[string]struct {
		book                  xlsxtest.Book
		options               table.Options
		rows, titles, warning string
	}{
		"merged dates and titles": {
			book: one(data(row("Date", "Time", "Title", "Length"), row(number("46451", 1), number("0.84375", 2), "A", number("0.07291666666666667", 3)), row("", number("1.0625", 2))) +
				`<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="C2:C3"/></mergeCells>`),
			rows: `[{"title":"A","at":"2027-03-05T20:15:00"},{"title":"A","at":"2027-03-06T01:30:00"}]`, titles: `[{"id":"A","duration":"1h45m"}]`,
		},
		"a merge that starts in a hidden row": {
			book: one(data(row("title", "at"), hidden(row("A", "1")), row("", "2")) + `<mergeCells><mergeCell ref="A2:A3"/></mergeCells>`),
			rows: `[{"title":"A","at":2}]`, warning: "hidden row on line 2",
		},
		"hidden rows":        {book: one(data(row("at"), row("1"), hidden(row("2")), hidden(row("x")))), rows: `[{"at":1}]`, warning: "2 hidden rows were left out, the first on line 3"},
		"a hidden header":    {book: one(data(hidden(row("at")), row("1"))), rows: `[{"at":1}]`},
		"a hidden column":    {book: one(`<cols><col min="2" max="2" hidden="1"/></cols>` + data(row("at", "weight"), row("1", "2"))), rows: `[{"at":1,"weight":2}]`, warning: `"weight" is hidden`},
		"a hidden sheet":     {book: twoSheets, rows: `[{"at":2}]`, warning: `hidden one: "Old"`},
		"a named sheet":      {book: twoSheets, options: table.Options{Sheet: "old"}, rows: `[{"at":1}]`},
		"no header":          {book: one(data(row("A", "1"), row("B", "2"))), options: table.Options{Columns: "title:1,at:2"}, rows: `[{"title":"A","at":1},{"title":"B","at":2}]`},
		"unused errors":      {book: one(data(row("at", "note"), row("1", `<c t="e"><v>#N/A</v></c>`), row("", `<c t="e"><v>#N/A</v></c>`))), rows: `[{"at":1}]`},
		"a provisional 0":    {book: uncalculated, rows: `[{"at":0}]`, warning: "may not have been calculated"},
		"numbers among text": {book: one(data(row("at"), row(number("1.234", 0)), row("2,5"))), options: table.Options{Decimal: "comma"}, rows: `[{"at":1.234},{"at":2.5}]`},
	} {
		got, err := convert(string(c.book.File()), c.options)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if got.members["bookings"] != c.rows || got.members["titles"] != c.titles || !strings.Contains(strings.Join(got.Warnings(), " "), c.warning) {
			t.Errorf("%s: read %s with %q", name, got.members, got.Warnings())
		}
	}
}

func TestWhatIsRefusedInAWorkbook(t *testing.T) {
	row, of := xlsxtest.Row, xlsxtest.Of
	sharing := func(title string, rows int) xlsxtest.Book {
		book := of(row("at", "id", "title"), strings.Repeat(row("<c><v>1</v></c>", `<c t="s"><v>0</v></c>`, `<c t="s"><v>0</v></c>`), rows))
		book.Strings = "<si><t>" + title + "</t></si>"
		return book
	}
	for _, c := range []struct {
		book  xlsxtest.Book
		kind  input.Kind
		line  int
		words string
	}{
		{of(row("at", "title"), row("1", `<c t="e"><v>#N/A</v></c>`)), input.Invalid, 2, `the error "#N/A"`},
		{of(row("at", "title"), row("1", "<c><f>A1</f><v/></c>")), input.Invalid, 2, "no saved value"},
		{of(row("at"), xlsxtest.Hidden(row("1"))), input.Invalid, 2, "every row below the header is hidden"},
		{of(row("at"), row(xlsxtest.Number("1.234", 0)), row("2,5")), input.Invalid, 3, "use one mark"},
		{of(row("at"), row(`<c r="XFD2"><v>1</v></c>`)), input.Invalid, 2, "1024 columns"},
		{of(row("at"), "<row>"), input.Invalid, 0, "not a readable .xlsx"},
		{of(), input.Invalid, 0, "empty"},
		{sheetsOf(xlsxtest.Sheet{}, xlsxtest.Sheet{State: "hidden"}), input.Invalid, 0, `set sheet to a hidden one: "Sheet2"`},
		{of(row("at"), row("1"), strings.Repeat("<a>", 100)), input.TooLarge, 0, "nests deeper"},
		{sharing(strings.Repeat("x", 257), 1), input.Invalid, 2, "longer than 256 characters"},
		{sharing(strings.Repeat("🎬", 256), 140_000), input.TooLarge, 129_306, "expands to more than 256 MiB"},
	} {
		_, err := convert(string(c.book.File()), table.Options{})
		got, ok := errors.AsType[*input.Error](err)
		if !ok || got.Kind != c.kind || got.Faults[0].Line != c.line || !strings.Contains(got.Error(), c.words) {
			t.Errorf("got %v, want %q at line %d", err, c.words, c.line)
		}
	}
}

func FuzzWorkbook(f *testing.F) {
	row, number := xlsxtest.Row, xlsxtest.Number
	f.Add(xlsxtest.Data(row("Date", "Time", "Title", "Length"), row(number("46451", 1), number("0.84375", 2), "A", number("0.07", 3)), row("", number("0.9", 2))) +
		`<mergeCells><mergeCell ref="A2:A3"/></mergeCells>`)
	f.Add(xlsxtest.Data(row("at", "weight"), xlsxtest.Hidden(row("1")), row(number("1.234", 0), `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`)))
	f.Fuzz(func(t *testing.T, sheet string) {
		got, err := convert(string(xlsxtest.Pack(sheetsOf(xlsxtest.Sheet{XML: sheet}).Parts(), zip.Store)), table.Options{})
		if _, explained := errors.AsType[*input.Error](err); err != nil && !explained {
			t.Fatalf("a bare error: %v", err)
		}
		if err == nil && !json.Valid(got.JSON()) {
			t.Errorf("wrote %s", got.members["bookings"])
		}
	})
}
