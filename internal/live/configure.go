package live

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Configure changes the settings. The error is an InvalidError or a ConflictError.
//
// Promises stay as they were made, and fixed streams as they are. An outage follows its channel's
// id in the line-up, and goes with it.
func (s *Schedule) Configure(now Instant, settings Settings) error {
	s.Advance(now)
	r, err := newRules(settings)
	if err != nil {
		return err
	}
	old := s.board.rules
	if (old.TestClock == nil) != (r.TestClock == nil) || old.TestClock != nil && *old.TestClock != *r.TestClock {
		return invalid("/test_clock", "cannot be added, changed or removed; send it as it was when the schedule was made, or make another schedule")
	}
	if err := s.checkOpenRecords(r); err != nil {
		return err
	}
	next, unfixed := s.carryOver(r)
	if err := next.layPins(old, unfixed); err != nil {
		return err
	}
	next.keepWhatFits(unfixed)
	left := next.board.mendAll(next.notBefore())
	if len(left) > 0 {
		left = next.board.rescue(left, next.notBefore(), rescueWork)
	}
	if len(left) > 0 {
		return conflict(left, "no plan was found under these settings that keeps every promise", cancelOrWait)
	}
	next.header.Rules++
	next.noteNews()
	next.publish()
	next.fixDue(next.header.Now)
	*s = *next
	return nil
}

const cancelOrWait = "cancel them, or wait until they have been served"

// conflict words a refusal of settings, with the first few of the bookings that it is about.
func conflict(bookings []*Booking, cause, remedy string) error {
	const named = 5
	e := &ConflictError{Detail: cause}
	var quoted []string
	for i, b := range slices.SortedFunc(slices.Values(bookings), byNumber) {
		e.Bookings = append(e.Bookings, b.ID)
		if i < named {
			quoted = append(quoted, fmt.Sprintf("%q", b.ID))
		}
	}
	if len(bookings) > named {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(bookings)-named))
	}
	if len(bookings) > 0 {
		e.Detail += "; the bookings in the way are " + strings.Join(quoted, ", ")
	}
	e.Detail += ": " + remedy
	return e
}

// successor returns the number that a channel has under other rules, or 0 if it is gone. A
// channel whose id is gone is taken to be renamed, if its place holds an id that is new.
func (r *rules) successor(channel int, next *rules) int {
	if len(r.Lineup) > 0 && len(next.Lineup) > 0 {
		if number := next.ChannelNumber(r.Lineup[channel-1].ID); number != 0 {
			return number
		}
		if channel <= next.Channels && r.ChannelNumber(next.Lineup[channel-1].ID) != 0 {
			return 0
		}
	}
	if channel > next.Channels {
		return 0
	}
	return channel
}

// checkOpenRecords refuses rules that take its title from a planned booking, or its channel's
// number from a fixed stream.
func (s *Schedule) checkOpenRecords(r *rules) error {
	for i := range s.board.queues {
		q := &s.board.queues[i]
		if _, kept := r.titleIndex[q.ID]; !kept && len(q.waiting) > 0 {
			return conflict(q.waiting, fmt.Sprintf("the title %q cannot be removed while it is booked", q.ID), cancelOrWait)
		}
	}
	for channel, l := range s.board.lanes {
		var viewers []*Booking
		busyUntil := s.header.Now
		for _, stream := range l.streams {
			if !stream.unfixed() {
				viewers, busyUntil = append(viewers, s.viewers[stream.ID]...), stream.End
			}
		}
		if busyUntil > s.header.Now && s.board.successor(channel, r) != channel {
			return conflict(viewers, fmt.Sprintf(
				"channel %d cannot be removed or renumbered, as a fixed stream holds it until %s", channel, s.board.local(busyUntil)),
				"try again then, and keep it clear by an outage from then on")
		}
	}
	return nil
}

