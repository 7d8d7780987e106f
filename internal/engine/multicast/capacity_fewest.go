package multicast

import (
	"context"
	"maps"
	"math/bits"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/engine"
)

// Fewest is the smallest number of channels found to meet a question's targets.
type Fewest struct {
	// Channels is 0 if none was found; otherwise Result has the plan.
	Channels int
	Result   Result
	// AtLeast is proved to be needed. Proved says that nothing is left open.
	AtLeast int
	Proved  bool
}

// fewestSearch narrows the range from AtLeast to Channels. Another channel never hurts,
// so a proof for one count holds for all below it, and a plan for all above. The few counts
// that monotoneFrom excepts are probed one by one.
//
// Counts far from the answer are quick to decide, and those near it may not be decided at
// all. So the search bisects twice: below the undecided counts for proofs, and above them
// for plans.
type fewestSearch struct {
	Fewest
	problem Problem
	options engine.Options
	// totalWait is the target for the objective.
	totalWait float64
	// plenty is a channel for every stream and every outage. More are of no use.
	plenty int
	// undecided holds the counts in the range that were probed in vain, and for how long.
	undecided map[int]time.Duration
	// leastTime is the least that a probe is given, as less has failed before.
	leastTime time.Duration
}

func newFewestSearch(p Problem, o engine.Options, q Question) *fewestSearch {
	p.StreamCost, p.Bookings = 0, slices.Clone(p.Bookings)
	for i := range p.Bookings {
		b := &p.Bookings[i]
		b.MaxWait, b.DeclineCost = min(b.patience(), q.MaxWait), engine.NoLimit
	}
	named := p.HighestNamedChannel()
	// A gap says nothing about the side of the target on which the optimum lies.
	o.GapLimit = 0
	return &fewestSearch{
		Fewest: Fewest{AtLeast: max(named, 1)}, problem: p, options: o, totalWait: q.TotalWait,
		plenty: max(named+p.plentyOfChannels(), 1), undecided: map[int]time.Duration{},
	}
}

// begin doubles the channels until FirstCome meets the targets. That takes no search, so
// it is done even if the context has ended.
func (s *fewestSearch) begin(ctx context.Context) error {
	for channels := 0; channels < s.plenty && s.Channels == 0; {
		channels = min(max(2*channels, s.AtLeast), s.plenty)
		if _, err := s.probe(ctx, channels, engine.Options{Algorithm: FirstCome}); err != nil {
			return err
		}
	}
	return nil
}

// narrow probes until the range closes, the context ends, or no probe is worth making.
// It can be called again with more time.
func (s *fewestSearch) narrow(ctx context.Context) error {
	for !s.Proved && ctx.Err() == nil {
		channels, probes := s.next()
		if probes == 0 {
			if !s.reopen(timeLeft(ctx)) {
				break
			}
			continue
		}
		allowed := min(max(timeLeft(ctx)/time.Duration(probes), s.leastTime), timeLeft(ctx))
		limited, release := context.WithTimeout(ctx, allowed)
		stop, err := s.probe(limited, channels, s.options)
		release()
		if err != nil {
			return err
		}
		if stop != engine.ByTimeLimit {
			allowed = engine.NoLimit
		}
		s.undecided[channels] = allowed
		maps.DeleteFunc(s.undecided, func(count int, _ time.Duration) bool {
			return count < s.AtLeast || s.Channels > 0 && count >= s.Channels
		})
	}
	return nil
}

// next returns the count to probe: the middle of the wider of the gaps below and above the
// undecided counts. probes is the most that it takes to close both.
func (s *fewestSearch) next() (channels, probes int) {
	if _, tried := s.undecided[s.AtLeast]; !tried && !s.problem.monotoneFrom(s.AtLeast) {
		return s.AtLeast, 2
	}
	works := s.Channels
	if works == 0 {
		works = s.plenty + 1
		if _, tried := s.undecided[s.plenty]; !tried {
			return s.plenty, 2
		}
	}
	if len(s.undecided) == 0 {
		return (s.AtLeast + works - 1) / 2, bits.Len(uint(works - s.AtLeast))
	}
	counts := slices.Sorted(maps.Keys(s.undecided))
	below, above := counts[0]-s.AtLeast, works-1-counts[len(counts)-1]
	probes = bits.Len(uint(below)) + bits.Len(uint(above))
	if below > above {
		return s.AtLeast + (below-1)/2, probes
	}
	return works - 1 - (above-1)/2, probes
}

// reopen forgets the probes that the time left could repeat for twice as long, and reports
// whether there were any.
func (s *fewestSearch) reopen(left time.Duration) bool {
	before := len(s.undecided)
	for count, took := range s.undecided {
		if took < left/2 {
			s.leastTime = max(s.leastTime, 2*took)
			delete(s.undecided, count)
		}
	}
	return len(s.undecided) < before
}

// probe solves only until it is clear on which side of the target the optimum lies, and
// moves an end of the range if it is.
func (s *fewestSearch) probe(ctx context.Context, channels int, o engine.Options) (engine.Stop, error) {
	ctx, settle := context.WithCancel(ctx)
	defer settle()
	o.Progress = func(found engine.Progress) {
		if found.Objective <= s.totalWait || found.Bound > s.totalWait {
			settle()
		}
	}
	p := s.problem
	p.Channels = channels
	r, err := Solve(ctx, &p, o)
	switch {
	case err != nil:
		return "", err
	case r.Status.HasPlan() && r.Objective <= s.totalWait:
		s.Channels, s.Result = channelsNeeded(p, r), r
	case (r.Status == engine.Infeasible || r.Bound > s.totalWait) && (channels == s.AtLeast || p.monotoneFrom(s.AtLeast)):
		s.AtLeast = max(s.AtLeast, channels+1)
	default:
		return r.StoppedBy, nil
	}
	s.Proved = s.AtLeast == s.Channels || s.AtLeast > s.plenty
	if s.Channels > 0 {
		s.options.Report(float64(s.Channels), float64(s.AtLeast))
	}
	return r.StoppedBy, nil
}

// nameOutages colours the plan again if the probes only counted the outages' channels.
func (s *fewestSearch) nameOutages() {
	if !s.problem.countsOutages || s.Channels == 0 {
		return
	}
	p := s.problem
	p.Channels, p.countsOutages = s.Channels, false
	assignChannels(&p, s.Result.Plan)
	s.Result.Evaluation = Evaluate(&p, s.Result.Plan)
}

// channelsNeeded returns the highest channel that the problem names, or a result gives to a stream
// or an outage. Its plan is valid on that many, which may be far fewer than it was offered.
func channelsNeeded(p Problem, r Result) int {
	highest := max(p.HighestNamedChannel(), 1)
	for _, s := range r.Plan {
		highest = max(highest, s.Channel)
	}
	for _, channels := range r.Evaluation.OutageChannels {
		if channels == nil {
			return p.Channels
		}
		highest = max(highest, slices.Max(channels))
	}
	return highest
}

// timeLeft returns the time until a context's deadline, or engine.NoLimit.
func timeLeft(ctx context.Context) time.Duration {
	deadline, limited := ctx.Deadline()
	if !limited {
		return engine.NoLimit
	}
	return time.Until(deadline)
}
