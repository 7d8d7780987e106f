package live

import (
	"fmt"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/input/clock"
)

// rules are settings that have been checked, with their indexes. They never change.
type rules struct {
	Settings
	zone *time.Location
	// titleIndex is by id, and pinChannel holds each pin's channel or 0.
	titleIndex map[string]int
	pinChannel map[showing]int
	// carriers holds, for each title, the channels that may carry it, ascending.
	carriers    [][]int
	allChannels []int
}

// showing is a stream without its channel.
type showing struct {
	title string
	start Instant
}

func (s *Stream) showing() showing { return showing{s.Title, s.Start} }

func newRules(settings Settings) (*rules, error) {
	r := &rules{Settings: settings, zone: time.UTC, titleIndex: map[string]int{}, pinChannel: map[showing]int{}}
	for _, read := range []func() error{r.readChannels, r.readTimes, r.readTitles, r.readPins} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// local words an instant for an error, in the zone in which the user wrote theirs.
func (r *rules) local(t Instant) string { return t.Time().In(r.zone).Format(time.RFC3339Nano) }

func (r *rules) readChannels() error {
	if r.Channels < 1 || r.Channels > MaxChannels {
		return invalid("/channels", "there must be from 1 to %d channels, not %d", MaxChannels, r.Channels)
	}
	if len(r.Lineup) > 0 && len(r.Lineup) != r.Channels {
		return invalid("/channels", "the lineup has %d channels, not %d; give only one of the two", len(r.Lineup), r.Channels)
	}
	seen := map[string]bool{}
	for i, c := range r.Lineup {
		pointer := fmt.Sprintf("/lineup/%d/id", i)
		if err := checkID(pointer, c.ID); err != nil {
			return err
		}
		if seen[c.ID] {
			return invalid(pointer, "two channels have the id %q; give each its own", c.ID)
		}
		seen[c.ID] = true
	}
	return nil
}

func (r *rules) readTimes() error {
	if r.Grid < time.Second || r.Grid > day || r.Grid%time.Second != 0 {
		return invalid("/grid", "must be a whole number of seconds, from 1s to 24h, not %s", clock.FormatDuration(r.Grid))
	}
	durations := []struct {
		pointer string
		value   *time.Duration
	}{
		{"/turnaround", &r.Turnaround}, {"/stream_cost", &r.StreamCost}, {"/max_wait", &r.MaxWait},
		{"/notice", &r.Notice}, {"/decline_cost", r.DeclineCost},
	}
	for _, d := range durations {
		if d.value == nil {
			continue
		}
		if err := checkDuration(d.pointer, *d.value); err != nil {
			return err
		}
	}
	if r.TestClock != nil {
		if err := checkInstant("/test_clock", *r.TestClock); err != nil {
			return err
		}
	}
	if r.Timezone == "" {
		return nil
	}
	zone, err := clock.Zone(r.Timezone)
	if err != nil {
		return invalid("/timezone", "%v", err)
	}
	r.zone = zone
	return nil
}

func (r *rules) readTitles() error {
	if len(r.Titles) == 0 || len(r.Titles) > MaxTitles {
		return invalid("/titles", "there must be from 1 to %d titles, not %d", MaxTitles, len(r.Titles))
	}
	for channel := 1; channel <= r.Channels; channel++ {
		r.allChannels = append(r.allChannels, channel)
	}
	for i := range r.Titles {
		t, pointer := &r.Titles[i], fmt.Sprintf("/titles/%d", i)
		if err := r.checkTitle(pointer, t); err != nil {
			return err
		}
		r.titleIndex[t.ID] = i
		carriers := r.allChannels
		if len(t.Channels) > 0 {
			carriers = slices.Compact(slices.Sorted(slices.Values(t.Channels)))
		}
		r.carriers = append(r.carriers, carriers)
	}
	return nil
}

func (r *rules) checkTitle(pointer string, t *Title) error {
	if err := checkID(pointer+"/id", t.ID); err != nil {
		return err
	}
	if _, taken := r.titleIndex[t.ID]; taken {
		return invalid(pointer+"/id", "two titles have the id %q; give each its own", t.ID)
	}
	if t.Duration <= 0 {
		return invalid(pointer+"/duration", "must be longer than 0")
	}
	if err := checkDuration(pointer+"/duration", t.Duration); err != nil {
		return err
	}
	for i, channel := range t.Channels {
		if err := r.checkChannel(fmt.Sprintf("%s/channels/%d", pointer, i), channel); err != nil {
			return err
		}
	}
	for i, w := range t.Windows {
		if w.To <= w.From {
			return invalid(fmt.Sprintf("%s/windows/%d/to", pointer, i), "must be after from, which is %s", r.local(w.From))
		}
	}
	return nil
}

func (r *rules) readPins() error {
	if len(r.Pinned) > MaxPins {
		return invalid("/pinned", "there may be %d pins, not %d; remove those that have ended", MaxPins, len(r.Pinned))
	}
	for i, pin := range r.Pinned {
		if err := r.checkPin(fmt.Sprintf("/pinned/%d", i), pin); err != nil {
			return err
		}
		r.pinChannel[showing{pin.Title, pin.Start}] = pin.Channel
	}
	return nil
}

func (r *rules) checkPin(pointer string, pin Pin) error {
	if _, known := r.titleIndex[pin.Title]; !known {
		return unknownTitle(pointer+"/title", pin.Title)
	}
	if err := checkInstant(pointer+"/start", pin.Start); err != nil {
		return err
	}
	if pin.Start%Instant(0).Add(time.Millisecond) != 0 {
		return invalid(pointer+"/start", "is finer than a millisecond; round it")
	}
	if _, twice := r.pinChannel[showing{pin.Title, pin.Start}]; twice {
		return invalid(pointer, "%q is pinned twice at %s; remove one", pin.Title, r.local(pin.Start))
	}
	if pin.Channel == 0 {
		return nil
	}
	return r.checkChannel(pointer+"/channel", pin.Channel)
}

func (r *rules) checkChannel(pointer string, channel int) error {
	if channel < 1 || channel > r.Channels {
		return invalid(pointer, "there is no channel %d; they count from 1 to %d", channel, r.Channels)
	}
	return nil
}

func unknownTitle(pointer, id string) error {
	return invalid(pointer, "the schedule has no title %q; use the id of one of its titles", id)
}

func checkID(pointer, id string) error {
	if id == "" || len(id) > MaxIDLength {
		return invalid(pointer, "must have from 1 to %d bytes, not %d", MaxIDLength, len(id))
	}
	return nil
}

func checkDuration(pointer string, d time.Duration) error {
	if d < 0 || d > MaxDuration {
		return invalid(pointer, "must be from 0 to %d days, not %s", MaxDuration/day, clock.FormatDuration(d))
	}
	if d%time.Millisecond != 0 {
		return invalid(pointer, "%s is finer than a millisecond; round it", clock.FormatDuration(d))
	}
	return nil
}

func checkInstant(pointer string, t Instant) error {
	if !t.InRange() {
		return invalid(pointer, "must be in the years 1970 to %d; check the year", LastYear)
	}
	return nil
}

// onGrid returns the first point of the grid from t on.
func (r *rules) onGrid(t Instant) Instant {
	step, whole := r.Grid.Microseconds(), day.Microseconds()
	for {
		local := t.Time().In(r.zone)
		_, offset := local.Zone()
		sinceMidnight := (int64(t.Add(time.Duration(offset)*time.Second))%whole + whole) % whole
		next := t + Instant(min((sinceMidnight+step-1)/step*step, whole)-sinceMidnight)
		_, change := local.ZoneBounds()
		if change.IsZero() || !change.After(local) || next < InstantOf(change) {
			return next
		}
		t = InstantOf(change)
	}
}

// firstStart returns the first start from t on that the grid and a title's windows allow, or Never.
func (r *rules) firstStart(title *Title, t Instant) Instant {
	if len(title.Windows) == 0 {
		return r.onGrid(t)
	}
	first := Never
	for _, w := range title.Windows {
		from := max(t, w.From)
		if from >= first || from.Add(title.Duration) > w.To {
			continue
		}
		if start := r.onGrid(from); start.Add(title.Duration) <= w.To {
			first = min(first, start)
		}
	}
	return first
}

// hold returns how long a stream of a title keeps others off its channel.
func (r *rules) hold(title *Title) time.Duration { return title.Duration + r.Turnaround }
