package allocation

import "github.com/schedd/schedd/internal/engine/arith"

// flatChannels is the baseline, the balanced allocation of the paper's
// introduction, in O(N) time. It ignores popularity, and deals the items to the
// channels in turn, passing over those that have their part of the total length.
// It returns the channel of each item, in the problem's order.
func flatChannels(p *Problem, c *catalogue) []int32 {
	part := arith.CeilDiv(c.total.length*c.packet, int64(c.channels))
	channelOf, periods := make([]int32, len(p.Items)), make([]int64, c.channels)
	open, turn, kept := everyPoint(c.channels-1), 0, 0
	for i, item := range p.Items {
		if turn == len(open) {
			open, turn, kept = open[:kept], 0, 0
		}
		channel := open[turn]
		channelOf[i], turn = channel, turn+1
		periods[channel] += item.Length
		if periods[channel] < part {
			open[kept], kept = channel, kept+1
		}
	}
	return channelOf
}
