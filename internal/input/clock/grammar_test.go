package clock_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/input/clock"
)

func fullWidth(text string) string {
	return strings.Map(func(c rune) rune {
		if c > ' ' && c <= '~' {
			return c - '!' + '！'
		}
		return c
	}, text)
}

// retyped draws a change of case, width or spacing that keeps a text's meaning.
func retyped(t *rapid.T, text string) string {
	unbroken := strings.ReplaceAll(text, " ", "\u00a0")
	return rapid.SampledFrom([]string{text, strings.ToUpper(text), strings.ToLower(text), fullWidth(text), unbroken, " " + text + " "}).Draw(t, "text")
}

// The standard library writes the spellings, so it is the independent side.
func TestEveryDateGoesWithEveryClockAndZone(t *testing.T) {
	dates := []string{
		"2006-01-02", "2006/1/2", "02.01.2006", "2/1/2006", "2/1/06", "2/1 2006", "20060102", "2 Jan 2006", "02-Jan-06", "02/Jan/2006",
		"January 2, 2006", "Mon, 02 Jan 2006", "Monday 2 January 2006", "2006年1月2日",
	}
	clocks := map[time.Duration][]string{
		time.Minute:      {"15:04", "3:04 PM", "3:04pm", "15h04", "15.04", "15:04 Uhr", "15時04分"},
		time.Second:      {"15:04:05", "03:04:05 PM", "15.04.05"},
		time.Millisecond: {"15:04:05.000", "15:04:05,000"},
	}
	enginetest.Check(t, func(t *rapid.T) {
		step := rapid.SampledFrom([]time.Duration{time.Minute, time.Second, time.Millisecond}).Draw(t, "step")
		zoneLayout := rapid.SampledFrom([]string{"", " UTC-07:00", " GMT-0700"}).Draw(t, "zone")
		zone := time.UTC
		if zoneLayout != "" {
			zone = time.FixedZone("", 15*60*rapid.IntRange(-48, 56).Draw(t, "quarters"))
		}
		want := time.UnixMilli(rapid.Int64Range(1e8, 3e12).Draw(t, "milliseconds")).Truncate(step).In(zone)
		text := retyped(t, want.Format(rapid.SampledFrom(dates).Draw(t, "date"))+rapid.SampledFrom([]string{" ", ", ", " at "}).Draw(t, "joint")+
			want.Format(rapid.SampledFrom(clocks[step]).Draw(t, "clock")+zoneLayout))

		m, err := clock.ParseMoment(text)
		if err != nil {
			t.Fatalf("%q %v", text, err)
		}
		midnight, exists := m.Date.In("dmy")
		if got := midnight.Add(m.Clock - m.Offset); !exists || !got.Equal(want) || m.IsRange || !m.Date.FitsWeekday(midnight) {
			t.Fatalf("%q is %v, from %+v", text, got, m)
		}
		if _, err := clock.ParseMoment(text + " or so"); err == nil {
			t.Fatalf("words after %q were ignored", text)
		}
	})
}

