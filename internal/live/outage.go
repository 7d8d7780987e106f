package live

import "slices"

// Impact is what an outage does.
type Impact struct {
	// Outage has its ID, and its From is no earlier than now.
	Outage Outage
	// Late are the bookings whose promises it breaks, and Interrupted those whose streams it cuts.
	Late, Interrupted []Booking
	// Moved are the streams that go to another channel, and Cut those that are interrupted.
	Moved, Cut []Stream
}

// AddOutage takes a channel down. The outage's ID is ignored, and a From in the past means now.
// It is never refused for the promises that it breaks: the error is an InvalidError or a FullError.
//
// A stream that it hits before the start goes to another channel if it can. One that has started is
// interrupted at once, with its End at the outage's From, so that its viewers can book again.
func (s *Schedule) AddOutage(now Instant, o Outage) (Impact, error) {
	s.Advance(now)
	o.From = max(o.From, s.header.Now)
	if err := s.checkOutage(o); err != nil {
		return Impact{}, err
	}
	yield, err := s.shouldYield(o)
	if err != nil {
		return Impact{}, err
	}
	return s.takeDown(o, yield).impact, nil
}

// takeDown adds an outage that has been checked.
func (s *Schedule) takeDown(o Outage, yield bool) *evacuation {
	s.header.LastOutage++
	s.header.Rules++
	s.noteNews()
	o.ID = s.header.LastOutage
	s.addOutage(&o)
	s.unsaved.outages[o.ID] = &o

	e := &evacuation{Schedule: s, impact: Impact{Outage: o}, yield: yield}
	hit := s.hitBy(o)
	for _, stream := range hit {
		e.evacuate(stream)
	}
	e.replan()
	for _, stream := range hit {
		e.report(stream)
	}
	s.forgetClosed()
	return e
}

func (s *Schedule) hitBy(o Outage) (hit []*Stream) {
	for _, stream := range s.board.lanes[o.Channel].streams {
		if stream.Start < o.To && o.From < stream.End {
			hit = append(hit, stream)
		}
	}
	return hit
}

// shouldYield reports whether an outage does less harm if the fixed streams that it hits give way
// to the booked streams of other channels. It tries both ways on copies.
func (s *Schedule) shouldYield(o Outage) (bool, error) {
	hasChoice := func(stream *Stream) bool {
		return stream.State == StreamFixed && !stream.Pinned && stream.Start >= s.header.Now
	}
	if !slices.ContainsFunc(s.hitBy(o), hasChoice) {
		return false, nil
	}
	trial, err := s.copy()
	if err != nil {
		return false, err
	}
	pushing := trial.takeDown(o, false)
	if len(pushing.impact.Late)+len(pushing.impact.Interrupted) == 0 {
		return false, nil
	}
	trial, err = s.copy()
	if err != nil {
		return false, err
	}
	return trial.takeDown(o, true).harm() < pushing.harm(), nil
}

// copy returns a schedule that shares nothing that changes.
func (s *Schedule) copy() (*Schedule, error) {
	c := emptySchedule(s.board.rules, s.limits)
	return c, c.load(s.records())
}

func (s *Schedule) checkOutage(o Outage) error {
	if err := s.board.checkChannel("/channel", o.Channel); err != nil {
		return err
	}
	if err := checkInstant("/to", o.To); err != nil {
		return err
	}
	if o.To <= o.From {
		return invalid("/to", "must be after both from and now, so after %s", s.board.local(o.From))
	}
	if len(s.outages) >= MaxOutages {
		return &FullError{What: "outages", Limit: MaxOutages}
	}
	return nil
}

// PreviewOutage returns what AddOutage would, without adding the outage.
func (s *Schedule) PreviewOutage(now Instant, o Outage) (Impact, error) {
	s.Advance(now)
	trial, err := s.copy()
	if err != nil {
		return Impact{}, err
	}
	return trial.AddOutage(now, o)
}

