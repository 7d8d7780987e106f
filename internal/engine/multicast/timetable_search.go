package multicast

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/timetable"
)

const (
	// A relaxation gets one part in relaxationShare of the work and the time.
	relaxationShare = 4
	// usualTimeLimit stands for an engine.Options.TimeLimit of zero, and timePerWork turns a
	// time limit into work.
	usualTimeLimit, timePerWork = 10 * time.Second, 4 * time.Nanosecond
)

// caseSearch runs the timetable search on each of a demand's cases.
type caseSearch struct {
	*timetableModel
	cases
	hint    *hint
	options engine.Options
	// known is the cost of the best plan, which may be the caller's, or engine.NoLimit.
	known int64

	// finding has the search's own best plan, but no conflict. If infeasible, suspects are
	// bookings that cannot all be served.
	finding
	infeasible, tooLarge bool
	suspects             []int
	work                 int64
}

// searchCases solves a demand under any rules. known is the cost of a plan that the caller holds,
// or engine.NoLimit.
func searchCases(ctx context.Context, d *demand, c cases, h *hint, known int64, o engine.Options) (*caseSearch, error) {
	s := &caseSearch{timetableModel: newTimetableModel(d), cases: c, hint: h, options: o, known: known}
	var err error
	switch {
	case s.stranded != noBooking:
		s.infeasible, s.suspects = true, []int{s.stranded}
	case c.relaxation != nil:
		err = s.searchBesideRelaxation(ctx)
	case len(c.layouts) == 1:
		err = s.searchOnlyLayout(ctx)
	default:
		err = s.searchEveryLayout(ctx)
	}
	switch {
	case s.found:
	case s.tooLarge:
		s.detail = "the request is too large to search; set a coarser grid, or split the request"
	case s.stop == engine.ByStall && known == engine.NoLimit && c.partial:
		s.detail = "the search found neither a plan nor a proof that there is none; name the channel of each pin and outage, " +
			"add channels, or set decline_cost"
	case s.stop == engine.ByStall && known == engine.NoLimit:
		s.detail = "the search found neither a plan nor a proof that there is none; add channels, relax max_wait or max_streams, " +
			"or set decline_cost"
	}
	return s, err
}

// search runs the timetable search on one layout.
func (s *caseSearch) search(ctx context.Context, l *layout, o engine.Options) (timetable.Answer, error) {
	options := timetable.Options{Options: o, FixedCost: s.fixedCost, IncumbentCost: s.known, KeepsChannels: s.hint.namesChannels()}
	if len(s.layouts) > 0 && l == s.layouts[0] {
		options.Hint = s.queueStreams(s.hint.startingStreams())
	}
	answer, err := timetable.Search(ctx, s.on(l), options)
	s.work += answer.Work
	s.tooLarge = s.tooLarge || answer.TooLarge
	return answer, err
}

func (s *caseSearch) planOf(ctx context.Context, l *layout, answer timetable.Answer) Plan {
	return s.closeUp(ctx, l, answer.Streams, s.hint.startingStreams())
}

func (s *caseSearch) searchOnlyLayout(ctx context.Context) error {
	l := s.layouts[0]
	answer, err := s.search(ctx, l, s.options)
	s.finding = finding{layout: l, found: answer.Found, bound: answer.Bound, stop: answer.Stop}
	switch {
	case answer.Infeasible:
		s.infeasible, s.suspects = true, s.arrivals(answer.Blamed)
	case answer.Found:
		s.streams = s.planOf(ctx, l, answer)
	}
	return err
}

// searchEveryLayout gives each layout in turn an equal part of what is left. The least of their
// bounds holds, and there is no plan if none of them has one.
func (s *caseSearch) searchEveryLayout(ctx context.Context) error {
	bound, blamed := int64(engine.NoLimit), timetable.Span{From: math.MaxInt64, To: math.MinInt64}
	for i, l := range s.layouts {
		answer, err := s.searchPart(ctx, l, len(s.layouts)-i)
		if err != nil {
			return err
		}
		if answer.Infeasible {
			blamed = timetable.Span{From: min(blamed.From, answer.Blamed.From), To: max(blamed.To, answer.Blamed.To)}
			continue
		}
		bound = min(bound, answer.Bound)
		if answer.Found {
			s.offer(finding{streams: s.planOf(ctx, l, answer), layout: l})
		}
	}
	if bound == engine.NoLimit {
		s.infeasible, s.suspects = true, s.arrivals(blamed)
		return nil
	}
	s.bound = bound
	s.stop = s.reasonToStop(ctx)
	return nil
}