func TestThePlainSpellingIsReadAsByTheGrammar(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-3][0-9](:[0-6][0-9]){1,2}`).Draw(t, "text")
		plain, plainErr := clock.ParseMoment(text)
		wide, wideErr := clock.ParseMoment(fullWidth(text))
		if plain != wide || (plainErr == nil) != (wideErr == nil) {
			t.Fatalf("%q is %+v, %v, and in full width %+v, %v", text, plain, plainErr, wide, wideErr)
		}
	})
}

func TestARangeIsNeverSilentlyAnOffset(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		start := time.Duration(rapid.IntRange(0, 24*12-1).Draw(t, "start")) * 5 * time.Minute
		length := time.Duration(rapid.IntRange(1, 12*12).Draw(t, "length")) * 5 * time.Minute
		layout := rapid.SampledFrom([]string{"15:04", "15:04:05", "15h04", "15.04", "1504", "3:04 PM"}).Draw(t, "layout")
		text := rapid.SampledFrom([]string{"", "2027-03-05 "}).Draw(t, "date") + time.Time{}.Add(start).Format(layout) +
			rapid.SampledFrom([]string{"-", " - ", "–", " to "}).Draw(t, "dash") + time.Time{}.Add(start+length).Format(layout)
		m, err := clock.ParseMoment(text)
		if err != nil || !m.IsRange || m.Clock != start || m.HasOffset && m.Doubt != length {
			t.Fatalf("%q is %+v, %v", text, m, err)
		}
	})
}

func TestEverySpellingOfADurationHasItsLength(t *testing.T) {
	layouts := []string{"%dh%02d", "%d h %d min", "%d hours, %d minutes", "%d hrs and %d mins.", "%d Std. %d Min.", "PT%dH%dM", "%d:%02d:00", "%d:%02d h", "%d時間%d分"}
	enginetest.Check(t, func(t *rapid.T) {
		hours, minutes := rapid.IntRange(0, 999).Draw(t, "hours"), rapid.IntRange(0, 59).Draw(t, "minutes")
		text := retyped(t, fmt.Sprintf(rapid.SampledFrom(layouts).Draw(t, "layout"), hours, minutes))
		if got, err := clock.ParseDuration(text); err != nil || got != time.Duration(hours*60+minutes)*time.Minute {
			t.Fatalf("%q is %v, %v", text, got, err)
		}
	})
}

func TestWhatIsPartlyUnderstoodIsRefused(t *testing.T) {
	for _, text := range []string{
		"20", "20:60", "36:00", "13:00 PM", "20:00+15:00", "2027-03-05T20:00:00-21:30", "2027-03-05 20:00 CST", "5 Mar 20:15", "20:00/21:30", "20:00-", "01:30+1",
	} {
		if m, err := clock.ParseMoment(text); err == nil {
			t.Errorf("%q was read as %+v", text, m)
		}
	}
}

func FuzzMoment(f *testing.F) {
	for _, seed := range []string{
		"2027-03-05T20:15:00.5+01:00", "[05/Mar/2027:20:00:00 +0100]", "Fri Mar 5 20:15:00 UTC 2027", "8-9:30 p.m.", "09:00-10:00", "25:30",
		"2027年3月5日(金) 午後8時15分", "20270305 20h30 GMT+1 (CET)", "20.15 Uhr, 5. März 27",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := clock.ParseMoment(text)
		if err != nil {
			return
		}
		if !m.HasDate && !m.HasClock || m.Clock < 0 || m.Clock >= 36*time.Hour || m.Offset.Abs() > 14*time.Hour {
			t.Errorf("%q is %+v", text, m)
		}
		if midnight, exists := m.Date.In("dmy"); m.HasDate && exists && midnight.Year() > 9999 {
			t.Errorf("%q is on %v", text, midnight)
		}
		if wide, err := clock.ParseMoment(fullWidth(text)); err != nil || wide != m {
			t.Errorf("%q is %+v, and in full width %+v, %v", text, m, wide, err)
		}
	})
}

// The plain reader is a short cut for both other readers, so each must agree with it.
func TestThePlainReaderAgreesWithTheOthers(t *testing.T) {
	spelling := rapid.StringMatching(`20[0-3]\d-[01]\d-[0-3]\d[T ][0-2]\d:[0-6]\d(:[0-6]\d(\.\d{0,11})?)?(Z|[-+][01]\d(:?[0-6][05])?)?`)
	rapid.Check(t, func(t *rapid.T) {
		text := spelling.Draw(t, "text")
		plain, isPlain := clock.ParsePlain(text)
		if !isPlain {
			return
		}
		// A leading space sends the text past the short cut.
		if m, err := clock.ParseMoment(" " + text); err != nil || m != plain {
			t.Fatalf("the grammar reads %+v, %v, and the plain reader %+v", m, err, plain)
		}
		fast, fastLocal, fastErr := clock.ParseInstant([]byte(text), time.UTC)
		slow, slowLocal, slowErr := clock.ParseInstant([]byte(" "+text), time.UTC)
		if (fastErr == nil) != (slowErr == nil) || fastErr == nil && (!fast.Equal(slow) || fastLocal != slowLocal) {
			t.Fatalf("the layouts read %v, %v, and the plain reader %v, %v", slow, slowErr, fast, fastErr)
		}
	})
}
