package carousel

// catalogue is a problem in the form that the searches use.
type catalogue struct {
	items []message
	// channels is at most the number of items, as no item can use two at once.
	channels int
	// maxPeriod is at most MaxSlots.
	maxPeriod int64
	// packets is the length of all items together.
	packets int64
	// capped says that some item has a MaxService.
	capped bool
}

// message is an item whose popularity is a share of the whole.
type message struct {
	share, cost float64
	length      int64
	// window is the longest that a packet may take to come round again: one slot
	// less than MaxService, and no more than MaxPeriod. Every stretch of that many
	// slots must hold a whole transmission's worth of packets.
	window int64
}

func newCatalogue(p *Problem) *catalogue {
	c := &catalogue{
		items:     make([]message, len(p.Items)),
		channels:  min(p.Channels, len(p.Items)),
		maxPeriod: min(p.MaxPeriod, MaxSlots),
	}
	var demand float64
	for _, item := range p.Items {
		demand += item.Popularity
	}
	for i, item := range p.Items {
		c.items[i] = message{share: item.Popularity / demand, cost: item.Cost, length: item.Length, window: min(item.MaxService-1, p.MaxPeriod)}
		c.packets += item.Length
		c.capped = c.capped || item.MaxService != NoLimit
	}
	return c
}

// shortestPeriod is the least period in which every item can be sent.
func (c *catalogue) shortestPeriod() int64 {
	period := ceilDiv(c.packets, int64(c.channels))
	for _, m := range c.items {
		period = max(period, m.length)
	}
	return period
}

// steady is the item's part of the objective if it is sent in one piece at a fixed
// interval: the term of Lemma 3. Each packet is charged price on top of its cost.
func (m message) steady(interval, price float64) float64 {
	length := float64(m.length)
	return m.share*(interval/2+length) + m.perTransmission(price)/interval
}

// perTransmission is the part of steady that falls with the interval. It can be negative.
func (m message) perTransmission(price float64) float64 {
	length := float64(m.length)
	return length * (m.cost + price - m.share*(length-1)/2)
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
