package xlsx_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/schedd/schedd/internal/input/xlsx"
	"github.com/schedd/schedd/internal/input/xlsx/xlsxtest"
)

func anyRoom(int64) error { return nil }

func anyRow(*xlsx.Row) error { return nil }

// read returns the rows of the first sheet, each as its line and its cells.
func read(ctx context.Context, file []byte) ([]string, error) {
	book, err := xlsx.Open(ctx, file, anyRoom)
	if err != nil {
		return nil, err
	}
	if err := book.Sheets[0].Measure(anyRow); err != nil {
		return nil, err
	}
	var rows []string
	for row, err := range book.Sheets[0].Rows() {
		if err != nil {
			return nil, err
		}
		rows = append(rows, fmt.Sprint(row.Line, " ", strings.Join(row.Cells, "|")))
	}
	return rows, nil
}

func expect(t *testing.T, name string, file []byte, want ...string) {
	t.Helper()
	if got, err := read(t.Context(), file); err != nil || !slices.Equal(got, want) {
		t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
	}
}

func TestANumberIsReadByItsFormat(t *testing.T) {
	const evening, eveningText = "46451.84375", "2027-03-05T20:15:00"
	for _, c := range []struct{ code, stored, want string }{
		{"dd/mm", evening, eveningText},
		{"mmm", evening, eveningText},
		{"TT.MM.JJJJ", evening, eveningText},
		{`yyyy"年"m"月"d"日"`, evening, eveningText},
		{`[$-411]ggge"年"m"月"d"日";@`, evening, eveningText},
		{`[$-F800]dddd\,\ mmmm\ dd\,\ yyyy`, evening, eveningText},
		{`[$-x-sysdate]dddd, mmmm dd, yyyy`, evening, eveningText},
		{`[$-107041E]d\ mmmm\ yyyy;@`, evening, eveningText},
		{`[DBNum1][$-804]m"月"d"日"`, evening, eveningText},
		{`[Red]"0;"d`, evening, eveningText},
		{"aaa", evening, eveningText},
		{"yyyymmdd", evening, eveningText},
		{"h:mm", "46451.99999999999", "2027-03-06T00:00:00"},
		{"h:mm", "46451.833333", "2027-03-05T20:00:00"},
		{`hh\.mm`, "0.84375", "20:15:00"},
		{`h"h"mm`, "1.0625", "25:30:00"},
		{"[$-409]h:mm AM/PM", "0", "0:00:00"},
		{"mm:ss.000", "1.7361111111111111E-5", "0:00:01.5"},
		{"[mm]", "0.07291666666666667", "1:45:00"},
		{`[m] "min"`, "0.07291666666666667", "1:45:00"},
		{"[ss]", "0.07291666666666667", "1:45:00"},
		{"[h]:mm", "400", "9600:00:00"},
		{"h:mm", "-0.5", "########"},
		{"General", "0.30000000000000004", "0.3"},
		{"General", "1E-7", "0.0000001"},
		{"Standard", "105", "105"},
		{"G/標準", "105", "105"},
		{`0 "days"`, "105", "105"},
		{`0\ \m\i\n`, "105", "105"},
		{`General "min"`, "105", "105"},
		{`#,##0.00\ [$DM-407];[Red]-#,##0.00`, "46451.5", "46451.5"},
		{`_-* #,##0\ _D_M_-`, "46451", "46451"},
		{"0.00E+00", "46451", "46451"},
		{"0%", "0.5", "0.5"},
		{"@", "46451", "46451"},
		{"00000", "42", "00042"},
	} {
		book := xlsxtest.Of(xlsxtest.Row(xlsxtest.Number(c.stored, 1)))
		book.Styles = xlsxtest.Formats(c.code)
		expect(t, c.code, book.File(), "1 "+c.want)
	}
}

func TestBuiltInFormatsInEitherDateSystem(t *testing.T) {
	book := xlsxtest.Of(xlsxtest.Row(xlsxtest.Number("46451", 0), xlsxtest.Number("46451", 1), xlsxtest.Number("0.5", 2), xlsxtest.Number("46451", 3)))
	book.Styles = `<cellStyleXfs><xf numFmtId="0"/></cellStyleXfs><cellXfs><xf numFmtId="14"/><xf numFmtId="31"/><xf numFmtId="46"/><xf numFmtId="3"/></cellXfs>`
	expect(t, "1900", book.File(), "1 2027-03-05T00:00:00|2027-03-05T00:00:00|12:00:00|46451")
	book.Settings = `<workbookPr date1904="true"/>`
	expect(t, "1904", book.File(), "1 2031-03-06T00:00:00|2031-03-06T00:00:00|12:00:00|46451")
}

