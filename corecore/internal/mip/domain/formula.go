// Package domain propagates the rows of a 0/1 program, and learns clauses from their conflicts.
//
// Each side of a row is rewritten over literals with positive weights, Σ wℓ ≤ capacity, and
// then kept in the cheapest form that says the same: a clause when any one false literal
// satisfies it, a clique when no two fit, and otherwise a knapsack with a counter of its slack.
// The objective is one more knapsack, whose capacity shrinks as the cutoff rises.
// All arithmetic is exact.
package domain

import (
	"context"
	"slices"

	"cipc/corecore/internal/clique"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/side"
	"cipc/internal/lists"
)

type literal = engine.Literal

// knapsack is Σ terms ≤ capacity, heaviest first.
type knapsack struct {
	terms    []side.Term
	capacity int64
}

// occurrence is a term as seen from its literal.
type occurrence struct {
	row    int32
	weight int64
}

// objectiveRow is the knapsack that weighs each literal by the profit it gives up.
const objectiveRow = 0

// Formula is a problem in the forms that propagate best. It never changes, so solvers share it.
type Formula struct {
	cols        int
	domains     []engine.Domain
	ideal       int64 // the objective if no profit is given up
	clauses     lists.Flat[literal]
	cliques     clique.Table
	knapsacks   []knapsack
	inKnapsacks lists.Flat[occurrence] // by literal
}

// Compile rewrites p, together with the rows of any other problems over the same columns.
// If ctx ends, rows are missing, so that the formula admits more points than it should.
func Compile(ctx context.Context, p *engine.Problem, others ...*engine.Problem) *Formula {
	f := &Formula{cols: p.Cols(), domains: p.Domains}
	var losses knapsack
	for j, profit := range p.Profit {
		if profit := int64(profit); profit != 0 {
			losses.terms = append(losses.terms, side.Term{Literal: engine.Fix(j, profit < 0), Weight: max(profit, -profit)})
			losses.capacity += max(profit, -profit)
			f.ideal += max(profit, 0)
		}
	}
	side.Sort(losses.terms)
	f.knapsacks = append(f.knapsacks, losses)

	for _, rows := range append([]*engine.Problem{p}, others...) {
		for s := range side.All(rows) {
			if ctx.Err() != nil {
				break
			}
			f.add(s)
		}
	}
	f.cliques.Index(f.cols)
	f.inKnapsacks = lists.Gather(2*f.cols, func(put func(int32, occurrence)) {
		for r, k := range f.knapsacks {
			for _, t := range k.terms {
				put(int32(t.Literal), occurrence{int32(r), t.Weight})
			}
		}
	})
	return f
}

// Ideal returns the objective with every column at its better value, which bounds any point.
func (f *Formula) Ideal() float64 { return float64(f.ideal) }

// add keeps a copy of s in its cheapest form.
func (f *Formula) add(s *side.Side) {
	side.Sort(s.Terms)
	switch {
	case s.Capacity < 0:
		f.clauses.Close()
	case s.Clause():
		for _, t := range s.Terms {
			f.clauses.Items = append(f.clauses.Items, t.Literal.Not())
		}
		f.clauses.Close()
	case s.Clique():
		f.cliques.Add(s.Terms, s.Capacity)
	default:
		f.knapsacks = append(f.knapsacks, knapsack{slices.Clone(s.Terms), s.Capacity})
	}
}
