// Package shrink narrows a conflict, a set of rules that no plan can keep, by the deletion
// filter: it leaves members out, and keeps them out if the rest is still a conflict.
//
// Whenever a method returns, the conflict is one that has been proved. If every trial is
// decided, and leaving a rule out never makes a problem harder, then no single member of
// a filtered list can go: the conflict is irreducible.
package shrink

import "slices"

// Filter edits a conflict in place, through pointers to its lists and flags.
type Filter struct {
	// Holds reports whether the conflict, as it stands, is proved.
	Holds func() bool
	// Exhausted, if set, reports that no work or time is left for trials.
	Exhausted func() bool
}

func (f Filter) exhausted() bool { return f.Exhausted != nil && f.Exhausted() }

// Try puts a shorter list in place of one of the conflict's, if the conflict holds with it.
func (f Filter) Try(list *[]int, shorter []int) (kept bool) {
	before := *list
	*list = shorter
	if f.exhausted() || !f.Holds() {
		*list = before
		return false
	}
	return true
}

// Flags clears, in turn, each flag without which the conflict holds.
func (f Filter) Flags(flags ...*bool) {
	for _, flag := range flags {
		if *flag && !f.exhausted() {
			*flag = false
			*flag = !f.Holds()
		}
	}
}

// OneByOne tries to drop each member of a list, from the last to the first. It suits a
// list that is mostly needed.
func (f Filter) OneByOne(list *[]int) {
	for i := len(*list) - 1; i >= 0 && !f.exhausted(); i-- {
		f.Try(list, slices.Concat((*list)[:i], (*list)[i+1:]))
	}
}

// ByChunks tries to drop ever shorter chunks of a list, but never the members to keep,
// which it sorts. To find k members among n takes O(k log n) trials.
func (f Filter) ByChunks(list *[]int, keep []int) {
	slices.Sort(keep)
	dispensable := func(member int) bool {
		_, kept := slices.BinarySearch(keep, member)
		return !kept
	}
	for size := len(*list); size > 0; size = nextChunkSize(size) {
		for from := 0; from < len(*list) && !f.exhausted(); {
			all, to := *list, min(from+size, len(*list))
			kept := slices.DeleteFunc(slices.Clone(all[from:to]), dispensable)
			if len(kept) < to-from && f.Try(list, slices.Concat(all[:from], kept, all[to:])) {
				from += len(kept)
			} else {
				from = to
			}
		}
	}
}

// nextChunkSize halves a size, rounding up. After 1 comes 0.
func nextChunkSize(size int) int {
	if size == 1 {
		return 0
	}
	return (size + 1) / 2
}
