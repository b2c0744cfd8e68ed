package conflict

// If propagation breaks a row, then that row and the rows that tightened the bounds that it
// rests on, and so on back, are infeasible by themselves.

import (
	"slices"

	"cipc/internal/linear"
	"cipc/internal/lists"
)

// propagate returns an infeasible set of constraints: a small one if propagation finds it, or else all.
func (f *finder) propagate() []int32 {
	p := f.Propagate(f.ctx)
	if p.Broken < 0 {
		return f.constraintsOf(lists.UpTo(len(f.Rows)))
	}
	type bound struct {
		col   int32
		upper bool
	}
	blamed, blamedRow := map[bound]bool{}, make([]bool, len(f.Rows))
	var rows []int32
	blame := func(i int32) {
		blamedRow[i], rows = true, append(rows, i)
		cols, coefs := f.Matrix.Row(int(i))
		for k, j := range cols {
			negative := coefs[k].Sign() < 0
			blamed[bound{j, negative}] = blamed[bound{j, negative}] || f.Rows[i].HasUpper
			blamed[bound{j, !negative}] = blamed[bound{j, !negative}] || f.Rows[i].HasLower
		}
	}
	blame(int32(p.Broken))
	for _, step := range slices.Backward(p.Trail) {
		if blamed[bound{step.Col, step.Upper}] && !blamedRow[step.Row] {
			blame(step.Row)
		}
	}
	if set := f.constraintsOf(rows); len(f.founded(rows, set)) == len(rows) {
		return set
	}
	return f.constraintsOf(lists.UpTo(len(f.Rows)))
}

// constraintsOf returns the owners of rows, ascending.
func (f *finder) constraintsOf(rows []int32) []int32 {
	var set []int32
	for _, i := range rows {
		if owner := f.Rows[i].Constraint; owner != linear.Defining {
			set = append(set, owner)
		}
	}
	slices.Sort(set)
	return slices.Compact(set)
}
