package allocation

import (
	"context"

	"github.com/schedd/schedd/internal/engine/radix"
)

// newPlan groups items by channel, in linear time. It drops empty channels, puts
// the shortest period first, and keeps the problem's order within each group.
func newPlan(p *Problem, channelOf []int32, channels int) Plan {
	periods, next := make([]uint64, channels), make([]int32, channels)
	for i, channel := range channelOf {
		periods[channel] += uint64(p.Items[i].Length)
		next[channel]++
	}
	plan, items, start := make(Plan, 0, channels), make([]int32, len(channelOf)), int32(0)
	for _, channel := range radix.Order(context.Background(), channels, 64, func(k int) uint64 { return periods[k] }) {
		end := start + next[channel]
		if end > start {
			plan = append(plan, items[start:end:end])
		}
		next[channel], start = start, end
	}
	for i, channel := range channelOf {
		items[next[channel]] = int32(i)
		next[channel]++
	}
	return plan
}

// plan turns an assignment of ranks into a plan for the problem.
func (c *catalogue) plan(p *Problem, a assignment) Plan {
	channelOf := make([]int32, len(a))
	for r, channel := range a {
		channelOf[c.index[r]] = channel
	}
	return newPlan(p, channelOf, c.channels)
}
