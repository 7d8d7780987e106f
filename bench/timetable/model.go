package main

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// mostTerms is the largest matrix worth writing: HiGHS takes minutes and gigabytes to presolve it.
const mostTerms = 20e6

var errNoModel = errors.New("no model")

// timeIndexedModel returns a problem as an integer program in LP format. Slots are
// grid steps. The binary y(i,s) starts title i in slot s, and x(i,g,s) ≤ y(i,s) serves
// there the bookings whose first slot is g. Its relaxation is the one that
// multicast.Solve prices.
func timeIndexedModel(p *multicast.Problem) ([]byte, error) {
	limited := slices.ContainsFunc(p.Bookings, func(b multicast.Booking) bool { return b.MaxWait != engine.NoLimit })
	if limited || len(p.Pinned)+len(p.Outages) > 0 || p.MaxStreams != engine.NoLimit || p.NotBefore != multicast.Whenever {
		return nil, fmt.Errorf("%w: it has no rules but grid and stream_cost", errNoModel)
	}
	slotOf := func(tick int64) int64 { return arith.CeilDiv(tick, p.Grid) }
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	for _, b := range p.Bookings {
		first, last = min(first, slotOf(b.At)), max(last, slotOf(b.At))
	}
	weights, unavoidable := make([]map[int64]int64, len(p.Durations)), int64(0)
	for _, b := range p.Bookings {
		if weights[b.Title] == nil {
			weights[b.Title] = map[int64]int64{}
		}
		weights[b.Title][slotOf(b.At)-first] += b.Weight
		unavoidable += b.Weight * (slotOf(b.At)*p.Grid - b.At)
	}
	// After the last booking, the channels stay full until every title has started once more.
	var work, longest int64
	for _, duration := range p.Durations {
		work, longest = work+slotOf(duration), max(longest, slotOf(duration))
	}
	slots := last - first + longest + work/int64(p.Channels) + 1

	var terms int64
	for i, byFirstSlot := range weights {
		terms += slots * slotOf(p.Durations[i])
		for g := range byFirstSlot {
			terms += 3 * (slots - g)
		}
	}
	if terms > mostTerms {
		return nil, fmt.Errorf("%w: it would have %d million terms", errNoModel, terms/1e6)
	}

	var objective, rows, binaries bytes.Buffer
	for i, byFirstSlot := range weights {
		for s := range slots {
			fmt.Fprintf(&objective, " + %d y%d_%d\n", p.StreamCost, i, s)
			fmt.Fprintf(&binaries, " y%d_%d\n", i, s)
		}
		for _, g := range slices.Sorted(maps.Keys(byFirstSlot)) {
			for s := g; s < slots; s++ {
				fmt.Fprintf(&objective, " + %d x%d_%d_%d\n", byFirstSlot[g]*(s-g)*p.Grid, i, g, s)
				fmt.Fprintf(&rows, " x%d_%d_%d - y%[1]d_%[3]d <= 0\n", i, g, s)
			}
			for s := g; s < slots; s++ {
				fmt.Fprintf(&rows, " + x%d_%d_%d\n", i, g, s)
			}
			rows.WriteString(" = 1\n")
		}
	}
	for t := range slots {
		for i, duration := range p.Durations {
			for s := max(t-slotOf(duration)+1, 0); s <= t; s++ {
				fmt.Fprintf(&rows, " + y%d_%d\n", i, s)
			}
		}
		fmt.Fprintf(&rows, " <= %d\n", p.Channels)
	}
	return fmt.Appendf(nil, "Minimize\n cost: %d one\n%sSubject To\n%sBounds\n one = 1\nBinaries\n%sEnd\n", unavoidable, &objective, &rows, &binaries), nil
}
