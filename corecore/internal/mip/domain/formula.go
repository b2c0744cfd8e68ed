// Package domain propagates the rows of a 0/1 program, and learns clauses from their conflicts.
//
// Each side of a row is rewritten over literals with positive weights, Σ wℓ ≤ capacity, and
// then kept in the cheapest form that says the same: a clause when any one false literal
// satisfies it, a clique when no two fit, and otherwise a knapsack with a counter of its slack.
// The objective is one more knapsack, whose capacity shrinks as the cutoff rises.
// All arithmetic is exact.
package domain

import (
	"cmp"
	"context"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

type literal = engine.Literal

// term is a literal with a positive weight.
type term struct {
	lit    literal
	weight int64
}

// knapsack is Σ terms ≤ capacity, heaviest first.
type knapsack struct {
	terms    []term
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
	cols      int
	ideal     int64 // the objective if no profit is given up
	clauses   lists.Flat[literal]
	cliques   lists.Flat[literal]
	knapsacks []knapsack

	inCliques   lists.Flat[int32]      // by literal
	inKnapsacks lists.Flat[occurrence] // by literal
}

// Compile rewrites p, together with the rows of any other problems over the same columns.
// If ctx ends, rows are missing, so that the formula admits more points than it should.
func Compile(ctx context.Context, p *engine.Binary, others ...*engine.Binary) *Formula {
	f := &Formula{cols: p.Cols()}
	var losses []term
	var total int64
	for j, profit := range p.Profit {
		if profit != 0 {
			losses = append(losses, termOf(j, -profit))
			total += max(profit, -profit)
			f.ideal += max(profit, 0)
		}
	}
	slices.SortFunc(losses, heavierFirst)
	f.knapsacks = append(f.knapsacks, knapsack{losses, total})

	f.addRows(ctx, p)
	for _, other := range others {
		f.addRows(ctx, other)
	}
	f.indexLiterals()
	return f
}

func (f *Formula) addRows(ctx context.Context, p *engine.Binary) {
	var side knapsack
	for i := range p.Rows() {
		if ctx.Err() != nil {
			return
		}
		cols, weights := p.Row(i)
		side.set(cols, weights, 1, p.Upper[i])
		f.add(side)
		if p.Lower[i] != engine.NoLower {
			side.set(cols, weights, -1, p.Lower[i])
			f.add(side)
		}
	}
}

// Ideal returns the objective with every column at its better value, which bounds any point.
func (f *Formula) Ideal() int64 { return f.ideal }

// termOf writes weight·x as a term, up to a constant.
func termOf(col int, weight int64) term {
	return term{engine.Fix(col, weight > 0), max(weight, -weight)}
}

func heavierFirst(a, b term) int {
	if a.weight != b.weight {
		return cmp.Compare(b.weight, a.weight)
	}
	return cmp.Compare(a.lit, b.lit)
}

// set makes k the inequality sign·Σ weights·x ≤ sign·limit, unsorted.
func (k *knapsack) set(cols []int32, weights []int64, sign, limit int64) {
	k.terms, k.capacity = k.terms[:0], sign*limit
	for at, j := range cols {
		w := sign * weights[at]
		k.terms = append(k.terms, termOf(int(j), w))
		k.capacity -= min(w, 0)
	}
}

// add keeps a copy of k in its cheapest form.
func (f *Formula) add(k knapsack) {
	var total int64
	for _, t := range k.terms {
		total += t.weight
	}
	if total <= k.capacity {
		return
	}
	if k.capacity < 0 {
		f.clauses.Close()
		return
	}
	slices.SortFunc(k.terms, heavierFirst)
	last := len(k.terms) - 1
	switch lightest := k.terms[last].weight; {
	case total-lightest <= k.capacity:
		for _, t := range k.terms {
			f.clauses.Items = append(f.clauses.Items, t.lit.Not())
		}
		f.clauses.Close()
	case k.terms[0].weight <= k.capacity && lightest+k.terms[last-1].weight > k.capacity:
		for _, t := range k.terms {
			f.cliques.Items = append(f.cliques.Items, t.lit)
		}
		f.cliques.Close()
	default:
		f.knapsacks = append(f.knapsacks, knapsack{slices.Clone(k.terms), k.capacity})
	}
}

func (f *Formula) indexLiterals() {
	f.inCliques = lists.Invert(&f.cliques, 2*f.cols)
	f.inKnapsacks = lists.Gather(2*f.cols, func(put func(int32, occurrence)) {
		for r, k := range f.knapsacks {
			for _, t := range k.terms {
				put(int32(t.lit), occurrence{int32(r), t.weight})
			}
		}
	})
}
