package multicast

import (
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/timetable"
)

// hint is Problem.Hint in the terms of a demand. A nil hint prefers nothing.
type hint struct {
	report HintReport
	// streams are tidy. Those that had no channel have one, if all could be given one.
	streams Plan
	// channels gives the channel of each stream that has one, by title and start.
	channels map[Stream]int
	// placed has the channels of the pins and outages, as far as the hint shows them.
	placed placement

	// kept are the streams, other than pins, that fit the first layout together, by class.
	kept Plan
	// plan is the hint if that is valid, or else its repair. cost is engine.NoLimit if there is none.
	plan finding
	cost int64
}

func (h *hint) namesChannels() bool { return h != nil && len(h.channels) > 0 }

func (h *hint) channelOf(s Stream) int {
	if h == nil {
		return 0
	}
	return h.channels[Stream{Title: s.Title, Start: s.Start}]
}

func (h *hint) channelsOfOutage(i int) []int {
	if h == nil {
		return nil
	}
	return h.placed.outages[i]
}

// readHint has the evaluator judge the request's hint. It returns nil if there is none.
func readHint(d *demand) *hint {
	p := d.request
	if p.Hint == nil {
		return nil
	}
	plan := slices.Clone(p.Hint)
	stuck := completeChannels(p, plan)
	e := evaluateRules(p, plan)
	broken := slices.DeleteFunc(e.Violations, func(v Violation) bool {
		return (v.Rule == RuleChannel || v.Rule == RuleTitleChannel) && plan[v.Index].Channel == 0
	})
	if stuck != nil {
		broken = append(broken, *stuck)
	}

	h := &hint{report: HintReport{Valid: len(broken) == 0}, channels: make(map[Stream]int, len(plan)), cost: engine.NoLimit}
	if len(broken) > 0 {
		h.report.Repaired, h.report.Broken = true, broken[0]
	}
	h.streams = plan[:0]
	for _, s := range plan {
		s.Title = d.titleOf[s.Title]
		if s.Channel < 0 || s.Channel > d.Channels {
			s.Channel = 0
		}
		if s.Title != noTitle {
			h.streams = append(h.streams, s)
		}
	}
	h.streams = d.tidy(h.streams)
	d.movePinsToTheirChannels(h.streams)
	for _, s := range h.streams {
		if s.Channel != 0 {
			h.channels[Stream{Title: s.Title, Start: s.Start}] = s.Channel
		}
	}
	h.placed = placement{pins: make([]int, len(d.Pinned)), outages: e.OutageChannels}
	for i, pin := range d.Pinned {
		h.placed.pins[i] = h.channelOf(Stream{Title: pin.Title, Start: pin.Start})
	}
	if h.report.Valid {
		h.plan = finding{streams: slices.Clone(h.streams), found: true, coloured: true}
		h.cost, _ = d.costOf(h.streams)
	}
	return h
}

// movePinsToTheirChannels corrects an ordered plan for the pins that name a channel.
func (d *demand) movePinsToTheirChannels(plan Plan) {
	for _, pin := range d.Pinned {
		i, found := slices.BinarySearchFunc(plan, Stream{Title: pin.Title, Start: pin.Start}, compareStreams)
		if found && pin.Channel != 0 {
			plan[i].Channel = pin.Channel
		}
	}
}

// completeChannels gives channels to those streams of a plan that have channel 0, in place. If it
// finds no way, it returns the stream or the outage at which it stuck.
func completeChannels(p *Problem, plan Plan) (stuck *Violation) {
	// backtrackWork is allowed beyond the work of trying every channel for every stream.
	const backtrackWork = 1 << 18
	if !slices.ContainsFunc(plan, func(s Stream) bool { return s.Channel == 0 }) {
		return nil
	}
	if p.HighestNamedChannel() == 0 && !outagesNeedNames(p) && !slices.ContainsFunc(plan, func(s Stream) bool { return s.Channel != 0 }) {
		return colourAfresh(p, plan)
	}
	// Every stream becomes a pin, so that the placer can do the work.
	pinned := *p
	pinned.Pinned = make([]Pin, len(plan))
	for i, s := range plan {
		if s.Channel < 0 || s.Channel > p.Channels {
			return &Violation{Rule: RuleChannel, Index: i}
		}
		pinned.Pinned[i] = Pin(s)
	}
	exempt := make([]bool, len(plan))
	for pin, i := range findPinnedStreams(p, plan) {
		if i != noStream {
			exempt[i] = true
		}
		if i != noStream && plan[i].Channel == 0 {
			pinned.Pinned[i].Channel = p.Pinned[pin].Channel
		}
	}
	if !p.placesOutages() {
		pinned.Outages = nil
	}
	claims := looseClaims(&pinned, emptyPlacement(&pinned))
	for i := range claims {
		if c := &claims[i]; !c.isOutage && !exempt[c.index] && p.Rights != nil {
			c.allowed = p.Rights[plan[c.index].Title].Channels
		}
	}
	s := newPlacer(&pinned, claims)
	placed, ok := s.first(pacing.NewMeter(context.Background(), min(s.greedyWork(), placementWork)+backtrackWork))
	if !ok {
		c := claims[min(s.deepest, len(claims)-1)]
		if c.isOutage {
			return &Violation{Rule: RuleOutageChannels, Index: c.index}
		}
		return &Violation{Rule: RuleOverlap, Index: c.index}
	}
	for i := range plan {
		plan[i].Channel = max(pinned.Pinned[i].Channel, placed.pins[i])
	}
	return nil
}

