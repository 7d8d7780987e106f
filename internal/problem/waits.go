package problem

import (
	"iter"
	"math/bits"
)

// Waits summarises how long people wait, by weight.
type Waits struct {
	Mean float64 `json:"mean"`
	P50  float64 `json:"p50"`
	P95  float64 `json:"p95"`
	Max  float64 `json:"max"`
}

// SummariseWaits takes pairs of a wait in ticks and a weight, and converts ticks
// with inUnits. If all weights are zero, each wait counts once.
func SummariseWaits(waits iter.Seq2[int64, float64], inUnits func(ticks float64) float64) Waits {
	var (
		longest     int64
		weight, sum float64
	)
	for wait, w := range waits {
		weight, longest, sum = weight+w, max(longest, wait), sum+w*float64(wait)
	}
	switch {
	case longest == 0:
		return Waits{}
	case weight == 0:
		return SummariseWaits(func(yield func(int64, float64) bool) {
			waits(func(wait int64, _ float64) bool { return yield(wait, 1) })
		}, inUnits)
	}
	return Waits{
		Mean: inUnits(sum / weight),
		P50:  inUnits(float64(quantile(waits, longest, weight/2))),
		P95:  inUnits(float64(quantile(waits, longest, weight*19/20))),
		Max:  inUnits(float64(longest)),
	}
}

// quantile returns the least wait that covers a given weight. It finds that wait's
// bits eight at a time, from the top, so it neither sorts nor copies.
func quantile(waits iter.Seq2[int64, float64], longest int64, weight float64) int64 {
	const digitBits = 8
	var prefix int64
	for shift := (bits.Len64(uint64(longest)) - 1) / digitBits * digitBits; shift >= 0; shift -= digitBits {
		var (
			buckets     [1 << digitBits]float64
			digit, last uint8
		)
		for wait, w := range waits {
			if digits := wait >> shift; digits>>digitBits == prefix {
				buckets[uint8(digits)] += w
				last = max(last, uint8(digits))
			}
		}
		for ; digit < last && buckets[digit] < weight; digit++ {
			weight -= buckets[digit]
		}
		prefix = prefix<<digitBits | int64(digit)
	}
	return prefix
}
