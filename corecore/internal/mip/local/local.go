// Package local has the heuristics that need no LP. Each is a search that can be put down and taken
// up again, counts its work, and takes the same course whenever it is given the same turns.
// Those here are for 0/1 problems; package jump is for the rest.
package local

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/local/assign"
	"cipc/corecore/internal/mip/local/cover"
	"cipc/corecore/internal/mip/local/flip"
	"cipc/corecore/internal/mip/local/pack"
)

// Search is a heuristic search of one problem, for one goroutine.
type Search interface {
	// Step searches for about the given work and returns the work done, which at first includes
	// setting up. It tries only feasible points. The incumbent must be the same at each call.
	Step(ctx context.Context, incumbent engine.BinaryIncumbent, budget int64) int64
	// Done reports whether more steps would be wasted. It proves nothing.
	Done() bool
	// Bound returns a bound on every point of the problem, safe from rounding, or engine.NoBound.
	Bound() int64
}

// Structured returns a search that is made for the structure of p, or nil if there is none.
func Structured(p *engine.Binary, seed uint64) Search {
	// Assignment goes first, as its groups alone would pass for an independent set with a few cuts.
	if s := assign.New(p, seed); s != nil {
		return s
	}
	if s := cover.New(p, seed); s != nil {
		return s
	}
	if s := pack.New(p, seed); s != nil {
		return s
	}
	return nil
}

// General returns a search that suits any problem.
func General(p *engine.Binary, seed uint64) Search { return flip.New(p, seed) }
