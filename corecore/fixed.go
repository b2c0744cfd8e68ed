package corecore

// A fixed core is the paper's heuristic. The columns are ranked on the standard form, before
// presolve; those before the core are fixed to 1 and those after it to 0; and what is left is
// presolved and searched. That proves the model optimal only if the reduced costs show that
// no fixed column could improve it.

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/efficiency"
	"cipc/internal/num"
	"cipc/internal/standard"
)

func (r *run) solveCore(ctx context.Context, lp relaxation) (ending, error) {
	for {
		fixings := r.fixings()
		end, err := r.search(ctx, fixings)
		switch {
		case err != nil || end != covered || fixings == nil:
			return end, err
		case r.pool.State().Best != nil:
			return r.judgeCore(r.outside(lp, fixings)), nil
		}
		r.widen()
	}
}

// needsCore reports whether there is a ranking, and it leaves anything to decide. An integral LP
// solution is offered, and if feasible is optimal to the accuracy of the LP. Where the safe bound
// does not confirm that by itself, a search of the whole model has only near ties to tell apart.
func (r *run) needsCore() bool {
	ranking := r.ranking.Load()
	if ranking == nil || ranking.Split.Len() > 0 || len(ranking.Columns) < len(r.form.Columns) {
		return ranking != nil
	}
	x := make([]float64, len(ranking.Columns))
	for _, c := range ranking.Columns {
		x[c.Col] = c.Value
	}
	values := r.form.Restore(x)
	return !r.pool.Try(values) && !r.form.Model.Feasible(values) || r.pool.Size > 1
}

// setCore posts the half-width and the size of the core.
func (r *run) setCore(delta, size int) {
	if ranking := r.ranking.Load(); ranking != nil {
		changed := *ranking // a result may hold the old one
		changed.Delta = delta
		r.ranking.Store(&changed)
	}
	r.pool.SetCore(delta, size)
}

// fixings posts the core, and returns what it fixes, or nil if it is the whole model.
func (r *run) fixings() []standard.Fixing {
	ranking := r.ranking.Load()
	size := ranking.Core(ranking.Delta).Len()
	r.setCore(ranking.Delta, size)
	if size == len(ranking.Columns) {
		return nil
	}
	return ranking.Fixings(ranking.Delta)
}

// widen about doubles a core that has no solution.
func (r *run) widen() {
	ranking := r.ranking.Load()
	before := ranking.Core(ranking.Delta).Len()
	delta := max(2*ranking.Delta+1, before)
	after := ranking.Core(delta).Len()
	r.setCore(delta, after)
	r.stream.warn("the core of size %d has no solution: widening it to %d", before, after)
}

// outside returns a bound on the points that the fixings leave out.
func (r *run) outside(lp relaxation, fixings []standard.Fixing) num.Rat {
	bound := r.pool.State().Bound
	if lp.Status != engine.Solved || lp.doubtful || len(fixings) == 0 {
		return bound
	}
	if outside := efficiency.Outside(lp.problem.Problem, lp.Dual, fixings); outside < engine.Inf {
		return num.Min(bound, lp.problem.Exact(outside))
	}
	return bound
}

// judgeCore says what a solved core proves, given a bound on the points outside it.
func (r *run) judgeCore(outside num.Rat) ending {
	if best := r.pool.State().Best; best != nil && outside.Cmp(best.Value) <= 0 {
		r.pool.Prove(outside)
	}
	if cutoff, full := r.pool.Cutoff(); full && outside.Cmp(cutoff) <= 0 {
		return covered
	}
	return coreCovered
}
