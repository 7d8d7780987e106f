package pull

import (
	"math/rand/v2"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// effort is how hard one round of a search tries. Each round tries twice as hard as
// the one before.
type effort struct {
	round  int
	random *rand.Rand
	*pacing.Meter
}

// work is the round's allowance for one method on a block.
func (e effort) work(b *block) int64 {
	const firstWorkPerItem = 2000
	return firstWorkPerItem * (int64(len(b.arrivals)) + int64(b.slots)) << min(e.round, 24)
}

// steps and patience are those of one ascent. The first two rounds are alike, as the
// first has only a rule's cost to aim at.
func (e effort) steps() int    { return 100 << min(max(e.round-1, 0), 6) }
func (e effort) patience() int { return 2 << min(max(e.round-1, 0), 4) }
