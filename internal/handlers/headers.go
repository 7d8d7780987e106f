package handlers

import (
	"net/http"
	"net/url"
	"strings"
)

// splitUnquoted cuts text at each separator outside a quoted string (RFC 9110, 5.6.4),
// and trims the parts. There is always at least one.
func splitUnquoted(text string, separator byte) []string {
	var parts []string
	start, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch {
		case quoted && text[i] == '\\':
			i++
		case text[i] == '"':
			quoted = !quoted
		case !quoted && text[i] == separator:
			parts = append(parts, strings.TrimSpace(text[start:i]))
			start = i + 1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

// listOf returns the elements of a header that is a list, over all its lines. Each
// is a value followed by its parameters.
func listOf(r *http.Request, header string) [][]string {
	var elements [][]string
	for _, line := range r.Header.Values(header) {
		for _, element := range splitUnquoted(line, ',') {
			if element != "" {
				elements = append(elements, splitUnquoted(element, ';'))
			}
		}
	}
	return elements
}

// unquote returns the content of a quoted string. Other text comes back as it is.
func unquote(text string) (content string, wasQuoted bool) {
	if !strings.HasPrefix(text, `"`) {
		return text, false
	}
	var plain []byte
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '"' && i == len(text)-1:
			return string(plain), true
		case text[i] == '"':
			return text, false
		case text[i] == '\\' && i < len(text)-1:
			i++
		}
		plain = append(plain, text[i])
	}
	return text, false
}

// nameAndValue reads name=value. The name comes back in lower case, and the value unquoted.
func nameAndValue(pair string) (name, value string) {
	name, value, _ = strings.Cut(pair, "=")
	value, _ = unquote(strings.TrimSpace(value))
	return strings.ToLower(strings.TrimSpace(name)), value
}

// prefersAsync reads Prefer by RFC 7240: a preference's first mention counts, and an
// empty value is the same as none.
func prefersAsync(r *http.Request) bool {
	for _, preference := range listOf(r, "Prefer") {
		if name, value := nameAndValue(preference[0]); name == "respond-async" {
			return value == ""
		}
	}
	return false
}

// plainIdempotencyKey returns a request's key as it is stored. The header is a
// structured string (RFC 8941) or bare text, and both spellings are one key.
func plainIdempotencyKey(r *http.Request) string {
	sent := r.Header.Get("Idempotency-Key")
	if key, wasQuoted := unquote(splitUnquoted(sent, ';')[0]); wasQuoted {
		sent = key
	}
	return url.QueryEscape(sent)
}

// idempotencyKey is plainIdempotencyKey for a job.
func (s *Server) idempotencyKey(r *http.Request) (string, error) {
	key, verbatim := plainIdempotencyKey(r), url.QueryEscape(r.Header.Get("Idempotency-Key"))
	if key == verbatim {
		return key, nil
	}
	// The stored format allows a key with its quotes, and its job must still be found.
	stored, err := s.Jobs.HasIdempotencyKey(r.Context(), ownerOf(r), verbatim)
	if stored {
		return verbatim, nil
	}
	return key, err
}
