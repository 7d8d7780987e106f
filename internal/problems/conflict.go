package problems

import (
	"fmt"
	"strings"
)

// newConflict words a conflict as one sentence over its first few causes.
func newConflict(causes []Cause) *Conflict {
	const spelledOut = 8
	var parts []string
	for _, cause := range causes[:min(len(causes), spelledOut)] {
		parts = append(parts, cause.Detail)
	}
	if more := len(causes) - spelledOut; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return &Conflict{
		Detail: "These cannot all hold: " + strings.Join(parts, "; ") + ". Relax or drop one of them.",
		Causes: causes[:min(len(causes), maxListed)],
	}
}

// counted returns "1 channel" or "2 channels".
func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
