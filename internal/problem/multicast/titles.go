package multicast

import (
	"slices"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/lookalike"
	"github.com/schedd/schedd/internal/problem"
)

// warnOfLikeTitles names titles that were probably meant to be one. They stay apart,
// as ids are compared exactly. The first so many titles are the listed ones.
func (m *model) warnOfLikeTitles(listed int) {
	if len(m.request.Titles) < 2 {
		return
	}
	ids := m.request.titleIDs()
	variants := lookalike.Variants(ids)
	if len(variants) > 0 {
		m.Warn("Some titles differ only in case, spacing, width, Unicode form or a final full stop, and share no streams: " +
			problem.ListPairs(ids, variants, "and") + ". If they are one title, spell them alike.")
	}

	isVariant := make([]bool, len(ids))
	for _, pair := range variants {
		isVariant[pair.Name] = true
	}
	typos := lookalike.Typos(ids, listed)
	typos = slices.DeleteFunc(typos, func(pair lookalike.Pair) bool { return isVariant[pair.Name] })
	if len(typos) > 0 {
		m.Warn("Some titles are not listed, so they take the request's duration and streams of their own, but nearly match listed ones: " +
			problem.ListPairs(ids, typos, "is like") + ". Correct the spelling, or list them in titles.")
	}
}

// rejectUnknownTitle suggests a listed title, for a request's first fault alone, since
// the search sorts the whole list.
func (d *decoder) rejectUnknownTitle(id input.Value) {
	const advice = "list it in titles, or give duration for all titles that are not listed"
	if d.doc.Err() == nil {
		ids := append(d.titleIDs(), id.Text())
		if pairs := lookalike.Typos(ids, len(ids)-1); len(pairs) > 0 {
			id.Reject("unknown title %s; if you mean %s, spell it so; otherwise %s", id, problem.QuoteName(ids[pairs[0].Like]), advice)
			return
		}
	}
	id.Reject("unknown title %s; %s", id, advice)
}

func (r *Request) titleIDs() []string {
	ids := make([]string, len(r.Titles))
	for i, t := range r.Titles {
		ids[i] = t.ID
	}
	return ids
}
