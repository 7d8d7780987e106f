package live

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// Proposal is a plan for a Snapshot.
type Proposal struct {
	// header is the snapshot's.
	header Header
	// found says that there are streams, to take the place of all that start before edge and are
	// not fixed. Their channels mean something only if named.
	found, named bool
	streams      []Stream
	edge         Instant
}

// PlanOptions steer Plan. The zero value is the service's.
type PlanOptions struct {
	// MaxWork bounds the search, as in engine.Options. Zero picks it by the size of the problem.
	MaxWork int64
	// Cores, if set, lends idle cores.
	Cores engine.Cores
}

var (
	// The default work of a plan is workPerBooking for each of its problem's, within these limits.
	leastWork, workPerBooking, mostWork int64 = 2_000_000, 3000, 60_000_000
	// closeEnough is the gap at which a search stops. The forecast is far less exact.
	closeEnough = 0.001
)

// Plan looks for a better plan, with room for expected demand. It is pure, and the same snapshot
// gives the same proposal unless the context ends, when it returns its best so far. With an
// error, which is a bug, it still returns a proposal: one that changes nothing, and whose Commit
// puts off NextPlan.
func Plan(ctx context.Context, snapshot *Snapshot, o PlanOptions) (*Proposal, error) {
	proposal := &Proposal{header: snapshot.header, edge: snapshot.edge}
	m := newModel(snapshot)
	if len(m.problem.Bookings) == 0 {
		proposal.found, proposal.named, proposal.streams = true, true, snapshot.kept
		return proposal, nil
	}
	if o.MaxWork == 0 {
		o.MaxWork = min(max(workPerBooking*int64(len(m.problem.Bookings)), leastWork), mostWork)
	}
	result, err := multicast.Solve(ctx, &m.problem, engine.Options{
		MaxWork: o.MaxWork, Cores: o.Cores, GapLimit: closeEnough, Seed: uint64(snapshot.header.Now),
	})
	// The many-title search does not keep every rule yet. The stored plan then stays.
	if errors.Is(err, engine.ErrUnsound) {
		return proposal, nil
	}
	if err != nil {
		return proposal, fmt.Errorf("plan a live schedule: %w", err)
	}
	if result.Status != engine.Optimal && result.Status != engine.Feasible {
		return proposal, nil
	}
	proposal.found, proposal.named = true, m.named
	for _, s := range result.Plan {
		title := snapshot.rules.Titles[m.titles[s.Title]].ID
		proposal.streams = append(proposal.streams, Stream{Title: title, Start: m.instant(s.Start), Channel: s.Channel})
	}
	return proposal, nil
}

// Commit fits what arrived since the snapshot into a proposal, and takes that as the plan if every
// promise holds. The Schedule may be another copy than the one that gave the snapshot. If not,
// the error wraps ErrStale or ErrBroken, and the plan stays. Either way NextPlan moves on.
func (s *Schedule) Commit(now Instant, p *Proposal) error {
	s.Advance(now)
	err := s.commit(p)
	s.putOffPlanning(p.header.Now, s.header.News != p.header.News)
	return err
}

func (s *Schedule) commit(p *Proposal) error {
	if p.header.Created != s.header.Created || p.header.Rules != s.header.Rules {
		return fmt.Errorf("%w: its settings or outages changed", ErrStale)
	}
	if !p.found {
		return nil
	}
	if !s.adopt(p) || len(s.board.mendAll(s.notBefore())) > 0 {
		s.board.rollBack(0)
		return fmt.Errorf("%w: not every booking fits the new plan", ErrStale)
	}
	s.board.settleJournal()
	if err := s.checkBoard(); err != nil {
		s.board.rollBack(0)
		return err
	}
	s.header.Statistics.Replans++
	s.publish()
	return nil
}

// adopt puts a proposal's streams on the board, as far as they still fit, and reports whether
// every pin did. It keeps streams on their channels if it can, and else takes the proposal's.
func (s *Schedule) adopt(p *Proposal) bool {
	b := &s.board
	mark := len(b.journal)
	left := b.colour(s.exchange(p, false))
	if len(left) > 0 && p.named {
		b.rollBack(mark)
		left = b.colour(s.exchange(p, true))
	}
	b.settleJournal()
	return !anyPinned(left)
}

// exchange takes the streams that a proposal replaces off the board, and returns those of its own
// that may still start. They have the proposal's channels, or else those that they had.
func (s *Schedule) exchange(p *Proposal, itsChannels bool) (streams []*Stream) {
	b := &s.board
	before := map[showing]*Stream{}
	for i := range b.queues {
		q := &b.queues[i]
		for _, old := range slices.Backward(q.streams[:firstFrom(q.streams, p.edge)]) {
			before[old.showing()] = old
			if !b.bound(old) {
				b.take(old)
			}
		}
	}
	for _, proposed := range p.streams {
		q, old := b.queue(proposed.Title), before[proposed.showing()]
		stream := q.newStream(proposed.Start, 0, StreamExpected)
		if old == nil && (stream.Start < s.notBefore() || stream.Start >= p.edge || b.firstStart(q.Title, stream.Start) != stream.Start) {
			continue
		}
		if old != nil && b.bound(old) {
			continue
		}
		if old != nil {
			stream.Channel = old.Channel
		}
		if old != nil && old.Pinned {
			stream.State, stream.Pinned = StreamPlanned, true
		}
		if itsChannels {
			stream.Channel = proposed.Channel
		}
		streams = append(streams, stream)
	}
	return streams
}

// rescue searches for a plan that leaves fewer bookings unserved than some that repairs have left,
// and takes it if it finds one. It returns those who are then unserved.
func (s *Schedule) rescue(unserved []*Booking, work int64) []*Booking {
	b := &s.board
	from, to := Never, -Never
	for _, booking := range unserved {
		from, to = min(from, booking.Earliest), max(to, booking.Earliest, booking.Latest)
	}
	margin := s.demand.current(s.header.Now, b.rules).horizon(b.rules)
	b.settleJournal()
	snapshot := s.snapshot(from.Add(-margin), max(to, s.notBefore()).Add(margin), nil)
	proposal, err := Plan(context.Background(), snapshot, PlanOptions{MaxWork: work})
	if err != nil || !proposal.found {
		return unserved
	}
	mark := len(b.journal)
	if s.adopt(proposal) {
		if left := b.mendAll(s.notBefore()); len(left) < len(unserved) {
			return left
		}
	}
	b.rollBack(mark)
	return unserved
}

// RunUntil moves a test clock, and makes and commits each plan that is due before then. If the
// context ends, the clock stays where it has got to, and the error is the context's.
func (s *Schedule) RunUntil(ctx context.Context, to Instant, o PlanOptions) error {
	if err := checkInstant("/now", to); err != nil {
		return err
	}
	for s.header.Now < to && s.NextPlan() < to {
		proposal, err := Plan(ctx, s.Snapshot(s.NextPlan()), o)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		err = errors.Join(err, s.Commit(s.header.Now, proposal))
		if err != nil && !errors.Is(err, ErrStale) {
			return err
		}
	}
	s.Advance(to)
	return nil
}
