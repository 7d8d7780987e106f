package multicast

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/lineflow"
)

const (
	// modelBytes is what a candidate takes in the startModel and the proof.
	modelBytes = 96
	// spareCandidates is how many candidate starts fit in memory, beyond one for
	// each booking, pin and outage.
	spareCandidates = engine.MemoryBudget / (lineflow.BytesPerPoint + modelBytes)
	// coarseShare divides the spare candidates for a coarse plan, which must leave time for its bound.
	coarseShare = 16
	// sharedCandidates is the most that a part may have to be solved beside others, so
	// that many cores together stay within the memory budget.
	sharedCandidates = 1 << 15
	// partBookings is the fewest bookings that are worth a part of their own.
	partBookings = 1 << 10
)

// solveCirculation solves one title on like channels exactly, under every rule, as the dual of a
// min-cost circulation on the candidate starts. The paper (theorem 5.3) calls the
// problem NP-complete, but each rule and each cost depends only on the number of
// streams in one range of candidates; package lineflow has the model.
//
// p has a booking and has passed CheckRange. If there are too many candidates, or
// the context ends, the plan is valid and the bound true, but they may differ.
func solveCirculation(ctx context.Context, p *Problem, o engine.Options) (finding, error) {
	if slices.IsSortedFunc(p.Bookings, func(a, b Booking) int { return cmp.Compare(a.At, b.At) }) {
		return solveInParts(ctx, independentParts(p, partBookings), o, spareCandidates)
	}
	d := newDemand(p)
	f, err := solveCirculation(ctx, &d.Problem, o)
	if f.conflict != nil {
		f.conflict = d.requestConflict(*f.conflict)
	}
	return f, err
}

// independentParts splits a problem where two durations pass without a booking
// (the paper's lemma 3.2), into parts of at least size bookings. The lemma needs
// a stream to be free and a channel to be at hand, so most rules prevent it.
func independentParts(p *Problem, size int) []*Problem {
	if p.StreamCost > 0 || p.MaxStreams != engine.NoLimit || len(p.Pinned)+len(p.Outages) > 0 || onlyTitleWindows(p) != nil {
		return []*Problem{p}
	}
	var parts []*Problem
	quiet, from := 2*arith.NextMultiple(p.Durations[0]+p.Turnaround, p.Grid), 0
	for i := 1; i <= len(p.Bookings); i++ {
		if i < len(p.Bookings) {
			earlier := max(p.Bookings[i-1].At, p.NotBefore)
			if at := p.Bookings[i].At; i-from < size || at-earlier < quiet || at < arith.NextMultiple(earlier, p.Grid)+quiet {
				continue
			}
		}
		part := *p
		part.Bookings, from = p.Bookings[from:i], i
		parts = append(parts, &part)
	}
	return parts
}

// solveInParts solves the small parts on all idle cores, then the large ones in
// turn, so that only one of those is in memory at a time.
func solveInParts(ctx context.Context, parts []*Problem, o engine.Options, spare int) (finding, error) {
	if len(parts) == 1 {
		return solvePart(ctx, parts[0], o, spare)
	}
	findings, errs := make([]finding, len(parts)), make([]error, len(parts))
	o.Each(len(parts), func(i int) {
		if ctx.Err() != nil {
			return
		}
		if starts := candidateStarts(parts[i], nil, parts[i].Grid, min(spare, sharedCandidates)); starts != nil {
			findings[i], errs[i] = solveOnCandidates(ctx, parts[i], engine.Options{}, starts)
		}
	})

	whole, offset := finding{found: true, stop: engine.ByProof}, 0
	for i, part := range parts {
		f, err := findings[i], errs[i]
		if f.stop == "" && err == nil {
			f, err = solvePart(ctx, part, engine.Options{}, spare)
		}
		if err != nil {
			return finding{}, err
		}
		if f.conflict != nil {
			for k := range f.conflict.Bookings {
				f.conflict.Bookings[k] += offset
			}
			return f, nil
		}
		if !f.found {
			f.streams, f.found = serveInTurn(part)
		}
		if f.stop != engine.ByProof {
			whole.stop = f.stop
		}
		if !f.found {
			whole.found, whole.detail = false, f.detail
		}
		whole.streams = append(whole.streams, f.streams...)
		whole.bound += f.bound
		offset += len(part.Bookings)
	}
	if !whole.found {
		whole.streams = nil
	}
	return whole, nil
}

// serveInTurn fills in for a part that the search has no plan for: each stream
// starts once somebody waits and a channel is free. It fails if that breaks MaxWait.
func serveInTurn(part *Problem) (streams Plan, valid bool) {
	for _, b := range part.Bookings {
		if n := len(streams); n == 0 || streams[n-1].Start < b.At {
			start := max(b.At, part.NotBefore)
			if n >= part.Channels {
				start = max(start, streams[n-part.Channels].Start+part.Durations[0]+part.Turnaround)
			}
			streams = append(streams, Stream{Start: arith.NextMultiple(start, part.Grid)})
		}
		if streams[len(streams)-1].Start-b.At > b.MaxWait && !b.optional() {
			return nil, false
		}
	}
	return streams, true
}

// solvePart heeds only the options' Progress and GapLimit, which are about a whole
// request; one part among several goes without.
func solvePart(ctx context.Context, p *Problem, o engine.Options, spare int) (finding, error) {
	if ctx.Err() != nil {
		return finding{stop: engine.Interrupted(ctx)}, nil //nolint:nilerr // Running out of time is an outcome.
	}
	rows := len(p.Bookings) + len(p.Pinned) + len(p.Outages)
	if starts := candidateStarts(p, pinnedStarts(p), p.Grid, rows+spare); starts != nil {
		return solveOnCandidates(ctx, p, o, starts)
	}
	return solveCoarsely(ctx, p, rows+spare/coarseShare)
}

// solveOnCandidates solves a problem on all its candidates, and checks the proof.
func solveOnCandidates(ctx context.Context, p *Problem, o engine.Options, starts []int64) (finding, error) {
	if ctx.Err() != nil {
		return finding{stop: engine.Interrupted(ctx)}, nil //nolint:nilerr // Running out of time is an outcome.
	}
	m := newStartModel(p, starts)
	// One less, so that an unchecked bound never proves a plan optimal.
	unchecked := func(bound int64) int64 { return max(0, m.unavoidable+bound-1) }
	var watch lineflow.Watcher
	var nearEnough bool
	if o.Progress != nil || o.GapLimit > 0 {
		watch = func(cost float64, bound int64) bool {
			objective, least := cost+float64(m.unavoidable), float64(unchecked(bound))
			o.Report(objective, least)
			nearEnough = o.GapLimit > 0 && engine.Gap(objective, least) <= o.GapLimit
			return nearEnough
		}
	}
	s := lineflow.Solve(ctx, &m.Network, watch)
	if s.Cycle != nil {
		return finding{conflict: explainCycle(ctx, p, m, s.Cycle), stop: engine.ByProof}, nil
	}
	f := finding{streams: m.streams(s.Chosen), found: s.Chosen != nil, stop: engine.ByProof}
	if s.Fills == nil {
		f.stop, f.bound = engine.Interrupted(ctx), unchecked(s.Bound)
		if nearEnough {
			f.stop = engine.ByGapLimit
		}
		return f, nil
	}
	proof := flowProof{starts: starts, reasons: m.reasons, flows: s.Flows, fills: s.Fills}
	bound, err := proof.check(p, f.streams)
	if err != nil {
		return finding{}, fmt.Errorf("%w: circulation: %w", engine.ErrUnsound, err)
	}
	f.bound = bound
	return f, nil
}
