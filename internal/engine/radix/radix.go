// Package radix is a stable LSD radix sort, by whole-number keys in linear time.
package radix

import (
	"context"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// Order returns the indices below n in rising order of key, equal keys by index; or
// nil if the context ends. Keys must be below 2^width, and narrower ones sort faster.
// It takes 20 bytes for each index.
//
// It sorts words that hold a key above an index. If the two do not fit, it sorts by
// the upper half of the keys, then each run of equal upper halves by the rest.
func Order(ctx context.Context, n, width int, key func(i int) uint64) []int32 {
	indexBits, restBits := bits.Len(uint(n)), 0
	if indexBits+width > 64 {
		indexBits, restBits = 32, width-32
	}
	// The masks on the shifts change nothing, but spare each one a test.
	indexShift, restShift := uint(indexBits)&63, uint(restBits)&63
	indexMask, restMask := uint64(1)<<indexShift-1, uint64(1)<<restShift-1
	words, spare := make([]uint64, n), make([]uint64, n)
	meter := pacing.Until(ctx)
	for i := range words {
		if !meter.Spend(1) {
			return nil
		}
		words[i] = key(i)>>restShift<<indexShift | uint64(i)
	}
	words, spare = Sort(ctx, words, spare, indexBits, width-restBits)
	if ctx.Err() != nil {
		return nil
	}
	for from, to := 0, 0; restBits > 0 && from < n; from = to {
		for to++; to < n && words[to]>>indexShift == words[from]>>indexShift; {
			to++
		}
		if run := words[from:to]; len(run) > 1 {
			for k, word := range run {
				run[k] = key(int(word&indexMask))&restMask<<indexShift | word&indexMask
			}
			sorted, _ := Sort(ctx, run, spare[from:to], indexBits, restBits)
			copy(run, sorted)
		}
		if !meter.Spend(int64(to - from)) {
			return nil
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	order := make([]int32, n)
	for k, word := range words {
		order[k] = int32(word & indexMask)
	}
	return order
}

// Sort sorts words whose lowest bits, so many, already never fall from one word to the
// next. Only the width bits above those may be set. spare must be as long as words.
//
// It returns the two slices that it was given, the one with the result first. If the
// context ends, the result is in no particular order.
func Sort(ctx context.Context, words, spare []uint64, lowest, width int) (sorted, other []uint64) {
	const widestDigit, fewWords = 11, 256 // a digit's counts fit the first cache, and fewer words do not repay them
	if len(words) < fewWords {
		slices.Sort(words)
		return words, spare
	}
	if slices.IsSorted(words) {
		return words, spare
	}
	passes := (width + widestDigit - 1) / widestDigit
	digitBits := (width + passes - 1) / passes
	mask := (uint64(1)<<digitBits - 1) & (1<<widestDigit - 1)
	for pass := 0; pass < passes && ctx.Err() == nil; pass++ {
		shift := uint(lowest+pass*digitBits) & 63
		var next [1 << widestDigit]uint32
		for _, word := range words {
			next[word>>shift&mask]++
		}
		var total uint32
		for digit, count := range next[:mask+1] {
			next[digit], total = total, total+count
		}
		for _, word := range words {
			digit := word >> shift & mask
			spare[next[digit]] = word
			next[digit]++
		}
		words, spare = spare, words
	}
	return words, spare
}
