package export

import (
	"bufio"
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	ics "github.com/arran4/golang-ical"
)

// Guide is a timetable for a programme guide.
type Guide []Programme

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

func channelName(channel int) string { return "Channel " + strconv.Itoa(channel) }

// WriteICS writes the guide as an iCalendar, made at the given time. A showing of
// the same title at the same instant always has the same id.
func (g Guide) WriteICS(out io.Writer, made time.Time) error {
	calendar := ics.NewCalendarFor("schedd")
	for _, p := range g {
		event := calendar.AddEvent(p.uid())
		event.SetDtStampTime(made)
		event.SetStartAt(p.Start)
		event.SetEndAt(p.End)
		event.SetSummary(oneLine(p.Name))
		event.SetLocation(channelName(p.Channel))
		event.SetDescription("Bookings: " + strconv.Itoa(p.Bookings))
	}
	buffered := bufio.NewWriter(out)
	if err := calendar.SerializeTo(buffered, ics.WithNewLineWindows); err != nil {
		return err
	}
	return buffered.Flush()
}

type (
	xmlGuide struct {
		XMLName    xml.Name       `xml:"tv"`
		Generator  string         `xml:"generator-info-name,attr"`
		Channels   []xmlChannel   `xml:"channel"`
		Programmes []xmlProgramme `xml:"programme"`
	}
	xmlChannel struct {
		ID   string `xml:"id,attr"`
		Name string `xml:"display-name"`
	}
	xmlProgramme struct {
		Start   string `xml:"start,attr"`
		Stop    string `xml:"stop,attr"`
		Channel string `xml:"channel,attr"`
		Title   string `xml:"title"`
	}
)

// WriteXMLTV writes the guide as XMLTV.
func (g Guide) WriteXMLTV(out io.Writer) error {
	const stamp = "20060102150405 -0700"
	id := func(channel int) string { return fmt.Sprintf("channel-%d.schedd", channel) }
	tv := xmlGuide{Generator: "schedd"}
	var channels []int
	for _, p := range g {
		channels = append(channels, p.Channel)
		tv.Programmes = append(tv.Programmes,
			xmlProgramme{Start: p.Start.Format(stamp), Stop: p.End.Format(stamp), Channel: id(p.Channel), Title: oneLine(p.Name)})
	}
	slices.Sort(channels)
	for _, channel := range slices.Compact(channels) {
		tv.Channels = append(tv.Channels, xmlChannel{ID: id(channel), Name: channelName(channel)})
	}
	if _, err := io.WriteString(out, xml.Header+"<!DOCTYPE tv SYSTEM \"xmltv.dtd\">\n"); err != nil {
		return err
	}
	encoder := xml.NewEncoder(out)
	encoder.Indent("", "  ")
	if err := encoder.Encode(tv); err != nil {
		return err
	}
	_, err := io.WriteString(out, "\n")
	return err
}
