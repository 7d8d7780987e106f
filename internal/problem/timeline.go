package problem

import (
	"bytes"
	"cmp"
	"time"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/input/clock"
)

// Time and Duration are in the steps of a request's Clock: microseconds for instants,
// which count from the Unix epoch. Only a Timeline turns them into an engine's ticks.
type (
	// Time is a point in time.
	Time int64
	// Duration is a length of time.
	Duration int64
)

// At returns an instant as a Time.
func At(instant time.Time) Time { return Time(instant.UnixMicro()) }

// Span returns real time as a Duration.
func Span(d time.Duration) Duration { return Duration(d.Microseconds()) }

// Instant is the inverse of At. The result is in UTC.
func (t Time) Instant() time.Time { return time.UnixMicro(int64(t)).UTC() }

// Elapsed is the inverse of Span.
func (d Duration) Elapsed() time.Duration { return time.Duration(d) * time.Microsecond }

// Clock says what a request's times mean. The zero value is for instants in UTC, with
// waits in seconds.
type Clock struct {
	// Numbers says that times are bare numbers. A step is then 10^-Decimals of the user's unit.
	Numbers  bool
	Decimals int
	// Zone places a grid, and spells instants. Nil is UTC.
	Zone *time.Location
	// Unit is that of waits and of the objective: a second, a minute or an hour, or 0 if unstated.
	Unit time.Duration
}

// StepsPerUnit returns the steps in the unit of waits and of the objective.
func (c Clock) StepsPerUnit() int64 {
	if c.Numbers {
		return clock.Pow10(c.Decimals)
	}
	return max(c.Unit, time.Second).Microseconds()
}

// UnitName returns the unit of waits for instants, and nothing for numbers.
func (c Clock) UnitName() string {
	switch {
	case c.Numbers:
		return ""
	case c.Unit == time.Hour:
		return "hours"
	case c.Unit == time.Minute:
		return "minutes"
	}
	return "seconds"
}

// WaitText returns a wait in the user's unit for people to read.
func (c Clock) WaitText(wait float64) string {
	if c.Numbers {
		return Figure(wait)
	}
	return clock.FormatDuration(time.Duration(wait * float64(max(c.Unit, time.Second))).Round(time.Second))
}

// DurationText returns a duration for people to read.
func (c Clock) DurationText(d Duration) string {
	if c.Numbers {
		return string(clock.AppendDecimal(nil, int64(d), c.Decimals))
	}
	return clock.FormatDuration(d.Elapsed())
}

// Timeline converts between a Clock's steps and an engine's ticks.
type Timeline struct {
	Clock
	// Origin is the time of tick 0, and Tick the length of each.
	Origin Time
	Tick   Duration
}

// Scale converts a request's quantities to ticks, for FitTimeline.
type Scale struct {
	origin Time
	// tick is 0 while divisor, the greatest common one so far, is being found.
	tick, divisor int64
	largest       int64
}

// Time returns a time in ticks.
func (s *Scale) Time(t Time) int64 { return s.Duration(Duration(t - s.origin)) }

// Duration returns a duration in ticks.
func (s *Scale) Duration(d Duration) int64 {
	if s.tick == 0 {
		s.divisor = arith.GCD(s.divisor, int64(d))
		return 0
	}
	ticks := int64(d) / s.tick
	s.largest = max(s.largest, ticks, -ticks)
	return ticks
}

// FitTimeline finds the longest tick that loses nothing of what convert converts. It calls
// convert twice: to measure, and then in earnest. So a quantity cannot be converted without
// counting towards the tick. It also returns the size of the largest, in ticks.
func FitTimeline(c Clock, origin Time, convert func(*Scale)) (t Timeline, largest int64) {
	scale := Scale{origin: origin}
	convert(&scale)
	scale.tick = max(scale.divisor, 1)
	convert(&scale)
	c.Zone = cmp.Or(c.Zone, time.UTC)
	return Timeline{Clock: c, Origin: origin, Tick: Duration(scale.tick)}, scale.largest
}

// Time returns the time of a tick.
func (t *Timeline) Time(ticks int64) Time { return t.Origin + Time(t.Duration(ticks)) }

// Floor returns the last tick up to a time that did not count towards the tick's length.
func (t *Timeline) Floor(at Time) int64 {
	ticks := int64(at-t.Origin) / int64(t.Tick)
	if t.Time(ticks) > at {
		ticks--
	}
	return ticks
}

// Duration returns the length of so many ticks.
func (t *Timeline) Duration(ticks int64) Duration { return Duration(ticks) * t.Tick }

// InUnits converts a span of ticks to the user's unit.
func (t *Timeline) InUnits(ticks float64) float64 {
	return ticks * float64(t.Tick) / float64(t.StepsPerUnit())
}

// Instant returns a tick as an instant in the request's zone.
func (t *Timeline) Instant(ticks int64) time.Time {
	instant := t.Time(ticks).Instant().In(t.Zone)
	if _, offset := instant.Zone(); offset%60 != 0 {
		return instant.UTC() // RFC 3339 cannot spell the seconds of an old local offset.
	}
	return instant
}

// Place returns a tick's place on a picture's axis: the user's number, or Unix seconds.
func (t *Timeline) Place(ticks int64) float64 {
	if t.Numbers {
		return float64(t.Time(ticks)) / float64(t.StepsPerUnit())
	}
	return float64(t.Time(ticks)) / float64(Span(time.Second))
}

// AppendJSON appends a tick as the request spells its times.
func (t *Timeline) AppendJSON(dst []byte, ticks int64) []byte {
	if t.Numbers {
		return clock.AppendDecimal(dst, int64(t.Time(ticks)), t.Decimals)
	}
	return append(t.Instant(ticks).AppendFormat(append(dst, '"'), time.RFC3339Nano), '"')
}

// TimeText returns a tick for people to read.
func (t *Timeline) TimeText(ticks int64) string {
	return string(bytes.Trim(t.AppendJSON(nil, ticks), `"`))
}

// SpanText returns a span of ticks for people to read.
func (t *Timeline) SpanText(ticks int64) string { return t.DurationText(t.Duration(ticks)) }