// RemoveOutage puts a channel back, and returns the outage. The error is ErrNotOpen.
func (s *Schedule) RemoveOutage(now Instant, id int64) (Outage, error) {
	s.Advance(now)
	o := s.outages[id]
	if o == nil {
		return Outage{}, ErrNotOpen
	}
	s.removeOutage(o)
	s.unsaved.outages[id] = nil
	s.header.Rules++
	s.noteNews()
	return *o, nil
}

// evacuation clears a channel for an outage.
type evacuation struct {
	*Schedule
	impact Impact
	// unseated are the bookings that were fixed, and must be planned again.
	unseated []*Booking
	// yield says that a fixed stream is cut, unless it is a pin, rather than displace a booked one.
	yield bool
}

// harm counts the bookings that lost a promise or a fixed start.
func (e *evacuation) harm() int {
	harmed := map[string]bool{}
	for _, b := range slices.Concat(e.impact.Late, e.impact.Interrupted) {
		harmed[b.ID] = true
	}
	for _, b := range e.unseated {
		harmed[b.ID] = true
	}
	return len(harmed)
}

func (e *evacuation) evacuate(stream *Stream) {
	if stream.movable() {
		e.board.take(stream)
		e.moveIfFree(stream)
		return
	}
	if stream.Start < e.header.Now {
		e.cut(stream, e.impact.Outage.From)
		return
	}
	channel := e.refugeFor(stream)
	if channel == 0 {
		e.cut(stream, stream.Start)
		return
	}
	if stream.unfixed() {
		moved := *stream
		moved.Channel = channel
		e.board.take(stream)
		e.board.displace(&moved)
		return
	}
	e.moveFixed(stream, channel)
}

// moveIfFree puts a planned stream on another channel, unless that would displace a planned one.
func (e *evacuation) moveIfFree(stream *Stream) {
	if stream.State != StreamPlanned {
		return
	}
	q := e.board.queue(stream.Title)
	for kind := idleRoom; kind <= expectedRoom; kind++ {
		if at := e.board.earliestSpot(q, stream.Start, stream.Start, kind); at.start != Never {
			e.board.displace(q.newStream(at.start, at.channel, StreamPlanned))
			return
		}
	}
}

// refugeFor returns the channel on which a fixed or pinned stream displaces the fewest bookings,
// or 0 if others of its kind, outages, or bookings to which it yields are in its way on all.
func (e *evacuation) refugeFor(stream *Stream) int {
	best, fewest := 0, 0
	for _, channel := range e.board.channelsFor(stream) {
		others, up := e.board.inTheWay(channel, stream.Start, stream.End)
		if !up || slices.ContainsFunc(others, func(other *Stream) bool { return !other.movable() }) {
			continue
		}
		displaced := 0
		for _, other := range others {
			displaced += e.viewStream(other).Bookings
		}
		if e.yield && !stream.Pinned && displaced > 0 {
			continue
		}
		if best == 0 || displaced < fewest {
			best, fewest = channel, displaced
		}
	}
	return best
}

func (e *evacuation) moveFixed(stream *Stream, channel int) {
	others, _ := e.board.inTheWay(channel, stream.Start, stream.End)
	for _, other := range slices.Clone(others) {
		e.board.take(other)
	}
	e.board.unlink(stream)
	stream.Channel = channel
	stream.Revision++
	e.board.link(stream)
	e.announceStream(EventStreamMoved, stream)
	for _, b := range e.viewersOf(stream) {
		b.Channel = channel
		e.announceBooking(EventBookingMoved, b)
	}
}

func (e *evacuation) viewersOf(stream *Stream) []*Booking {
	return slices.SortedFunc(slices.Values(e.viewers[stream.ID]), byNumber)
}

