package problems

import (
	"fmt"
	"strings"
)

// newConflict words a conflict as one sentence over its first few causes.
func newConflict(causes []Cause) *Conflict {
	return &Conflict{
		Detail: "These cannot all hold: " + listCauses(causes) + ". Relax or drop one of them.",
		Causes: causes[:min(len(causes), maxListed)],
	}
}

func listCauses(causes []Cause) string {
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

// counted returns "1 channel" or "2 channels".
func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// wordAll words the first maxListed of an evaluator's violations.
func wordAll[V any](violations []V, word func(V) Violation) []Violation {
	var worded []Violation
	for _, v := range violations[:min(len(violations), maxListed)] {
		worded = append(worded, word(v))
	}
	return worded
}
