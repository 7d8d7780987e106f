package wire

import "github.com/schedd/schedd/internal/live"

// Booking is the contract's ScheduleBooking.
type Booking struct {
	ID        string            `json:"id"`
	Title     string            `json:"title"`
	At        string            `json:"at"`
	Weight    float64           `json:"weight"`
	Firm      bool              `json:"firm"`
	State     live.BookingState `json:"state"`
	Start     string            `json:"start"`
	Latest    string            `json:"latest"`
	Channel   int               `json:"channel,omitzero"`
	ChannelID string            `json:"channel_id,omitzero"`
	Stream    string            `json:"stream,omitzero"`
	Late      bool              `json:"late,omitzero"`
}

// Booking returns the view of a booking.
func (s Style) Booking(b *live.Booking) Booking {
	return Booking{
		ID: b.ID, Title: b.Title, At: s.Time(b.At), Weight: b.Weight, Firm: b.Firm, State: b.State,
		Start: s.Time(b.Start), Latest: s.Time(b.Latest),
		Channel: b.Channel, ChannelID: s.channelID(b.Channel), Stream: serial(b.Stream), Late: b.Late,
	}
}

// BookingList is the contract's ScheduleBookingList.
type BookingList struct {
	Bookings   []Booking `json:"bookings"`
	NextCursor string    `json:"next_cursor,omitzero"`
}

// BookingList returns the view of a page, which more may follow.
func (s Style) BookingList(page []live.Booking, more bool) BookingList {
	list := BookingList{Bookings: Each(page, s.Booking)}
	if more {
		list.NextCursor = serial(page[len(page)-1].Number)
	}
	return list
}

// Stream is the contract's ScheduleStream.
type Stream struct {
	ID        string           `json:"id"`
	Title     string           `json:"title"`
	Start     string           `json:"start"`
	End       string           `json:"end"`
	Channel   int              `json:"channel"`
	ChannelID string           `json:"channel_id,omitzero"`
	State     live.StreamState `json:"state"`
	Bookings  int              `json:"bookings"`
	Pinned    bool             `json:"pinned,omitzero"`
}

// Stream returns the view of a stream.
func (s Style) Stream(stream *live.Stream) Stream {
	return Stream{
		ID: serial(stream.ID), Title: stream.Title, Start: s.Time(stream.Start), End: s.Time(stream.End),
		Channel: stream.Channel, ChannelID: s.channelID(stream.Channel), State: stream.State, Bookings: stream.Bookings, Pinned: stream.Pinned,
	}
}

// Outage is the contract's ScheduleOutage.
type Outage struct {
	ID        string `json:"id,omitzero"`
	Channel   int    `json:"channel"`
	ChannelID string `json:"channel_id,omitzero"`
	From      string `json:"from"`
	To        string `json:"to"`
}

// Outage returns the view of an outage.
func (s Style) Outage(o *live.Outage) Outage {
	return Outage{ID: serial(o.ID), Channel: o.Channel, ChannelID: s.channelID(o.Channel), From: s.Time(o.From), To: s.Time(o.To)}
}

// OutageEffect is the contract's ScheduleOutageEffect.
type OutageEffect struct {
	Outage
	Late        []Booking `json:"late"`
	Interrupted []Booking `json:"interrupted"`
	Moved       []Stream  `json:"moved"`
	Cut         []Stream  `json:"cut"`
}

// OutageEffect returns the view of what an outage does.
func (s Style) OutageEffect(i *live.Impact) OutageEffect {
	return OutageEffect{
		Outage: s.Outage(&i.Outage), Late: Each(i.Late, s.Booking), Interrupted: Each(i.Interrupted, s.Booking),
		Moved: Each(i.Moved, s.Stream), Cut: Each(i.Cut, s.Stream),
	}
}

// Offer is the contract's ScheduleOffer.
type Offer struct {
	Title     string `json:"title"`
	Start     string `json:"start,omitzero"`
	Available bool   `json:"available"`
}

// Offer returns the view of an offer.
func (s Style) Offer(o *live.Offer) Offer {
	view := Offer{Title: o.Title, Available: o.InTime}
	if o.Start != live.Never {
		view.Start = s.Time(o.Start)
	}
	return view
}

// Offers is the contract's ScheduleOffers.
type Offers struct {
	At     string  `json:"at"`
	Start  string  `json:"start,omitzero"`
	Offers []Offer `json:"offers"`
}

// Event is the contract's ScheduleEvent.
type Event struct {
	Seq     int64          `json:"seq"`
	Type    live.EventType `json:"type"`
	Time    string         `json:"time"`
	Booking *Booking       `json:"booking,omitzero"`
	Stream  *Stream        `json:"stream,omitzero"`
}

// Event returns the view of an event.
func (s Style) Event(e *live.Event) Event {
	view := Event{Seq: e.Seq, Type: e.Type, Time: s.Time(e.Time)}
	if e.Booking != nil {
		view.Booking = new(s.Booking(e.Booking))
	}
	if e.Stream != nil {
		view.Stream = new(s.Stream(e.Stream))
	}
	return view
}

// Clock is the contract's ScheduleClock.
type Clock struct {
	Now string `json:"now"`
}

// Statistics are those of the contract's ScheduleSummary.
type Statistics struct {
	Accepted    int64   `json:"accepted"`
	Refused     int64   `json:"refused"`
	Cancelled   int64   `json:"cancelled"`
	Late        int64   `json:"late"`
	Interrupted int64   `json:"interrupted"`
	Fixed       int64   `json:"fixed"`
	Planned     *int    `json:"planned,omitzero"`
	Streams     int64   `json:"streams"`
	MeanWait    float64 `json:"mean_wait"`
	MaxWait     float64 `json:"max_wait"`
	Unit        string  `json:"unit"`
	LastSeq     int64   `json:"last_seq"`
}

// Statistics returns the view of a header. It lacks Planned, which a header does not hold.
func (s Style) Statistics(h *live.Header) Statistics {
	all := &h.Statistics
	return Statistics{
		Accepted: all.Accepted, Refused: all.Refused, Cancelled: all.Cancelled, Late: all.Late, Interrupted: all.Interrupted,
		Fixed: all.Served, Streams: all.Streams, MeanWait: s.inUnits(all.MeanWait()), MaxWait: s.inUnits(all.LongestWait),
		Unit: s.unitName(), LastSeq: h.Seq,
	}
}

// Summary is the contract's ScheduleSummary.
type Summary struct {
	ID         string     `json:"id"`
	Now        string     `json:"now"`
	TestClock  bool       `json:"test_clock"`
	CreatedAt  string     `json:"created_at"`
	Statistics Statistics `json:"statistics"`
}

// ScheduleList is the contract's ScheduleList.
type ScheduleList struct {
	Schedules  []Summary `json:"schedules"`
	NextCursor string    `json:"next_cursor,omitzero"`
}

// Schedule is the contract's Schedule.
type Schedule struct {
	Summary
	Settings  Settings `json:"settings"`
	Outages   []Outage `json:"outages"`
	FeedToken string   `json:"feed_token"`
	Warnings  []string `json:"warnings,omitempty"`
	// ETag names this version of the settings, and has its quotes.
	ETag string `json:"-"`
}
