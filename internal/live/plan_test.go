package live

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"
)

var evening = InstantOf(time.Date(2027, 3, 1, 18, 0, 0, 0, time.UTC))

func mustOpen(t *testing.T, settings Settings) *Schedule {
	t.Helper()
	settings.TestClock = new(evening)
	s, err := New(0, settings, Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The model test lets a plan be dropped, which would hide a planner that knew no rules.
func TestPlansKeepEveryRuleAndAreTaken(t *testing.T) {
	hours := func(h float64) Instant { return evening.Add(time.Duration(h * float64(time.Hour))) }
	ended, end := context.WithCancel(t.Context())
	end()
	for name, ctx := range map[string]context.Context{"with time": t.Context(), "cut short": ended} {
		s := mustOpen(t, Settings{
			Channels: 6, Grid: 5 * time.Minute, Notice: 5 * time.Minute, Turnaround: 7 * time.Minute, MaxWait: 3 * time.Hour,
			Titles: []Title{
				{ID: "0", Duration: 53 * time.Minute},
				{ID: "1", Duration: 79 * time.Minute, Channels: []int{1, 2}},
				{ID: "2", Duration: 94 * time.Minute, Channels: []int{2, 3, 4}, Windows: []Window{{hours(1), hours(4)}, {hours(5), Never}}},
			},
			Pinned: []Pin{{Title: "1", Start: hours(1.02), Channel: 5}, {Title: "0", Start: hours(2.51)}},
		})
		if _, err := s.AddOutage(0, Outage{Channel: 2, From: hours(2), To: hours(3)}); err != nil {
			t.Fatal(err)
		}
		const plans, bookingsEach = 30, 5
		random, taken := rand.New(rand.NewPCG(1, 1)), 0
		for plan := range plans {
			for i := range bookingsEach {
				_, err := s.Book(0, Request{
					ID: fmt.Sprint(plan, "/", i), Title: fmt.Sprint(random.IntN(3)), Weight: 1, Firm: random.IntN(20) == 0,
					At: s.header.Now.Add(time.Duration(random.IntN(60)) * time.Minute),
				})
				if _, refused := errors.AsType[*NoRoomError](err); err != nil && !refused {
					t.Fatal(err)
				}
			}
			proposal, err := Plan(ctx, s.Snapshot(0), PlanOptions{})
			if err := errors.Join(err, s.Commit(0, proposal), s.Check()); err != nil {
				t.Fatalf("%s, plan %d: %v", name, plan, err)
			}
			if proposal.found {
				taken++
			}
			s.Advance(s.header.Now.Add(10 * time.Minute))
		}
		if taken < plans*9/10 {
			t.Errorf("%s: only %d of %d searches found a plan", name, taken, plans)
		}
	}
}

func TestTheLookAheadIsBoundedAtAnySize(t *testing.T) {
	for _, titles := range []int{1, 200, MaxTitles} {
		for _, grid := range []time.Duration{time.Second, time.Minute, 7 * time.Minute, day} {
			for _, length := range []time.Duration{time.Second, 2 * time.Hour, MaxDuration} {
				r := &rules{Settings: Settings{Grid: grid, Titles: make([]Title, titles)}, zone: time.UTC}
				for i := range r.Titles {
					r.Titles[i].Duration = length
				}
				slots := (&forecast{shares: make([]float64, titles)}).slotsFrom(evening+1, r)
				if n := len(slots); n < 2 || titles*n*n/2 > mostArcs || slots[n-1].Sub(slots[0]) < 2*length {
					t.Errorf("%d titles of %s on a grid of %s have %d slots, up to %s", titles, length, grid, n, slots[n-1])
				}
			}
		}
	}
}
