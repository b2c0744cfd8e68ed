package dispatch

// A search passes through layers: fixing, presolve, lowering, and again for each subproblem that an
// engine makes. Each layer has a board that translates for the one above. Points go up, to be checked
// at the top; the value to beat and the incumbent come down.

import (
	"math"
	"sync"
	"sync/atomic"

	"cipc/corecore/internal/dispatch/lower"
	"cipc/corecore/internal/engine"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// Board is an engine.BinaryIncumbent in exact numbers. Its methods are safe for concurrent use.
type Board interface {
	// Beat returns the value that a point must exceed to be wanted, if there is one. It never falls.
	Beat() (num.Rat, bool)
	// Stamp changes whenever Beat does, and is cheap enough to call at every node.
	Stamp() int64
	// Try checks x exactly, and reports whether it was kept. It copies x.
	Try(x []bool) bool
	// Best returns the incumbent or nil. The same incumbent is the same slice, and must not be changed.
	Best() []bool
	// Report posts progress.
	Report(Progress)
}

// Progress is an engine.BinaryProgress in exact numbers.
type Progress struct {
	Bound      num.Rat // on the points that are still wanted, if Bounded
	Bounded    bool
	Core       int
	Relaxation float64 // if Relaxed
	Relaxed    bool
}

// Lowered returns the engine's view of board.
func Lowered(board Board, p *lower.Problem) engine.BinaryIncumbent {
	return &lowered{Board: board, problem: p}
}

type lowered struct {
	Board
	problem *lower.Problem
	cached  atomic.Pointer[stampedCutoff]
}

type stampedCutoff struct{ stamp, cutoff int64 }

func (b *lowered) Cutoff() int64 {
	stamp := b.Stamp()
	if c := b.cached.Load(); c != nil && c.stamp == stamp {
		return c.cutoff
	}
	cutoff := int64(engine.NoCutoff)
	if beat, ok := b.Beat(); ok {
		cutoff = b.problem.Cutoff(beat)
	}
	b.cached.Store(&stampedCutoff{stamp, cutoff})
	return cutoff
}

// Try turns most points away in machine integers, before the exact check.
func (b *lowered) Try(x []bool) bool {
	return b.problem.Value(x) >= b.Cutoff() && b.Board.Try(x)
}

func (b *lowered) Report(p engine.BinaryProgress) {
	exact := Progress{Core: p.Core, Bounded: p.Bound <= engine.MaxSum}
	if exact.Bounded {
		exact.Bound = b.problem.Exact(max(p.Bound, -engine.MaxSum-1))
	}
	if p.Relaxed && !b.problem.Tiered() && math.Abs(p.Relaxation) <= math.MaxFloat64 {
		exact.Relaxation, exact.Relaxed = b.problem.Approximate(p.Relaxation), true
	}
	b.Board.Report(exact)
}

// lifted is the exact view of an engine's board.
type lifted struct{ engine.BinaryIncumbent }

func (b lifted) Stamp() int64 { return b.Cutoff() }

func (b lifted) Beat() (num.Rat, bool) {
	cutoff := b.Cutoff()
	return num.Int(cutoff - 1), cutoff > engine.NoCutoff
}

func (b lifted) Report(p Progress) {
	progress := engine.BinaryProgress{Bound: engine.NoBound, Core: p.Core, Relaxation: p.Relaxation, Relaxed: p.Relaxed}
	if bound, fits := p.Bound.Floor().Int64(); p.Bounded && fits {
		progress.Bound = min(bound, engine.NoBound)
	}
	b.BinaryIncumbent.Report(progress)
}

// Reduced returns board as the problem of r sees it. Points of that problem are judged
// by feasible, so that its exact rows need not stay in memory once they are lowered.
func Reduced(board Board, r *standard.Reduction, feasible func([]bool) bool) Board {
	if len(r.Steps) == 0 && !r.Infeasible {
		return board
	}
	return &reduced{Board: board, reduction: standard.Reduction{Kept: r.Kept, Steps: r.Steps}, feasible: feasible}
}

type reduced struct {
	Board
	reduction standard.Reduction // without its Problem
	feasible  func([]bool) bool

	mu        sync.Mutex
	source    *bool  // identifies the incumbent that was last projected
	projected []bool // nil if that is infeasible here
}

func (b *reduced) Try(y []bool) bool { return b.Board.Try(b.reduction.Restore(y)) }

func (b *reduced) Best() []bool {
	best := b.Board.Best()
	if len(best) == 0 {
		return nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.source != &best[0] {
		b.source, b.projected = &best[0], nil
		if y := b.reduction.Project(best); b.feasible(y) {
			b.projected = y
		}
	}
	return b.projected
}
