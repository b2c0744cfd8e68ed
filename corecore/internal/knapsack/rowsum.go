package knapsack

import (
	"context"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/knapsack/subsetsum"
)

// rowSum searches a 0/1 problem that is a subset sum as it stands: one row, whose activity is either the objective or
// all that matters. A second row may be an equality, which is folded in as in view.subsetSum. Otherwise it gives up at once.
func rowSum(ctx context.Context, task engine.BinaryTask) engine.Outcome {
	p := task.Problem
	if p.Rows() == 0 || p.Rows() > 2 || p.Cols() <= fewColumns {
		return engine.Outcome{}
	}
	row, other := 0, p.Rows()-1
	if p.Lower[other] != p.Upper[other] {
		row, other = other, row
	}
	weight, least, most := spread(p, row)
	aimless := !slices.ContainsFunc(p.Profit, func(profit int64) bool { return profit != 0 })
	if !aimless && !slices.Equal(p.Profit, weight) {
		return engine.Outcome{}
	}
	var shift int64
	if other != row {
		counts, fewest, greatest := spread(p, other)
		unit, side := most-least+1, p.Upper[other]
		if p.Lower[other] != side || side < fewest || side > greatest || greatest-fewest+1 > subsetsum.MaxSum/unit {
			return engine.Outcome{}
		}
		for j, count := range counts {
			weight[j] += unit * count
		}
		shift = unit * side
	}

	least, most = max(least, p.Lower[row]), min(most, p.Upper[row])
	target := most
	if aimless {
		target = least + (most-least)/2
	}
	window := func() (int64, int64) {
		switch cutoff := task.Incumbent.Cutoff(); {
		case !aimless:
			return shift + max(least, cutoff), shift + most
		case cutoff > 0:
			return 1, 0
		}
		return shift + least, shift + most
	}
	try := func(x []bool) { task.Incumbent.Try(x) }
	return subsetsum.Search(ctx, subsetsum.Task{Weight: weight, Target: shift + target, Window: window, Try: try, Work: task.Work})
}

// spread returns a weight for every column of row i, and the range of its activity.
func spread(p *engine.Binary, i int) (weight []int64, least, most int64) {
	weight = make([]int64, p.Cols())
	cols, weights := p.Row(i)
	for k, w := range weights {
		weight[cols[k]], least, most = w, least+min(w, 0), most+max(w, 0)
	}
	return weight, least, most
}
