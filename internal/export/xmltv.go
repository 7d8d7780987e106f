package export

import (
	"bufio"
	"encoding/xml"
	"io"
)

const (
	xmltvHead  = xml.Header + `<!DOCTYPE tv SYSTEM "xmltv.dtd">` + "\n" + `<tv generator-info-name="schedd">` + "\n"
	xmltvFoot  = "\n</tv>\n"
	xmltvStamp = "20060102150405 -0700"
)

type xmlChannel struct {
	XMLName xml.Name `xml:"channel"`
	ID      string   `xml:"id,attr"`
	Name    string   `xml:"display-name"`
}

type xmlProgramme struct {
	XMLName xml.Name `xml:"programme"`
	Start   string   `xml:"start,attr"`
	Stop    string   `xml:"stop,attr"`
	Channel string   `xml:"channel,attr"`
	Title   string   `xml:"title"`
}

// WriteXMLTV writes the guide as XMLTV. Idle channels are listed too, so that a
// receiver's line-up does not change with the plan.
func (g Guide) WriteXMLTV(out io.Writer) error {
	w := bufio.NewWriter(out)
	if _, err := w.WriteString(xmltvHead); err != nil {
		return err
	}
	// The encoder flushes after each element. Given w itself, it would flush w.
	encoder := xml.NewEncoder(struct{ io.Writer }{w})
	encoder.Indent("  ", "  ")
	for channel := 1; channel <= g.Channels; channel++ {
		if err := encoder.Encode(xmlChannel{ID: g.channelID(channel), Name: oneLine(g.Lineup.Name(channel))}); err != nil {
			return err
		}
	}
	for p := range g.Programmes {
		programme := xmlProgramme{Start: p.Start.Format(xmltvStamp), Stop: p.End.Format(xmltvStamp), Channel: g.channelID(p.Channel), Title: oneLine(p.Name)}
		if err := encoder.Encode(programme); err != nil {
			return err
		}
	}
	if _, err := w.WriteString(xmltvFoot); err != nil {
		return err
	}
	return w.Flush()
}
