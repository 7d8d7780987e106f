package allocation

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// quickBound needs no sorting. No item costs less than it would alone; and groups
// whose sizes add up to at least the items' cost least when the sizes are equal.
func (c *catalogue) quickBound(p *Problem) float64 {
	var alone, size preciseSum
	for _, item := range p.Items {
		l := c.loadOf(item)
		alone, size = alone.plus(l.cost()), size.plus(l.size())
	}
	return max(alone.value(), size.value()*size.value()/float64(c.channels))
}

// grid is a line on which items are split into blocks of whole packets.
//
// If packets could be placed one by one, all lengths would be equal and a cut
// would be optimal (Corollary 1), so the best cut among packets bounds every plan.
// A grid stands in for the packets. Move every border of a cut to an end of its
// block, at random but by one threshold, so that it stays put on average. The
// expected cost rises by at most half the cost of the block for each border, and
// not at all where blocks are single packets. So the best cut of the grid, less
// that much, is a bound too.
type grid struct {
	line line
	// slack is the most that one border can lose to the grid.
	slack float64
}

// newGrid splits items into blocks of about equal size, and at most that many
// more blocks than items; into packets, if that is few enough. It returns no line
// if the context ends.
func newGrid(ctx context.Context, items []load, blocks int) grid {
	var size float64
	var packets int64
	for _, item := range items {
		size, packets = size+item.size(), packets+item.length
	}
	most := int64(len(items) + blocks)
	g := grid{line: make(line, 1, min(packets, most)+1)}
	meter := pacing.Until(ctx)
	for _, item := range items {
		if !meter.Spend(1) {
			return grid{}
		}
		parts := int64(1)
		switch {
		case packets <= most:
			parts = item.length
		case item.weight > 0:
			parts = min(max(int64(math.Ceil(item.size()/size*float64(blocks))), 1), item.length)
		}
		short, longer, density := item.length/parts, item.length%parts, item.density()
		for part := range parts {
			block := load{length: short}
			if part < longer {
				block.length++
			}
			block.weight = density * float64(block.length)
			if block.length > 1 {
				g.slack = max(g.slack, block.cost()/2)
			}
			g.line = append(g.line, g.line[len(g.line)-1].plus(block))
		}
	}
	return g
}

// fineGrid returns a grid on which a cut for that many channels loses under five
// parts in 10^7, up to 512 channels; the loss then grows as their square.
func fineGrid(ctx context.Context, items []load, channels int) grid {
	const blocksPerChannel, mostBlocks = 2048, 1 << 20
	return newGrid(ctx, items, min(blocksPerChannel*channels, mostBlocks))
}

// packetBound is the unit-packet bound, in time and memory that do not depend on
// the lengths. It is weaker, but holds, if the context ends.
func (c *catalogue) packetBound(ctx context.Context) float64 {
	g := fineGrid(ctx, c.items, c.channels)
	if ctx.Err() != nil {
		return 0
	}
	return bestCut(ctx, g.line, nil, c.channels).bound - g.slack*float64(c.channels-1)
}
