package service

import (
	"bytes"
	"context"
	"crypto/rand"
	"regexp"
	"strings"
	"sync"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
)

var wellFormedToken = regexp.MustCompile(`^feed_[a-z2-7]{26,64}$`)

func newFeedToken() string { return "feed_" + strings.ToLower(rand.Text()) }

// FindFeed returns the schedule that has a name and a feed token, or ErrNoSchedule.
func (s *Service) FindFeed(ctx context.Context, name, token string) (Ref, error) {
	ref := Ref{Name: name}
	if !wellFormedToken.MatchString(token) {
		return ref, ErrNoSchedule
	}
	err := s.read(ctx, "find a feed", 0, func(ctx context.Context, c storage.Conn) (err error) {
		ref.Owner, err = c.OwnerOfFeed(ctx, name, token)
		return err
	})
	return ref, err
}

// ReplaceFeedToken gives a schedule a new token. The old one opens nothing from then on.
func (s *Service) ReplaceFeedToken(ctx context.Context, ref Ref) (wire.FeedToken, error) {
	return change(ctx, s, ref, func(t *transaction) (wire.FeedToken, error) {
		t.row.FeedToken = newFeedToken()
		t.do(func() error { return t.conn.StoreFeedToken(t.ctx, &t.row) })
		return wire.FeedToken{FeedToken: t.row.FeedToken}, nil
	})
}

// Feed is the streams that have not ended, in one of wire.Feeds. Its parts are made at most once,
// by the first to ask for them, and so hold up no booking.
type Feed struct {
	ETag func() string
	Body func() ([]byte, error)

	// It is current while the schedule has this version, and until its first stream ends.
	version int64
	until   live.Instant
	// records counts its streams and channels.
	records int
}

// Feed returns a schedule's feed, which all who poll it share until the schedule changes.
func (s *Service) Feed(ctx context.Context, ref Ref, format export.Format) (*Feed, error) {
	return view(ctx, s, ref, func(c *state) (*Feed, error) {
		feed := c.feeds[format]
		if feed != nil && feed.version == c.row.Header.Version && c.now() < feed.until {
			return feed, nil
		}
		if c.feeds == nil {
			c.feeds = map[export.Format]*Feed{}
		}
		c.feeds[format] = c.newFeed(format)
		return c.feeds[format], nil
	})
}

func (c *state) newFeed(format export.Format) *Feed {
	period := Period{From: Running, To: live.Never}
	if format == export.M3U {
		period.To = period.From // It has only channels.
	}
	t := c.timetable(period, false)
	feed := &Feed{
		version: c.row.Header.Version, until: live.Never, records: len(t.Streams) + t.Settings.Channels,
		ETag: sync.OnceValue(func() string { return t.ETag(format) }),
		Body: sync.OnceValues(func() ([]byte, error) {
			var body bytes.Buffer
			err := t.Write(&body, format)
			return body.Bytes(), err
		}),
	}
	for _, stream := range t.Streams {
		feed.until = min(feed.until, stream.End)
	}
	return feed
}
