package timetable

// What each step counts on a pacing.Meter. The figures are rough proportions of running
// time. They decide only when a search changes course or stalls, never whether it is right.
const (
	periodWork  = 30
	arrivalWork = 20
	// groupWork is for copying a group into a part or a model.
	groupWork = 50
	modelWork = 500
	// crossoverWork is for a stream of the plans that are crossed.
	crossoverWork = 100
	// layoutWork and priceWork are for one resource, in a new model and in a step of prices.
	layoutWork = 10
	priceWork  = 3
	echoWork   = 12
	// pathWork is for a group, and candidateWork for a start that enters the shortest path's
	// contest. A probe reads one start's price, and counts for less than a unit.
	pathWork      = 8
	candidateWork = 4
	probesPerWork = 4
	probesPerRun  = 8
	// These are for the beam: a step, a partial plan's options, a successor, an outlook, and
	// one entry of a list that is ranked or sorted.
	stepWork      = 10
	optionsWork   = 20
	successorWork = 30
	outlookWork   = 6
	rankWork      = 3
	sortWork      = 12
)
