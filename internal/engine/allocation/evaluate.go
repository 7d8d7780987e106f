package allocation

// Unplaced stands in Evaluation.ChannelOf for an item that no channel carries.
const Unplaced = -1

// Rule is a kind of constraint that a plan can break.
type Rule string

// The rules, each with what Violation.Index refers to.
const (
	RuleMissing  Rule = "missing"  // an item that is on no channel
	RuleRepeated Rule = "repeated" // an item that is listed more than once
	RuleChannels Rule = "channels" // nothing: the plan has too many groups
)

// Violation is one broken rule.
type Violation struct {
	Rule  Rule
	Index int
}

// Evaluation is the score of a plan. It is valid if there are no Violations.
type Evaluation struct {
	// Objective is the average expected delay. It leaves out missing items.
	Objective float64
	// ChannelOf gives each item's group, as an index into the plan, or Unplaced.
	ChannelOf []int32
	// Periods and Shares give each group's total length and its part of all popularity.
	Periods    []int64
	Shares     []float64
	Violations []Violation
}

// Evaluate scores a plan and checks every rule, straight from the definitions,
// in linear time. The plan's items must exist. An item that is listed more than
// once counts only where it is first listed.
func Evaluate(p *Problem, plan Plan) Evaluation {
	e := Evaluation{
		ChannelOf: make([]int32, len(p.Items)),
		Periods:   make([]int64, len(plan)),
		Shares:    make([]float64, len(plan)),
	}
	if len(plan) > p.Channels {
		e.broke(RuleChannels, 0)
	}
	e.place(plan)

	var demand, delay kahanSum
	wanted := make([]kahanSum, len(plan))
	for i, item := range p.Items {
		demand.add(item.Popularity)
		channel := e.ChannelOf[i]
		if channel == Unplaced {
			e.broke(RuleMissing, i)
			continue
		}
		e.Periods[channel] += item.Length
		wanted[channel].add(item.Popularity)
	}
	for channel, period := range e.Periods {
		e.Shares[channel] = wanted[channel].sum / demand.sum
		delay.add(float64(period) * e.Shares[channel] / 2)
	}
	e.Objective = delay.sum
	return e
}

func (e *Evaluation) broke(rule Rule, index int) {
	e.Violations = append(e.Violations, Violation{Rule: rule, Index: index})
}

// place fills ChannelOf, and reports each repeated item once.
func (e *Evaluation) place(plan Plan) {
	for i := range e.ChannelOf {
		e.ChannelOf[i] = Unplaced
	}
	reported := map[int32]bool{}
	for channel, group := range plan {
		for _, i := range group {
			if e.ChannelOf[i] == Unplaced {
				e.ChannelOf[i] = int32(channel)
			} else if !reported[i] {
				reported[i] = true
				e.broke(RuleRepeated, int(i))
			}
		}
	}
}

// kahanSum adds non-negative numbers with an error that does not grow with their count.
type kahanSum struct{ sum, excess float64 }

func (s *kahanSum) add(x float64) {
	x -= s.excess
	next := s.sum + x
	s.sum, s.excess = next, next-s.sum-x
}
