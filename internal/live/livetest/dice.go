package livetest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/live"
)

// dice draw small, crowded schedules and what happens to them.
type dice struct{ *rand.Rand }

const mostTitles, mostChannels = 4, 5

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

// minutes draws from [least, most].
func (d dice) minutes(least, most int) time.Duration {
	return time.Duration(least+d.IntN(most-least+1)) * time.Minute
}

func oneOf[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d dice) pause() time.Duration {
	return oneOf(d, time.Second, 90*time.Second, d.minutes(1, 5), d.minutes(1, 15), d.minutes(1, 15), d.minutes(1, 60))
}

func (d dice) settings(now live.Instant) live.Settings {
	s := live.Settings{
		Channels: 1 + d.IntN(mostChannels), Grid: 5 * time.Minute, MaxWait: d.minutes(10, 120), TestClock: &now,
		Timezone: oneOf(d, "UTC", "Europe/Rome", "Asia/Kathmandu"),
	}
	for range 1 + d.IntN(mostTitles) {
		s.Titles = append(s.Titles, d.title(&s, len(s.Titles), now))
	}
	for range d.IntN(6) {
		d.changeNumber(&s)
	}
	return s
}

func (d dice) title(s *live.Settings, index int, now live.Instant) live.Title {
	t := live.Title{ID: fmt.Sprint("t", index), Duration: d.minutes(5, 50) + oneOf(d, 0, 0, 20*time.Second)}
	if d.oneIn(5) {
		t.Channels = slices.Compact([]int{1 + d.IntN(s.Channels), s.Channels})
	}
	if d.oneIn(6) {
		closes := now.Add(d.minutes(30, 120))
		t.Windows = []live.Window{{From: now, To: closes}, {From: closes.Add(d.minutes(1, 60)), To: oneOf(d, live.Never, closes.Add(4*time.Hour))}}
	}
	return t
}

func (d dice) changeNumber(s *live.Settings) {
	switch d.IntN(6) {
	case 0:
		s.Grid = oneOf(d, time.Minute, 5*time.Minute, 7*time.Minute, 15*time.Minute)
	case 1:
		s.Turnaround = d.minutes(0, 6)
	case 2:
		s.Notice = d.minutes(0, 15)
	case 3:
		s.MaxWait = d.minutes(0, 120)
	case 4:
		s.StreamCost = d.minutes(0, 30)
	default:
		s.DeclineCost = oneOf(d, nil, new(d.minutes(0, 120)))
	}
}

// change returns other settings that are valid. They may well break a promise.
func (d dice) change(s live.Settings, now live.Instant) live.Settings {
	s.Titles, s.Pinned = slices.Clone(s.Titles), slices.Clone(s.Pinned)
	switch d.IntN(7) {
	case 0:
		s.Channels = 1 + d.IntN(mostChannels)
		gone := func(channel int) bool { return channel > s.Channels }
		for i := range s.Titles {
			s.Titles[i].Channels = slices.DeleteFunc(slices.Clone(s.Titles[i].Channels), gone)
		}
		s.Pinned = slices.DeleteFunc(s.Pinned, func(p live.Pin) bool { return gone(p.Channel) })
	case 1:
		i := d.IntN(len(s.Titles))
		s.Titles[i] = d.title(&s, i, now)
	case 2:
		count := 1 + d.IntN(mostTitles)
		for len(s.Titles) < count {
			s.Titles = append(s.Titles, d.title(&s, len(s.Titles), now))
		}
		for _, gone := range s.Titles[count:] {
			s.Pinned = slices.DeleteFunc(s.Pinned, func(p live.Pin) bool { return p.Title == gone.ID })
		}
		s.Titles = s.Titles[:count]
	case 3:
		pin := live.Pin{Title: oneOf(d, s.Titles...).ID, Start: now.Add(s.Notice + d.minutes(0, 90)), Channel: d.IntN(s.Channels + 1)}
		s.Pinned = slices.DeleteFunc(s.Pinned, func(p live.Pin) bool { return p.Start == pin.Start })
		s.Pinned = append(s.Pinned, pin)
	case 4:
		s.Pinned = s.Pinned[:len(s.Pinned)/2]
	default:
		d.changeNumber(&s)
	}
	return s
}

func (d dice) request(s *live.Settings, now live.Instant) live.Request {
	r := live.Request{
		Title: oneOf(d, s.Titles...).ID, At: now.Add(oneOf(d, 0, -time.Hour, d.minutes(0, 30), d.minutes(0, 240))),
		Weight: oneOf(d, 1, 1, 1, 0, 0.5, 40), Firm: d.oneIn(6),
	}
	if d.oneIn(4) {
		r.MaxWait = new(d.minutes(0, 90))
	}
	return r
}

func (d dice) outage(s *live.Settings, now live.Instant) live.Outage {
	from := now.Add(oneOf(d, 0, d.minutes(0, 60)))
	return live.Outage{Channel: 1 + d.IntN(s.Channels), From: from, To: from.Add(d.minutes(1, 90))}
}
