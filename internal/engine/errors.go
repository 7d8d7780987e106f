package engine

import (
	"errors"
	"fmt"
)

// Refusal is a solver's answer to a problem that it will not start: the named
// algorithm does not apply or would be too large, or the numbers are out of range.
type Refusal struct {
	// Field is the request field to change, such as "algorithm".
	Field string
	// Reason is for the user. It names the cause and the fix.
	Reason string
}

// Refuse returns a Refusal that points at a request field.
func Refuse(field, format string, args ...any) error {
	return &Refusal{Field: field, Reason: fmt.Sprintf(format, args...)}
}

func (r *Refusal) Error() string { return r.Field + ": " + r.Reason }

// ErrUnsound marks a bug: an evaluator or a proof checker rejected what a search
// produced. The request fails rather than return an unchecked plan.
var ErrUnsound = errors.New("the solver's own check failed")

// BrokenRule is the ErrUnsound of a plan that the evaluator rejects.
func BrokenRule[R ~string](algorithm string, rule R) error {
	return fmt.Errorf("%w: the plan of %s breaks the rule %s", ErrUnsound, algorithm, rule)
}

// FalseBound is the ErrUnsound of a bound that a plan beats.
func FalseBound(algorithm string, bound, objective float64) error {
	return fmt.Errorf("%w: the bound %g passes the objective %g of %s", ErrUnsound, bound, objective, algorithm)
}

// FalseClaim is the ErrUnsound of a plan that does not score what its search says.
func FalseClaim(algorithm string, claimed, objective float64) error {
	return fmt.Errorf("%w: %s claims %g, but its plan scores %g", ErrUnsound, algorithm, claimed, objective)
}
