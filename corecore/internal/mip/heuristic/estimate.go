package heuristic

// While a long root LP runs, the last worker estimates its solution by a first-order method. That
// soon gives nearly the same bound, and a guide for the other heuristics.

import (
	"context"
	"math"

	"cipc/corecore/internal/lp/efficiency"
	"cipc/corecore/internal/lp/pdhg"
	"cipc/corecore/internal/mip/shared"
)

const (
	// longLP is the work after which an unsolved root LP is worth estimating.
	longLP = 40_000
	// Other problems than 0/1 wait so many times longer, as their estimates converge slowly.
	mixedDelay = 8

	// The epochs grow, from so many iterations. The first few make a fair estimate, and the rest polish it.
	firstEpoch  = 20
	epochGrowth = 1.3
	fairEpochs  = 5
	maxEpochs   = 14

	// tolerantMargin covers the small reduced costs that the bound of a Tolerant problem takes for zero.
	tolerantMargin = 1e-6
)

type estimate struct {
	env    *Env
	solver *pdhg.Solver
	epochs int
}

// NewEstimate returns the method that estimates the root LP.
func NewEstimate(env *Env) Method { return &estimate{env: env} }

func (m *estimate) Share() Share {
	switch e := m.env; {
	case e.Thread != e.Threads-1 || e.Priced == 0 || e.Brief() || m.epochs == maxEpochs || e.Relaxed() || e.Guide().Work < longLP:
		return Share{}
	case !e.Binary && e.Guide().Work < mixedDelay*longLP:
		return Share{}
	case m.epochs < fairEpochs:
		return Share{4, 4}
	}
	return Share{0.1, 0.1}
}

func (m *estimate) Step(ctx context.Context, _ int64) int64 {
	e := m.env
	if m.solver == nil {
		m.solver = pdhg.New(e.Problem)
	}
	work := m.solver.Epoch(ctx, int(firstEpoch*math.Pow(epochGrowth, float64(m.epochs))))
	m.epochs++
	bound := efficiency.Bound(e.Problem, m.solver.Dual)
	if e.Problem.Tolerant {
		bound += tolerantMargin * max(math.Abs(bound), 1)
	}
	e.Tighten(bound)
	snapshot := m.solver.Clone()
	e.Propose(shared.Guide{X: snapshot.X, Reduced: snapshot.Reduced(), Source: shared.Estimated, Work: longLP})
	if m.epochs >= fairEpochs {
		e.Estimate.Store(snapshot)
	}
	return work + e.Pass()/2
}