// colourAfresh is completeChannels where nothing has a channel and all are alike. It needs no search.
func colourAfresh(p *Problem, plan Plan) (stuck *Violation) {
	order := indices(len(plan))
	slices.SortStableFunc(order, func(a, b int) int { return compareStreams(plan[a], plan[b]) })
	ordered := make(Plan, len(plan))
	for k, i := range order {
		ordered[k] = plan[i]
	}
	assignChannels(p, ordered)
	if k := slices.IndexFunc(ordered, func(s Stream) bool { return s.Channel > p.Channels }); k >= 0 {
		return &Violation{Rule: RuleOverlap, Index: order[k]}
	}
	for k, i := range order {
		plan[i].Channel = ordered[k].Channel
	}
	return nil
}

// fitTo keeps those of the hint's streams that fit a layout, and repairs a hint that is not valid.
func (h *hint) fitTo(ctx context.Context, d *demand, l *layout) {
	h.keepWhatFits(ctx, d, l)
	if !h.report.Valid {
		h.repair(ctx, d, l)
	}
}

// repair serves whoever the kept streams leave out, first come first served, in the room that remains.
func (h *hint) repair(ctx context.Context, d *demand, l *layout) {
	streams := d.tidy(append(d.pinnedPlan(len(h.kept)), h.kept...))
	rest := *d
	_, rest.bookingsOf = d.costOf(streams)
	if d.MaxStreams != engine.NoLimit {
		rest.MaxStreams -= int64(len(h.kept))
	}
	added := firstCome(&rest).follow(ctx, &rest, l.without(d, h.kept), streams)
	if added.valid() {
		h.plan = finding{streams: d.tidy(added.plan), layout: l, found: true}
		h.cost, _ = d.costOf(h.plan.streams)
	}
}

// keepWhatFits takes the streams in order, each in the class of its channel if it can.
func (h *hint) keepWhatFits(ctx context.Context, d *demand, l *layout) {
	channels := newLineup(d, l)
	h.kept = make(Plan, 0, len(h.streams))
	for _, s := range h.streams {
		if int64(len(d.Pinned)+len(h.kept)) >= d.MaxStreams || channels.overdue(ctx) {
			return
		}
		if d.isPinned(s.Title, s.Start) || d.firstStartOf(s.Title, s.Start) != s.Start {
			continue
		}
		start, class := int64(engine.NoLimit), noClass
		if s.Channel != 0 {
			class = l.classAt(s.Channel, s.Start)
		}
		if class != noClass && l.allows(s.Title, class) {
			start = channels.firstFitIn(class, s.Title, s.Start, s.Start+1)
		}
		if start != s.Start {
			start, class = channels.firstFit(s.Title, s.Start, s.Start+1)
		}
		if start == s.Start {
			channels.place(s.Title, class, start)
			h.kept = append(h.kept, Stream{Title: s.Title, Start: start, Channel: class})
		}
	}
}

// startingStreams returns the streams that a search of the first layout starts from, by class.
func (h *hint) startingStreams() Plan {
	switch {
	case h == nil:
		return nil
	case h.plan.found && !h.plan.coloured:
		return h.plan.streams
	default:
		return h.kept
	}
}

// worthMoving reports whether a cheaper plan gains enough over one that is nearer to the hint.
func (h *hint) worthMoving(near Plan, nearCost int64, cheap Plan, cheapCost int64) bool {
	moveCost := func(plan Plan) float64 { return timetable.MoveCost(h.countMoves(plan), len(plan), h.namesChannels()) }
	return cheapCost < nearCost && float64(nearCost-cheapCost) > (moveCost(cheap)-moveCost(near))*float64(nearCost)
}

// countMoves counts the streams that the hint lacks.
func (h *hint) countMoves(streams Plan) (moves int) {
	for _, s := range streams {
		if _, found := slices.BinarySearchFunc(h.streams, s, compareStreams); !found {
			moves++
		}
	}
	return moves
}

// countKept counts the streams of a request's hint that an ordered plan has.
func countKept(hinted, plan Plan) (kept int) {
	for _, s := range hinted {
		i, found := slices.BinarySearchFunc(plan, s, compareStreams)
		if found && (s.Channel == 0 || s.Channel == plan[i].Channel) {
			kept++
		}
	}
	return kept
}
