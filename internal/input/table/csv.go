package table

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
)

const (
	// maxRow, in bytes, and maxColumns bound the memory and time that one row can take.
	maxRow, maxColumns = 256 << 10, 1024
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
	var best sheet
	for _, delimiter := range candidates {
		rows := splitText(r.ctx, text, delimiter, skipped)
		if h := r.findHeader(rows, chosen); h.beats(best.header) {
			best = sheet{header: h, rows: rows, delimiter: delimiter}
		}
	}
	if len(best.header.cells) == 1 && len(candidates) > 1 && !bytes.ContainsAny(lineOf(text, best.header.line), ",;\t|") {
		// With one column, a comma can only be a decimal mark.
		best.rows, best.delimiter = splitText(r.ctx, text, noDelimiter, skipped), noDelimiter
	}
	return best, nil
}

func lineOf(text []byte, number int) []byte {
	for line := range bytes.Lines(text) {
		number--
		if number == 0 {
			return line
		}
	}
	return nil
}

// rationed is a text that yields at most maxRow bytes between calls of renew.
type rationed struct {
	text io.Reader
	left int
}

var errLongRow = errors.New("the row is too long")

func (r *rationed) renew() { r.left = maxRow }

func (r *rationed) Read(p []byte) (int, error) {
	if r.left <= 0 {
		return 0, errLongRow
	}
	n, err := r.text.Read(p)
	r.left -= n
	return n, err
}

func newCSVReader(text io.Reader, delimiter rune) *csv.Reader {
	in := csv.NewReader(text)
	in.Comma, in.FieldsPerRecord, in.ReuseRecord, in.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	return in
}

// splitText reads CSV by the standard. A quote inside a cell that does not start
// with one, as in 5" disk, is taken as it stands.
func splitText(ctx context.Context, text []byte, delimiter rune, skipped int) records {
	return func(yield func(record, error) bool) {
		source := &rationed{text: bytes.NewReader(text)}
		for in := newCSVReader(source, delimiter); ; {
			if err := ctx.Err(); err != nil {
				yield(record{}, err)
				return
			}
			source.renew()
			from := in.InputOffset()
			cells, err := in.Read()
			line := skipped
			if broken, ok := errors.AsType[*csv.ParseError](err); ok {
				line += broken.StartLine
				if errors.Is(err, csv.ErrBareQuote) && broken.Line == broken.StartLine {
					lenient := newCSVReader(bytes.NewReader(text[from:in.InputOffset()]), delimiter)
					lenient.LazyQuotes = true
					cells, err = lenient.Read()
				}
			} else if err == nil {
				start, _ := in.FieldPos(0)
				line += start
			}
			row := record{line: line, cells: tidy(cells), width: len(cells)}
			switch {
			case errors.Is(err, io.EOF):
				return
			case source.left <= 0 || len(row.cells) > maxColumns:
				line = skipped + 1 + bytes.Count(text[:from], []byte("\n"))
				yield(record{line: line}, fault(line, "", "this row is longer than %d KiB or %d cells; look for a quote that is not closed, "+
					"and if curl sent the file, use --data-binary, as -d removes line endings", maxRow>>10, maxColumns))
				return
			case err != nil:
				err = fault(line, "", `a quoted cell is not closed properly; write a quote inside a cell as ""`)
			}
			if (err != nil || len(row.cells) > 0) && !yield(row, err) {
				return
			}
		}
	}
}
