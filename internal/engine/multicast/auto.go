package multicast

import (
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// runAuto chooses by the number of titles and by whether channels differ, and names the
// algorithm that ran.
func (s *solve) runAuto(ctx context.Context) (algorithm string, f finding, err error) {
	if len(s.Durations) == 1 && len(s.cases.layouts) == 1 && s.cases.relaxation == nil {
		if class, alike := s.cases.layouts[0].onlyClassFor(0); alike {
			if p, exists := s.countProblem(s.cases.layouts[0].classes[class].vacancies); exists {
				return s.solveOneTitle(ctx, p, class)
			}
		}
	}
	// The search may use up all the time before it has a bound of its own.
	if err := s.findQuickBound(ctx); err != nil {
		return PricedBeam, finding{}, err
	}
	search, err := searchCases(ctx, s.demand, s.cases, s.hint, s.knownCost(), s.options)
	if err == nil && search.infeasible {
		return PricedBeam, finding{conflict: narrowConflict(ctx, s.demand, search.suspects, search.work, s.options.MaxWork)}, nil
	}
	return PricedBeam, search.finding, err
}

// countProblem states the demand of one title for the circulation, which knows only how many
// channels work. steps are the vacancies of the class that carries the title. There is no such
// problem if no channel may carry the title, or its pins run beside all the channels of that class.
func (d *demand) countProblem(steps []vacancy) (p *Problem, exists bool) {
	if d.Rights != nil && d.Rights[0].Channels != nil && len(d.Rights[0].Channels) == 0 {
		return nil, false
	}
	if d.HighestNamedChannel() == 0 && (d.Turnaround == 0 || len(d.Outages) == 0) {
		return &d.Problem, true
	}
	// The turnaround becomes part of the duration, as it is in the vacancies.
	q := d.Problem
	q.Durations, q.Turnaround, q.Channels = []int64{d.hold(0)}, 0, steps[len(steps)-1].channels
	q.Rights, q.Pinned, q.Outages = nil, nil, nil
	if d.hasWindows() {
		q.Rights = []Rights{{Windows: slices.Clone(d.Rights[0].Windows)}}
		for i, w := range q.Rights[0].Windows {
			q.Rights[0].Windows[i].To = min(w.To, engine.NoLimit-d.Turnaround) + d.Turnaround
		}
	}
	working, first := ledgerOf(steps), d.Bookings[0].At
	for _, start := range d.pinsOf[0] {
		q.Pinned = append(q.Pinned, Pin{Start: start})
		working.gain(start, 1)
		working.gain(start+d.hold(0), -1)
		first = min(first, start)
	}
	steps = working.vacancies()
	for i, v := range steps[:len(steps)-1] {
		lost := Outage{From: max(v.from, first), To: steps[i+1].from, Channels: q.Channels - v.channels}
		if lost.Channels < 0 {
			return nil, false
		}
		if lost.Channels > 0 && lost.From < lost.To {
			q.Outages = append(q.Outages, lost)
		}
	}
	return &q, true
}

// solveOneTitle solves the demand's countProblem exactly, and puts its streams in a class.
func (s *solve) solveOneTitle(ctx context.Context, p *Problem, class int) (algorithm string, f finding, err error) {
	algorithm, f, err = s.solveCountProblem(ctx, p)
	if f.conflict != nil && p != &s.Problem {
		// Its pins and outages are not the request's.
		f.conflict = narrowConflict(ctx, s.demand, f.conflict.Bookings, 0, s.options.MaxWork)
	}
	s.settleOneTitle(ctx, &f, class)
	return algorithm, f, err
}

// settleOneTitle brings the plan of an exact method near to the hint, and puts it in a class.
func (s *solve) settleOneTitle(ctx context.Context, f *finding, class int) {
	if f.found && s.hint != nil {
		f.streams = breakTies(ctx, s.demand, s.cases.layouts[0].classes[class].vacancies, f.streams, s.hint.kept)
	}
	for i := 0; class != 0 && i < len(f.streams); i++ {
		f.streams[i].Channel = class
	}
}

// solveCountProblem tries the hull DP where it applies. That knows nothing of MaxWait and
// MaxStreams, but its plan is optimal if it keeps them anyway, and its bound holds if not.
func (s *solve) solveCountProblem(ctx context.Context, p *Problem) (algorithm string, f finding, err error) {
	var relaxed finding
	if p.Channels == 1 && len(p.Pinned)+len(p.Outages) == 0 && !s.hasWindows() && !s.anyOptional {
		relaxed, err = solveHull(ctx, s.plainTitle(), s.options)
		stopped := !relaxed.found && relaxed.stop != engine.ByStall
		if err != nil || stopped || relaxed.found && s.keepsLimits(relaxed.streams) {
			return HullDP, relaxed, err
		}
	}
	f, err = solveCirculation(ctx, p, s.options)
	f.bound = max(f.bound, relaxed.bound)
	return Circulation, f, err
}

// keepsLimits reports whether ordered streams of the only title, which serve
// every booking, also keep MaxWait and MaxStreams.
func (d *demand) keepsLimits(streams Plan) bool {
	next := 0
	for i := range d.Bookings {
		b := &d.Bookings[i]
		if b.MaxWait == engine.NoLimit {
			continue
		}
		for streams[next].Start < b.At {
			next++
		}
		if streams[next].Start-b.At > b.MaxWait {
			return false
		}
	}
	return int64(len(streams)) <= d.MaxStreams
}
