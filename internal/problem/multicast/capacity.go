package multicast

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// maxCurve is the most points that a capacity curve may have.
const maxCurve = 500

// CapacityName stands for the problem in a job that asks about capacity.
const CapacityName = "capacity"

// CapacityShape returns the shape of a question about capacity.
var CapacityShape = problem.Shape("MulticastCapacityRequest")

// CapacityRequest asks what each number of channels achieves.
type CapacityRequest struct {
	model    *model
	question solver.Question
	options  engine.Options
	// assumed holds the warnings of decoding, which come before the model's.
	assumed []string
}

// ReadCapacity converts a document of CapacityShape. Bad input gives a *input.Error.
func ReadCapacity(doc *input.Document) (*CapacityRequest, error) {
	// usualCurve is the fewest points of a curve whose end is not given.
	const usualCurve = 8
	root := doc.Root()
	options := problem.DecodeOptions(root)
	d := decode(doc, nil)
	m, err := d.model()
	if err != nil {
		return nil, err
	}
	from, to := int(root.Value("min_channels").Int()), root.Value("max_channels")
	usual := min(max(from+usualCurve-1, m.problem.Channels), from+maxCurve-1)
	q := solver.Question{From: from, To: int(to.IntOr(int64(usual))), MaxWait: engine.NoLimit, TotalWait: engine.NoLimit}
	if q.To < q.From || q.To-q.From >= maxCurve {
		to.Reject("must be from %d to %d, not %d: a curve starts at min_channels, and has at most %d points",
			q.From, q.From+maxCurve-1, q.To, maxCurve)
	}
	if target := root.Value("target_max_wait"); target.Present() {
		q.MaxWait = int64(d.times.Duration(target) / m.times.Tick)
	}
	if target := root.Value("target_mean_wait"); target.Present() {
		var weight, lost float64
		for i, b := range m.problem.Bookings {
			weight, lost = weight+float64(b.Weight), lost+m.weights.Exact(i)-float64(b.Weight)
		}
		if lost > problem.Negligible*weight {
			target.Reject("cannot be proved with weights that had to be rounded; use coarser times, or weights with fewer digits")
		}
		q.TotalWait = min(math.Floor(float64(d.times.Duration(target))*weight/float64(m.times.Tick)), solver.MaxCost)
	}
	return &CapacityRequest{model: m, question: q, options: options, assumed: doc.Warnings()}, doc.Err()
}

// Warnings returns what was assumed about the input.
func (c *CapacityRequest) Warnings() []string {
	return input.JoinWarnings(c.assumed, c.model.Warnings())
}

// TimeLimit returns the time that all the solves share.
func (c *CapacityRequest) TimeLimit() time.Duration { return c.options.TimeLimit }

// Validate returns the refusal, if any, that Solve would give for the curve's first point.
func (c *CapacityRequest) Validate() error {
	first := c.model.problem
	first.Channels, first.Hint = max(c.question.From, first.HighestNamedChannel()), nil
	return problem.AsInput(solver.Validate(&first, c.options.Name()))
}

// Capacity is the contract's answer about capacity.
type Capacity struct {
	Curve        []capacityPoint `json:"curve"`
	Fewest       *fewestChannels `json:"fewest,omitzero"`
	SolveSeconds float64         `json:"solve_seconds"`
	Unit         string          `json:"unit,omitzero"`
	Warnings     []string        `json:"warnings"`
	// Interrupted says that the caller stopped the solves before their time was up.
	Interrupted bool `json:"-"`
}

type capacityPoint struct {
	Channels  int            `json:"channels"`
	Status    engine.Status  `json:"status"`
	Objective *float64       `json:"objective,omitzero"`
	Bound     *float64       `json:"bound,omitzero"`
	Gap       *float64       `json:"gap,omitzero"`
	Waits     *problem.Waits `json:"waits,omitzero"`
}

type fewestChannels struct {
	Channels *int           `json:"channels"`
	AtLeast  int            `json:"at_least,omitzero"`
	Proved   bool           `json:"proved"`
	Detail   string         `json:"detail"`
	Waits    *problem.Waits `json:"waits,omitzero"`
}

// Solve answers within the request's time limit, which all its solves share. If ctx ends
// first, the answer is what is known so far. cores and progress may be nil; progress hears
// of the range of the fewest channels.
func (c *CapacityRequest) Solve(ctx context.Context, cores engine.Cores, progress func(engine.Progress)) (*Capacity, error) {
	began, m := time.Now(), c.model
	ctx, release := context.WithTimeout(ctx, c.TimeLimit())
	defer release()
	options := c.options
	options.Cores, options.Progress = cores, progress

	capacity := &Capacity{Unit: m.Unit(), Warnings: c.Warnings()}
	fewest, err := solver.Capacity(ctx, &m.problem, options, c.question, func(channels int, r solver.Result) {
		r.Outcome = m.outcome(r)
		point := capacityPoint{Channels: channels, Status: r.Status}
		if r.Status.HasPlan() {
			point.Objective, point.Bound = new(m.UserUnits(r.Objective)), new(m.UserUnits(r.Bound))
			point.Gap, point.Waits = new(engine.Gap(r.Objective, r.Bound)), new(m.report(r.Plan, r.Evaluation).Waits())
		}
		capacity.Curve = append(capacity.Curve, point)
	})
	if err != nil {
		return nil, problem.AsInput(err)
	}
	if fewest != nil {
		capacity.Fewest = m.wordFewest(fewest)
	}
	capacity.Interrupted = errors.Is(ctx.Err(), context.Canceled)
	capacity.SolveSeconds = time.Since(began).Seconds()
	return capacity, nil
}

func (m *model) wordFewest(f *solver.Fewest) *fewestChannels {
	worded := &fewestChannels{AtLeast: f.AtLeast, Proved: f.Proved}
	switch {
	case f.Channels == 0 && f.Proved:
		worded.AtLeast = 0
		worded.Detail = "No number of channels meets the target, for which every booking must be served within its max_wait and decline_cost; " +
			"relax those or the target, or the grid, not_before, max_streams, or the titles' channels and windows."
	case f.Channels == 0:
		worded.Detail = "No number of channels was found to meet the target; allow a longer time_limit, or relax the target."
	case f.Proved:
		worded.Detail = fmt.Sprintf("The target can be met with %s, and not with fewer.", problem.Counted(f.Channels, "channel"))
	default:
		worded.Detail = fmt.Sprintf("The target can be met with %s. It is proved to need at least %d.", problem.Counted(f.Channels, "channel"), f.AtLeast)
	}
	if f.Channels > 0 {
		worded.Channels, worded.Waits = &f.Channels, new(m.report(f.Result.Plan, f.Result.Evaluation).Waits())
	}
	return worded
}

// Progress returns the range of the fewest channels, or nil if no count is known to work.
func (c *Capacity) Progress() *engine.Progress {
	if c.Fewest == nil || c.Fewest.Channels == nil {
		return nil
	}
	return &engine.Progress{Objective: float64(*c.Fewest.Channels), Bound: float64(c.Fewest.AtLeast)}
}

// WriteJSON writes the answer.
func (c *Capacity) WriteJSON(out io.Writer) error {
	return export.WriteJSON(out, func(w *export.JSONWriter) { w.Members(c) })
}
