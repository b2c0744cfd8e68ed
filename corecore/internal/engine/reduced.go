package engine

// Cutoffs, bounds and points pass through a reduction between the two problems.

import (
	"math"

	"cipc/internal/lists"
)

// Incumbent returns the incumbent of the larger problem as the smaller sees it. Reports are passed
// on, so the smaller problem must hold every point that is wanted, or else parent must ignore them.
func (r *Reduction) Incumbent(parent Incumbent) Incumbent {
	whole := r.Problem.WholeObjective()
	return &reducedIncumbent{Reduction: r, parent: parent, whole: whole, rounded: !whole || !IsWhole(r.Offset) || !IsWhole(r.Unit)}
}

type reducedIncumbent struct {
	*Reduction
	parent  Incumbent
	whole   bool
	rounded bool // the objective may have been, if the problem is Tolerant
	best    Memo[float64, float64]
}

// stepShare is the part of one step of a whole objective that covers the rounding of a Tolerant reduction.
const stepShare = 1e-6

// margin covers the error in translating a value of the larger problem, which rounding to
// a whole number would turn into a whole step. A cutoff that is not whole has a tolerance of its own.
func (r *reducedIncumbent) margin(value float64) float64 {
	size := math.Abs(value) + math.Abs(r.Offset)
	switch {
	case size == Inf:
		return 0
	case r.Problem.Tolerant && r.rounded && IsWhole(r.parent.Cutoff()):
		return stepShare + Noise*size
	case r.Problem.Tolerant || size <= 2*MaxSum:
		return 0
	}
	return 2 * Roundoff * size
}

func (r *reducedIncumbent) Cutoff() float64 {
	cutoff := r.parent.Cutoff()
	cutoff = (cutoff - r.Offset - r.margin(cutoff)) / r.Unit
	if r.whole {
		return math.Ceil(cutoff)
	}
	return cutoff
}

func (r *reducedIncumbent) Try(y []float64) bool { return r.parent.Try(r.Restore(y)) }

// Best returns the kept columns of the parent's incumbent, if they are feasible here.
func (r *reducedIncumbent) Best() []float64 {
	return r.best.Of(r.parent.Best(), func(x []float64) []float64 {
		if y := lists.Pick(x, r.Kept); r.Problem.Feasible(y) {
			return y
		}
		return nil
	})
}

func (r *reducedIncumbent) Report(p Progress) {
	p.Bound, p.Relaxation = r.Offset+r.Unit*p.Bound, r.Offset+r.Unit*p.Relaxation
	p.Bound += r.margin(p.Bound)
	r.parent.Report(p)
}
