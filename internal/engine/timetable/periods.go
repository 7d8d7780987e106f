package timetable

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// arrival is a group, with only what busyPeriods needs of it.
type arrival struct {
	at, weight, latest int64
	queue              int32
}

// period is a stretch of time in which streams may be in one another's way.
type period struct {
	// spans hold the ticks at which its streams may start.
	spans []Span
	// ruleTicks are those of findRuleTicks that fall after the first tick, up to the last.
	ruleTicks []int64
	// lightest is the least weight of its groups.
	lightest int64
	// roomy says that there is a channel for each of its groups throughout.
	roomy bool
}

func (p *period) firstStart() int64 { return p.spans[0].From }
func (p *period) lastStart() int64  { return p.spans[len(p.spans)-1].To }

// extend adds a span that is later than the others.
func (p *period) extend(s Span, grid int64) {
	if len(p.spans) > 0 && p.lastStart()+grid == s.From {
		p.spans[len(p.spans)-1].To = s.To
		return
	}
	p.spans = append(p.spans, s)
}

// findRuleTicks returns, ascending, the grid ticks at which a vacancy has changed, a closure
// has ended or a window has opened since the tick before.
func (p *Problem) findRuleTicks() []int64 {
	var ticks []int64
	for _, class := range p.Classes {
		for _, v := range class.Vacancies[1:] {
			ticks = append(ticks, arith.NextMultiple(v.From, p.Grid))
		}
		for _, c := range class.Closures {
			ticks = append(ticks, arith.NextMultiple(c.To, p.Grid))
		}
	}
	// The queues of one title share their windows.
	seen := map[*Span]bool{}
	for _, q := range p.Queues {
		if len(q.Windows) == 0 || seen[&q.Windows[0]] {
			continue
		}
		seen[&q.Windows[0]] = true
		for _, w := range q.Windows {
			ticks = append(ticks, w.From)
		}
	}
	slices.Sort(ticks)
	return slices.Compact(ticks)
}

// after returns the part of some ascending ticks that is later than a tick.
func after(ticks []int64, tick int64) []int64 {
	return ticks[sort.Search(len(ticks), func(i int) bool { return ticks[i] > tick }):]
}

// periodFinder cuts time into busy periods.
type periodFinder struct {
	*Problem
	// arrivals and rules are the events still to come.
	arrivals []arrival
	rules    []int64
	// restricted is the problem's. brief says that channels are alike and always there,
	// and that every stream ends within a grid step.
	restricted, brief bool
	// seenIn gives, by queue, the number of the last period in which it arrived.
	seenIn []int
}

// workload sums up the groups that have arrived in a period.
type workload struct {
	// queues counts their queues. total and longest are of those queues' durations.
	queues, total, longest int64
	// backlog is no less than the queues that wait, if streams are brief.
	backlog int64
	// latest is the last of their deadlines.
	latest int64
}

// busyPeriods returns the ticks at which some optimal plan starts all its streams,
// in periods so far apart that streams of two periods never meet. Their length
// depends on the work that arrives, and not on the idle time between.
//
// Take an optimal plan whose streams start as early as they can. An event is an arrival or
// a rule tick. Between two events, the plan starts a stream only while every channel of
// its class has been busy since the first, and starts each queue at most once. That bounds
// how long starts go on. If a further duration then passes with no event, any stream for
// the groups so far would fit there, so none is left for later.
func busyPeriods(p *Problem, work *pacing.Meter) (periods []period) {
	f := periodFinder{Problem: p, rules: p.findRuleTicks(), restricted: p.restricted(), seenIn: make([]int, len(p.Queues))}
	f.brief = len(f.rules) == 0 && !f.restricted
	f.arrivals = make([]arrival, 0, p.groupCount())
	for q, queue := range p.Queues {
		f.brief = f.brief && queue.Duration <= p.Grid
		for _, g := range queue.Groups {
			f.arrivals = append(f.arrivals, arrival{at: g.At, weight: g.Weight, latest: g.Latest, queue: int32(q)})
		}
	}
	slices.SortFunc(f.arrivals, func(a, b arrival) int { return cmp.Compare(a.at, b.at) })
	for len(f.arrivals) > 0 && work.Proceed() {
		before := len(f.arrivals)
		periods = append(periods, f.nextPeriod(len(periods)+1))
		work.Spent += periodWork + arrivalWork*int64(before-len(f.arrivals))
	}
	return periods
}

