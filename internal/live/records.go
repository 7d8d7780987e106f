package live

import "time"

// BookingState is where a booking stands.
type BookingState string

// The states of a booking. Only an outage takes one from fixed back to planned.
const (
	BookingPlanned     BookingState = "planned"
	BookingFixed       BookingState = "fixed"
	BookingCancelled   BookingState = "cancelled"
	BookingInterrupted BookingState = "interrupted"
)

// Request asks for a booking.
type Request struct {
	// ID is required. The caller sees to it that no closed booking has it.
	ID    string
	Title string
	// At is when the viewer is ready. One in the past, such as zero, means now.
	At Instant
	// Weight is from 0 to MaxWeight. It has no default here; the usual one is 1.
	Weight float64
	// MaxWait, unless nil, takes the place of the schedule's.
	MaxWait *time.Duration
	// Firm asks that the start be a promise, not an estimate.
	Firm bool
}

// Booking is an accepted request.
type Booking struct {
	ID string
	// Number counts the schedule's bookings from 1, in order of acceptance.
	Number int64
	Title  string
	// At is when the wait begins: the request's, or the time of booking if that was later.
	At     Instant
	Weight float64
	Firm   bool
	State  BookingState
	// The promise is a start from Earliest to Latest. Earliest is At, or Latest if Firm.
	Earliest, Latest Instant
	// Late says that an outage broke the promise. Latest stays what was promised.
	Late bool
	// Start and Stream are estimates while the booking is planned. They are then derived:
	// current in what a Schedule returns and in events, and zero in Records.
	Start  Instant
	Stream int64
	// Channel is 0 until the booking is fixed.
	Channel int
	// AskedAt and AskedMaxWait are the request's, for Repeats.
	AskedAt      Instant
	AskedMaxWait *time.Duration
	// Until is when the booking closes: Never while it is planned, the end of its stream once
	// fixed, or when it was cancelled or interrupted.
	Until Instant
}

// Repeats reports whether a request is the one that made the booking.
func (b *Booking) Repeats(r Request) bool {
	sameWait := b.AskedMaxWait == r.MaxWait
	if b.AskedMaxWait != nil && r.MaxWait != nil {
		sameWait = *b.AskedMaxWait == *r.MaxWait
	}
	return sameWait && b.ID == r.ID && b.Title == r.Title && b.AskedAt == r.At && b.Weight == r.Weight && b.Firm == r.Firm
}

// StreamState is where a stream stands.
type StreamState string

// The states of a stream.
const (
	// StreamExpected is room that the plan keeps for expected demand. It is stored, but never
	// shown. It becomes planned when a booking joins it, and is dropped if none does.
	StreamExpected StreamState = "expected"
	StreamPlanned  StreamState = "planned"
	StreamFixed    StreamState = "fixed"
	// StreamInterrupted was cut by an outage at its End, which is its Start if it never began.
	StreamInterrupted StreamState = "interrupted"
)

// Stream is one showing of a title.
type Stream struct {
	// ID counts from 1, is never used again, and stays when the stream moves.
	ID         int64
	Title      string
	Start, End Instant
	// Channel counts from 1. It may change until the stream is fixed.
	Channel int
	State   StreamState
	Pinned  bool
	// Revision rises with each change of time, channel or state, and of Firm while planned: iCalendar's SEQUENCE.
	Revision int
	// Bookings counts those that it serves, and Firm says that one of them was promised this
	// very start. Until the stream is fixed they are derived, as a Booking's Start is.
	Bookings int
	Firm     bool
	// Until is when the stream closes: Never until it is fixed, then the end of its turnaround.
	Until Instant
}

// Settled reports whether the stream can no longer move in time, short of an outage.
func (s *Stream) Settled() bool {
	return s.Pinned || s.Firm || s.State == StreamFixed || s.State == StreamInterrupted
}

// Outage takes a channel out of use over [From, To). It closes at To.
type Outage struct {
	// ID counts from 1.
	ID       int64
	Channel  int
	From, To Instant
}

// Demand is part of the estimate of demand, for the store to keep as it is. A schedule has one
// for each title that was asked for, and one, whose Title is empty, for the whole catalogue.
type Demand struct {
	Title string
	// Sums are decaying sums, as they stood At.
	At   Instant
	Sums []float64
}

// Header is the part of a schedule's state that is not a list.
type Header struct {
	// Version rises by one with each Drain that is not empty.
	Version int64
	// Now is the latest time that the schedule has seen. On a test clock, it is the time.
	Now     Instant
	Created Instant
	// Seq is that of the last event.
	Seq int64
	// LastStream and LastOutage are the last ids given out.
	LastStream, LastOutage int64
	// Rules counts the changes of settings and outages, which outdate a Snapshot.
	Rules int64
	// Planned is when the schedule is next to be planned, or Never.
	Planned Instant
	// News counts the changes that call for a new plan.
	News       int64
	Statistics Statistics
}

// Statistics cover the whole life of a schedule.
type Statistics struct {
	// These count bookings.
	Accepted, Refused, Cancelled, Late, Interrupted int64
	// Served counts the bookings that are fixed, and Weight sums their weights.
	Served int64
	Weight float64
	// Waiting is Σ weight × wait over them, in seconds.
	Waiting float64
	// LongestWait is the longest with which a booking was ever fixed.
	LongestWait time.Duration
	// Streams counts those that were fixed, and Replans the plans that were committed.
	Streams, Replans int64
}

// MeanWait returns the weighted mean wait of the bookings that are fixed.
func (s *Statistics) MeanWait() time.Duration {
	if s.Served == 0 || s.Weight <= 0 {
		return 0
	}
	return time.Duration(s.Waiting / s.Weight * float64(time.Second)).Round(time.Millisecond)
}

// EventType names what happened.
type EventType string

// The types of event.
const (
	EventBookingAccepted    EventType = "booking.accepted"
	EventBookingFixed       EventType = "booking.fixed"
	EventBookingCancelled   EventType = "booking.cancelled"
	EventBookingLate        EventType = "booking.late"
	EventBookingInterrupted EventType = "booking.interrupted"
	// EventBookingMoved is for a fixed booking that an outage sent to another channel, or
	// back to planned.
	EventBookingMoved EventType = "booking.moved"
	EventStreamFixed  EventType = "stream.fixed"
	// EventStreamMoved is for a fixed stream that an outage sent to another channel.
	EventStreamMoved       EventType = "stream.moved"
	EventStreamInterrupted EventType = "stream.interrupted"
	// EventPlanChanged says that planned streams came, went or moved, and estimates with them.
	EventPlanChanged EventType = "plan.changed"
)

// Event is an entry of a schedule's log.
type Event struct {
	// Seq counts from 1 without gaps.
	Seq  int64
	Type EventType
	Time Instant
	// Booking and Stream are copies of those objects as they then stood, or nil.
	Booking *Booking
	Stream  *Stream
}

// Records are a schedule's stored state, or the part of it that changed. Each takes the place
// of the one with its ID, or for Demand its Title.
type Records struct {
	Header Header
	// Settings is nil if they did not change.
	Settings *Settings
	Bookings []Booking
	Streams  []Stream
	Outages  []Outage
	Demand   []Demand
	// RemovedStreams and RemovedOutages are ids to erase. Some may never have been stored.
	RemovedStreams, RemovedOutages []int64
}

// Changes are what some operations did. They are stored in one transaction.
type Changes struct {
	Records
	Events []Event
}
