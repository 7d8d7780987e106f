package wire

import (
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/problem"
)

var (
	// Feeds are the formats that calendars and players subscribe to.
	Feeds = []export.Format{export.ICS, export.XMLTV, export.M3U}
	// Formats are all that a timetable has.
	Formats = append(slices.Clone(export.Formats), export.M3U)
)

// FeedToken is the contract's ScheduleFeedToken.
type FeedToken struct {
	FeedToken string `json:"feed_token"`
}

func (t *Timetable) writeFeed(out io.Writer, format export.Format) error {
	guide := t.guide(format)
	switch format {
	case export.ICS:
		return guide.WriteICS(out, t.Now.Time())
	case export.XMLTV:
		return guide.WriteXMLTV(out)
	}
	return guide.WriteM3U(out)
}

// ETag names what one of the Feeds shows, alike on every replica. It is weak, as a calendar also
// holds the time when it was written.
func (t *Timetable) ETag(format export.Format) string {
	guide, digest := t.guide(format), sha256.New()
	fmt.Fprintf(digest, "%s %d %q", format.Name, guide.Channels, guide.Lineup)
	for p := range guide.Programmes {
		_, startOffset := p.Start.Zone()
		_, endOffset := p.End.Zone()
		fmt.Fprintf(digest, "%q %d %d %d %d %d", p.Name, p.Start.Unix(), startOffset, p.End.Unix(), endOffset, p.Channel)
		if format == export.ICS {
			fmt.Fprint(digest, p.Entry)
		}
	}
	return fmt.Sprintf(`W/"%x"`, digest.Sum(nil)[:16])
}

func (t *Timetable) guide(format export.Format) export.Guide {
	streams, channels := t.aired()
	switch format {
	case export.XMLTV:
		// Its readers cache it, and would show a programme that moved twice.
		streams = slices.DeleteFunc(streams, func(s live.Stream) bool { return !s.Settled() })
	case export.M3U:
		streams, channels = nil, t.Settings.Channels
	}
	nameOf := t.namer()
	return export.Guide{
		Feed: t.Name, Channels: channels, Lineup: t.lineup(),
		Programmes: problem.RowsOf(len(streams), func(i int) export.Programme {
			s := &streams[i]
			return export.Programme{
				Name: nameOf(s.Title), Start: t.local(s.Start), End: t.local(s.End), Channel: s.Channel,
				Entry: export.Entry{ID: fmt.Sprintf("%x-%d", t.Schedule, s.ID), Sequence: s.Revision, Tentative: !s.Settled()},
			}
		}),
	}
}
