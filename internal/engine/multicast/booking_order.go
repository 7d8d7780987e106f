package multicast

import (
	"context"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/radix"
)

// mergedBookings returns a copy of the bookings, ordered by title, then time.
// Neighbours that every plan treats alike become one: see appendMerging.
func mergedBookings(bookings []Booking, titles int) []Booking {
	if len(bookings) == 0 {
		return nil
	}
	first, last, ordered, distinct := bookings[0].At, bookings[0].At, true, 1
	anyOptional := bookings[0].optional()
	for i := 1; i < len(bookings); i++ {
		a, b := &bookings[i-1], &bookings[i]
		anyOptional = anyOptional || b.optional()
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

	ticks := last - first + 1
	if !anyOptional && ticks <= int64(3*len(bookings)/2/titles) {
		return mergeByTick(bookings, titles, first, int(ticks))
	}

	merged := make([]Booking, 0, len(bookings))
	order := radix.Order(context.Background(), len(bookings), bits.Len64(uint64(last-first)), func(i int) uint64 {
		return uint64(bookings[i].At - first)
	})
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
// for each booking, that takes no more memory than sorting. No booking may be optional.
func mergeByTick(bookings []Booking, titles int, first int64, ticks int) []Booking {
	// A cell's Title counts its bookings, and its MaxWait is the distance below
	// engine.NoLimit, so that an empty cell is all zeros.
	table := make([]Booking, titles*ticks)
	for i := range bookings {
		b := &bookings[i]
		cell := &table[b.Title*ticks+int(b.At-first)]
		cell.Title++
		cell.Weight += b.Weight
		if b.MaxWait != engine.NoLimit {
			cell.MaxWait = max(cell.MaxWait, engine.NoLimit-b.MaxWait)
		}
	}
	kept := 0
	for title := range titles {
		for tick, cell := range table[title*ticks:][:ticks] {
			table[kept] = Booking{At: first + int64(tick), Weight: cell.Weight, MaxWait: engine.NoLimit - cell.MaxWait, DeclineCost: engine.NoLimit, Title: title}
			kept += int(uint64(-cell.Title) >> 63) // one unless the cell is empty, with no branch to mispredict
		}
	}
	return table[:kept]
}

// appendMerging adds a booking to the last one if they have the same title, time and
// DeclineCost, and, if they are optional, the same MaxWait. The two then have their total
// weight and their shorter MaxWait.
func appendMerging(merged []Booking, b *Booking) []Booking {
	if len(merged) == 0 {
		return append(merged, *b)
	}
	last := &merged[len(merged)-1]
	if last.At != b.At || last.Title != b.Title || last.DeclineCost != b.DeclineCost || b.optional() && last.MaxWait != b.MaxWait {
		return append(merged, *b)
	}
	last.Weight += b.Weight
	last.MaxWait = min(last.MaxWait, b.MaxWait)
	return merged
}

// groupByTitle is a stable counting sort of booking indices.
func groupByTitle(bookings []Booking, order []int32, titles int) []int32 {
	next := make([]int, titles+1)
	for i := range bookings {
		next[bookings[i].Title+1]++
	}
	for title := range titles {
		next[title+1] += next[title]
	}
	grouped := make([]int32, len(order))
	for _, i := range order {
		title := bookings[i].Title
		grouped[next[title]] = i
		next[title]++
	}
	return grouped
}
