// Package presolve makes a problem smaller and its relaxation tighter, in exact arithmetic.
//
// The rows over binary columns are written over literals, so that every weight is
// positive (row.go). Cheap rules run to a fixed point (tidy.go). The costlier passes then take
// turns, each followed by the cheap rules, and a pass runs again only once enough has changed.
// Effort is counted in terms visited, so the result never depends on the clock.
package presolve

import (
	"context"

	"cipc/corecore/internal/engine"
)

// Options are the choices in presolving.
type Options struct {
	// KeepAll leaves out every argument by dominance. Restore is then
	// one-to-one between the feasible points of the two problems.
	KeepAll bool
}

// pass is a reduction that needs tidy rows.
type pass struct {
	run       func(*state)
	dominance bool // it may discard feasible points, though never all the optimal ones
}

// passes lists the reductions in the order tried, the cheapest for what they remove first.
func passes() []pass {
	return []pass{
		{run: (*state).mergeParallelRows},
		{run: (*state).fixParallelColumns, dominance: true},
		{run: (*state).fixReplaceableColumns, dominance: true},
		{run: (*state).removeSlacks},
		{run: (*state).substituteOpposed, dominance: true},
		{run: (*state).dropDominatedRows},
		{run: (*state).fixDominatedColumns, dominance: true},
		{run: (*state).tightenByCliques},
		{run: (*state).probe},
		{run: (*state).extendCliques},
	}
}

const (
	maxRounds = 20
	// A pass runs again after changes to one in so many rows and columns:
	// sooner if it found something last time than if it did not.
	fruitfulShare = 100
	idleShare     = 8
)

// Run returns a reduction of p that keeps its optimal value.
// If nothing is found, or ctx ends first, the reduction's Problem is p itself.
func Run(ctx context.Context, p *engine.Problem, options Options) *engine.Reduction {
	s := load(ctx, p, options)
	s.reduce(passes())
	r := s.result()
	r.Work = 1 + s.Work()
	return r
}

func (s *state) reduce(passes []pass) {
	s.tidy()
	// Copies do no harm to the dynamic program that takes a single row.
	if s.loose() && (len(s.rows) < 2 || s.KeepAll || !s.mayHaveCopies()) {
		return
	}
	dueAt := make([]int, len(passes)) // the count of changes at which each pass runs next
	for range maxRounds {
		for k, p := range passes {
			if !s.alive() {
				return
			}
			if s.changes < dueAt[k] || p.dominance && s.KeepAll {
				continue
			}
			before, share := s.changes, idleShare
			p.run(s)
			if s.changes > before {
				share = fruitfulShare
				s.tidy()
			}
			dueAt[k] = before + 1 + (len(s.rows)+s.liveCols())/share
		}
	}
}

// loose reports whether the rows are a few knapsacks in which no two literals exclude each other
// and no single one settles a row. The passes find next to nothing there, so they are skipped.
func (s *state) loose() bool {
	totals := map[int64]bool{} // rows that share one may be the halves of an equality
	for i := range s.rows {
		r := &s.rows[i]
		if totals[r.total] || r.twoSided() || 2*r.heaviest > r.room[0] || r.total-r.heaviest <= r.room[0] {
			return false
		}
		totals[r.total] = true
	}
	return len(s.rows) <= s.liveCols()
}
