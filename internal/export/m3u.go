package export

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// WriteM3U writes the channels as an extended M3U playlist, under their ids in XMLTV. A channel
// with no URL cannot be listed, and a comment says how many those are.
func (g Guide) WriteM3U(out io.Writer) error {
	w := bufio.NewWriter(out) // It keeps its first error for Flush.
	fmt.Fprintln(w, "#EXTM3U")
	listed := 0
	for i, channel := range g.Lineup {
		address := percentEncode(strings.TrimSpace(channel.URL), breaksLine)
		if address == "" || address[0] == '#' {
			continue
		}
		// The format has no escapes, and players look for attributes in the whole line.
		name := strings.ReplaceAll(oneLine(g.Lineup.Name(i+1)), `"`, "'")
		fmt.Fprintf(w, "#EXTINF:-1 tvg-id=\"%s\" tvg-chno=\"%d\",%s\n%s\n", g.channelID(i+1), i+1, name, address)
		listed++
	}
	if listed < g.Channels {
		fmt.Fprintf(w, "# %d of %d channels are left out; give each a url in the lineup.\n", g.Channels-listed, g.Channels)
	}
	return w.Flush()
}
