package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/schedd/schedd/internal/input/xlsx/xlsxtest"
)

// honestWorkbook returns bookings in the XML that Excel saves: each has its own id among
// the shared strings, one of 200 titles, a minute in a week, and a weight.
func honestWorkbook(rows int) []byte {
	const titles, firstDay, minutesInDay = 200, 46451, 24 * 60
	random := rand.New(rand.NewPCG(1, 1))
	var shared strings.Builder
	count := 0
	share := func(text string) int {
		shared.WriteString("<si><t>" + text + "</t></si>")
		count++
		return count - 1
	}
	for title := range titles {
		share(fmt.Sprint("The Film of the Week, Part ", title))
	}
	sheet := bytes.NewBufferString(`<sheetData><row r="1">`)
	for i, header := range []string{"id", "title", "at", "weight"} {
		fmt.Fprintf(sheet, `<c r="%c1" t="s"><v>%d</v></c>`, 'A'+i, share(header))
	}
	sheet.WriteString("</row>")
	for line := 2; line <= rows+1; line++ {
		id := share(fmt.Sprintf("booking-%07d", line))
		at := firstDay + float64(random.IntN(7*minutesInDay))/minutesInDay
		fmt.Fprintf(sheet, `<row r="%[1]d" spans="1:4" x14ac:dyDescent="0.25"><c r="A%[1]d" t="s"><v>%[2]d</v></c><c r="B%[1]d" t="s"><v>%[3]d</v></c>`+
			`<c r="C%[1]d" s="1"><v>%.17[4]g</v></c><c r="D%[1]d"><v>%[5]d</v></c></row>`, line, id, random.IntN(titles), at, 1+random.IntN(4))
	}
	sheet.WriteString("</sheetData>")
	book := xlsxtest.Book{Sheets: []xlsxtest.Sheet{{XML: sheet.String()}}, Strings: shared.String(), Styles: xlsxtest.Formats("dd/mm/yyyy hh:mm")}
	return book.File()
}
