package live

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

func minutesIn(n int) Instant { return evening.Add(time.Duration(n) * time.Minute) }

func twoFilms(channels int) Settings {
	return Settings{
		Titles:   []Title{{ID: "a", Duration: time.Hour}, {ID: "b", Duration: time.Hour}},
		Channels: channels, Grid: time.Minute, Notice: 10 * time.Minute, MaxWait: 30 * time.Minute,
	}
}

// bookFirmly takes some firm bookings, named after their title.
func bookFirmly(t *testing.T, s *Schedule, title string, at Instant, count int) {
	t.Helper()
	for i := range count {
		b, err := s.Book(s.Header().Now, Request{ID: fmt.Sprint(title, i), Title: title, At: at, Weight: 1, Firm: true})
		if err != nil || b.Start != at {
			t.Fatalf("booking %s at %s gives %+v, %v", title, at, b, err)
		}
	}
}

// takeDownAsPreviewed adds an outage, and requires that its preview was right and the plan is sound.
func takeDownAsPreviewed(t *testing.T, s *Schedule, o Outage) Impact {
	t.Helper()
	preview, err := s.PreviewOutage(s.Header().Now, o)
	if err != nil {
		t.Fatal(err)
	}
	impact, err := s.AddOutage(s.Header().Now, o)
	if err != nil || !reflect.DeepEqual(impact, preview) {
		t.Fatalf("the outage gives %+v, %v, and its preview %+v", impact, err, preview)
	}
	if err := s.Check(); err != nil {
		t.Fatal(err)
	}
	return impact
}

func TestAFixedStreamTakesABookedChannelUnlessThatHarmsMore(t *testing.T) {
	for name, c := range map[string]struct {
		// Of the fixed stream's two bookings, some are cancelled. The planned one has the others.
		cancelled, others int
		late              []string
	}{
		"nobody wants it":   {cancelled: 2, others: 1},
		"fewer want it":     {cancelled: 1, others: 2, late: []string{"a1"}},
		"as many want it":   {others: 2, late: []string{"b0", "b1"}},
		"more want it kept": {others: 1, late: []string{"b0"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := mustOpen(t, twoFilms(2))
			bookFirmly(t, s, "a", minutesIn(10), 2)
			bookFirmly(t, s, "b", minutesIn(30), c.others)
			s.Advance(minutesIn(5))
			fixed, _ := s.Booking("a0")
			for i := range c.cancelled {
				if _, err := s.Cancel(minutesIn(5), fmt.Sprint("a", i)); err != nil {
					t.Fatal(err)
				}
			}
			var late []string
			for _, b := range takeDownAsPreviewed(t, s, Outage{Channel: fixed.Channel, To: minutesIn(180)}).Late {
				late = append(late, b.ID)
			}
			if !slices.Equal(late, c.late) {
				t.Errorf("%q are late, not %q", late, c.late)
			}
		})
	}
}

func TestALateBookingDoesNotWaitForExpectedDemand(t *testing.T) {
	for _, expected := range []string{"a", "b"} {
		s := mustOpen(t, twoFilms(1))
		bookFirmly(t, s, "a", minutesIn(10), 1)
		s.board.put(s.board.queue(expected).newStream(minutesIn(150), 1, StreamExpected))
		s.publish()
		late := takeDownAsPreviewed(t, s, Outage{Channel: 1, To: minutesIn(120)}).Late
		if len(late) != 1 || late[0].Start != minutesIn(120) {
			t.Errorf("with room kept for %s, the late are %+v; the channel is back at %s", expected, late, minutesIn(120))
		}
	}
}

func TestErrorsTellTimesInTheSchedulesZone(t *testing.T) {
	settings := twoFilms(2)
	settings.Timezone, settings.TestClock = "Europe/Rome", new(evening)
	s, err := New(0, settings, Limits{Ahead: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	pinning := func(pins ...Pin) error {
		changed := settings
		changed.Pinned = pins
		return s.Configure(evening, changed)
	}
	_, tooFar := s.Book(evening, Request{ID: "far", Title: "a", At: minutesIn(61)})
	_, over := s.AddOutage(evening, Outage{Channel: 1, To: evening})
	pin := Pin{Title: "a", Start: minutesIn(90), Channel: 1}
	for local, err := range map[string]error{
		"T20:00:00+01:00": tooFar,
		"T19:00:00+01:00": over,
		"T19:10:00+01:00": pinning(Pin{Title: "a", Start: minutesIn(1)}),
		"T20:30:00+01:00": pinning(pin, pin),
		"T20:31:00+01:00": pinning(pin, Pin{Title: "b", Start: minutesIn(91), Channel: 1}),
	} {
		if err == nil || !strings.Contains(err.Error(), local) {
			t.Errorf("the error %v lacks %s", err, local)
		}
	}
}

// Cancelling its bookings does not free the channel of a fixed stream.
func TestAChannelCanBeRemovedAsItsConflictAdvises(t *testing.T) {
	s := mustOpen(t, twoFilms(2))
	bookFirmly(t, s, "a", minutesIn(10), 1)
	bookFirmly(t, s, "b", minutesIn(10), 1)
	fewer := s.Settings()
	fewer.Channels = 1
	err := s.Configure(minutesIn(5), fewer)
	if err == nil || strings.Contains(err.Error(), "cancel") || !strings.Contains(err.Error(), minutesIn(70).String()) {
		t.Fatalf("removing a channel that is in use gives %v", err)
	}
	takeDownAsPreviewed(t, s, Outage{Channel: 2, From: minutesIn(70), To: minutesIn(600)})
	if err := s.Configure(minutesIn(70), fewer); err != nil {
		t.Error(err)
	}
}
