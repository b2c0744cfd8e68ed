// Package presolve makes a problem smaller and its relaxation tighter. It has the rules for 0/1
// rows, in exact arithmetic, which take turns with those of package mixed if there are other columns.
//
// The rows over binary columns are written over literals, so that every weight is
// positive (row.go). Cheap rules run to a fixed point (tidy.go). The costlier passes then take
// turns, each followed by the cheap rules, and a pass runs again only once enough has changed.
// Effort is counted in terms visited, so the result never depends on the clock.
package presolve

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/presolve/mixed"
)

// Options are the choices in presolving.
type Options struct {
	// KeepAll leaves out every argument by dominance. Restore is then
	// one-to-one between the feasible values of the integer columns of the two problems.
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

// maxTurns bounds the turns of the two sets of rules.
const maxTurns = 3

// Run returns a reduction of p that keeps its optimal value. It includes Repair.
// If nothing is found, or ctx has ended, the reduction's Problem is p itself.
func Run(ctx context.Context, p *engine.Problem, options Options) *engine.Reduction {
	r := Repair(p)
	for turn := 0; turn < maxTurns && !r.Infeasible; turn++ {
		if !r.Problem.IsBinary() {
			r = repaired(r.Then(mixed.Run(ctx, r.Problem, options.KeepAll)))
		}
		if r.Infeasible {
			break
		}
		before := r.Problem
		r = r.Then(runBinary(ctx, before, Options{KeepAll: options.KeepAll || before.KeepAll}))
		if before.IsBinary() || r.Problem == before {
			break
		}
		r = repaired(r)
		if !r.Infeasible && !r.Problem.IsBinary() && fruitfulShare*(size(before)-size(r.Problem)) < size(before) {
			break
		}
	}
	return r
}

func size(p *engine.Problem) int { return p.Rows() + p.Cols() }

// Repair returns the reduction that gives p the whole numbers that engine.Problem promises
// for binary columns. A restriction may lack them, so it is needed even where presolve is off.
func Repair(p *engine.Problem) *engine.Reduction { return mixed.Repair(p) }

func repaired(r *engine.Reduction) *engine.Reduction {
	if r.Infeasible {
		return r
	}
	return r.Then(Repair(r.Problem))
}

// runBinary applies the rules for 0/1 rows.
func runBinary(ctx context.Context, p *engine.Problem, options Options) *engine.Reduction {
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
