package export

import (
	"cmp"
	"strconv"
)

// Channel is an entry of a line-up. Only its ID is required.
type Channel struct {
	ID, Name string
	// URL is where a player receives it.
	URL string
}

// Lineup names channels in the order of their numbers, from 1. It is empty if they have no names.
type Lineup []Channel

// ID returns a channel's id, or nothing if the line-up lacks that number.
func (l Lineup) ID(channel int) string {
	if channel < 1 || channel > len(l) {
		return ""
	}
	return l[channel-1].ID
}

// Name returns what people call a channel: its name, or else its id, or else its number.
func (l Lineup) Name(channel int) string {
	if id := l.ID(channel); id != "" {
		return cmp.Or(l[channel-1].Name, id)
	}
	return "Channel " + strconv.Itoa(channel)
}
