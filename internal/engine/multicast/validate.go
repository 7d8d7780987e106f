package multicast

import (
	"cmp"

	"github.com/schedd/schedd/internal/engine"
)

// Validate returns the refusal, if any, that Solve would give before it starts to search.
func Validate(p *Problem, algorithm string) error {
	if err := checkRequest(p, algorithm); err != nil {
		return err
	}
	if cmp.Or(algorithm, engine.Auto) == engine.Auto || len(p.Bookings) == 0 || conflictAmongPins(p, vacancies(p)) != nil {
		return nil
	}
	d := newDemand(p)
	if err := d.checkAccepts(algorithm); err != nil {
		return err
	}
	if (algorithm == EchoDP || algorithm == StateDP) && !d.tablesFit(algorithm) {
		return tablesTooLarge(algorithm)
	}
	return nil
}

// checkRequest refuses an unknown algorithm, and a problem that is beyond all of them.
func checkRequest(p *Problem, algorithm string) error {
	if err := cmp.Or(engine.Options{Algorithm: algorithm}.CheckAlgorithm(Algorithms), p.CheckRange()); err != nil {
		return err
	}
	if !p.placesOutages() && (p.HighestNamedChannel() > 0 || outagesNeedNames(p)) {
		return engine.Refuse("outages",
			"with named channels or a turnaround, the outages that give a count may take at most %d channels in all; "+
				"name their channels, or merge or drop some", MaxChannelsPlaced)
	}
	return nil
}

// tablesFit reports whether EchoDP or StateDP has room for the tables that it starts with.
func (d *demand) tablesFit(algorithm string) bool {
	q := d.plainTitle()
	if algorithm == StateDP {
		_, fits := newChannelStates(q.duration/d.Grid, d.Grid, d.Channels)
		return fits
	}
	for _, part := range q.split(1) {
		if _, fits := newEchoTables(part); !fits {
			return false
		}
	}
	return true
}

func tablesTooLarge(algorithm string) error {
	return engine.Refuse("algorithm",
		"%s would need more than %d MiB for its tables; set a coarser grid, or use auto", algorithm, engine.MemoryBudget>>20)
}
