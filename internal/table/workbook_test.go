package table_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/schedd/schedd/internal/table"
	"github.com/schedd/schedd/internal/wire"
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
		if rows, titles := string(got.Members["bookings"]), string(got.Members["titles"]); rows != `[{"title":"1917","at":"2027-04-03T20:15:07","weight":0.3}]` ||
			titles != `[{"id":"1917","duration":"1h57m"}]` {
			t.Errorf("read %s and %s", rows, titles)
		}
		if line, header := got.Locate("bookings", 0, "at"); line != 4 || header != "Start" {
			t.Errorf("the first time is at line %d under %q", line, header)
		}

		must(t, book.SetSheetCol("Sheet1", "A1", &[]string{"at", "5"}))
		if _, err := convert(saved(t, book), table.Options{}); err == nil || !strings.Contains(err.Error(), "set sheet") {
			t.Errorf("two sheets that fit gave %v", err)
		}
		if got, err := convert(saved(t, book), table.Options{Sheet: "Sheet1"}); err != nil || string(got.Members["bookings"]) != `[{"at":5}]` {
			t.Errorf("the named sheet gave %+v, %v", got, err)
		}
	}
}

func TestAWorkbookThatUnpacksTooFarIsRefused(t *testing.T) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: table.MaxUnpacked + 1})
	must(t, err, archive.Close())
	_, err = convert(file.String(), table.Options{})
	if got, ok := errors.AsType[*wire.Error](err); !ok || got.Kind != wire.TooLarge {
		t.Errorf("got %v", err)
	}
}
