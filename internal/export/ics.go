package export

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"time"

	ics "github.com/arran4/golang-ical"
)

// calendarLines are those of RFC 5545, section 3.1.
var calendarLines = &ics.SerializationConfiguration{MaxLength: 75, PropertyMaxLength: 75, NewLine: "\r\n"}

// The library writes a calendar only whole, so its frame is spelled here.
const (
	calendarHead = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//schedd//Golang ICS Library\r\n"
	// feedHead names a calendar and asks for frequent polls, as RFC 7986 does and as older readers expect.
	feedHead     = "NAME:%[1]s\r\nX-WR-CALNAME:%[1]s\r\nREFRESH-INTERVAL;VALUE=DURATION:PT5M\r\nX-PUBLISHED-TTL:PT5M\r\n"
	calendarFoot = "END:VCALENDAR\r\n"
	// utcZone fills a calendar with no events. RFC 5545, section 3.6, demands a
	// component, and a time zone is one that shows nothing.
	utcZone = "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n" +
		"TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n"
)

// WriteICS writes the guide as an iCalendar, made at the given time. In a plan, a
// showing of the same title at the same instant always has the same id.
func (g Guide) WriteICS(out io.Writer, made time.Time) error {
	w := bufio.NewWriter(out)
	head := calendarHead
	if g.Feed != "" {
		// The name is cut to what fits a line.
		head += fmt.Sprintf(feedHead, g.Feed[:min(len(g.Feed), calendarLines.MaxLength-len("X-WR-CALNAME:"))])
	}
	if _, err := w.WriteString(head); err != nil {
		return err
	}
	tail := utcZone + calendarFoot
	for p := range g.Programmes {
		if err := p.event(made, g.Lineup).SerializeTo(w, calendarLines); err != nil {
			return err
		}
		tail = calendarFoot
	}
	if _, err := w.WriteString(tail); err != nil {
		return err
	}
	return w.Flush()
}

func (p Programme) event(made time.Time, lineup Lineup) *ics.VEvent {
	event := ics.NewEvent(p.uid())
	event.SetDtStampTime(made)
	event.SetStartAt(p.Start)
	event.SetEndAt(p.End)
	event.SetSummary(oneLine(p.Name))
	event.SetLocation(oneLine(lineup.Name(p.Channel)))
	if id := lineup.ID(p.Channel); id != "" {
		event.SetProperty("X-SCHEDD-CHANNEL-ID", oneLine(id))
	}
	if p.Entry.ID == "" {
		event.SetDescription("Bookings: " + strconv.Itoa(p.Bookings))
		return event
	}
	status := ics.ObjectStatusConfirmed
	if p.Entry.Tentative {
		status = ics.ObjectStatusTentative
	}
	event.SetStatus(status)
	event.SetSequence(p.Entry.Sequence)
	return event
}
