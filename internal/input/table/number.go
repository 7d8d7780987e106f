package table

import (
	"regexp"
	"strings"

	"github.com/schedd/schedd/internal/input/clock"
)

// mark is a decimal mark: '.', ',' or 0 for unknown.
type mark = byte

var (
	numberNoise = strings.NewReplacer(" ", "", "'", "")
	// A number has a sign, digits with marks, an exponent and a percent sign.
	numberParts = regexp.MustCompile(`^([-+]?)([.,]?\d[\d.,]*)([eE][-+]?\d{1,3})?(%?)$`)
	// spacedDigits are thousands with spaces or apostrophes between them.
	spacedDigits = regexp.MustCompile(`^[-+]?(\d{1,3}([ ']\d{3})*|\d*)([.,]\d+)?( ?%)?$`)
	// byMark matches the digits of a number under each decimal mark.
	byMark = map[mark]*regexp.Regexp{
		'.': regexp.MustCompile(`^(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?$`),
		',': regexp.MustCompile(`^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$`),
	}
)

// number is a cell that is a number under at least one decimal mark.
type number struct {
	sign, digits, exponent string
	// withPoint and withComma say under which marks it is one.
	withPoint, withComma bool
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return text != ""
}

func parseNumber(cell string) (number, bool) {
	if isDigits(cell) {
		return number{digits: cell, withPoint: true, withComma: true}, true
	}
	if whole, fraction, _ := strings.Cut(cell, "."); isDigits(whole) && isDigits(fraction) && len(fraction) != 3 {
		return number{digits: cell, withPoint: true}, true
	}
	if len(cell) > 64 || strings.IndexByte(cell, ':') >= 0 {
		return number{}, false
	}
	if !isASCII(cell) {
		cell = strings.Map(clock.PlainRune, cell)
	}
	if strings.Trim(cell, "0123456789.,+-eE% '") != "" || strings.Count(cell, "-") == 2 && cell[0] != '-' {
		return number{}, false // Words and dates need not wait for the patterns.
	}
	if spacedDigits.MatchString(cell) {
		cell = numberNoise.Replace(cell)
	}
	parts := numberParts.FindStringSubmatch(cell)
	if parts == nil || parts[3] != "" && parts[4] != "" {
		return number{}, false
	}
	n := number{sign: strings.TrimPrefix(parts[1], "+"), digits: parts[2], exponent: parts[3]}
	if parts[4] != "" {
		n.exponent = "e-2"
	}
	n.withPoint, n.withComma = byMark['.'].MatchString(n.digits), byMark[','].MatchString(n.digits)
	return n, n.withPoint || n.withComma
}

// ambiguous reports whether the mark changes the value, as in 1,234.
func (n number) ambiguous() bool { return n.withPoint && n.withComma && !isDigits(n.digits) }

// fits reports whether it is a number under a decimal mark.
func (n number) fits(decimal mark) bool {
	return decimal == ',' && n.withComma || decimal != ',' && n.withPoint
}

// appendJSON appends the number as read with a decimal mark that it fits.
func (n number) appendJSON(dst []byte, decimal mark) []byte {
	whole, fraction, _ := strings.Cut(n.digits, string(rune(decimal)))
	whole = strings.TrimLeft(whole, "0")
	if whole == "" {
		whole = "0"
	}
	dst = append(dst, n.sign...)
	for i := range len(whole) {
		if whole[i] >= '0' {
			dst = append(dst, whole[i])
		}
	}
	if fraction != "" {
		dst = append(append(dst, '.'), fraction...)
	}
	return append(dst, n.exponent...)
}
