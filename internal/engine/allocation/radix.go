package allocation

import (
	"context"
	"slices"
)

// ascending returns the indices below n in rising order of key, equal keys by
// index, in linear time; or nil if the context ends.
//
// It sorts words that hold half a key above an index: first by the upper halves,
// then each run of equal upper halves by the lower ones.
func ascending(ctx context.Context, n int, key func(i int) uint64) []int32 {
	words, spare := make([]uint64, n), make([]uint64, n)
	for i := range words {
		if ended(ctx, i) {
			return nil
		}
		words[i] = key(i)>>32<<32 | uint64(i)
	}
	words, spare = sortWords(ctx, words, spare)
	if ctx.Err() != nil {
		return nil
	}
	order := make([]int32, n)
	for from, to := 0, 0; from < len(words); from = to {
		for to++; to < len(words) && words[to]>>32 == words[from]>>32; {
			to++
		}
		run := words[from:to]
		if len(run) > 1 {
			for k, word := range run {
				run[k] = key(int(uint32(word)))<<32 | word<<32>>32
			}
			run, _ = sortWords(ctx, run, spare[from:to])
		}
		for k, word := range run {
			order[from+k] = int32(uint32(word))
		}
		if from/pollEvery != to/pollEvery && ctx.Err() != nil {
			return nil
		}
	}
	return order
}

// sortWords sorts words whose lower halves already rise. It returns the two slices
// that it was given, the one with the result first. If the context ends, the
// result is in no particular order.
func sortWords(ctx context.Context, words, spare []uint64) (sorted, other []uint64) {
	const digitBits, digits, fewWords = 11, 3, 256
	const mask = 1<<digitBits - 1
	if len(words) < fewWords || slices.IsSorted(words) {
		slices.Sort(words)
		return words, spare
	}
	var next [digits][mask + 1]int32
	for _, word := range words {
		next[0][word>>32&mask]++
		next[1][word>>(32+digitBits)&mask]++
		next[2][word>>(32+2*digitBits)]++
	}
	for d := 0; d < digits && ctx.Err() == nil; d++ {
		slot, start, shift := &next[d], int32(0), uint(32+d*digitBits)&63
		for digit, count := range slot {
			slot[digit], start = start, start+count
		}
		for _, word := range words {
			digit := word >> shift & mask
			spare[slot[digit]] = word
			slot[digit]++
		}
		words, spare = spare, words
	}
	return words, spare
}
