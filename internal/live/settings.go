package live

import (
	"slices"
	"time"
)

// The ranges of input.
const (
	MaxTitles   = 10_000
	MaxChannels = 10_000
	MaxPins     = 10_000
	MaxOutages  = 10_000
	MaxWeight   = 1e6
	// MaxIDLength is in bytes.
	MaxIDLength = 200
	// MaxDuration bounds every duration.
	MaxDuration = 366 * day
)

const day = 24 * time.Hour

// The API's defaults. Settings have none, as zero is a valid notice.
const (
	DefaultGrid   = time.Minute
	DefaultNotice = time.Minute
)

// Settings are the rules of a schedule. Channels are named by number, from 1. A Schedule keeps
// the lists that it is given, so they must not change afterwards.
type Settings struct {
	Titles []Title
	// Channels is at least 1. If there is a Lineup, it is its length.
	Channels int
	Lineup   []Channel
	// Grid is from a second to a day. Streams start at its multiples on the local clock, counted
	// from each midnight.
	Grid time.Duration
	// Timezone is an IANA name. Empty means UTC.
	Timezone string
	// Turnaround is how long a channel stays idle between two streams.
	Turnaround time.Duration
	// StreamCost is the price of a stream, as the wait of a booking of weight 1.
	StreamCost time.Duration
	Pinned     []Pin
	// MaxWait is the promise.
	MaxWait time.Duration
	// Notice is how long before its start a stream is fixed.
	Notice time.Duration
	// DeclineCost, unless nil, is what a refusal costs, as a wait. A booking may then be refused
	// to keep room for expected demand.
	DeclineCost *time.Duration
	// TestClock, unless nil, is where the schedule's time began. It cannot be changed.
	TestClock *Instant
}

// Title is something to show.
type Title struct {
	ID, Name string
	Duration time.Duration
	// Channels, unless empty, are the only ones that may carry it.
	Channels []int
	// Windows, unless empty, are the periods of which one must hold the whole of each stream.
	Windows []Window
}

// Window is a period. An open one is From zero, or To Never.
type Window struct {
	From, To Instant
}

// Channel is an entry of a line-up.
type Channel struct {
	ID, Name, URL string
}

// Pin is a stream that has been announced. It is exempt from the grid, and from its title's
// channels and windows.
type Pin struct {
	Title string
	Start Instant
	// Channel is 0 if any will do.
	Channel int
}

// ChannelNumber returns the number of the channel that has an id in the line-up, or 0.
func (s *Settings) ChannelNumber(id string) int {
	return slices.IndexFunc(s.Lineup, func(c Channel) bool { return c.ID == id }) + 1
}

// Limits are the operator's bounds on a schedule. Zero means none.
type Limits struct {
	// OpenBookings bounds the bookings whose streams have not ended.
	OpenBookings int
	// Ahead bounds how long after now a booking's At may be.
	Ahead time.Duration
}