// carryOver returns a copy of the schedule under other rules. The streams that are not fixed are
// off its board, as if taken, and are returned in order.
func (s *Schedule) carryOver(r *rules) (next *Schedule, unfixed []*Stream) {
	old := s.board.rules
	next = emptySchedule(r, s.limits)
	next.header, next.unsaved = s.header, s.unsaved.clone()
	next.unsaved.settings = true
	next.demand.load(demandRecords(s.demand.records))
	for _, b := range bookingRecords(s.bookings) {
		next.addBooking(&b)
	}
	for _, o := range outageRecords(s.outages) {
		channel := old.successor(o.Channel, r)
		if channel == 0 {
			next.unsaved.outages[o.ID] = nil
			continue
		}
		if channel != o.Channel {
			o.Channel = channel
			next.unsaved.outages[o.ID] = &o
		}
		next.addOutage(&o)
	}
	for _, original := range s.sortedStreams() {
		stream := new(*original)
		if stream.unfixed() {
			next.board.journal = append(next.board.journal, edit{stream: stream})
			unfixed = append(unfixed, stream)
			continue
		}
		stream.Until = stream.End.Add(r.Turnaround)
		if old.successor(stream.Channel, r) != stream.Channel {
			stream.Until = stream.End
		}
		if stream.Until != original.Until {
			next.unsaved.streams[stream.ID] = stream
		}
		if stream.Until > s.header.Now {
			next.addStream(stream)
		}
	}
	return next, unfixed
}

// layPins puts the pins on a board that has only fixed streams. old are the rules before, or nil
// for a new schedule, which may begin with pins that are running. A pin that was there before and
// is not among the unfixed streams has been fixed or interrupted, and is left alone.
func (s *Schedule) layPins(old *rules, unfixed []*Stream) error {
	b := &s.board
	before := map[showing]*Stream{}
	for _, stream := range unfixed {
		before[stream.showing()] = stream
	}
	var pins []*Stream
	for i, pin := range b.Pinned {
		q, at := b.queue(pin.Title), showing{pin.Title, pin.Start}
		stream := q.newStream(pin.Start, pin.Channel, StreamPlanned)
		stream.Pinned = true
		if stream.End <= s.header.Now {
			continue
		}
		if old != nil {
			channel, known := old.pinChannel[at]
			unchanged, previous, fixed := known && channel == pin.Channel, before[at], nextFrom(q.fixed, pin.Start)
			switch {
			case unchanged && previous != nil && previous.Pinned:
				// An outage may have sent it off the channel that it names.
				if !old.bound(previous) {
					stream.Channel = 0
				}
			case unchanged, fixed != nil && fixed.Start == pin.Start && (pin.Channel == 0 || pin.Channel == fixed.Channel):
				continue
			case previous == nil && pin.Start < s.notBefore():
				return invalid(fmt.Sprintf("/pinned/%d/start", i), "is too soon: with the notice, no new stream starts before %s", b.local(s.notBefore()))
			}
		}
		pins = append(pins, stream)
	}
	// Those that name a channel go first.
	slices.SortStableFunc(pins, func(x, y *Stream) int {
		return cmp.Or(cmp.Compare(min(y.Channel, 1), min(x.Channel, 1)), cmp.Compare(x.Start, y.Start))
	})
	mark := len(b.journal)
	if b.placePins(pins, before) == nil {
		return nil
	}
	b.rollBack(mark)
	if pin := b.placePins(pins, nil); pin != nil {
		return conflict(nil, fmt.Sprintf("the pin of %q at %s finds no channel: fixed streams, outages or other pins are in its way", pin.Title, b.local(pin.Start)),
			"move it, or add a channel")
	}
	return nil
}

// placePins puts copies of pins on the board, where it can on the channels that they had before.
// It returns the first that does not fit, or nil.
func (b *board) placePins(pins []*Stream, before map[showing]*Stream) *Stream {
	for _, pin := range pins {
		stream := new(*pin)
		previous := before[pin.showing()]
		switch {
		case pin.Channel != 0:
		case previous != nil && previous.Channel <= b.Channels && b.isFree(previous.Channel, pin):
			stream.Channel = previous.Channel
		default:
			stream.Channel = b.freeChannel(pin)
		}
		if stream.Channel == 0 || !b.isFree(stream.Channel, stream) {
			return pin
		}
		b.put(stream)
	}
	return nil
}

// keepWhatFits puts back, on a board that has its pins, the streams that the rules still allow.
func (s *Schedule) keepWhatFits(unfixed []*Stream) {
	b := &s.board
	var wanted []*Stream
	for _, old := range unfixed {
		q := b.queue(old.Title)
		if q == nil || b.firstStart(q.Title, old.Start) != old.Start {
			continue
		}
		if q.startingAt(old.Start) == nil {
			wanted = append(wanted, q.newStream(old.Start, old.Channel, old.State))
		}
	}
	mark := len(b.journal)
	if anyPinned(b.colour(wanted)) {
		// A pin gave way and found no other channel, so this time nothing gives way.
		b.rollBack(mark)
		for _, stream := range wanted {
			stream.Channel = b.freeChannel(stream)
			if stream.Channel != 0 {
				b.put(stream)
			}
		}
	}
	b.settleJournal()
}
