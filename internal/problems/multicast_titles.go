package problems

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/schedd/schedd/internal/lookalike"
	"github.com/schedd/schedd/internal/wire"
)

// warnOfLikeTitles names titles that were probably meant to be one. They stay apart,
// as ids are compared exactly.
func (m *multicastModel) warnOfLikeTitles() {
	if len(m.titles) < 2 {
		return
	}
	ids := m.titleIDs()
	variants := lookalike.Variants(ids)
	if len(variants) > 0 {
		m.doc.Warn("Some titles differ only in case, spacing, width, Unicode form or a final full stop, and share no streams: " +
			listPairs(ids, variants, "and") + ". If they are one title, spell them alike.")
	}

	isVariant := make([]bool, len(ids))
	for _, pair := range variants {
		isVariant[pair.Name] = true
	}
	typos := lookalike.Typos(ids, m.root.List("titles").Len())
	typos = slices.DeleteFunc(typos, func(pair lookalike.Pair) bool { return isVariant[pair.Name] })
	if len(typos) > 0 {
		m.doc.Warn("Some titles are not listed, so they take the request's duration and streams of their own, but nearly match listed ones: " +
			listPairs(ids, typos, "is like") + ". Correct the spelling, or list them in titles.")
	}
}

// rejectUnknownTitle suggests a listed title, for a request's first fault alone, since
// the search sorts the whole list.
func (m *multicastModel) rejectUnknownTitle(id wire.Value) {
	const advice = "list it in titles, or give duration for all titles that are not listed"
	if m.doc.Err() == nil {
		ids := append(m.titleIDs(), id.Text())
		if pairs := lookalike.Typos(ids, len(ids)-1); len(pairs) > 0 {
			id.Reject("unknown title %s; if you mean %s, spell it so; otherwise %s", id, quoteTitle(ids[pairs[0].Like]), advice)
			return
		}
	}
	id.Reject("unknown title %s; %s", id, advice)
}

func (m *multicastModel) titleIDs() []string {
	ids := make([]string, len(m.titles))
	for i, t := range m.titles {
		ids[i] = t.id
	}
	return ids
}

// listPairs spells out only the first few, as a warning must fit in a header.
func listPairs(ids []string, pairs []lookalike.Pair, link string) string {
	const spelledOut = 5
	var parts []string
	for _, pair := range pairs[:min(len(pairs), spelledOut)] {
		name, like := ids[pair.Name], ids[pair.Like]
		part := quoteTitle(name) + " " + link + " " + quoteTitle(like)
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

func quoteTitle(id string) string {
	const mostLetters = 60
	if letters := []rune(id); len(letters) > mostLetters {
		id = string(letters[:mostLetters]) + "…"
	}
	return strconv.Quote(id)
}
