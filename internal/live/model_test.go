package live_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/livetest"
)

var modelSeeds = flag.Uint64("model.seeds", 25, "how many seeds the model test runs")

// smallSearch keeps tests quick.
var smallSearch = live.PlanOptions{MaxWork: 20_000}

func TestRandomOperationsKeepEveryPromise(t *testing.T) {
	seen := map[live.EventType]int{}
	for seed := range *modelSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			for event, count := range livetest.Run(t, newCluster(t.Context(), seed), seed, 150) {
				seen[event] += count
			}
		})
	}
	const eventTypes = 10
	if flag.Lookup("test.run").Value.String() == "" && len(seen) != eventTypes {
		t.Errorf("the steps caused only these events: %v", seen)
	}
}

// cluster is a store in memory and two replicas, which take turns at random. Its planner is now
// punctual, now late and now absent.
type cluster struct {
	ctx      context.Context
	random   *rand.Rand
	replicas [2]*live.Schedule
	log      []live.Changes
	// proposal, unless nil, is yet to be committed.
	proposal *live.Proposal
}

func newCluster(ctx context.Context, seed uint64) *cluster {
	return &cluster{ctx: ctx, random: rand.New(rand.NewPCG(seed, 1))}
}

// since merges the changes after a version, as a store would.
func (c *cluster) since(version int64) live.Records {
	merged := live.Records{Header: c.log[len(c.log)-1].Header}
	bookings, demand := map[string]live.Booking{}, map[string]live.Demand{}
	streams, outages := map[int64]live.Stream{}, map[int64]live.Outage{}
	for _, changes := range c.log[version:] {
		if changes.Settings != nil {
			merged.Settings = changes.Settings
		}
		for _, b := range changes.Bookings {
			bookings[b.ID] = b
		}
		for _, d := range changes.Demand {
			demand[d.Title] = d
		}
		for _, s := range changes.Streams {
			streams[s.ID] = s
		}
		for _, o := range changes.Outages {
			outages[o.ID] = o
		}
		for _, id := range changes.RemovedStreams {
			delete(streams, id)
		}
		for _, id := range changes.RemovedOutages {
			delete(outages, id)
		}
		merged.RemovedStreams = append(merged.RemovedStreams, changes.RemovedStreams...)
		merged.RemovedOutages = append(merged.RemovedOutages, changes.RemovedOutages...)
	}
	merged.Bookings, merged.Demand = slices.Collect(maps.Values(bookings)), slices.Collect(maps.Values(demand))
	merged.Streams, merged.Outages = slices.Collect(maps.Values(streams)), slices.Collect(maps.Values(outages))
	return merged
}

// change runs an operation on a replica that has caught up, and stores what it did.
func (c *cluster) change(operation func(*live.Schedule) error) error {
	s := c.replicas[c.random.IntN(len(c.replicas))]
	if err := s.Apply(c.since(s.Header().Version)); err != nil {
		return err
	}
	refusal := operation(s)
	if err := c.store(s); err != nil {
		return err
	}
	return refusal
}

// store also requires that the records bring back the very same schedule.
func (c *cluster) store(s *live.Schedule) error {
	if changes, changed := s.Drain(); changed {
		c.log = append(c.log, changes)
	}
	restored, err := live.Restore(c.since(0), live.Limits{})
	if err != nil {
		return err
	}
	view := func(s *live.Schedule) []any {
		return []any{s.Header(), s.Bookings(), s.Streams(0, live.Never), s.Outages(), s.NextFix()}
	}
	if !reflect.DeepEqual(view(s), view(restored)) {
		return fmt.Errorf("the schedule is\n%+v\nand its records give\n%+v", view(s), view(restored))
	}
	return errors.Join(s.Check(), restored.Check())
}

func (c *cluster) Configure(settings live.Settings) error {
	if c.log != nil {
		return c.change(func(s *live.Schedule) error { return s.Configure(0, settings) })
	}
	s, err := live.New(0, settings, live.Limits{})
	if err != nil {
		return err
	}
	if err := c.store(s); err != nil {
		return err
	}
	c.replicas[0] = s
	c.replicas[1], err = live.Restore(c.since(0), live.Limits{})
	return err
}

func (c *cluster) MoveClock(to live.Instant) error {
	return c.change(func(s *live.Schedule) (err error) {
		if c.proposal != nil {
			err = s.Commit(0, c.proposal)
			c.proposal = nil
		}
		if err != nil && !errors.Is(err, live.ErrStale) {
			return err
		}
		switch c.random.IntN(4) {
		case 0:
			s.Advance(to)
			return nil
		case 1:
			c.proposal, err = live.Plan(c.ctx, s.Snapshot(0), smallSearch)
			s.Advance(to)
			return err
		default:
			return s.RunUntil(c.ctx, to, smallSearch)
		}
	})
}

func (c *cluster) Book(r live.Request) (b live.Booking, err error) {
	err = c.change(func(s *live.Schedule) error {
		offers, err := s.Offers(0, r.Title, r.At)
		if err != nil {
			return err
		}
		b, err = s.Book(0, r)
		if offer := offers[0]; r.Weight == 1 && r.MaxWait == nil && (offer.InTime != (err == nil) || err == nil && offer.Start != b.Start) {
			return fmt.Errorf("the offer was %+v, and the answer is %+v, %v", offer, b, fmt.Sprint(err))
		}
		return err
	})
	return b, err
}

func (c *cluster) Cancel(id string) (b live.Booking, err error) {
	err = c.change(func(s *live.Schedule) error {
		b, err = s.Cancel(0, id)
		return err
	})
	return b, err
}

func (c *cluster) AddOutage(o live.Outage) (live.Outage, error) {
	err := c.change(func(s *live.Schedule) error {
		preview, previewErr := s.PreviewOutage(0, o)
		impact, err := s.AddOutage(0, o)
		if !reflect.DeepEqual(preview, impact) {
			return fmt.Errorf("the preview was\n%+v\nand the impact is\n%+v", preview, impact)
		}
		o = impact.Outage
		return errors.Join(previewErr, err)
	})
	return o, err
}

func (c *cluster) RemoveOutage(id int64) error {
	return c.change(func(s *live.Schedule) error {
		_, err := s.RemoveOutage(0, id)
		return err
	})
}

func (c *cluster) Bookings() ([]live.Booking, error) {
	stored := c.since(0)
	s, err := live.Restore(stored, live.Limits{})
	if err != nil {
		return nil, err
	}
	closed := slices.DeleteFunc(stored.Bookings, func(b live.Booking) bool { return b.Until > stored.Header.Now })
	return append(closed, s.Bookings()...), nil
}

func (c *cluster) Streams() ([]live.Stream, error) {
	stored := c.since(0)
	s, err := live.Restore(stored, live.Limits{})
	if err != nil {
		return nil, err
	}
	closed := slices.DeleteFunc(stored.Streams, func(s live.Stream) bool { return s.Until > stored.Header.Now })
	return append(closed, s.Streams(0, live.Never)...), nil
}

func (c *cluster) Events(after int64) (events []live.Event, err error) {
	for _, changes := range c.log {
		events = append(events, changes.Events...)
	}
	return events[after:], nil
}
