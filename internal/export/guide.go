package export

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"net/url"
	"strconv"
	"strings"
	"time"
)

// Guide is a timetable for a programme guide. It is written a programme at a time.
type Guide struct {
	// Feed is the name of a guide that readers subscribe to, whose programmes each have an Entry.
	// It has only letters, digits, dots, underscores and hyphens, and is empty for a plan.
	Feed string
	// Channels counts the idle ones too.
	Channels   int
	Lineup     Lineup
	Programmes iter.Seq[Programme]
}

// Programme is one showing.
type Programme struct {
	// TitleID and Start identify it in a plan.
	TitleID, Name string
	Start, End    time.Time
	Channel       int
	// Bookings are shown only in a plan, as a feed may be public.
	Bookings int
	Entry    Entry
}

// Entry lets a feed's reader follow a programme that changes.
type Entry struct {
	// ID stays when the programme moves, and Sequence then rises.
	ID       string
	Sequence int
	// Tentative says that it may still move.
	Tentative bool
}

// uid leaves out the channel, which may change when a plan is solved again.
func (p Programme) uid() string {
	if p.Entry.ID != "" {
		return p.Entry.ID + "@schedd"
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%d %s", p.Start.UnixMicro(), p.TitleID))
	return fmt.Sprintf("%x@schedd", digest[:16])
}

// channelID is what a receiver matches a guide and a playlist by, so it keeps a line-up's id as far
// as both formats can carry it.
func (g Guide) channelID(channel int) string {
	if id := g.Lineup.ID(channel); id != "" {
		return percentEncode(id, func(c rune) bool { return c == '"' || breaksLine(c) })
	}
	return "channel-" + strconv.Itoa(channel) + ".schedd"
}

func percentEncode(text string, unsafe func(rune) bool) string {
	if !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var encoded strings.Builder
	for _, c := range text {
		if unsafe(c) {
			encoded.WriteString(url.PathEscape(string(c)))
		} else {
			encoded.WriteRune(c)
		}
	}
	return encoded.String()
}
