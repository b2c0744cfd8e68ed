// Package enginetest tests search engines against enumeration.
package enginetest

import (
	"slices"
	"sync"

	"cipc/corecore/internal/engine"
)

// Board is a plain engine.BinaryIncumbent that remembers what it was told.
type Board struct {
	problem *engine.Binary
	mu      sync.Mutex
	best    []bool
	cutoff  int64
	bound   int64
}

// NewBoard returns an empty board for p.
func NewBoard(p *engine.Binary) *Board {
	return &Board{problem: p, cutoff: engine.NoCutoff, bound: engine.NoBound}
}

// Demand raises the cutoff without giving an incumbent.
func (b *Board) Demand(cutoff int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.cutoff = max(b.cutoff, cutoff)
}

// Cutoff implements engine.BinaryIncumbent.
func (b *Board) Cutoff() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.cutoff
}

// Admits reports whether x is a solution, whatever its value.
func (b *Board) Admits(x []bool) bool {
	return b.problem.Feasible(x)
}

// Try implements engine.BinaryIncumbent.
func (b *Board) Try(x []bool) bool {
	value := b.problem.Value(x)
	b.mu.Lock()
	defer b.mu.Unlock()
	if value < b.cutoff || !b.Admits(x) {
		return false
	}
	b.best, b.cutoff = slices.Clone(x), value+1
	return true
}

// Best implements engine.BinaryIncumbent.
func (b *Board) Best() []bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.best
}

// Report implements engine.BinaryIncumbent.
func (b *Board) Report(p engine.BinaryProgress) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.bound = min(b.bound, max(p.Bound, b.cutoff-1))
}

// Bound returns the tightest bound on the optimum that any report has implied.
func (b *Board) Bound() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.bound
}
