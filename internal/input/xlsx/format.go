package xlsx

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/nfp"
)

// format is what a number format says about the meaning of a value.
type format struct {
	kind formatKind
	// digits is the width to which zeros fill a whole number, as in an id.
	digits uint8
	look   Look
}

// Look is how a sheet shows a number, where that hints at what was typed.
type Look uint8

// The looks.
const (
	// Ordinary says nothing. Text has it too.
	Ordinary Look = iota
	// TwoDecimals shows 20.3 as 20.30.
	TwoDecimals
	// HoursMinutes and MinutesSeconds are clocks of two parts, and DateOrClock is any other date or clock.
	HoursMinutes
	MinutesSeconds
	DateOrClock
	// Notation is a percentage, a vulgar fraction or a power of ten.
	Notation
)

type formatKind uint8

const (
	plainNumber formatKind = iota
	// dateOrTime counts days: from the workbook's epoch, or from midnight if it is small.
	dateOrTime
	// elapsed is a length in days, however large.
	elapsed
)

// builtInFormat returns a format that a workbook names only by its id (ECMA-376 part 1,
// 18.8.30). Some of the East Asian ones are a date in one language and a time in
// another, which is why the value tells those two apart.
func builtInFormat(id int) format {
	switch {
	case id == 2, id == 4:
		return format{look: TwoDecimals}
	case 9 <= id && id <= 13, id == 48:
		return format{look: Notation}
	case id == 20:
		return format{kind: dateOrTime, look: HoursMinutes}
	case id == 45, id == 47:
		return format{kind: dateOrTime, look: MinutesSeconds}
	case id == 46, id == 79: // [h]:mm:ss, and the same in Thai.
		return format{kind: elapsed, look: DateOrClock}
	case 14 <= id && id <= 22,
		27 <= id && id <= 36, 50 <= id && id <= 58, // Chinese, Japanese and Korean.
		71 <= id && id <= 81: // Thai.
		return format{kind: dateOrTime, look: DateOrClock}
	}
	return format{}
}

// localGeneral matches the words for General whose letters would pass for parts of a date.
var localGeneral = regexp.MustCompile(`(?i)e?st[aá]ndaa?r[dt]?|yleinen|normal`)

// parseFormat reads a format code. Its first section that shows a value decides, as
// the others only dress negative numbers, zero and text.
func parseFormat(code string) format {
	const longestCode = 255 // Excel's limit, in characters.
	if runes := []rune(code); len(runes) > longestCode {
		code = string(runes[:longestCode])
	}
	if len(code) > 1 && strings.Trim(code, "0") == "" {
		return format{digits: uint8(len(code))}
	}
	parser := nfp.NumberFormatParser()
	for _, section := range parser.Parse(localGeneral.ReplaceAllString(withoutLiterals(code), "General")) {
		if kind, showsValue := kindOf(section.Items); showsValue {
			return format{kind: kind, look: lookOf(kind, section.Items)}
		}
	}
	return format{}
}

// withoutLiterals empties a code's quoted text, in which nfp would take digits and
// semicolons for parts of the format.
func withoutLiterals(code string) string {
	var out strings.Builder
	quoted, escaped := false, false
	for _, c := range code {
		if c == '"' && !escaped {
			quoted = !quoted
		}
		if !quoted || c == '"' {
			out.WriteRune(c)
		}
		escaped = !quoted && !escaped && strings.ContainsRune(`\_*`, c)
	}
	return out.String()
}

func kindOf(section []nfp.Token) (kind formatKind, showsValue bool) {
	for _, token := range section {
		letters := strings.ToLower(token.TValue)
		switch token.TType {
		case nfp.TokenTypeElapsedDateTimes:
			if strings.Trim(letters, "hms") == "" {
				return elapsed, true
			}
		case nfp.TokenTypeDateTimes:
			// aaa is a day of the week. An era's g or e alone may be a local word for General.
			if strings.ContainsAny(letters, "ymdhs") || strings.HasPrefix(letters, "aaa") {
				kind = dateOrTime
			}
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder, nfp.TokenTypeGeneral:
			// After a time, zeros are its fractions of a second.
			return kind, true
		}
	}
	return kind, kind != plainNumber
}

func lookOf(kind formatKind, section []nfp.Token) Look {
	var (
		// parts has the first letter of each part of a date or a clock.
		parts      string
		afterPoint bool
		decimals   string
	)
	for _, token := range section {
		switch token.TType {
		case nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes:
			parts += strings.ToLower(token.TValue[:min(len(token.TValue), 1)])
		case nfp.TokenTypePercent, nfp.TokenTypeFraction, nfp.TokenTypeExponential:
			if kind == plainNumber {
				return Notation
			}
		case nfp.TokenTypeDecimalPoint:
			afterPoint = true
		case nfp.TokenTypeZeroPlaceHolder:
			if afterPoint {
				decimals += token.TValue
			}
		}
	}
	switch {
	case kind == plainNumber && decimals == "00":
		return TwoDecimals
	case kind == plainNumber:
		return Ordinary
	case parts == "hm":
		return HoursMinutes
	case parts == "ms":
		return MinutesSeconds
	}
	return DateOrClock
}

func (b *Book) format(style int) format {
	if style < len(b.styles) {
		return b.styles[style]
	}
	return format{}
}

func (b *Book) readStyles(part string) error {
	custom := map[int]format{}
	var ids []int
	formats := 0
	s := b.scan(part, &b.allowance)
	for s.child(1) {
		isFormats, isStyles := s.is("numFmts"), s.is("cellXfs")
		for (isFormats || isStyles) && s.child(2) {
			id, _ := strconv.Atoi(s.attribute("numFmtId")) // Without one it is 0, General.
			if isFormats {
				custom[id] = parseFormat(s.attribute("formatCode"))
				formats++
			} else {
				ids = append(ids, id)
			}
			if len(ids) > MaxStyles || formats > MaxFormats {
				s.fail(pastLimit("the workbook has more than %d cell styles or %d number formats", MaxStyles, MaxFormats))
			}
		}
	}
	for _, id := range ids {
		f, isCustom := custom[id]
		if !isCustom {
			f = builtInFormat(id)
		}
		b.styles = append(b.styles, f)
	}
	return s.finish()
}
