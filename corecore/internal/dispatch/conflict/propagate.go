package conflict

// A row's slack is its capacity less the least that its left side can be. A free column whose weight
// is larger than the slack is forced, which uses up slack elsewhere. If some slack turns negative,
// that row and the rows that forced its columns, and so on back, are infeasible by themselves.

import (
	"slices"

	"cipc/internal/lists"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// forcing records that a row forced a column.
type forcing struct{ col, row int32 }

type propagation struct {
	*finder
	slack   []num.Rat
	largest []num.Rat // bounds the magnitudes of a row's free weights
	fixings []standard.Fixing
	trail   []forcing
}

// propagate returns an infeasible set of constraints: a small one if propagation finds it, or else all.
func (f *finder) propagate() []int32 {
	rows := len(f.Capacity)
	p := &propagation{finder: f, slack: slices.Clone(f.Capacity), largest: make([]num.Rat, rows), fixings: make([]standard.Fixing, len(f.point))}
	all := lists.UpTo(rows)
	for i := range all {
		_, weights := f.Weights.Row(i)
		for _, w := range weights {
			p.slack[i], p.largest[i] = p.slack[i].Sub(num.Min(w, num.Rat{})), num.Max(p.largest[i], w.Abs())
		}
		if p.slack[i].Sign() < 0 {
			return f.constraintsOf(all[i : i+1])
		}
	}
	for _, i := range all {
		p.force(i)
	}
	for at := 0; at < len(p.trail) && f.left > totalWork/2 && f.ctx.Err() == nil; at++ {
		j := p.trail[at].col
		rows, weights := f.columns.Row(int(j))
		for k, i := range rows {
			if !p.usesSlack(j, weights[k]) {
				continue
			}
			if p.slack[i] = p.slack[i].Sub(weights[k].Abs()); p.slack[i].Sign() < 0 {
				return f.constraintsOf(p.trace(i))
			}
			p.force(i)
		}
	}
	return f.constraintsOf(all)
}

func (p *propagation) usesSlack(j int32, weight num.Rat) bool {
	return p.fixings[j] == standard.FixTo(weight.Sign() > 0)
}

func (p *propagation) force(i int32) {
	if p.largest[i].Cmp(p.slack[i]) <= 0 {
		return
	}
	cols, weights := p.Weights.Row(int(i))
	p.spend(len(cols))
	p.largest[i] = num.Rat{}
	for k, j := range cols {
		switch size := weights[k].Abs(); {
		case p.fixings[j] != standard.Free:
		case size.Cmp(p.slack[i]) > 0:
			p.fixings[j], p.trail = standard.FixTo(weights[k].Sign() < 0), append(p.trail, forcing{j, i})
		default:
			p.largest[i] = num.Max(p.largest[i], size)
		}
	}
}

// trace returns the broken row, and the rows that led to it.
func (p *propagation) trace(broken int32) []int32 {
	blamedCol, blamedRow := make([]bool, len(p.fixings)), make([]bool, len(p.slack))
	var rows []int32
	blame := func(i int32) {
		blamedRow[i], rows = true, append(rows, i)
		cols, weights := p.Weights.Row(int(i))
		for k, j := range cols {
			blamedCol[j] = blamedCol[j] || p.usesSlack(j, weights[k])
		}
	}
	blame(broken)
	for _, step := range slices.Backward(p.trail) {
		if blamedCol[step.col] && !blamedRow[step.row] {
			blame(step.row)
		}
	}
	return rows
}