// cut interrupts a fixed or pinned stream. If it never began, its viewers are planned again.
func (e *evacuation) cut(stream *Stream, at Instant) {
	viewers, began := e.viewersOf(stream), at > stream.Start
	delete(e.viewers, stream.ID)
	e.removeStream(stream)
	stream.State, stream.End, stream.Until = StreamInterrupted, at, e.header.Now
	stream.Revision++
	if began {
		stream.Until = at.Add(e.board.Turnaround)
		e.addStream(stream)
	} else {
		stream.Bookings, stream.Firm = 0, false
	}
	e.announceStream(EventStreamInterrupted, stream)
	for _, b := range viewers {
		e.header.Statistics.count(b, -1)
		q := e.board.queue(b.Title)
		if began || q == nil {
			e.interrupt(b)
			continue
		}
		e.unseated = append(e.unseated, b)
		if other := nextFrom(q.fixed, max(b.Earliest, e.header.Now)); other != nil && other.Start <= b.deadline() {
			e.seat(b, other)
			continue
		}
		b.State, b.Start, b.Stream, b.Channel, b.Until = BookingPlanned, 0, 0, 0, Never
		q.enqueue(b)
	}
}

// interrupt closes a booking that is in no queue and on no stream.
func (e *evacuation) interrupt(b *Booking) {
	delete(e.bookings, b.ID)
	b.State, b.Until = BookingInterrupted, e.header.Now
	e.header.Statistics.Interrupted++
	e.announceBooking(EventBookingInterrupted, b)
	e.impact.Interrupted = append(e.impact.Interrupted, *b)
}

// replan finds streams for all who lost theirs. Those whom it cannot serve in time are late, and
// those whom their title's windows no longer let it serve at all are interrupted.
func (e *evacuation) replan() {
	left := e.board.mendAll(e.notBefore())
	if len(left) > 0 {
		left = e.board.rescue(left, e.notBefore(), rescueWork)
	}
	slices.SortFunc(left, byNumber)
	// Settled without them, the board shows which room is only kept for expected demand.
	for _, b := range left {
		e.board.queue(b.Title).dequeue(b)
	}
	e.settleAll()
	var late []*Booking
	for _, b := range left {
		if !e.serveLate(b) {
			b.Start = b.Latest
			e.interrupt(b)
			continue
		}
		late = append(late, b)
	}
	changed := e.recordJournal()
	for _, b := range late {
		if !b.Late && e.viewBooking(b).Start > b.Latest {
			b.Late = true
			e.header.Statistics.Late++
			e.announceBooking(EventBookingLate, b)
			e.impact.Late = append(e.impact.Late, e.viewBooking(b))
		}
	}
	for _, b := range e.unseated {
		if b.State != BookingInterrupted {
			e.announceBooking(EventBookingMoved, b)
		}
	}
	if changed {
		e.emit(Event{Type: EventPlanChanged})
	}
}

func (e *evacuation) settleAll() {
	for i := range e.board.queues {
		for _, stream := range slices.Clone(e.board.queues[i].streams) {
			e.board.settle(&e.board.queues[i], stream.Start)
		}
	}
}

// serveLate queues a booking for the first start that no booked stream is in the way of, unless
// its next stream is as early. It reports whether there is either.
func (e *evacuation) serveLate(b *Booking) bool {
	q, start := e.board.queue(b.Title), Never
	if stream := nextFrom(q.streams, b.Earliest); stream != nil {
		start = stream.Start
	}
	if at := e.board.earliestSpot(q, max(b.Earliest, e.notBefore()), start-1, expectedRoom); at.start != Never {
		e.board.displace(q.newStream(at.start, at.channel, StreamPlanned))
		start = at.start
	}
	if start == Never {
		return false
	}
	q.enqueue(b)
	e.board.settle(q, start)
	return true
}

// report notes what became of a stream that the outage hit.
func (e *evacuation) report(hit *Stream) {
	switch now := e.streams[hit.ID]; {
	case hit.State == StreamInterrupted:
		e.impact.Cut = append(e.impact.Cut, *hit)
	case now != nil && now.State != StreamExpected && now.Channel != e.impact.Outage.Channel:
		e.impact.Moved = append(e.impact.Moved, e.viewStream(now))
	}
}