// searchBesideRelaxation takes a bound from the relaxation. Without a hint it takes the plan too, if
// that can be given channels, and else starts from it. Then it searches the one layout, whose
// failure proves nothing if the cases are partial.
func (s *caseSearch) searchBesideRelaxation(ctx context.Context) error {
	relaxed, err := s.searchPart(ctx, s.relaxation, relaxationShare)
	if err != nil {
		return err
	}
	if relaxed.Infeasible {
		s.infeasible, s.suspects = true, s.arrivals(relaxed.Blamed)
		return nil
	}
	s.bound = relaxed.Bound
	if relaxed.Found && s.hint == nil {
		s.followRelaxation(ctx, s.planOf(ctx, s.relaxation, relaxed))
	}
	if len(s.layouts) > 0 && s.reasonToStop(ctx) == engine.ByStall {
		l := s.layouts[0]
		answer, err := s.searchPart(ctx, l, 1)
		switch {
		case err != nil:
			return err
		case s.partial:
		case answer.Infeasible:
			s.infeasible, s.suspects = true, s.arrivals(answer.Blamed)
			return nil
		default:
			s.bound = max(s.bound, answer.Bound)
		}
		if answer.Found {
			s.offer(finding{streams: s.planOf(ctx, l, answer), layout: l})
		}
	}
	s.stop = s.reasonToStop(ctx)
	return nil
}

// followRelaxation offers a relaxation's plan as it is, or else rounds it to the one layout.
func (s *caseSearch) followRelaxation(ctx context.Context, relaxed Plan) {
	if plan, valid := s.realise(slices.Clone(relaxed)); valid {
		s.offer(finding{streams: plan, coloured: true})
		return
	}
	if len(s.layouts) == 0 {
		return
	}
	s.hint = s.layouts[0].round(ctx, s.demand, relaxed)
	if rounded := s.hint.plan; rounded.found {
		rounded.streams = slices.Clone(rounded.streams)
		s.offer(rounded)
	}
}

// realise tries to give channels to the plan of a relaxation.
func (d *demand) realise(streams Plan) (plan Plan, valid bool) {
	plan = d.tidy(streams)
	for i := range plan {
		plan[i].Channel = 0
	}
	return plan, completeChannels(&d.Problem, plan) == nil && len(evaluateRules(&d.Problem, plan).Violations) == 0
}

// searchPart searches a layout in one of so many equal parts of the work and the time that are
// left. Its own bound is not reported, as it need not hold for other layouts.
func (s *caseSearch) searchPart(ctx context.Context, l *layout, parts int) (timetable.Answer, error) {
	o := s.options
	o.Progress = nil
	if l != s.relaxation && s.options.Progress != nil {
		o.Progress = func(p engine.Progress) { s.options.Report(p.Objective, float64(s.bound)) }
	}
	if o.MaxWork > 0 || parts > 1 {
		o.MaxWork = max((workAllowed(o)-s.work)/int64(parts), 1)
	}
	ctx, release := context.WithTimeout(ctx, timeLeft(ctx)/time.Duration(parts))
	defer release()
	return s.search(ctx, l, o)
}

// workAllowed returns MaxWork, or else about the work that fits in the time limit.
func workAllowed(o engine.Options) int64 {
	switch {
	case o.MaxWork > 0:
		return o.MaxWork
	case o.TimeLimit > 0:
		return int64(o.TimeLimit / timePerWork)
	default:
		return int64(usualTimeLimit / timePerWork)
	}
}

// offer takes a plan if it is the first, or the cheapest so far.
func (s *caseSearch) offer(f finding) {
	f.streams = s.tidy(f.streams)
	cost, _ := s.costOf(f.streams)
	if s.found && cost >= s.known {
		return
	}
	f.found, f.bound = true, s.bound
	s.finding, s.known = f, min(s.known, cost)
}

func (s *caseSearch) reasonToStop(ctx context.Context) engine.Stop {
	switch {
	case s.known <= s.bound:
		return engine.ByProof
	case s.known != engine.NoLimit && engine.Gap(float64(s.known), float64(s.bound)) <= s.options.GapLimit:
		return engine.ByGapLimit
	case ctx.Err() != nil:
		return engine.Interrupted(ctx)
	default:
		return engine.ByStall
	}
}
