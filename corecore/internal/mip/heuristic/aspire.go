package heuristic

// Where branches seldom move the LP value, the root bound is often the optimum, and a poor incumbent hides
// that from reduced costs and propagation. So the whole problem is searched for a while with the bound as its
// cutoff. That may find an optimum at once, or else prove the bound out of reach.

import (
	"context"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/shared"
)

const (
	leastFlatness  = 0.7
	aspirationLPs  = 20 // the first attempt may cost so many root LPs, and each doubles the last
	maxAspirations = 3
	// An attempt waits until the search has cost this many times as much, which limits the loss if it fails.
	aspirationDelay = 2
)

type aspiration struct {
	env      *Env
	attempts int
}

// NewAspiration returns the method that aims at the bound.
func NewAspiration(env *Env) Method { return &aspiration{env: env} }

func (a *aspiration) budget() int64 {
	return min((leastSubWork(a.env)+aspirationLPs*a.env.Guide().Work)<<min(a.attempts, maxAspirations), shared.MaxSubWork)
}

func (a *aspiration) Share() Share {
	switch e := a.env; {
	case e.Thread != e.Threads-1 || a.attempts == maxAspirations || !e.Whole || e.Brief() || !e.Relaxed():
	case !e.HasCutoff() || e.Bound() <= e.Incumbent.Cutoff() || e.Bound() > engine.MaxSum:
	case e.Tree.Costs().Flatness(0) > leastFlatness && e.Spent.Load() > aspirationDelay*a.budget():
		return Share{0.5, 0.5}
	}
	return Share{}
}

func (a *aspiration) Step(ctx context.Context, _ int64) int64 {
	e, target := a.env, a.env.Bound()
	outcome := e.Sub(ctx, engine.Task{
		Problem: e.Problem, Incumbent: demanding{e.Incumbent, target}, Threads: 1, Seed: e.rng.Uint64(), Work: e.Afford(a.budget()),
	})
	a.attempts++
	if outcome.Finished {
		e.Tighten(target - 1) // a point that it found is the incumbent, and no longer of interest
	}
	return outcome.Work
}

// demanding is an incumbent that wants no point below a target.
type demanding struct {
	engine.Incumbent
	target float64
}

func (d demanding) Cutoff() float64 { return max(d.Incumbent.Cutoff(), d.target) }
