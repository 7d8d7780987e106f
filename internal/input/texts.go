package input

import "github.com/go-json-experiment/json/jsontext"

// Texts is a column of optional strings that takes no allocation for each. The zero value
// has none, in however many rows.
type Texts struct {
	body  []byte
	cells []span
}

// TextsOf returns a column of these strings.
func TextsOf(texts ...string) Texts {
	var column Texts
	for row, text := range texts {
		column.Set(row, text)
	}
	return column
}

// Set gives a string to a row after all those that have one.
func (t *Texts) Set(row int, text string) {
	start := len(t.body)
	t.body, _ = jsontext.AppendQuote(t.body, text) // Invalid UTF-8 is replaced.
	t.cells = put(t.cells, row, span{start: uint32(start), end: uint32(len(t.body))})
}

// JSON returns a row's string in quotes, which callers must not change, or nil if it has none.
func (t Texts) JSON(row int) []byte {
	if row >= len(t.cells) || t.cells[row].end == 0 {
		return nil
	}
	return t.body[t.cells[row].start:t.cells[row].end]
}

// At returns a row's string, which is empty if it has none.
func (t Texts) At(row int) string {
	if quoted := t.JSON(row); quoted != nil {
		return string(unquote(quoted))
	}
	return ""
}
