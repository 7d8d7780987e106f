package service

import (
	"context"
	"errors"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/wire"
)

// AddOutage takes a channel down, and returns what that did. One that the schedule has already
// is not added again, so that a request whose answer was lost can be repeated.
func (s *Service) AddOutage(ctx context.Context, ref Ref, read Reader[live.Outage]) (wire.OutageEffect, error) {
	return change(ctx, s, ref, func(t *transaction) (wire.OutageEffect, error) { return t.effectOf(read, t.schedule.AddOutage) })
}

// PreviewOutage returns what AddOutage would do now. The outage has no id.
func (s *Service) PreviewOutage(ctx context.Context, ref Ref, read Reader[live.Outage]) (wire.OutageEffect, error) {
	effect, err := try(ctx, s, ref, func(c *state) (wire.OutageEffect, error) { return c.effectOf(read, c.schedule.PreviewOutage) })
	effect.ID = ""
	return effect, err
}

func (c *state) effectOf(read Reader[live.Outage], add func(live.Instant, live.Outage) (live.Impact, error)) (wire.OutageEffect, error) {
	outage, err := read(c.style)
	if err != nil {
		return wire.OutageEffect{}, err
	}
	now := c.now()
	for _, known := range c.schedule.Outages() {
		if known.Channel == outage.Channel && known.To == outage.To && max(known.From, now) == max(outage.From, now) {
			return c.style.OutageEffect(&live.Impact{Outage: known}), nil
		}
	}
	impact, err := add(now, outage)
	return c.style.OutageEffect(&impact), err
}

// EndOutage puts a channel back.
func (s *Service) EndOutage(ctx context.Context, ref Ref, id int64) error {
	_, err := change(ctx, s, ref, func(t *transaction) (live.Outage, error) { return t.schedule.RemoveOutage(t.now(), id) })
	if errors.Is(err, live.ErrNotOpen) {
		return ErrNoOutage
	}
	return err
}
