package timetable

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// span is a run of grid ticks, ends included.
type span struct {
	from, to int64
}

// event is a grid tick at which a group of some queue arrives.
type event struct {
	at, weight int64
	queue      int32
}

// period is a stretch of time in which streams may be in one another's way.
type period struct {
	spans []span
	// lightest is the least weight of its groups.
	lightest int64
	// roomy says that there is a channel for each of its groups throughout.
	roomy bool
}

func (p *period) lastStart() int64 { return p.spans[len(p.spans)-1].to }

// busyPeriods returns the ticks at which some optimal plan starts all its streams,
// in periods so far apart that streams of two periods never meet. Their length
// depends on the work that arrives, and not on the idle time between.
//
// Take an optimal plan whose streams start as early as they can. After an arrival
// or a change of vacancy, and before the next, it starts a stream only while every
// channel has been busy since, and starts each queue at most once. That bounds how
// long starts go on. If a further duration then passes with no event, any stream
// for the groups so far would fit there, so none is left for later.
func busyPeriods(p *Problem, work *pacing.Meter) (periods []period) {
	events := make([]event, 0, p.groups())
	brief := len(p.Vacancies) == 1
	for q, queue := range p.Queues {
		brief = brief && queue.Duration <= p.Grid
		for _, g := range queue.Groups {
			events = append(events, event{at: g.At, weight: g.Weight, queue: int32(q)})
		}
	}
	slices.SortFunc(events, func(a, b event) int { return cmp.Compare(a.at, b.at) })

	seenIn := make([]int, len(p.Queues))
	for len(events) > 0 && work.Proceed() {
		var (
			spans                          []span
			queues, load, longest, backlog int64
		)
		lightest, before, v := int64(math.MaxInt64), len(events), p.vacancyAt(events[0].at)
		firstVacancy := v
		for now := events[0].at; ; {
			for ; len(events) > 0 && events[0].at == now; events = events[1:] {
				backlog, lightest = backlog+1, min(lightest, events[0].weight)
				if q := events[0].queue; seenIn[q] <= len(periods) {
					length := arith.NextMultiple(p.Queues[q].Duration, p.Grid)
					seenIn[q], queues, load, longest = len(periods)+1, queues+1, load+length, max(longest, length)
				}
			}
			v = p.vacancyAt(now)
			channels, next := int64(p.Vacancies[v].Channels), int64(math.MaxInt64)
			if len(events) > 0 {
				next = events[0].at
			}
			if v+1 < len(p.Vacancies) {
				next = min(next, arith.NextMultiple(p.Vacancies[v+1].From, p.Grid))
			}
			end, quiet := now, int64(math.MaxInt64)
			switch {
			case brief:
				// Streams that end within a grid step never leave a channel idle while one waits.
				backlog = min(backlog, queues)
				end += (backlog - 1) / channels * p.Grid
				if quiet = end + p.Grid; next < quiet {
					backlog -= (next - now) / p.Grid * channels
				}
			case channels > 0:
				// The further eighth is for coarse timelines, on which streams take longer.
				end += longest + (load+load/8)/channels/p.Grid*p.Grid
				quiet = end + longest + p.Grid
			}
			end = min(end, next-p.Grid)
			if n := len(spans); n > 0 && spans[n-1].to+p.Grid == now {
				spans[n-1].to = end
			} else {
				spans = append(spans, span{from: now, to: end})
			}
			if now = next; next >= quiet {
				break
			}
		}
		work.Spent += 30 + 20*int64(before-len(events))
		periods = append(periods, period{spans: spans, lightest: lightest, roomy: v == firstVacancy && before-len(events) <= p.Vacancies[v].Channels})
	}
	return periods
}

// vacancyAt returns the index of the vacancy that holds at a tick.
func (p *Problem) vacancyAt(tick int64) int {
	return sort.Search(len(p.Vacancies), func(v int) bool { return p.Vacancies[v].From > tick }) - 1
}

// part is a problem that can be solved by itself, with the ticks that its plans need.
type part struct {
	Problem
	period
	// whole gives each queue's index in the problem that was split.
	whole []int
}

// split cuts a problem into independent parts. Where streams are free and there is
// a channel for every group, it returns the streams instead. If the meter stops it,
// the results mean nothing.
func split(p *Problem, work *pacing.Meter) (parts []part, obvious []Stream) {
	periods := untied(p, busyPeriods(p, work))
	const noPart = -1
	free := p.StreamCost == 0 && !p.capped()
	partOf := make([]int32, len(periods))
	for i, period := range periods {
		if partOf[i] = noPart; !free || !period.roomy {
			partOf[i], parts = int32(len(parts)), append(parts, part{Problem: *p, period: period})
			parts[partOf[i]].Queues = nil
		}
	}
	offGrid := slices.ContainsFunc(p.Vacancies[1:], func(v Vacancy) bool { return v.From%p.Grid != 0 })
	for q, queue := range p.Queues {
		if work.Spent += 50 * int64(len(queue.Groups)); !work.Proceed() {
			return nil, nil
		}
		if !offGrid {
			// This changes no plan, and equal durations share their tables.
			queue.Duration = arith.NextMultiple(queue.Duration, p.Grid)
		}
		for rest := queue.Groups; len(rest) > 0; {
			i := sort.Search(len(periods), func(i int) bool { return periods[i].spans[0].from > rest[0].At }) - 1
			n := sort.Search(len(rest), func(g int) bool { return rest[g].At > periods[i].lastStart() })
			queue.Groups, rest = rest[:n], rest[n:]
			if partOf[i] == noPart {
				for _, g := range queue.Groups {
					obvious = append(obvious, Stream{Queue: q, Start: g.At})
				}
				continue
			}
			own := &parts[partOf[i]]
			own.Queues, own.whole = append(own.Queues, queue), append(own.whole, q)
		}
	}
	return parts, obvious
}

// untied joins periods, in place, wherever a group might do well to wait for a stream
// of the next: under a cap, or if that wait costs less than a stream.
func untied(p *Problem, periods []period) []period {
	joined, capped := periods[:min(len(periods), 1)], p.capped()
	for _, next := range periods[len(joined):] {
		last := &joined[len(joined)-1]
		if capped || last.lightest*(next.spans[0].from-last.lastStart()) < p.StreamCost {
			*last = period{spans: append(last.spans, next.spans...), lightest: min(last.lightest, next.lightest)}
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

// capped reports whether MaxStreams can bind.
func (p *Problem) capped() bool { return p.MaxStreams != Unlimited && p.MaxStreams < int64(p.groups()) }

// changes returns the vacancies that begin after the part's first tick, and no
// later than its last.
func (p *part) changes() []Vacancy {
	return p.Vacancies[p.vacancyAt(p.spans[0].from)+1 : p.vacancyAt(p.lastStart())+1]
}

// lattices returns a step that divides the distance between any two starts of a
// plan whose streams start as early as they can, and a number that divides the
// cost of such a plan. That is 0 if every plan is free.
func (p *part) lattices() (step, cost int64) {
	origin := p.spans[0].from
	var weights, pins int64
	for _, v := range p.changes() {
		step = arith.GCD(step, arith.NextMultiple(v.From, p.Grid)-origin)
	}
	for _, q := range p.Queues {
		step = arith.GCD(step, arith.NextMultiple(q.Duration, p.Grid))
		for _, g := range q.Groups {
			step, weights = arith.GCD(step, g.At-origin), arith.GCD(weights, g.Weight)
		}
		if q.Pin != Never {
			pins = arith.GCD(pins, q.Pin-origin)
		}
	}
	return step, arith.GCD(weights*arith.GCD(step, pins), p.StreamCost)
}
