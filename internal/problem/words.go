package problem

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/schedd/schedd/internal/lookalike"
)

// NewConflict words a conflict as one sentence over its first few causes.
func NewConflict(causes []Cause) *Conflict {
	return &Conflict{
		Detail: "These cannot all hold: " + ListCauses(causes) + ". Relax or drop one of them.",
		Causes: causes[:min(len(causes), maxListed)],
	}
}

// ListCauses spells out the first few causes.
func ListCauses(causes []Cause) string {
	const spelledOut = 8
	var parts []string
	for _, cause := range causes[:min(len(causes), spelledOut)] {
		parts = append(parts, cause.Detail)
	}
	if more := len(causes) - spelledOut; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, "; ")
}

// Counted returns "1 channel" or "2 channels".
func Counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// WordAll words the first maxListed of an evaluator's violations.
func WordAll[V any](violations []V, word func(V) Violation) []Violation {
	var worded []Violation
	for _, v := range violations[:min(len(violations), maxListed)] {
		worded = append(worded, word(v))
	}
	return worded
}

// ListPairs spells out only the first few, as a warning must fit in a header.
func ListPairs(ids []string, pairs []lookalike.Pair, link string) string {
	const spelledOut = 5
	var parts []string
	for _, pair := range pairs[:min(len(pairs), spelledOut)] {
		name, like := ids[pair.Name], ids[pair.Like]
		part := QuoteName(name) + " " + link + " " + QuoteName(like)
		if norm.NFC.String(name) == norm.NFC.String(like) {
			part += " (the same letters in two Unicode forms)"
		}
		parts = append(parts, part)
	}
	if more := len(pairs) - spelledOut; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, "; ")
}

// QuoteName returns a name, cut short if need be, as it can stand in a message.
func QuoteName(id string) string {
	const mostLetters = 60
	if letters := []rune(id); len(letters) > mostLetters {
		id = string(letters[:mostLetters]) + "…"
	}
	return strconv.Quote(id)
}

// Row returns the JSON pointer of a row of a list.
func Row(list string, row int) string { return "/" + list + "/" + strconv.Itoa(row) }
