package mip

// While a long root LP runs, the last worker estimates its solution by a first-order method. That
// soon gives nearly the same bound, and a guide for the heuristics.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/efficiency"
	"cipc/corecore/internal/lp/pdhg"
)

const (
	// longLP is the work after which an unsolved root LP is worth estimating.
	longLP = 40_000

	// The epochs grow, from so many iterations. The first few make a fair estimate, and the rest polish it.
	firstEpoch  = 20
	epochGrowth = 1.3
	fairEpochs  = 5
	maxEpochs   = 14
)

// estimator is the tactic of estimating the root LP.
type estimator struct {
	*worker
	solver *pdhg.Solver
	epochs int
}

func (e *estimator) claim() claim {
	t := e.team
	switch g := t.guide.Load(); {
	case e.id != max(t.Threads, 1)-1 || t.priced == 0 || t.brief() || e.epochs == maxEpochs:
		return claim{}
	case g == nil || g.source == solvedLP || g.work < longLP:
		return claim{}
	case e.epochs < fairEpochs:
		return claim{4, 4}
	}
	return claim{0.1, 0.1}
}

func (e *estimator) step(ctx context.Context, _ int64) int64 {
	t := e.team
	if e.solver == nil {
		e.solver = pdhg.New(t.Problem.General())
	}
	work := e.solver.Epoch(ctx, int(firstEpoch*math.Pow(epochGrowth, float64(e.epochs))))
	e.epochs++
	t.tighten(engine.WholeBound(efficiency.Bound(t.Problem, e.solver.Dual)))
	estimate := e.solver.Clone()
	t.propose(&guide{x: estimate.X, reduced: estimate.Reduced(), source: estimatedLP, work: longLP})
	if e.epochs >= fairEpochs {
		t.estimate.Store(estimate)
	}
	return work + t.passWork()/2
}
