package wire

import (
	"math"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/live"
)

// ReadBooking converts a ScheduleBookingRequest. Its ID may be empty.
func (s Style) ReadBooking(doc *input.Document) (live.Request, error) {
	root := doc.Root()
	r := live.Request{
		ID: root.Value("id").Text(), Title: root.Value("title").Text(), At: s.instantOr(root.Value("at"), 0),
		Weight: root.Value("weight").Float(), Firm: root.Value("firm").Bool(), MaxWait: s.optionalDuration(root.Value("max_wait")),
	}
	if r.ID == "." || r.ID == ".." {
		root.Value("id").Reject("cannot be %q, which clients drop from a URL; choose another", r.ID)
	}
	return r, doc.Err()
}

// ReadOutage converts a ScheduleOutageRequest.
func (s Style) ReadOutage(doc *input.Document) (live.Outage, error) {
	root := doc.Root()
	o := live.Outage{Channel: s.channel(root.Value("channel")), From: s.instantOr(root.Value("from"), 0), To: s.instant(root.Value("to"))}
	return o, doc.Err()
}

// ReadClock converts a ScheduleClock.
func (s Style) ReadClock(doc *input.Document) (live.Instant, error) {
	now := s.instant(doc.Root().Value("now"))
	return now, doc.Err()
}

// ReadParameter reads an instant of a query, or returns absent if the text is empty.
func (s Style) ReadParameter(name, text string, absent live.Instant) (live.Instant, error) {
	if text == "" {
		return absent, nil
	}
	// A plus that was not percent-encoded arrives as a space.
	spelled := []byte(text)
	if sign := len(spelled) - len("+00:00"); sign > len("2006-01-02") && spelled[sign] == ' ' {
		spelled[sign] = '+'
	}
	t, _, err := clock.ParseInstant(spelled, s.Zone)
	if err != nil {
		return 0, input.Reject(input.Invalid, input.Fault{Parameter: name, Detail: `"` + input.Excerpt(text) + `" ` + err.Error()})
	}
	return live.InstantOf(t), nil
}

func (s Style) instant(v input.Value) live.Instant {
	t, _, err := clock.ParseInstant(v.Bytes(), s.Zone)
	if err != nil {
		v.Reject("%s %v", v, err)
	}
	return live.InstantOf(t)
}

func (s Style) instantOr(v input.Value, absent live.Instant) live.Instant {
	if !v.Present() {
		return absent
	}
	return s.instant(v)
}

func (s Style) duration(v input.Value) time.Duration {
	if v.IsText() {
		length, err := clock.ParseDuration(v.Text())
		if err != nil {
			v.Reject("%s %v", v, err)
		}
		return length.Round(time.Microsecond)
	}
	if s.Unit == "" && v.Float() != 0 {
		v.Reject(`%s is a bare number; write it like "%sm", or set the schedule's unit`, v, v)
		return 0
	}
	return s.fromUnits(v)
}

// fromUnits reads a number of the style's unit.
func (s Style) fromUnits(v input.Value) time.Duration {
	if most := s.inUnits(live.MaxDuration); v.Float() > most {
		v.Reject("%s is too large; the most is %.0f %s", v, most, s.unitName())
		return 0
	}
	micros := v.Float() * float64(clock.Unit(s.unitName()).Microseconds())
	return time.Duration(math.Round(micros)) * time.Microsecond
}

func (s Style) durationOr(v input.Value, absent time.Duration) time.Duration {
	if !v.Present() {
		return absent
	}
	return s.duration(v)
}

func (s Style) optionalDuration(v input.Value) *time.Duration {
	if !v.Present() {
		return nil
	}
	return new(s.duration(v))
}

// channel reads a channel's number, or its id in the line-up. An absent one is 0.
func (s Style) channel(v input.Value) int {
	if !v.IsText() {
		return int(v.Int())
	}
	id := v.Text()
	number := slices.IndexFunc(s.Lineup, func(c live.Channel) bool { return c.ID == id }) + 1
	if number == 0 {
		v.Reject("%s is not an id in lineup; give one that is, or the channel's number without quotes", v)
	}
	return number
}
