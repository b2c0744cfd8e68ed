package simplex

import (
	"context"
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
)

// Limits ends a solve early.
type Limits struct {
	Cutoff     float64 // stop once the bound is below it; −Inf for never
	Iterations int     // if positive
	Work       int64   // if positive
}

// Status is how a solve ended.
type Status uint8

// The ends of a solve.
const (
	Stopped    Status = iota // by a limit, the context or numerical trouble; Bound is still safe
	Optimal                  // within the tolerances, and Bound reaches the cutoff
	CutOff                   // proved: Bound is below the cutoff
	Infeasible               // proved
	Unbounded                // X is feasible, and the objective rises for ever along a ray
)

const (
	// stallLimit is the number of stalled iterations in one solve that brings on perturbation.
	stallLimit = 3
	// troubleLimit is the number of numerical failures that one solve recovers from.
	troubleLimit = 20
)

// run is the limits and the counters of one solve.
type run struct {
	cutoff            float64
	trigger           float64 // the objective below which a safe bound is worth computing
	iterations, ticks int64   // the totals at which to stop
	pause             int64   // the ticks at which to return to sift
	stalls, troubles  int
	probing           bool
	first             int64 // the total of iterations at the start
}

func (lp *LP) newRun(lim Limits) run {
	// A dual simplex that takes this many iterations is cycling.
	iterations := 10000 + 100*len(lp.x)
	if lim.Iterations > 0 {
		iterations = lim.Iterations
	}
	r := run{cutoff: lim.Cutoff, trigger: lim.Cutoff * lp.scale, first: lp.iterations}
	lp.factors.Resume()
	r.ticks, r.pause = math.MaxInt64, math.MaxInt64
	r.iterations = lp.iterations + int64(min(iterations, math.MaxInt32))
	if lim.Work > 0 && lim.Work < math.MaxInt64/(2*int64(work.Nanoseconds)) {
		r.ticks = lp.spent() + lim.Work*int64(work.Nanoseconds)
	}
	return r
}

// Solve optimises from the current basis.
func (lp *LP) Solve(ctx context.Context, lim Limits) Status { return lp.solve(ctx, lim, lp.looseBound) }

// solve is Solve. At an optimum, it goes on with the unperturbed profits if sharpen says so.
func (lp *LP) solve(ctx context.Context, lim Limits, sharpen func(run) bool) Status {
	r := lp.newRun(lim)
	lp.probe.taken = false
	status := Stopped
	if lp.prepare(ctx) {
		status = lp.sift(ctx, &r)
	}
	lp.publish(status, r.cutoff)
	for retry := 0; retry < 2 && lp.status == Optimal && sharpen(r); retry++ {
		before := lp.iterations
		lp.unperturb()
		r.stalls = -len(lp.basis)
		lp.publish(lp.optimize(ctx, &r), r.cutoff)
		if lp.iterations == before {
			break
		}
	}
	return lp.status
}

// looseBound reports whether perturbation loosens the bound enough to be worth removing: it may be all
// that keeps the node open, or it is a unit or more after a solve so long that the removal is cheap.
func (lp *LP) looseBound(r run) bool {
	const longSolve = 200 // iterations
	value := lp.Value()
	loss := lp.bound - value - 2*lp.margin/lp.scale
	if loss <= Integrality {
		return false
	}
	return value+Integrality < r.cutoff ||
		loss >= 0.5 && (lp.iterations-r.first >= longSolve || len(lp.Fractional()) == 0)
}

// optimize iterates until the end or a limit. It returns CutOff and Infeasible only with a
// proof, unless columns are inactive.
func (lp *LP) optimize(ctx context.Context, r *run) Status {
	for {
		if lp.objective < r.trigger && len(lp.inactive) == 0 && lp.cutOff(r) {
			return CutOff
		}
		if lp.limitReached(ctx, r) || lp.refactorDue(r) && !lp.refactor(ctx) {
			return Stopped
		}
		switch lp.iterate() {
		case moved:
			continue
		case stalled:
			r.stalls++
			if r.stalls >= stallLimit && !lp.perturbed || r.stalls > 100+len(lp.basis) {
				lp.perturb()
				r.stalls = 0
			}
			continue
		case feasible:
			return Optimal
		case dualUnbounded:
			if lp.provesInfeasible() {
				return Infeasible
			}
		case unstable:
		}
		r.troubles++
		if r.troubles > troubleLimit || !lp.recover(ctx) {
			return Stopped
		}
	}
}

// cutOff reports whether the duals prove the cutoff out of reach. If not, the
// next attempt waits until the objective has made up the difference.
func (lp *LP) cutOff(r *run) bool {
	lp.certify()
	r.trigger = lp.objective - (lp.bound-r.cutoff)*lp.scale - dualTolerance
	return lp.Bound() < r.cutoff
}

func (lp *LP) limitReached(ctx context.Context, r *run) bool {
	return lp.factors.Ended(ctx) || lp.spent() >= min(r.ticks, r.pause) || lp.iterations >= r.iterations && lp.steepest() >= 0
}

// refactorDue reports whether the updates have cost more than new factors would.
func (lp *LP) refactorDue(r *run) bool {
	return lp.factors.Updates() == lp.factors.Capacity() || !r.probing && lp.updateTicks > lp.factorTicks
}

// recover answers numerical trouble with new factors. If those were new already, the basis
// is at fault, and the variable of the row that failed gets a weight that makes it the last choice.
func (lp *LP) recover(ctx context.Context) bool {
	if lp.factors.Updates() > 0 {
		return lp.refactor(ctx)
	}
	if p := lp.steepest(); p >= 0 {
		lp.basis[p].weight *= 1 / (primalTolerance * primalTolerance)
	}
	return true
}

// perturb moves the cost of each priced column a little further to its side, by a random
// amount, so that ratios no longer tie. The duals stay as they are.
func (lp *LP) perturb() {
	for _, j := range lp.priced.Members {
		size := perturbation * (1 + math.Abs(lp.profit[j])) * (1 + float64(lp.random.Uint64()>>11)*0x1p-53)
		lp.shiftCost(j, -size*float64(lp.direction[j]))
	}
	lp.perturbed = true
	lp.tick(5 * len(lp.priced.Members))
}

// unperturb returns to the true profits. Few reduced costs change sign by that, if any.
func (lp *LP) unperturb() {
	clear(lp.cost[copy(lp.cost, lp.profit):])
	lp.perturbed, lp.raised.cost = false, lp.raised.profit
	lp.recompute()
}

// Relax solves the relaxation of p once, within the given work if that is positive.
func Relax(ctx context.Context, p *engine.Problem, work int64) engine.Relaxation {
	lp := New(p)
	switch lp.solve(ctx, Limits{Cutoff: -engine.Inf, Work: work}, func(run) bool { return true }) {
	case Infeasible:
		return engine.Relaxation{Status: engine.Infeasible, Bound: engine.Inf}
	case Optimal:
		r := engine.Relaxation{Status: engine.Solved, Value: lp.Value(), X: lp.X(), Bound: lp.Bound()}
		r.Dual = make([]float64, p.Rows())
		for i := range r.Dual {
			r.Dual[i] = lp.Dual(i)
		}
		return r
	default:
		return engine.Relaxation{Status: engine.Unsolved, Bound: lp.Bound()}
	}
}
