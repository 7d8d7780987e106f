package multicast

import (
	"cmp"
	"slices"

	"github.com/schedd/schedd/internal/engine/minheap"
)

// assignChannels colours the streams of an ordered plan, and the outages with them, as
// intervals: in order of start, each takes the lowest channels that are idle. That needs
// no more channels than are in use at once, so every plan that keeps the count of working
// channels leaves whole channels free for each outage. No channel may be named.
func assignChannels(p *Problem, plan Plan) {
	var outages []Outage
	if p.namesOutages() {
		outages = slices.Clone(p.Outages)
		slices.SortStableFunc(outages, func(a, b Outage) int { return cmp.Compare(a.From, b.From) })
	}
	var channels palette
	for i, s := range plan {
		for ; len(outages) > 0 && outages[0].From+p.Turnaround <= s.Start; outages = outages[1:] {
			o := outages[0]
			o.From += p.Turnaround
			channels.takeDown(o, p.Channels)
		}
		channels.release(s.Start)
		plan[i].Channel = channels.take(s.Start + p.hold(s.Title))
	}
}

// palette holds the channels that have been used so far: the busy ones by when they
// fall idle, and the idle ones by number.
type palette struct{ busy, idle minheap.Items }

// release makes idle the channels whose use has ended by now.
func (c *palette) release(now int64) {
	for len(c.busy) > 0 && c.busy[0].Key <= now {
		c.idle.Push(minheap.Item{ID: c.busy.Pop().ID})
	}
}

// take holds the lowest channel that is not busy until a tick, and returns it.
func (c *palette) take(until int64) int {
	channel := int32(len(c.busy)) + 1
	if len(c.idle) > 0 {
		channel = c.idle.Pop().ID
	}
	c.busy.Push(minheap.Item{Key: until, ID: channel})
	return int(channel)
}

// takeDown holds channels for an outage. Where outages ask for more than there are, no
// stream runs, and this one shares those that come back first. So two outages share a
// channel only while every channel is down.
func (c *palette) takeDown(o Outage, channels int) {
	c.release(o.From)
	wanted := min(o.Channels, channels)
	shared := make([]minheap.Item, max(len(c.busy)+wanted-channels, 0))
	for i := range shared {
		shared[i] = c.busy.Pop()
	}
	for _, channel := range shared {
		c.busy.Push(minheap.Item{Key: max(channel.Key, o.To), ID: channel.ID})
	}
	for range wanted - len(shared) {
		c.take(o.To)
	}
}
