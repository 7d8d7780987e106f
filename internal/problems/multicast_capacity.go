package problems

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/wire"
)

// maxCurve is the most points that a capacity curve may have.
const maxCurve = 500

// CapacityName stands for the problem in a job that asks about capacity.
const CapacityName = "capacity"

// Multicast is the one problem that can be asked about capacity.
var Multicast = All[0]

// CapacityShape returns the shape of a question about capacity.
func CapacityShape() *wire.Shape { return Multicast.shape("CapacityRequest") }

// CapacityRequest asks what each number of channels achieves.
type CapacityRequest struct {
	request  *Request
	model    *multicastModel
	question multicast.Question
}

// ReadCapacity converts a document of CapacityShape. Bad input gives a *wire.Error.
func ReadCapacity(doc *wire.Document) (*CapacityRequest, error) {
	request, err := Multicast.Read(doc)
	if err != nil {
		return nil, err
	}
	m, root := request.model.(*multicastModel), doc.Root()
	from := int(root.Value("min_channels").Int())
	usual := min(max(from+7, m.problem.Channels), from+maxCurve-1)
	q := multicast.Question{From: from, To: int(root.Value("max_channels").IntOr(int64(usual))), MaxWait: engine.NoLimit, TotalWait: engine.NoLimit}
	if q.To < q.From || q.To-q.From >= maxCurve {
		root.Value("max_channels").Reject("must be from %d to %d, not %d: a curve starts at min_channels, and has at most %d points",
			q.From, q.From+maxCurve-1, q.To, maxCurve)
	}
	if target := root.Value("target_max_wait"); target.Present() {
		q.MaxWait = m.times.duration(target) / m.times.tick
	}
	if target := root.Value("target_mean_wait"); target.Present() {
		var weight, lost float64
		for i, b := range m.problem.Bookings {
			weight, lost = weight+float64(b.Weight), lost+m.weights.exact(i)-float64(b.Weight)
		}
		if lost > negligible*weight {
			target.Reject("cannot be proved with weights that had to be rounded; use coarser times, or weights with fewer digits")
		}
		q.TotalWait = min(math.Floor(float64(m.times.duration(target))*weight/float64(m.times.tick)), multicast.MaxCost)
	}
	return &CapacityRequest{request: request, model: m, question: q}, doc.Err()
}

// Body returns the request as JSON.
func (c *CapacityRequest) Body() []byte { return c.request.Body() }

// Warnings returns what was assumed about the input.
func (c *CapacityRequest) Warnings() []string { return c.request.Warnings() }

// TimeLimit returns the time that all the solves share.
func (c *CapacityRequest) TimeLimit() time.Duration { return c.request.TimeLimit }

// Check returns the refusal, if any, that Solve would give for the curve's first point.
// Like Request.Check, it is skipped for engine.Auto.
func (c *CapacityRequest) Check() error {
	if c.request.options.Name() == engine.Auto {
		return nil
	}
	ended, end := context.WithCancel(context.Background())
	end()
	first := c.model.problem
	first.Channels = c.question.From
	_, err := multicast.Solve(ended, &first, c.request.options)
	return asInput(err)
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
	Channels  int           `json:"channels"`
	Status    engine.Status `json:"status"`
	Objective *float64      `json:"objective,omitzero"`
	Bound     *float64      `json:"bound,omitzero"`
	Gap       *float64      `json:"gap,omitzero"`
	Waits     *Waits        `json:"waits,omitzero"`
}

type fewestChannels struct {
	Channels *int   `json:"channels"`
	AtLeast  int    `json:"at_least,omitzero"`
	Proved   bool   `json:"proved"`
	Detail   string `json:"detail"`
	Waits    *Waits `json:"waits,omitzero"`
}

// Solve answers within the request's time limit, which all its solves share. If ctx ends
// first, the answer is what is known so far. cores and progress may be nil; progress hears
// of the range of the fewest channels.
func (c *CapacityRequest) Solve(ctx context.Context, cores engine.Cores, progress func(engine.Progress)) (*Capacity, error) {
	began, m := time.Now(), c.model
	ctx, release := context.WithTimeout(ctx, c.request.TimeLimit)
	defer release()
	options := c.request.options
	options.Cores, options.Progress = cores, progress

	capacity := &Capacity{Unit: m.unit(), Warnings: c.request.Warnings()}
	fewest, err := multicast.Capacity(ctx, &m.problem, options, c.question, func(channels int, r multicast.Result) {
		r.Outcome = m.outcome(r)
		point := capacityPoint{Channels: channels, Status: r.Status}
		if r.Status.HasPlan() {
			point.Objective, point.Bound = new(m.userUnits(r.Objective)), new(m.userUnits(r.Bound))
			point.Gap, point.Waits = new(engine.Gap(r.Objective, r.Bound)), new(m.report(r.Plan, r.Evaluation).waits())
		}
		capacity.Curve = append(capacity.Curve, point)
	})
	if err != nil {
		return nil, asInput(err)
	}
	if fewest != nil {
		capacity.Fewest = m.wordFewest(fewest)
	}
	capacity.Interrupted = errors.Is(ctx.Err(), context.Canceled)
	capacity.SolveSeconds = time.Since(began).Seconds()
	return capacity, nil
}

func (m *multicastModel) wordFewest(f *multicast.Fewest) *fewestChannels {
	worded := &fewestChannels{AtLeast: f.AtLeast, Proved: f.Proved}
	switch {
	case f.Channels == 0 && f.Proved:
		worded.AtLeast = 0
		worded.Detail = "No number of channels meets the target; relax it, or the grid, not_before or max_streams."
	case f.Channels == 0:
		worded.Detail = "No number of channels was found to meet the target; allow a longer time_limit, or relax the target."
	case f.Proved:
		worded.Detail = fmt.Sprintf("The target can be met with %s, and not with fewer.", counted(f.Channels, "channel"))
	default:
		worded.Detail = fmt.Sprintf("The target can be met with %s. It is proved to need at least %d.", counted(f.Channels, "channel"), f.AtLeast)
	}
	if f.Channels > 0 {
		worded.Channels, worded.Waits = &f.Channels, new(m.report(f.Result.Plan, f.Result.Evaluation).waits())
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
	return wire.Write(out, func(w *wire.Writer) { w.Members(c) })
}
