package handlers

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/schedd/schedd/internal/export"
)

// mediaRange is one element of Accept. Parameters other than q are ignored.
type mediaRange struct {
	name     string
	quality  float64
	position int
}

// otherNames maps the other names of a media type to the one that is offered.
var otherNames = map[string]string{"text/xml": export.XMLTV.MediaType, "application/xmltv+xml": export.XMLTV.MediaType}

// rangesOf reads Accept. A weight that is no number counts as 0.
func rangesOf(r *http.Request) []mediaRange {
	var ranges []mediaRange
	for position, element := range listOf(r, "Accept") {
		name := strings.ToLower(element[0])
		m := mediaRange{name: cmp.Or(otherNames[name], name), quality: 1, position: position}
		for _, parameter := range element[1:] {
			if name, value := nameAndValue(parameter); name == "q" {
				m.quality, _ = strconv.ParseFloat(value, 64)
			}
		}
		ranges = append(ranges, m)
	}
	return ranges
}

func (m mediaRange) covers(mediaType string) bool {
	kind, _, _ := strings.Cut(mediaType, "/")
	return m.name == mediaType || m.name == kind+"/*" || m.name == "*/*" || m.name == "*"
}

// specificity is 2 for text/csv, 1 for text/* and 0 for */*.
func (m mediaRange) specificity() int {
	if strings.HasPrefix(m.name, "*") {
		return 0
	}
	return 2 - strings.Count(m.name, "*")
}

// compareRanges orders by preference: weight, then specificity, then the earlier place.
func compareRanges(a, b mediaRange) int {
	return cmp.Or(cmp.Compare(a.quality, b.quality), cmp.Compare(a.specificity(), b.specificity()), cmp.Compare(b.position, a.position))
}

// rangeFor returns the range that gives a media type its weight: the most specific
// that covers it (RFC 9110, 12.5.1).
func rangeFor(ranges []mediaRange, mediaType string) (best mediaRange, found bool) {
	for _, m := range ranges {
		if m.covers(mediaType) && (!found || cmp.Or(cmp.Compare(m.specificity(), best.specificity()), compareRanges(m, best)) > 0) {
			best, found = m, true
		}
	}
	return best, found
}

// negotiate returns the offered format that Accept prefers, the earliest among equals.
// A browser, which asks for HTML first and XML next, gets JSON unless it refuses that.
func negotiate(r *http.Request, offered []export.Format) (chosen export.Format, acceptable bool) {
	ranges := rangesOf(r)
	if len(ranges) == 0 {
		return export.JSON, true
	}
	highest := slices.MaxFunc(ranges, compareRanges).quality
	browser := highest > 0 && slices.ContainsFunc(ranges, func(m mediaRange) bool { return m.name == "text/html" && m.quality == highest })
	forJSON, mentioned := rangeFor(ranges, jsonType)
	if browser && (!mentioned || forJSON.quality > 0) {
		return export.JSON, true
	}
	var best mediaRange
	for _, format := range offered {
		m, _ := rangeFor(ranges, format.MediaType)
		if m.quality > 0 && compareRanges(m, best) > 0 {
			chosen, best = format, m
		}
	}
	return chosen, best.quality > 0
}
