package problem

import (
	"bytes"
	"math"
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
)

// TimeDecoder reads one request's times and durations, and reports faults to its document.
type TimeDecoder struct {
	Clock
	doc *input.Document
	// first is the value that decided between numbers and instants.
	first   input.Value
	hasZone bool
}

// NewTimeDecoder looks at the columns that hold times, in order, to learn how the
// request spells them. With none to go by, fallback, a duration, decides.
func NewTimeDecoder(doc *input.Document, fallback input.Value, times ...input.Column) *TimeDecoder {
	root := doc.Root()
	t := &TimeDecoder{doc: doc, first: fallback, Clock: Clock{Zone: time.UTC, Unit: clock.Unit(root.Value("unit").Text())}}
	for _, column := range times {
		if column.Used() && column.At(0).Present() {
			t.first = column.At(0)
			break
		}
	}
	if !t.first.IsText() {
		t.Numbers, t.Decimals = true, clock.MaxDecimals
		t.fitDecimals(times)
	}
	if name := root.Value("timezone"); name.Present() {
		zone, err := clock.Zone(name.Text())
		switch {
		case err != nil:
			name.Reject("%s %v", name, err)
		case t.Numbers:
			doc.Warn("timezone is ignored, as the times are numbers.")
		default:
			t.Zone, t.hasZone = zone, true
		}
	}
	return t
}

// fitDecimals gives up decimals until the largest time fits, so that Unix
// milliseconds or microseconds can be used as they are.
func (t *TimeDecoder) fitDecimals(times []input.Column) {
	const surelySmall = 10 // characters
	for _, column := range times {
		for row := 0; column.Used() && row < column.Len(); row++ {
			v := column.At(row)
			if raw := v.Raw(); v.IsText() || len(raw) <= surelySmall && !bytes.ContainsAny(raw, "eE") {
				continue
			}
			for size := math.Abs(v.Float()); t.Decimals > 0 && size*float64(clock.Pow10(t.Decimals)) >= clock.MaxSteps; {
				t.Decimals--
			}
		}
	}
}

// Time reads a time.
func (t *TimeDecoder) Time(v input.Value) Time {
	if v.IsText() == t.Numbers {
		v.Reject("%s does not match %s at %s; one request's times must be all numbers or all instants",
			v, t.first, t.first.Place())
		return 0
	}
	if t.Numbers {
		return Time(t.number(v, t.Decimals))
	}
	instant, local, err := clock.ParseInstant(v.Bytes(), t.Zone)
	if err != nil {
		v.Reject("%s %v", v, err)
		return 0
	}
	if local && !t.hasZone {
		t.doc.Warn("Times with no offset were read as UTC; set timezone to place them elsewhere.")
	}
	return At(instant)
}

func (t *TimeDecoder) number(v input.Value, decimals int) int64 {
	steps, exact, err := clock.ParseDecimal(v.Raw(), decimals)
	if err != nil {
		rejectSize(v, clock.MaxSteps/clock.Pow10(decimals))
		return 1
	}
	if !exact {
		t.doc.Warn("Times and durations were rounded to " + Counted(decimals, "decimal") + ".")
	}
	return steps
}

func rejectSize(v input.Value, most int64) {
	v.Reject("%s is too large: beside this request's other times, the most is %d; "+
		"check that it is in their unit, or give all times and durations in a larger one", v, most)
}

// Duration reads a duration.
func (t *TimeDecoder) Duration(v input.Value) Duration {
	switch {
	case !v.IsText() && t.Numbers:
		return Duration(t.number(v, t.Decimals))
	case !v.IsText() && t.Unit == 0:
		v.Reject(`%s is a bare number, and the times are instants; write it like "%sm", or set unit`, v, v)
	case !v.IsText():
		millionths, seconds := t.number(v, clock.MaxDecimals), int64(t.Unit/time.Second)
		if millionths <= clock.MaxSteps/seconds {
			return Duration(millionths * seconds)
		}
		rejectSize(v, clock.MaxSteps/clock.Pow10(clock.MaxDecimals)/seconds)
	case t.Numbers && t.Unit == 0:
		v.Reject("%s is text, and the times are numbers; give a number in the same unit, or set unit", v)
	default:
		return t.spelledDuration(v)
	}
	return 1
}

func (t *TimeDecoder) spelledDuration(v input.Value) Duration {
	length, err := clock.ParseDuration(v.Text())
	if err != nil {
		v.Reject("%s %v", v, err)
		return 1
	}
	if !t.Numbers {
		return Span(length)
	}
	return Duration(math.Round(float64(length) / float64(t.Unit) * float64(t.StepsPerUnit())))
}

// Length reads a duration that must be more than zero.
func (t *TimeDecoder) Length(v input.Value) Duration {
	steps := t.Duration(v)
	if steps <= 0 {
		v.Reject("must be more than 0, not %s", v)
	}
	return steps
}
