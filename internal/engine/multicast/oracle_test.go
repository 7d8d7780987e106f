package multicast

import (
	"encoding/binary"
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	_ "github.com/schedd/schedd/internal/engine/enginetest" // fixes rapid's seed
)

// randomProblem draws a problem small enough for bruteForce, with at least one
// booking and each rule switched on at random. Times may be negative.
func randomProblem(t *rapid.T, titles int) *Problem {
	between := func(label string, low, high int64) int64 { return rapid.Int64Range(low, high).Draw(t, label) }
	sometimes := func(label string) bool { return rapid.IntRange(0, 3).Draw(t, label) == 2 }
	title := func() int { return int(between("title", 0, int64(titles-1))) }
	origin, span := between("origin", -6, 3), between("span", 3, 20/int64(min(titles, 2)))
	moment := func(label string) int64 { return origin + between(label, 0, span) }

	p := &Problem{Channels: int(between("channels", 1, 3)), Grid: 1, MaxStreams: engine.NoLimit, NotBefore: Whenever}
	for range titles {
		p.Durations = append(p.Durations, between("duration", 1, 6))
	}
	impatient := sometimes("with max_wait")
	for range between("bookings", 1, 9) {
		b := Booking{At: moment("at"), Weight: between("weight", 0, 9), MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit, Title: title()}
		if impatient && rapid.Bool().Draw(t, "has max_wait") {
			b.MaxWait = between("max_wait", 0, 8)
		}
		p.Bookings = append(p.Bookings, b)
	}
	if sometimes("with grid") {
		p.Grid = between("grid", 2, 4)
	}
	if sometimes("with max_streams") {
		p.MaxStreams = between("max_streams", 0, 5)
	}
	if sometimes("with stream_cost") {
		p.StreamCost = between("stream_cost", 1, 40)
	}
	if sometimes("with not_before") {
		p.NotBefore = moment("not_before")
	}
	if sometimes("with pins") {
		for range between("pins", 1, 3) {
			if pin := (Pin{Title: title(), Start: moment("pin") + between("shift", -3, 3)}); !slices.Contains(p.Pinned, pin) {
				p.Pinned = append(p.Pinned, pin)
			}
		}
	}
	if sometimes("with outages") {
		for range between("outages", 1, 2) {
			from := moment("from")
			p.Outages = append(p.Outages, Outage{From: from, To: from + between("length", 1, 6), Channels: int(between("lost", 1, 2))})
		}
	}
	return p
}

// bruteForce returns the least objective of a problem. At every tick it tries
// every set of titles, and so relies on no theory of candidate starts.
func bruteForce(p *Problem) (best int64, feasible bool) {
	first, last := int64(math.MaxInt64), p.NotBefore
	for _, b := range p.Bookings {
		first, last = min(first, b.At), max(last, b.At)
	}
	for _, pin := range p.Pinned {
		first, last = min(first, pin.Start), max(last, pin.Start)
	}
	for _, o := range p.Outages {
		last = max(last, o.To)
	}
	if first > last {
		return 0, true
	}
	for _, duration := range p.Durations {
		last += 2 * (duration + p.Grid)
	}
	search := tickSearch{p: p, end: last + 1, known: map[string]int64{}}
	best = search.from(first, nil, 0, 0)
	if best == noCompletion {
		return 0, false
	}
	return best, true
}

const noCompletion = math.MaxInt64

type tickSearch struct {
	p     *Problem
	end   int64
	known map[string]int64
}

// from returns the least cost still to pay at a tick, given the ends of the
// running streams, the set of bookings served and the number of streams so far.
func (s *tickSearch) from(now int64, ends []int64, served uint64, streams int64) int64 {
	if streams > s.p.MaxStreams {
		return noCompletion
	}
	for i, b := range s.p.Bookings {
		if served>>i&1 == 0 && (now == s.end || now-b.At > b.MaxWait) {
			return noCompletion
		}
	}
	if now == s.end {
		return 0
	}
	if s.p.MaxStreams == engine.NoLimit {
		streams = 0
	}
	ends = slices.DeleteFunc(slices.Clone(ends), func(end int64) bool { return end <= now })
	slices.Sort(ends)
	key := binary.AppendVarint(binary.AppendVarint(binary.AppendUvarint(make([]byte, 0, 32), served), now), streams)
	for _, end := range ends {
		key = binary.AppendVarint(key, end)
	}
	best, known := s.known[string(key)]
	if !known {
		best = noCompletion
		for titles := range 1 << len(s.p.Durations) {
			best = min(best, s.start(titles, now, ends, served, streams))
		}
		s.known[string(key)] = best
	}
	return best
}

// start is from, with the set of titles that start now fixed.
func (s *tickSearch) start(titles int, now int64, ends []int64, served uint64, streams int64) int64 {
	var cost int64
	for title, duration := range s.p.Durations {
		pinned := slices.Contains(s.p.Pinned, Pin{Title: title, Start: now})
		if titles>>title&1 == 0 {
			if pinned {
				return noCompletion
			}
			continue
		}
		useful := false
		for i, b := range s.p.Bookings {
			if b.Title == title && b.At <= now && served>>i&1 == 0 {
				served, useful = served|1<<i, true
				cost += b.Weight * (now - b.At)
			}
		}
		if !pinned && (!useful || now%s.p.Grid != 0 || now < s.p.NotBefore) {
			return noCompletion
		}
		ends, streams, cost = append(ends, now+duration), streams+1, cost+s.p.StreamCost
	}
	working := s.p.Channels
	for _, o := range s.p.Outages {
		if o.From <= now && now < o.To {
			working -= o.Channels
		}
	}
	if len(ends) > max(working, 0) {
		return noCompletion
	}
	rest := s.from(now+1, ends, served, streams)
	if rest == noCompletion {
		return noCompletion
	}
	return cost + rest
}
