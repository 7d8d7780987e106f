package multicast_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/multicast"
)

// past returns the time so many minutes after 20:00.
func past(minutes time.Duration) problem.Time {
	return problem.At(time.Date(2027, 3, 5, 20, 0, 0, 0, time.UTC).Add(minutes * time.Minute))
}

// evening has one channel, on which the news is pinned until 20:30.
func evening() *multicast.Request {
	r := &multicast.Request{
		Channels: 1, Clock: problem.Clock{Unit: time.Minute}, Pinned: []multicast.Pin{{Title: 1, Start: past(0)}},
		Titles: []multicast.Title{{ID: "film", Duration: problem.Span(2 * time.Hour)}, {ID: "news", Duration: problem.Span(30 * time.Minute)}},
	}
	r.Bookings.Add(multicast.Booking{At: past(5), Weight: 2})
	r.Bookings.Add(multicast.Booking{ID: "late", At: past(40), Weight: 1, MaxWait: new(problem.Span(time.Hour))})
	return r
}

func ExampleSolve() {
	r := evening()
	result, err := multicast.Solve(context.Background(), r, engine.Options{MaxWork: 1e6})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Status, *result.Objective, result.Unit)
	for _, s := range result.Plan.Streams() {
		fmt.Println(r.Titles[s.Title].ID, s.Start.Instant().Format("15:04"), s.Channel)
	}
	fmt.Println(result.Plan.StreamOf(0))
	// Output:
	// optimal 70 minutes
	// news 20:00 1
	// film 20:40 1
	// 1 true
}

func TestAConflictNamesWhatGoCodeGave(t *testing.T) {
	r := evening()
	r.MaxWait = new(problem.Span(10 * time.Minute))
	result, err := multicast.Solve(t.Context(), r, engine.Options{})
	if err != nil || result.Plan != nil || result.Conflict == nil {
		t.Fatalf("got %+v, %v", result, err)
	}
	for _, words := range []string{"a max_wait of 10m", "must start by 2027-03-05T20:15:00Z", `pinned stream of "news"`} {
		if !strings.Contains(result.Conflict.Detail, words) {
			t.Errorf("%q lacks %q", result.Conflict.Detail, words)
		}
	}
}

func TestEvaluateScoresAPlanBuiltInGo(t *testing.T) {
	plan := []multicast.Stream{{Title: 1, Start: past(0), Channel: 1}, {Start: past(30), Channel: 1}}
	verdict, timetable, err := multicast.Evaluate(evening(), plan)
	if err != nil {
		t.Fatal(err)
	}
	want := []problem.Violation{{Rule: "served", Pointer: "/bookings/1", Detail: `booking "late" of "film" at 2027-03-05T20:40:00Z is never served`}}
	if _, served := timetable.StreamOf(1); served || verdict.Objective != 50 || !slices.Equal(verdict.Violations, want) {
		t.Errorf("got %+v", verdict)
	}
}

func TestAMistakeInGoCodeIsAnErrorAtItsPlace(t *testing.T) {
	for pointer, spoil := range map[string]func(*multicast.Request){
		"/channels":          func(r *multicast.Request) { r.Channels = 0 },
		"/titles/0":          func(r *multicast.Request) { r.Titles[0].Duration = 0 },
		"/bookings":          func(r *multicast.Request) { r.Bookings.Weight = r.Bookings.Weight[:1] },
		"/bookings/1":        func(r *multicast.Request) { r.Bookings.Title[1] = 2 },
		"/pinned/1":          func(r *multicast.Request) { r.Pinned = append(r.Pinned, r.Pinned[0]) },
		"/lineup":            func(r *multicast.Request) { r.Lineup = export.Lineup{{ID: "hd"}, {ID: "sd"}} },
		"/titles/1/channels": func(r *multicast.Request) { r.Titles[1].Channels = []int{2} },
		"/titles/1/windows": func(r *multicast.Request) {
			r.Titles[1].Windows = []multicast.Window{{From: new(past(9)), To: new(past(8))}}
		},
		"/pinned/0": func(r *multicast.Request) { r.Pinned[0].Channel = 2 },
		"/decline_cost": func(r *multicast.Request) {
			r.DeclineCost, r.Bookings.Weight[0] = new(problem.Span(1e6*time.Hour)), 1e12
		},
		"/outages/0": func(r *multicast.Request) { r.Outages = []multicast.Outage{{From: past(9), To: past(9), Channels: 1}} },
	} {
		r := evening()
		spoil(r)
		_, err := multicast.Solve(t.Context(), r, engine.Options{})
		if rejection, ok := errors.AsType[*input.Error](err); !ok || *rejection.Faults[0].Pointer != pointer {
			t.Errorf("%s: got %v", pointer, err)
		}
	}
}
