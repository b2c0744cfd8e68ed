package mip

// A restriction is the problem that some fixings leave, with the way back to its parent.
// Cores and restarts are both solved as restrictions.

import (
	"slices"
	"sync"

	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

type restriction struct {
	problem *engine.Binary
	kept    []int32 // the parent's column for each of its own
	fixings []engine.Literal
	base    []bool // a point of the parent that has the fixings
	offset  int64  // their profit
	exact   bool   // it holds every point of interest, so its bounds are the parent's
}

// restrict applies fixings to p, and drops the sides of rows that can no longer break.
func restrict(p *engine.Binary, fixings []engine.Literal) *restriction {
	const fixed = -1
	sub := &engine.Binary{Start: []int{0}, KeepAll: p.KeepAll}
	r := &restriction{problem: sub, fixings: fixings, base: make([]bool, p.Cols())}
	renamed := make([]int32, p.Cols())
	for _, l := range fixings {
		renamed[l.Col()], r.base[l.Col()] = fixed, l.Value()
	}
	r.offset = p.Value(r.base)
	for j, profit := range p.Profit {
		if renamed[j] != fixed {
			renamed[j] = int32(len(r.kept))
			r.kept, sub.Profit = append(r.kept, int32(j)), append(sub.Profit, profit)
		}
	}
	var cols []int32
	var weights []int64
	for i := range p.Rows() {
		cols, weights = cols[:0], weights[:0]
		var load, least, most int64
		rowCols, rowWeights := p.Row(i)
		for at, j := range rowCols {
			if w := rowWeights[at]; renamed[j] != fixed {
				cols, weights = append(cols, renamed[j]), append(weights, w)
				least, most = least+min(w, 0), most+max(w, 0)
			} else if r.base[j] {
				load += w
			}
		}
		lower, upper := p.Lower[i]-load, p.Upper[i]-load
		if lower <= least {
			lower = engine.NoLower
		}
		if lower != engine.NoLower || upper < most {
			sub.AddRow(cols, weights, lower, min(upper, most))
		}
	}
	return r
}

// board returns the board of the restricted problem, which posts to its parent's.
func (r *restriction) board(parent engine.BinaryIncumbent) engine.BinaryIncumbent {
	return &innerBoard{restriction: r, parent: parent}
}

type innerBoard struct {
	*restriction
	parent engine.BinaryIncumbent

	mu          sync.Mutex
	outer, best []bool // the parent's incumbent when last seen, and its part here
}

func (b *innerBoard) Cutoff() int64 {
	cutoff := b.parent.Cutoff()
	if cutoff == engine.NoCutoff {
		return cutoff
	}
	return cutoff - b.offset
}

func (b *innerBoard) Try(y []bool) bool {
	x := slices.Clone(b.base)
	for k, j := range b.kept {
		x[j] = y[k]
	}
	return b.parent.Try(x)
}

func (b *innerBoard) Best() []bool {
	outer := b.parent.Best()
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(outer) == 0 || b.outer != nil && &outer[0] == &b.outer[0] {
		return b.best
	}
	b.outer, b.best = outer, nil
	if slices.ContainsFunc(b.fixings, func(l engine.Literal) bool { return outer[l.Col()] != l.Value() }) {
		return nil
	}
	// The cuts that a restart keeps hold only for better points, so they may exclude this one.
	if inner := lists.Pick(outer, b.kept); b.problem.Feasible(inner) {
		b.best = inner
	}
	return b.best
}

func (b *innerBoard) Report(p engine.BinaryProgress) {
	if !b.exact {
		return
	}
	if p.Bound != engine.NoBound {
		p.Bound += b.offset
	}
	b.parent.Report(engine.BinaryProgress{Bound: p.Bound, Core: p.Core})
}
