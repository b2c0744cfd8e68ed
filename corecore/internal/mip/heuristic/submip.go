package heuristic

// Large neighbourhood search. Most columns are fixed, and the rest is solved as a sub-MIP within a
// budget. One that is solved to the end makes the next of its neighbourhood larger, and one that is
// not makes it smaller.

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/shared"
)

const (
	// A sub-MIP may cost a base, so many passes and root LPs, and this part of the work on all sub-MIPs so far.
	subWorkBase     = 5000
	subWorkPasses   = 5
	subWorkLPs      = 2
	subWorkFraction = 30

	subGrowth    = 1.2
	maxSubGrowth = 2.5

	// The first sub-MIP has the usual size, kept within these parts of the free columns.
	usualFirstSize  = 600
	mostFirstShare  = 0.2
	leastFirstShare = 0.05

	// No sub-MIP is nearly the whole problem, or next to nothing.
	maxSubShare = 0.75
	minSubSize  = 10
)

// neighbourhood is a family of sub-MIPs, with its record.
type neighbourhood struct {
	ready func(*Env) bool
	fix   func(context.Context, *fixer) []engine.Domain // returns those of a sub-MIP, or nil
	size  float64                                       // free columns
	spent int64
	gains int64
}

type subMIPs struct {
	env            *Env
	neighbourhoods []*neighbourhood
}

// NewSubMIPs returns the method that takes RENS, RINS and the other neighbourhoods in turn.
func NewSubMIPs(env *Env, dive *Dive) Method {
	return &subMIPs{env, []*neighbourhood{
		planned(hasPoint, rens), planned(hasIncumbent, rins), planned(hasIncumbent, exchangeOnes), planned(hasIncumbent, nearbyRows),
		dive.neighbourhood(),
	}}
}

func hasPoint(e *Env) bool     { return e.Relaxed() || e.Estimate.Load() != nil }
func hasIncumbent(e *Env) bool { return e.Incumbent.Best() != nil }

func (m *subMIPs) Share() Share {
	if e := m.env; e.Brief() || e.Digits < minDigits || e.Priced == 0 || !hasPoint(e) && !hasIncumbent(e) {
		return Share{}
	}
	return Share{0.15, 1}
}

// Step takes the neighbourhood that has spent least for its gains.
func (m *subMIPs) Step(ctx context.Context, budget int64) int64 {
	var due *neighbourhood
	for _, n := range m.neighbourhoods {
		if n.ready(m.env) && (due == nil || n.spent*(2+due.gains) < due.spent*(2+n.gains)) {
			due = n
		}
	}
	if due == nil {
		return budget
	}
	return due.search(ctx, m.env)
}

// search makes and solves one sub-MIP, and returns the work.
func (n *neighbourhood) search(ctx context.Context, e *Env) int64 {
	if e.fixer == nil {
		e.fixer = newFixer(ctx, e)
	}
	f, improvements := e.fixer, e.Incumbent.Improvements()
	if !f.solver.Refresh() || e.undecided(f.solver) == 0 {
		return e.Pass()
	}
	free := float64(e.undecided(f.solver))
	if n.size == 0 {
		n.size = min(mostFirstShare*free, max(usualFirstSize, leastFirstShare*free))
	}
	n.size = max(min(n.size, maxSubShare*free), minSubSize)
	f.size = int(n.size)
	f.extra += 2*e.Pass() + int64(free)/8

	if domains := n.fix(ctx, f); domains != nil {
		f.extra += n.solve(ctx, e, domains)
	} else {
		n.size *= subGrowth
	}
	f.solver.Backtrack(0)
	work := f.solver.Work() + f.extra - f.spent
	n.spent, f.spent = n.spent+work, f.spent+work
	if e.Incumbent.Improvements() > improvements {
		n.gains++
	}
	return work
}

// leastSubWork allows for the continuous part of the LP, which no fixing makes smaller.
func leastSubWork(e *Env) int64 {
	continuous := 1 - float64(e.Integers)/float64(e.Problem.Cols())
	return subWorkBase + subWorkPasses*e.Pass() + int64(subWorkLPs*continuous*float64(e.Guide().Work))
}

// solve searches the sub-MIP with the given domains, adapts the size, and returns the work.
func (n *neighbourhood) solve(ctx context.Context, e *Env, domains []engine.Domain) int64 {
	sub := e.Problem.Restrict(domains)
	budget := e.Afford(min(leastSubWork(e)+e.fixer.spent/subWorkFraction, shared.MaxSubWork))
	outcome := e.Sub(ctx, engine.Task{Problem: sub.Problem, Incumbent: sub.Incumbent(e.Incumbent), Threads: 1, Seed: e.rng.Uint64(), Work: budget})
	if outcome.Finished {
		// The work is taken to grow with about the fourth power of the size.
		n.size *= min(max(math.Pow(float64(budget)/float64(outcome.Work+1), 0.25), 1), maxSubGrowth)
	} else {
		n.size /= subGrowth
	}
	return outcome.Work
}
