package simplex

import (
	"context"
	"math"
	"slices"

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
	Stopped    Status = iota // by a limit, the context or numerical trouble; Bound still holds
	Optimal                  // within the tolerances, and Bound reaches the cutoff
	CutOff                   // proved: Bound is below the cutoff
	Infeasible               // proved
	Unbounded                // X is feasible, and the objective rises for ever along a ray
)

const (
	// stallLimit is the number of stalled iterations in one solve that brings on perturbation.
	stallLimit = 3
	// troubleLimit is the number of numerical failures that one solve recovers from, and one more for every troubleEvery iterations.
	troubleLimit, troubleEvery = 20, 100
	// cleanUps is the most times that one solve returns to the true profits.
	cleanUps = 8
)

// run is the limits and the counters of one solve.
type run struct {
	cutoff            float64
	trigger           float64 // the objective below which a safe bound is worth computing
	iterations, ticks int64   // the totals at which to stop
	pause             int64   // the ticks at which to return to sift
	stalls, troubles  int
	probing           bool
	lenient           bool  // nothing more can be done about small reduced costs of the wrong sign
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
	if lp.crossed || slices.ContainsFunc(lp.changed.Members, func(j int32) bool { return lp.wanted[j].lower > lp.wanted[j].upper }) {
		lp.conclude(Infeasible, -engine.Inf)
		return Infeasible
	}
	if !lp.box.known || lim.Cutoff != lp.box.cutoff {
		lp.implyBox(lim.Cutoff)
	}
	status := Stopped
	if lp.prepare(ctx) {
		status = lp.sift(ctx, &r)
	}
	lp.publish(ctx, status, &r)
	for round := 0; lp.status == Optimal && (lp.shifted || round < 2 && sharpen(r)); round++ {
		if round == cleanUps {
			lp.status = Stopped
			break
		}
		before := lp.iterations
		lp.publish(ctx, lp.cleanUp(ctx, &r), &r)
		if lp.iterations == before && !lp.shifted {
			break
		}
	}
	return lp.status
}

// looseBound reports whether the perturbation and the tolerances loosen the bound enough to be worth removing.
// They may be all that keeps the node open, or the point may be whole, or the removal cheap beside the solve.
func (lp *LP) looseBound(r run) bool {
	const longSolve = 200 // iterations
	value := lp.Value()
	loss, least, much := (lp.estimate-lp.margin)/lp.scale-value, Integrality, 0.5
	if !lp.whole {
		least, much = sharpness*max(math.Abs(value), 1), 0
	}
	if loss <= least {
		return false
	}
	return value+least < r.cutoff || !(loss < math.MaxFloat64) ||
		loss >= much && (lp.iterations-r.first >= longSolve || len(lp.Fractional()) == 0)
}

// cleanUp goes on from an optimum with the true profits.
func (lp *LP) cleanUp(ctx context.Context, r *run) Status {
	clear(lp.cost[copy(lp.cost, lp.profit):])
	lp.perturbed, lp.shifted, lp.raised.cost = false, false, lp.raised.profit
	r.stalls = -len(lp.basis)
	if lp.binary { // the few reduced costs that change sign, if any, make their columns flip
		lp.recompute()
		return lp.optimize(ctx, r)
	}
	status := lp.primal(ctx, r)
	if status == Stopped || status == Unbounded && lp.steepest() < 0 {
		return status
	}
	r.lenient, lp.shifted = status == Optimal, lp.shifted || status == Unbounded
	return lp.optimize(ctx, r)
}

// optimize runs the dual simplex until the end or a limit. It returns CutOff and Infeasible only with a
// proof, unless columns are inactive.
func (lp *LP) optimize(ctx context.Context, r *run) Status {
	for least := pivotTolerance; ; {
		if lp.objective < r.trigger && len(lp.inactive) == 0 && !lp.shifted && lp.cutOff(ctx, r) {
			return CutOff
		}
		if lp.limitReached(ctx, r) || lp.refactorDue(r) && !lp.refactor(ctx) {
			return Stopped
		}
		end, lastResort := lp.iterate(least), least < pivotTolerance
		least = pivotTolerance
		switch end {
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
			if lp.longest <= accurateStep || lp.binary {
				return Optimal
			}
			lp.computeValues()
			continue
		case dualUnbounded:
			if lp.provesInfeasible(ctx, lastResort) {
				return Infeasible
			}
			if lp.tolerate() {
				continue
			}
		case unstable:
		}
		r.troubles++
		switch {
		case lp.hopeless(r):
			return Stopped
		case lp.factors.Updates() > 0:
			if !lp.refactor(ctx) {
				return Stopped
			}
		case end == dualUnbounded && !lastResort:
			least = leastPivot
		default: // the basis is at fault, so the row that failed becomes the last choice
			lp.basis[lp.leaving].weight *= 1 / (primalTolerance * primalTolerance)
		}
	}
}

func (lp *LP) hopeless(r *run) bool {
	return r.troubles > troubleLimit+int(lp.iterations-r.first)/troubleEvery
}

// tolerate follows a row that can neither leave nor be proved infeasible. If it misses its bound by
// no more than rounding explains, its tolerance grows.
func (lp *LP) tolerate() bool {
	b, most := &lp.basis[lp.leaving], primalTolerance
	if lp.factors.Updates() == 0 {
		most = widestTolerance
	}
	miss := max(lp.lower[b.variable]-b.value, b.value-lp.upper[b.variable])
	if !(miss < most) {
		return false
	}
	lp.tolerance[b.variable] = 2 * miss
	lp.widen(b)
	return true
}

// cutOff reports whether the duals prove the cutoff out of reach. If not, the
// next attempt waits until the objective has made up the difference.
func (lp *LP) cutOff(ctx context.Context, r *run) bool {
	lp.certify(ctx, r)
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

// perturb moves the cost of each priced column a little further to its side, by a random
// amount, so that ratios no longer tie. The duals stay as they are.
func (lp *LP) perturb() {
	for _, j := range lp.priced.Members {
		if lp.atZero(j) {
			continue
		}
		size := perturbation * (1 + math.Abs(lp.profit[j])) * lp.jitter()
		lp.shiftCost(j, -size*float64(lp.direction[j]))
	}
	lp.perturbed = true
	lp.tick(5 * len(lp.priced.Members))
}

// jitter returns a random number from 1 to 2.
func (lp *LP) jitter() float64 { return 1 + float64(lp.random.Uint64()>>11)*0x1p-53 }

// Relax solves the relaxation of p once, within the given work if that is positive.
func Relax(ctx context.Context, p *engine.Problem, work int64) engine.Relaxation {
	lp := New(p)
	switch lp.solve(ctx, Limits{Cutoff: -engine.Inf, Work: work}, func(run) bool { return true }) {
	case Infeasible:
		return engine.Relaxation{Status: engine.Infeasible, Bound: engine.Inf}
	case Unbounded:
		return engine.Relaxation{Status: engine.Unbounded, Bound: engine.Inf}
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