var cellKinds = []struct{ xml, want string }{
	{`<c t="s"><v>0</v></c>`, "東京 story"},
	{`<x:c t='inlineStr'><x:is><x:t> a &amp; b&#233;&#x41; </x:t></x:is></x:c>`, "a & béA"},
	{`<c t="inlineStr"><is><t><![CDATA[<b>]]><!-- c -->_x0041__x005F_x0041_</t></is></c>`, "<b>A_x0041_"},
	{`<c t="str"><f>A1&amp;"&gt;"</f><v>cached</v></c>`, "cached"},
	{`<c><f t="shared" si="0"/><v>3</v></c>`, "3"},
	{`<c t="b"><v>1</v></c>`, "TRUE"},
	{`<c t="e"><v>#N/A</v></c>`, "#N/A"},
	{`<c t="d"><v>2027-03-05T20:15:00.000</v></c>`, "2027-03-05T20:15:00"},
	{`<c t="d"><v>1899-12-30T01:45:00</v></c>`, "1:45:00"},
	{`<c r="C1"><v>7</v></c><c r="XFD1" s="1"/>`, "||7"},
}

const richString = `<si><r><rPr><b/></rPr><t>東京</t></r><r><t xml:space="preserve"> story</t></r><rPh><t>トウキョウ</t></rPh></si>`

func TestEveryKindOfCell(t *testing.T) {
	for _, c := range cellKinds {
		book := xlsxtest.Of(xlsxtest.Row(c.xml))
		book.Strings = richString
		expect(t, c.xml, book.File(), "1 "+c.want)
	}
}

func TestPartsInUTF16OrWithAMark(t *testing.T) {
	parts := xlsxtest.Of(xlsxtest.Row("é")).Parts()
	const sheet = "xl/worksheets/sheet1.xml"
	wide, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(parts[sheet])
	if err != nil {
		t.Fatal(err)
	}
	parts[sheet], parts["xl/workbook.xml"] = wide, "\ufeff<?xml version=\"1.0\"?>\r\n"+parts["xl/workbook.xml"]+"\n"
	expect(t, "UTF-16", xlsxtest.Pack(parts, zip.Store), "1 é")
}

func TestAMergedCellStandsInEachOfItsRows(t *testing.T) {
	row := xlsxtest.Row
	book := xlsxtest.Of(row("wide"), row("A", "1"), row("", "2"), row(), row("", "3"), row("B", "4"), row("C"))
	book.Sheets[0].XML += `<mergeCells><mergeCell ref="B6:B7"/><mergeCell ref="A1:B1"/><mergeCell ref="A2:A4"/></mergeCells>`
	expect(t, "merges", book.File(), "1 wide", "2 A|1", "3 A|2", "5 |3", "6 B|4", "7 C|4")
}

