package minheap_test

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/minheap"
)

func TestHeapMatchesASortedList(t *testing.T) {
	type entry = minheap.Entry[int32]
	entries := rapid.Custom(func(t *rapid.T) entry {
		id := rapid.Int32Range(0, 5).Draw(t, "id")
		return entry{Key: rapid.Int64Range(-5, 5).Draw(t, "key"), ID: id, Value: -id}
	})
	enginetest.Check(t, func(t *rapid.T) {
		list := rapid.SliceOf(entries).Draw(t, "start")
		heap := minheap.Heap[int32](slices.Clone(list))
		heap.Init()
		for _, step := range rapid.SliceOf(rapid.SampledFrom([]string{"push", "raise", "pop"})).Draw(t, "steps") {
			slices.SortFunc(list, func(a, b entry) int { return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.ID, b.ID)) })
			switch {
			case step == "push" || len(list) == 0:
				e := entries.Draw(t, "entry")
				heap.Push(e)
				list = append(list, e)
			case step == "raise":
				list[0].Key += rapid.Int64Range(0, 5).Draw(t, "rise")
				heap.RaiseLeast(list[0].Key)
			default:
				if got := heap.Pop(); got != list[0] || heap[:len(list)][len(heap)] != got {
					t.Fatalf("popped %v and left %v, want %v", got, heap[:len(list)], list[0])
				}
				list = list[1:]
			}
		}
	})
}
