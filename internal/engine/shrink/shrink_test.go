package shrink

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

func containsAll(list, members []int) bool {
	return !slices.ContainsFunc(members, func(m int) bool { return !slices.Contains(list, m) })
}

func upTo(n int) (list []int) {
	for i := range n {
		list = append(list, i)
	}
	return list
}

// A list is a conflict if it contains one of some hidden cores.
func TestListsStayConflictsAndEndIrreducible(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		list := upTo(rapid.IntRange(1, 20).Draw(t, "members"))
		member := rapid.IntRange(0, len(list)-1)
		cores := rapid.SliceOfN(rapid.SliceOfN(member, 1, 5), 1, 3).Draw(t, "cores")
		conflicts := func(list []int) bool {
			return slices.ContainsFunc(cores, func(core []int) bool { return containsAll(list, core) })
		}
		trials := rapid.SampledFrom([]int{0, 3, 1000}).Draw(t, "trials")
		filter := Filter{
			Holds:     func() bool { trials--; return conflicts(list) },
			Exhausted: func() bool { return trials == 0 },
		}
		var keep []int
		if rapid.Bool().Draw(t, "by chunks") {
			keep = rapid.SliceOfN(member, 0, 2).Draw(t, "keep")
			filter.ByChunks(&list, keep)
		} else {
			filter.OneByOne(&list)
		}
		if trials < 0 || !conflicts(list) || !containsAll(list, keep) {
			t.Fatalf("ended with %v and %d trials left", list, trials)
		}
		for i, m := range list {
			if trials > 0 && !slices.Contains(keep, m) && conflicts(slices.Concat(list[:i], list[i+1:])) {
				t.Fatalf("%v holds without %d", list, m)
			}
		}
	})
}

func TestByChunksFindsAFewAmongManyInFewTrials(t *testing.T) {
	list, core, trials := upTo(1<<12), []int{7, 3000}, 0
	Filter{Holds: func() bool { trials++; return containsAll(list, core) }}.ByChunks(&list, nil)
	if !slices.Equal(list, core) || trials > 2*len(core)*12 {
		t.Errorf("found %v in %d trials", list, trials)
	}
}

func TestFlagsClearsOnlyThoseNotNeeded(t *testing.T) {
	a, b, c := true, true, false
	Filter{Holds: func() bool { return a || b }}.Flags(&a, &b, &c)
	if a || !b || c {
		t.Errorf("got %t, %t, %t", a, b, c)
	}
}
