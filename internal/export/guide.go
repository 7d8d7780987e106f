package export

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"time"
)

// Guide is a timetable for a programme guide. It is written a programme at a time.
type Guide struct {
	// Channels counts the idle ones too.
	Channels   int
	Lineup     Lineup
	Programmes iter.Seq[Programme]
}

// Programme is one showing.
type Programme struct {
	// TitleID and Start identify it.
	TitleID, Name string
	Start, End    time.Time
	Channel       int
	Bookings      int
}

// uid leaves out the channel, which may change when a plan is solved again.
func (p Programme) uid() string {
	digest := sha256.Sum256(fmt.Appendf(nil, "%d %s", p.Start.UnixMicro(), p.TitleID))
	return fmt.Sprintf("%x@schedd", digest[:16])
}
