package multicast

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMergedBookingsMatchesAComparisonSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, spread := range []int64{0, 1, 1 << 10, 1 << 30, MaxTick / 64} {
		for titles := 1; titles <= 3; titles++ {
			bookings := make([]Booking, 3000)
			type key struct {
				title int
				at    int64
			}
			sums := map[key]Booking{}
			for i := range bookings {
				b := Booking{At: spread*(random.Int64N(100)-50) + random.Int64N(20), Weight: random.Int64N(5), MaxWait: random.Int64N(99), DeclineCost: math.MaxInt64, Title: random.IntN(titles)}
				bookings[i] = b
				if sum, seen := sums[key{b.Title, b.At}]; seen {
					b.Weight, b.MaxWait = b.Weight+sum.Weight, min(b.MaxWait, sum.MaxWait)
				}
				sums[key{b.Title, b.At}] = b
			}
			var want []Booking
			for _, b := range sums {
				want = append(want, b)
			}
			inOrder := func(a, b Booking) int { return cmp.Or(cmp.Compare(a.Title, b.Title), cmp.Compare(a.At, b.At)) }
			slices.SortFunc(want, inOrder)
			if !slices.Equal(mergedBookings(bookings, titles), want) {
				t.Errorf("spread %d, %d titles, shuffled: wrong order or sums", spread, titles)
			}
			slices.SortFunc(bookings, inOrder)
			if !slices.Equal(mergedBookings(bookings, titles), want) {
				t.Errorf("spread %d, %d titles, sorted: wrong order or sums", spread, titles)
			}
		}
	}
}
