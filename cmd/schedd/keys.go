package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
)

// A mistyped path must not become a key that anyone could guess.
var looksLikePath = regexp.MustCompile(`^(/|\.\.?/|~|@)|\.(txt|keys?|env|conf|list|json|ya?ml)$|^(api[-_]?)?keys$`)

// readKeys returns the keys in the file that value names, or else in value itself.
// Commas and white space separate keys, and a line that starts with # is a comment.
// No error quotes value.
func readKeys(value string) ([]string, error) {
	content, err := os.ReadFile(value)
	if err == nil {
		value = strings.TrimPrefix(string(content), "\ufeff")
	} else if _, missing := os.Stat(value); missing == nil || looksLikePath.MatchString(value) {
		return nil, fmt.Errorf("--api-keys looks like a path, and the file cannot be read: %w", errors.Unwrap(err))
	}
	var keys []string
	for line := range strings.Lines(value) {
		if !strings.HasPrefix(strings.TrimSpace(line), "#") {
			keys = append(keys, strings.Fields(strings.ReplaceAll(line, ",", " "))...)
		}
	}
	if len(keys) == 0 {
		return nil, errors.New("--api-keys holds no key; add one, or leave the flag out to serve without keys")
	}
	return keys, nil
}
