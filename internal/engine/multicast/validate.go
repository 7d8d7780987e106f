package multicast

import (
	"cmp"

	"github.com/schedd/schedd/internal/engine"
)

// Validate returns the refusal, if any, that Solve would give before it starts to search.
func Validate(p *Problem, algorithm string) error {
	if err := cmp.Or(engine.Options{Algorithm: algorithm}.CheckAlgorithm(Algorithms), p.CheckRange()); err != nil {
		return err
	}
	if algorithm != EchoDP && algorithm != StateDP || len(p.Bookings) == 0 || conflictAmongPins(p, vacancies(p)) != nil {
		return nil
	}
	d := newDemand(p)
	if err := d.checkApplies(algorithm); err != nil {
		return err
	}
	if !d.tablesFit(algorithm) {
		return tablesTooLarge(algorithm)
	}
	return nil
}

// checkApplies refuses a problem that is beyond EchoDP or StateDP.
func (d *demand) checkApplies(algorithm string) error {
	switch rule := d.ruleBeyondPaper(); {
	case len(d.Durations) > 1:
		return engine.Refuse("titles", "%s schedules one title, and %d have bookings or pins; send one title per request, or use %s",
			algorithm, len(d.Durations), engine.Auto)
	case algorithm == EchoDP && d.Channels > 1:
		return engine.Refuse("algorithm", "%s schedules one channel, not %d; use auto or %s", EchoDP, d.Channels, StateDP)
	case rule != "":
		return engine.Refuse("algorithm", "%s cannot take %s; use auto", algorithm, rule)
	}
	return nil
}

// tablesFit reports whether EchoDP or StateDP has room for the tables that it starts with.
func (d *demand) tablesFit(algorithm string) bool {
	q := d.plainTitle(0)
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