func TestDamageIsRefused(t *testing.T) {
	stored := xlsxtest.Pack(xlsxtest.Of(xlsxtest.Row("Alpha")).Parts(), zip.Store)
	for name, file := range map[string][]byte{
		"cut short":          stored[:len(stored)/2],
		"a changed byte":     bytes.Replace(stored, []byte("Alpha"), []byte("Aloha"), 1),
		"no sheet":           xlsxtest.Book{}.File(),
		"an open tag":        xlsxtest.Of("<row>").File(),
		"an entity":          xlsxtest.Of(`<!DOCTYPE a [<!ENTITY b "c">]>`).File(),
		"a missing string":   xlsxtest.Of(xlsxtest.Row(`<c t="s"><v>0</v></c>`)).File(),
		"rows out of order":  xlsxtest.Of(`<row r="2"/><row r="1"/>`).File(),
		"a cell given twice": xlsxtest.Of(`<row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>`).File(),
	} {
		if _, err := read(t.Context(), file); !errors.Is(err, xlsx.ErrMalformed) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func claiming(t *testing.T, size uint64) []byte {
	t.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: size})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestEachLimitIsNamed(t *testing.T) {
	repeated := xlsxtest.Of(strings.Repeat(xlsxtest.Row(`<c t="s"><v>0</v></c>`), xlsx.MaxText/xlsx.MaxCellLength+1))
	repeated.Strings = "<si><t>" + strings.Repeat("x", xlsx.MaxCellLength) + "</t></si>"
	styled := xlsxtest.Of()
	styled.Styles = "<cellXfs>" + strings.Repeat("<xf/>", xlsx.MaxStyles+1) + "</cellXfs>"
	for words, file := range map[string][]byte{
		"unpacks to more than 1024 MiB": claiming(t, xlsx.MaxUnpacked+1),
		"100 times its size":            claiming(t, 200<<20),
		"nests deeper":                  xlsxtest.Of(strings.Repeat("<a>", xlsx.MaxDepth)).File(),
		"longer than 32767":             xlsxtest.Of(xlsxtest.Row(strings.Repeat("x", xlsx.MaxCellLength+1))).File(),
		"longer than 1 MiB":             xlsxtest.Of(strings.Repeat(" ", 2<<20)).File(),
		"holds no values":               xlsxtest.Of(strings.Repeat("<a/>"+strings.Repeat(" ", 1<<19), 100)).File(),
		"text expand":                   repeated.File(),
		"cell styles":                   styled.File(),
		"more than 1024 columns":        xlsxtest.Of(xlsxtest.Row(`<c r="XFD1"><v>1</v></c>`)).File(),
	} {
		if _, err := read(t.Context(), file); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
}

func TestReadingStopsOnceTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	book, err := xlsx.Open(ctx, xlsxtest.Of(strings.Repeat(xlsxtest.Row("x"), 50_000)).File(), anyRoom)
	if err != nil {
		t.Fatal(err)
	}
	rows := 0
	err = book.Sheets[0].Measure(func(*xlsx.Row) error {
		rows++
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) || rows > 1000 {
		t.Errorf("got %v after %d rows", err, rows)
	}
}

// checkFuzzed requires a stated kind of error, or rows that are in order and tidy.
func checkFuzzed(t *testing.T, file []byte) {
	t.Helper()
	book, err := xlsx.Open(t.Context(), file, anyRoom)
	if err == nil {
		err = book.Sheets[0].Measure(anyRow)
	}
	if err != nil {
		_, isLimit := errors.AsType[*xlsx.LimitError](err)
		_, isWide := errors.AsType[*xlsx.WideRowError](err)
		if !isLimit && !isWide && !errors.Is(err, xlsx.ErrMalformed) {
			t.Fatalf("a bare error: %v", err)
		}
		return
	}
	last := 0
	for row, err := range book.Sheets[0].Rows() {
		if _, isLimit := errors.AsType[*xlsx.LimitError](err); isLimit {
			return // Merged cells add to what was measured.
		}
		if err != nil {
			t.Fatalf("a measured sheet gave %v", err)
		}
		width := len(row.Cells)
		if row.Line <= last || width > xlsx.MaxColumns || width+len(row.Flaws) == 0 || width > 0 && row.Cells[width-1] == "" {
			t.Fatalf("after line %d came %+v", last, row)
		}
		last = row.Line
	}
}

// FuzzParts varies the XML, which a checksum would shield from changes to the archive.
func FuzzParts(f *testing.F) {
	for _, c := range cellKinds {
		rows := xlsxtest.Data(xlsxtest.Row(c.xml), xlsxtest.Hidden(xlsxtest.Row(xlsxtest.Number("46451.84375", 1))))
		f.Add(`<cols><col min="1" max="2" hidden="1"/></cols>`+rows+`<mergeCells><mergeCell ref="A1:A2"/></mergeCells>`,
			richString, `[$-411][>1]d"日"\ [h]:mm.0 AM/PM;#,##0.0E+0_)*-?/?;@`, `<workbookPr date1904="1"/>`)
	}
	f.Fuzz(func(t *testing.T, sheet, shared, code, settings string) {
		book := xlsxtest.Book{Sheets: []xlsxtest.Sheet{{XML: sheet}}, Strings: shared, Styles: xlsxtest.Formats(code), Settings: settings}
		checkFuzzed(t, xlsxtest.Pack(book.Parts(), zip.Store))
	})
}

func FuzzArchive(f *testing.F) {
	parts := xlsxtest.Of(xlsxtest.Row("at"), xlsxtest.Row(xlsxtest.Number("1", 0))).Parts()
	f.Add(xlsxtest.Pack(parts, zip.Store))
	f.Add(xlsxtest.Pack(parts, zip.Deflate))
	f.Fuzz(checkFuzzed)
}
