// Package xlsxtest writes workbooks from raw XML, for tests and benchmarks that need
// what a library would not write.
package xlsxtest

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"html"
	"io"
	"strings"
)

// Book is the content of a workbook. Each string is the XML inside an element.
type Book struct {
	Sheets []Sheet
	// Settings stands in the workbook element, and Strings in that of the shared strings.
	Settings, Strings, Styles string
}

// Sheet is a worksheet. Its name is Sheet1 and so on, unless it has one.
type Sheet struct{ Name, State, XML string }

// Of returns a book with one sheet of rows.
func Of(rows ...string) Book { return Book{Sheets: []Sheet{{XML: Data(rows...)}}} }

// Data returns a sheetData element.
func Data(rows ...string) string { return "<sheetData>" + strings.Join(rows, "") + "</sheetData>" }

// Row returns a row. A cell that is not XML is an inline string.
func Row(cells ...string) string {
	var row strings.Builder
	for _, cell := range cells {
		if !strings.HasPrefix(cell, "<") {
			cell = `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
		}
		row.WriteString(cell)
	}
	return "<row>" + row.String() + "</row>"
}

// Hidden hides a row from Row.
func Hidden(row string) string { return strings.Replace(row, "<row", `<row hidden="1"`, 1) }

// Number returns a cell with a style.
func Number(value string, style int) string {
	return fmt.Sprintf(`<c s="%d"><v>%s</v></c>`, style, value)
}

// Formats returns styles in which style 0 is General, and the others have these codes.
func Formats(codes ...string) string {
	const firstCustom = 164
	var formats, styles strings.Builder
	for i, code := range codes {
		fmt.Fprintf(&formats, `<numFmt numFmtId="%d" formatCode="%s"/>`, firstCustom+i, html.EscapeString(code))
		fmt.Fprintf(&styles, `<xf numFmtId="%d"/>`, firstCustom+i)
	}
	return "<numFmts>" + formats.String() + `</numFmts><cellXfs><xf numFmtId="0"/>` + styles.String() + "</cellXfs>"
}

// Parts returns the XML of each part, by its path.
func (b Book) Parts() map[string]string {
	parts := map[string]string{
		"xl/sharedStrings.xml": "<sst>" + b.Strings + "</sst>",
		"xl/styles.xml":        "<styleSheet>" + b.Styles + "</styleSheet>",
	}
	var tabs, links strings.Builder
	for i, sheet := range b.Sheets {
		name, path := cmp.Or(sheet.Name, fmt.Sprint("Sheet", i+1)), fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		fmt.Fprintf(&tabs, `<sheet name="%s" state="%s" r:id="r%d"/>`, name, cmp.Or(sheet.State, "visible"), i)
		fmt.Fprintf(&links, `<Relationship Id="r%d" Type="relationships/worksheet" Target="%s"/>`, i, path)
		parts["xl/"+path] = "<worksheet>" + sheet.XML + "</worksheet>"
	}
	parts["xl/workbook.xml"] = "<workbook>" + b.Settings + "<sheets>" + tabs.String() + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links.String() + "</Relationships>"
	return parts
}

// File returns the workbook, compressed.
func (b Book) File() []byte { return Pack(b.Parts(), zip.Deflate) }

// Pack returns an archive of parts, each written by a method of package zip.
func Pack(parts map[string]string, method uint16) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		if err != nil {
			panic(err) // The method is unknown.
		}
		_, _ = io.WriteString(part, content) // Writing to memory cannot fail.
	}
	_ = archive.Close()
	return file.Bytes()
}
