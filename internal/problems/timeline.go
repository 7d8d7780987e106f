package problems

import (
	"bytes"
	"cmp"
	"math"
	"time"

	"github.com/schedd/schedd/internal/clock"
	"github.com/schedd/schedd/internal/wire"
)

// timeline converts one request's times and durations to ticks and back.
//
// Values are first read as steps: microseconds for instants, and 10^-decimals of
// the user's unit for numbers. Once all are read, the caller sets origin and tick,
// so that a time is (steps − origin) / tick ticks.
type timeline struct {
	doc      *wire.Document
	instants bool
	// first is the value that decided between numbers and instants.
	first    wire.Value
	decimals int
	zone     *time.Location
	hasZone  bool
	unit     time.Duration // 0 if the request names none

	origin, tick int64
}

// newTimeline looks at the columns that hold times, in order, to learn how the
// request spells them. With none to go by, fallback, a duration, decides.
func newTimeline(doc *wire.Document, fallback wire.Value, times ...wire.Column) *timeline {
	root := doc.Root()
	t := &timeline{
		doc: doc, first: fallback, decimals: clock.MaxDecimals, zone: time.UTC,
		unit: clock.Unit(root.Value("unit").Text()), tick: 1,
	}
	for _, column := range times {
		if column.Used() && column.At(0).Present() {
			t.first = column.At(0)
			break
		}
	}
	if t.instants = t.first.IsText(); !t.instants {
		t.fitDecimals(times)
	}
	if name := root.Value("timezone"); name.Present() {
		zone, err := clock.Zone(name.Text())
		switch {
		case err != nil:
			name.Reject("%s %v", name, err)
		case !t.instants:
			doc.Warn("timezone is ignored, as the times are numbers.")
		default:
			t.zone, t.hasZone = zone, true
		}
	}
	return t
}

// fitDecimals gives up decimals until the largest time fits, so that Unix
// milliseconds or microseconds can be used as they are.
func (t *timeline) fitDecimals(times []wire.Column) {
	const surelySmall = 10 // characters
	for _, column := range times {
		for row := 0; column.Used() && row < column.Len(); row++ {
			v := column.At(row)
			if raw := v.Raw(); v.IsText() || len(raw) <= surelySmall && !bytes.ContainsAny(raw, "eE") {
				continue
			}
			for size := math.Abs(v.Float()); t.decimals > 0 && size*float64(clock.Pow10(t.decimals)) >= clock.MaxSteps; {
				t.decimals--
			}
		}
	}
}

// time reads a time, in steps.
func (t *timeline) time(v wire.Value) int64 {
	if v.IsText() != t.instants {
		v.Reject("%s does not match %s at %s; one request's times must be all numbers or all instants",
			v, t.first, t.first.Pointer())
		return 0
	}
	if !t.instants {
		return t.number(v, t.decimals)
	}
	instant, local, err := clock.ParseInstant(v.Bytes(), t.zone)
	if err != nil {
		v.Reject("%s %v", v, err)
		return 0
	}
	if local && !t.hasZone {
		t.doc.Warn("Times with no offset were read as UTC; set timezone to place them elsewhere.")
	}
	return instant.UnixMicro()
}

func (t *timeline) number(v wire.Value, decimals int) int64 {
	steps, exact, err := clock.ParseDecimal(v.Raw(), decimals)
	if err != nil {
		rejectSize(v, clock.MaxSteps/clock.Pow10(decimals))
		return 1
	}
	if !exact {
		t.doc.Warn("Times and durations were rounded to " + counted(decimals, "decimal") + ".")
	}
	return steps
}

func rejectSize(v wire.Value, most int64) {
	v.Reject("%s is too large: beside this request's other times, the most is %d; "+
		"check that it is in their unit, or give all times and durations in a larger one", v, most)
}

// duration reads a duration, in steps.
func (t *timeline) duration(v wire.Value) int64 {
	switch {
	case !v.IsText() && !t.instants:
		return t.number(v, t.decimals)
	case !v.IsText() && t.unit == 0:
		v.Reject(`%s is a bare number, and the times are instants; write it like "%sm", or set unit`, v, v)
	case !v.IsText():
		millionths, seconds := t.number(v, clock.MaxDecimals), int64(t.unit/time.Second)
		if millionths <= clock.MaxSteps/seconds {
			return millionths * seconds
		}
		rejectSize(v, clock.MaxSteps/clock.Pow10(clock.MaxDecimals)/seconds)
	case !t.instants && t.unit == 0:
		v.Reject("%s is text, and the times are numbers; give a number in the same unit, or set unit", v)
	default:
		return t.spelledDuration(v)
	}
	return 1
}

func (t *timeline) spelledDuration(v wire.Value) int64 {
	length, err := clock.ParseDuration(v.Text())
	if err != nil {
		v.Reject("%s %v", v, err)
		return 1
	}
	if t.instants {
		return length.Microseconds()
	}
	return int64(math.Round(float64(length) / float64(t.unit) * float64(t.stepsPerUnit())))
}

// length reads a duration that must be more than zero.
func (t *timeline) length(v wire.Value) int64 {
	steps := t.duration(v)
	if steps <= 0 {
		v.Reject("must be more than 0, not %s", v)
	}
	return steps
}

// stepsPerUnit returns the steps in the unit of waits and of the objective.
func (t *timeline) stepsPerUnit() int64 {
	if t.instants {
		return max(t.unit, time.Second).Microseconds()
	}
	return clock.Pow10(t.decimals)
}

// unitName returns the unit of waits for instants, and nothing for numbers.
func (t *timeline) unitName() string {
	if !t.instants {
		return ""
	}
	return cmp.Or(t.doc.Root().Value("unit").Text(), "seconds")
}

// waitText returns a wait in the user's unit for people to read.
func (t *timeline) waitText(wait float64) string {
	if !t.instants {
		return Figure(wait)
	}
	return clock.FormatDuration(time.Duration(wait * float64(max(t.unit, time.Second))).Round(time.Second))
}

// inUnits converts a span of ticks to the user's unit.
func (t *timeline) inUnits(ticks float64) float64 {
	return ticks * float64(t.tick) / float64(t.stepsPerUnit())
}

// instant returns a tick as an instant in the request's zone.
func (t *timeline) instant(ticks int64) time.Time {
	instant := time.UnixMicro(t.origin + ticks*t.tick).In(t.zone)
	if _, offset := instant.Zone(); offset%60 != 0 {
		return instant.UTC() // RFC 3339 cannot spell the seconds of an old local offset.
	}
	return instant
}

// place returns a tick's place on a picture's axis: the user's number, or Unix seconds.
func (t *timeline) place(ticks int64) float64 {
	return float64(t.origin+ticks*t.tick) / float64(clock.Pow10(t.decimals))
}

// appendJSON appends a tick as the request spells its times.
func (t *timeline) appendJSON(dst []byte, ticks int64) []byte {
	if t.instants {
		return append(t.instant(ticks).AppendFormat(append(dst, '"'), time.RFC3339Nano), '"')
	}
	return clock.AppendDecimal(dst, t.origin+ticks*t.tick, t.decimals)
}

// timeText returns a tick for people to read.
func (t *timeline) timeText(ticks int64) string {
	return string(bytes.Trim(t.appendJSON(nil, ticks), `"`))
}

// spanText returns a span of ticks for people to read.
func (t *timeline) spanText(ticks int64) string {
	if t.instants {
		return clock.FormatDuration(time.Duration(ticks*t.tick) * time.Microsecond)
	}
	return string(clock.AppendDecimal(nil, ticks*t.tick, t.decimals))
}
