package input

import (
	"bytes"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// unquote returns the text of a well-formed JSON string. Unless the string has
// escapes, that is a view of raw.
func unquote(raw []byte) []byte {
	if bytes.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1]
	}
	text, _ := jsontext.AppendUnquote(nil, raw) // The decoder has checked it.
	return text
}

// parseFloat returns the value of a well-formed JSON number, infinite if it is
// too large. Short whole numbers, the usual case, skip the general parser.
func parseFloat(raw []byte) float64 {
	const exactDigits = 15
	if len(raw) <= exactDigits {
		whole, digits := 0, 0
		for ; digits < len(raw) && raw[digits]-'0' <= 9; digits++ {
			whole = whole*10 + int(raw[digits]-'0')
		}
		if digits == len(raw) {
			return float64(whole)
		}
	}
	x, _ := strconv.ParseFloat(string(raw), 64) // On overflow it returns an infinity.
	return x
}