// nextPeriod takes the events of the period with this number, counted from 1.
func (f *periodFinder) nextPeriod(number int) period {
	now, groups := f.arrivals[0].at, len(f.arrivals)
	found, load := period{lightest: math.MaxInt64}, workload{latest: math.MinInt64}
	f.rules = after(f.rules, now)
	rules := f.rules
	for {
		for ; len(f.arrivals) > 0 && f.arrivals[0].at == now; f.arrivals = f.arrivals[1:] {
			found.lightest = min(found.lightest, f.arrivals[0].weight)
			f.count(&load, f.arrivals[0], number)
		}
		f.rules = after(f.rules, now)
		next := int64(engine.NoLimit)
		if len(f.arrivals) > 0 {
			next = f.arrivals[0].at
		}
		if len(f.rules) > 0 {
			next = min(next, f.rules[0])
		}
		lastStart, quiet := f.drain(&load, now, next)
		found.extend(Span{From: now, To: min(lastStart, next-f.Grid)}, f.Grid)
		if next >= quiet {
			break
		}
		now = next
	}
	found.ruleTicks = rules[:len(rules)-len(f.rules)]
	found.roomy = !f.restricted && len(found.ruleTicks) == 0 && groups-len(f.arrivals) <= f.Classes[0].channelsAt(now)
	return found
}

func (f *periodFinder) count(load *workload, a arrival, number int) {
	load.backlog++
	load.latest = max(load.latest, a.latest)
	if f.seenIn[a.queue] == number {
		return
	}
	f.seenIn[a.queue] = number
	duration := arith.NextMultiple(f.Queues[a.queue].Duration, f.Grid)
	load.queues++
	load.total += duration
	load.longest = max(load.longest, duration)
}

// drain returns how long starts may go on from an event if no other came, and from when
// on a new period could begin.
func (f *periodFinder) drain(load *workload, now, next int64) (lastStart, quiet int64) {
	// coarseSlack leaves an eighth more room, as streams take longer on coarse timelines.
	const coarseSlack = 8
	lastStart, quiet = now, engine.NoLimit
	switch channels := f.smallestClass(now); {
	case f.brief:
		// Brief streams never leave a channel idle while a queue waits.
		load.backlog = min(load.backlog, load.queues)
		lastStart += (load.backlog - 1) / channels * f.Grid
		quiet = lastStart + f.Grid
		if next < quiet {
			load.backlog -= (next - now) / f.Grid * channels
		}
	case channels > 0:
		lastStart += load.longest + (load.total+load.total/coarseSlack)/channels/f.Grid*f.Grid
		// Under restrictions, a queue may have to wait for a rule tick however far off.
		if !f.restricted || len(f.rules) == 0 {
			quiet = lastStart + load.longest + f.Grid
		}
	}
	if load.latest != engine.NoLimit && !f.brief {
		lastUseful := arith.NextMultiple(load.latest+1, f.Grid) - f.Grid
		lastStart = max(min(lastStart, lastUseful), now)
		quiet = min(quiet, lastUseful+load.longest+f.Grid)
	}
	return lastStart, quiet
}

// smallestClass returns the fewest channels that a class has at a tick, among the classes
// that have any; or 0.
func (p *Problem) smallestClass(tick int64) int64 {
	fewest := 0
	for c := range p.Classes {
		if channels := p.Classes[c].channelsAt(tick); channels > 0 && (fewest == 0 || channels < fewest) {
			fewest = channels
		}
	}
	return int64(fewest)
}
