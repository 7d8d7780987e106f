// Package lookalike finds names that were probably meant to be the same.
package lookalike

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Pair is two indices into a list of names. Name is the later of the two.
type Pair struct{ Name, Like int }

// Variants pairs each name with the first that differs from it only in Unicode form,
// case, spacing, width or a final full stop. It takes linear time.
func Variants(names []string) []Pair {
	var pairs []Pair
	first := make(map[string]int, len(names))
	for i, name := range names {
		key := variantKey(name)
		if earlier, seen := first[key]; seen {
			pairs = append(pairs, Pair{Name: i, Like: earlier})
		} else if key != "" {
			first[key] = i
		}
	}
	return pairs
}

// variantKey drops spaces, except between digits: "1 12" is not "11 2".
func variantKey(name string) string {
	var key strings.Builder
	key.Grow(len(name))
	var previous rune
	spaced := false
	for _, c := range fold(name) {
		switch {
		case unicode.IsSpace(c):
			spaced = true
		case c >= utf8.RuneSelf && unicode.Is(unicode.Cf, c): // Invisible, like a zero-width space.
		default:
			if spaced && unicode.IsDigit(previous) && unicode.IsDigit(c) {
				key.WriteByte(' ')
			}
			key.WriteRune(c)
			previous, spaced = c, false
		}
	}
	return strings.TrimSuffix(strings.TrimSuffix(key.String(), "."), "。")
}

// fold removes case and width, and parts accents from their letters.
func fold(name string) string {
	if !strings.ContainsFunc(name, func(c rune) bool { return c >= utf8.RuneSelf }) {
		return strings.ToLower(name)
	}
	return norm.NFKD.String(cases.Fold().String(norm.NFKD.String(name)))
}
