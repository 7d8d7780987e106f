package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
)

// Proposal is a plan for a Snapshot.
type Proposal struct {
	// header is the snapshot's.
	header Header
	// found says that there is a plan: the snapshot's, without some streams and with some others.
	found          bool
	removed, added []*Stream
}

// PlanOptions steer Plan. The zero value is the service's.
type PlanOptions struct {
	// MaxWork bounds the search, in steps of a few nanoseconds. Zero stands for defaultWork.
	MaxWork int64
}

// defaultWork is reached only with thousands of channels.
const defaultWork = 200_000_000

// Plan looks for a better plan, with room for expected demand. It is pure, and the same snapshot
// gives the same proposal unless the context ends, when it returns its best so far. With an
// error, which is a bug, it still returns a proposal: one that changes nothing, and whose Commit
// puts off NextPlan.
func Plan(ctx context.Context, snapshot *Snapshot, o PlanOptions) (*Proposal, error) {
	p := &Proposal{header: snapshot.header}
	d := newDraft(snapshot)
	p.found = d.run(ctx, cmp.Or(o.MaxWork, defaultWork))
	if p.found {
		d.settleJournal()
		d.keepChannels()
		p.removed, p.added = d.netEdits()
	}
	return p, nil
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
	if p.header.Statistics.Replans != s.header.Statistics.Replans {
		return fmt.Errorf("%w: another plan came first", ErrStale)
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

// adopt makes a proposal's edits as far as they still fit, and reports whether every pin did. What
// has been promised as firm since the snapshot stays.
func (s *Schedule) adopt(p *Proposal) bool {
	b := &s.board
	var gone, added []*Stream
	for _, old := range p.removed {
		if stream := b.queue(old.Title).startingAt(old.Start); stream != nil {
			gone = append(gone, stream)
		}
	}
	wanted := make(map[showing]bool, len(p.added))
	for _, stream := range p.added {
		wanted[stream.showing()] = true
	}
	for _, stream := range gone {
		if !wanted[stream.showing()] && s.viewStream(stream).Firm {
			added = append(added, new(*stream))
		}
	}
	for _, stream := range gone {
		b.take(stream)
	}
	left := b.colour(added)
	added = nil
	for _, stream := range p.added {
		if stream.Start >= s.notBefore() && b.queue(stream.Title).startingAt(stream.Start) == nil {
			added = append(added, new(*stream))
		}
	}
	left = append(left, b.colour(added)...)
	b.settleJournal()
	return !anyPinned(left)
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
