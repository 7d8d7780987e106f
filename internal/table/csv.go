package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
)

const (
	// maxColumns bounds the memory and time that one row can take.
	maxColumns = 1024
	// noDelimiter keeps each line whole.
	noDelimiter = '\x1f'
)

var (
	delimiters = map[string]rune{"comma": ',', "semicolon": ';', "tab": '\t', "pipe": '|'}
	// excelHint is the first line by which Excel learns a file's delimiter.
	excelHint = regexp.MustCompile(`^(?i)"?sep=([,;\t|])"?[,;\t|]*\r?\n`)
)

func (r *reading) openText(file []byte, chosen choices) (sheet, error) {
	text, err := r.decode(file)
	if err != nil {
		return sheet{}, err
	}
	if err := r.Room(int64(len(text))); err != nil {
		return sheet{}, err
	}
	candidates, skipped := []rune{',', ';', '\t', '|'}, 0
	if hint := excelHint.FindSubmatch(text); hint != nil {
		text, candidates, skipped = text[len(hint[0]):], []rune{rune(hint[1][0])}, 1
	}
	if r.Delimiter != "" {
		candidates = []rune{delimiters[r.Delimiter]}
	}
	if err := checkWidth(text, candidates, skipped); err != nil {
		return sheet{}, err
	}

	var best sheet
	for _, delimiter := range candidates {
		rows := splitText(text, delimiter, skipped)
		if h := r.findHeader(rows, chosen); h.beats(best.header) {
			best = sheet{header: h, rows: rows, delimiter: delimiter}
		}
	}
	if len(best.header.cells) == 1 && len(candidates) > 1 && !bytes.ContainsAny(lineOf(text, best.header.line), ",;\t|") {
		// With one column, a comma can only be a decimal mark.
		best.rows, best.delimiter = splitText(text, noDelimiter, skipped), noDelimiter
	}
	return best, nil
}

func lineOf(text []byte, number int) []byte {
	for line := range bytes.Lines(text) {
		if number--; number == 0 {
			return line
		}
	}
	return nil
}

// checkWidth refuses a line so long that splitting it could take much memory.
func checkWidth(text []byte, candidates []rune, line int) error {
	for content := range bytes.Lines(text) {
		line++
		crowded := func(delimiter rune) bool { return bytes.Count(content, []byte{byte(delimiter)}) > 16*maxColumns }
		if len(content) > 16*maxColumns && slices.ContainsFunc(candidates, crowded) {
			return fault(line, "", "this line has too many cells; if curl sent the file, use --data-binary, as -d removes line endings")
		}
	}
	return nil
}

// splitText reads CSV by the standard. A quote inside a cell that does not start
// with one, as in 5" disk, is taken as it stands.
func splitText(text []byte, delimiter rune, skipped int) records {
	reader := func(text []byte) *csv.Reader {
		in := csv.NewReader(bytes.NewReader(text))
		in.Comma, in.FieldsPerRecord, in.ReuseRecord, in.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
		return in
	}
	return func(yield func(record, error) bool) {
		for in := reader(text); ; {
			from := in.InputOffset()
			cells, err := in.Read()
			var line int
			if broken, ok := errors.AsType[*csv.ParseError](err); ok {
				line = broken.StartLine + skipped
				if errors.Is(err, csv.ErrBareQuote) && broken.Line == broken.StartLine {
					lenient := reader(text[from:in.InputOffset()])
					lenient.LazyQuotes = true
					cells, err = lenient.Read()
				}
			} else if err == nil {
				line, _ = in.FieldPos(0)
				line += skipped
			}
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				if !yield(record{line: line}, fault(line, "", `a quoted cell is not closed properly; write a quote inside a cell as ""`)) {
					return
				}
			} else if row := (record{line: line, cells: tidy(cells), width: len(cells)}); len(row.cells) > 0 && !yield(row, nil) {
				return
			}
		}
	}
}
