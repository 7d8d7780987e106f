package multicast

import (
	"cmp"
	"math/bits"
	"slices"
)

// mergedBookings returns a copy of the bookings, ordered by title, then time.
// Bookings that agree in both become one, with their total weight and their
// shortest MaxWait.
func mergedBookings(bookings []Booking, titles int) []Booking {
	if len(bookings) == 0 {
		return nil
	}
	first, last, ordered, distinct := bookings[0].At, bookings[0].At, true, 1
	for i := 1; i < len(bookings); i++ {
		a, b := &bookings[i-1], &bookings[i]
		first, last = min(first, b.At), max(last, b.At)
		if ordered && (a.At != b.At || a.Title != b.Title) {
			ordered = a.Title < b.Title || a.Title == b.Title && a.At < b.At
			distinct++
		}
	}
	if ordered {
		merged := make([]Booking, 0, distinct)
		for i := range bookings {
			merged = appendMerging(merged, &bookings[i])
		}
		return merged
	}

	if ticks := last - first + 1; ticks <= int64(3*len(bookings)/2/titles) {
		return mergeByTick(bookings, titles, first, int(ticks))
	}

	merged := make([]Booking, 0, len(bookings))
	order := orderByTime(bookings, first, last)
	if titles > 1 {
		order = groupByTitle(bookings, order, titles)
	}
	// Fetching a batch before merging it lets the cache misses overlap.
	var batch [256]Booking
	for indices := range slices.Chunk(order, len(batch)) {
		for k, i := range indices {
			batch[k] = bookings[i]
		}
		for k := range indices {
			merged = appendMerging(merged, &batch[k])
		}
	}
	return merged
}

// mergeByTick needs no sort: it adds the bookings up in a table with a cell for
// every title and tick, and then closes the gaps. With at most one and a half cells
// for each booking, that takes no more memory than sorting.
func mergeByTick(bookings []Booking, titles int, first int64, ticks int) []Booking {
	// A cell's Title counts its bookings, and its MaxWait is the distance below
	// NoLimit, so that an empty cell is all zeros.
	table := make([]Booking, titles*ticks)
	for i := range bookings {
		b := &bookings[i]
		cell := &table[b.Title*ticks+int(b.At-first)]
		cell.Title++
		cell.Weight += b.Weight
		if b.MaxWait != NoLimit {
			cell.MaxWait = max(cell.MaxWait, NoLimit-b.MaxWait)
		}
	}
	kept := 0
	for title := range titles {
		for tick, cell := range table[title*ticks:][:ticks] {
			table[kept] = Booking{At: first + int64(tick), Weight: cell.Weight, MaxWait: NoLimit - cell.MaxWait, Title: title}
			kept += int(uint64(-cell.Title) >> 63) // one unless the cell is empty, with no branch to mispredict
		}
	}
	return table[:kept]
}

func appendMerging(merged []Booking, b *Booking) []Booking {
	if n := len(merged) - 1; n >= 0 && merged[n].At == b.At && merged[n].Title == b.Title {
		merged[n].Weight += b.Weight
		merged[n].MaxWait = min(merged[n].MaxWait, b.MaxWait)
		return merged
	}
	return append(merged, *b)
}

// orderByTime returns the bookings' indices by time. It packs time and index in
// one word for a radix sort. Low bits of the time that do not fit are left to a
// comparison sort of the bookings that differ only in those.
func orderByTime(bookings []Booking, first, last int64) []uint64 {
	indexBits, timeBits := bits.Len(uint(len(bookings))), bits.Len64(uint64(last-first))
	dropped := max(indexBits+timeBits-64, 0)
	words := make([]uint64, len(bookings))
	for i := range bookings {
		words[i] = uint64(bookings[i].At-first)>>dropped<<indexBits | uint64(i)
	}
	words = radixSortBits(words, indexBits, timeBits-dropped)

	for from, to := 0, 0; from < len(words); from = to {
		for time := words[from] >> indexBits; to < len(words) && (dropped == 0 || words[to]>>indexBits == time); to++ {
			words[to] &= 1<<indexBits - 1
		}
		if dropped > 0 {
			slices.SortFunc(words[from:to], func(a, b uint64) int { return cmp.Compare(bookings[a].At, bookings[b].At) })
		}
	}
	return words
}

// radixSortBits orders words by the width bits from bit low up; higher bits are zero.
func radixSortBits(words []uint64, low, width int) []uint64 {
	const widestDigit = 11
	if len(words) < 256 || width == 0 {
		slices.Sort(words)
		return words
	}
	passes := (width + widestDigit - 1) / widestDigit
	digitBits := (width + passes - 1) / passes
	mask := (uint64(1)<<digitBits - 1) & (1<<widestDigit - 1)
	spare := make([]uint64, len(words))
	for pass := range passes {
		shift := uint(low+pass*digitBits) & 63
		var next [1 << widestDigit]uint32
		for _, w := range words {
			next[w>>shift&mask]++
		}
		var total uint32
		for digit, count := range next {
			next[digit], total = total, total+count
		}
		for _, w := range words {
			digit := w >> shift & mask
			spare[next[digit]] = w
			next[digit]++
		}
		words, spare = spare, words
	}
	return words
}

// groupByTitle is a stable counting sort of booking indices.
func groupByTitle(bookings []Booking, order []uint64, titles int) []uint64 {
	next := make([]int, titles+1)
	for i := range bookings {
		next[bookings[i].Title+1]++
	}
	for title := range titles {
		next[title+1] += next[title]
	}
	grouped := make([]uint64, len(order))
	for _, i := range order {
		title := bookings[i].Title
		grouped[next[title]] = i
		next[title]++
	}
	return grouped
}
