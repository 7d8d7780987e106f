package pull

import (
	"math/rand/v2"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// What each step counts on a pacing.Meter. The figures are rough proportions of running
// time. They decide only when a search changes course, never whether it is right.
const (
	jobWork, eventWork, moveWork, windowWork       = 200, 30, 30, 20 // a job's set-up, a rule's event, a repair, a window made
	slotWork, arrivalWork, candidateWork, edgeWork = 8, 8, 4, 8      // in the shortest paths, and the rounding
	stateWork, successorWork, broadcastWork        = 10, 40, 10      // in the beam
	scanWork, copiesPerWork                        = 2, 16           // entries of a list that is read, or copied
)

// The effort of the first round, and how often it doubles at most. Steps stop doubling
// first, so that late rounds go to the beam and to repair.
const (
	firstWorkPerItem, workDoublings  = 2000, 24
	firstSteps, stepDoublings        = 100, 6
	firstPatience, patienceDoublings = 2, 4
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
	return firstWorkPerItem * (int64(len(b.arrivals)) + int64(b.slots)) << min(e.round, workDoublings)
}

// steps and patience are those of one ascent. The first two rounds are alike, as the
// first has only a rule's cost to aim at.
func (e effort) steps() int    { return firstSteps << min(max(e.round-1, 0), stepDoublings) }
func (e effort) patience() int { return firstPatience << min(max(e.round-1, 0), patienceDoublings) }
