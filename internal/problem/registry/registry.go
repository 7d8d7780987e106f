// Package registry lists the problems.
package registry

import (
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/allocation"
	"github.com/schedd/schedd/internal/problem/carousel"
	"github.com/schedd/schedd/internal/problem/multicast"
	"github.com/schedd/schedd/internal/problem/pull"
)

// All is the table of problems.
var All = []*problem.Kind{multicast.Kind, allocation.Kind, pull.Kind, carousel.Kind}

// Named returns the problem of that name, or nil.
func Named(name string) *problem.Kind {
	for _, kind := range All {
		if kind.Name == name {
			return kind
		}
	}
	return nil
}
