package heuristic

import (
	"math"

	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/mip/node"
)

// rens is RENS (Berthold): it frees the columns that are fractional in an LP point, and those with small reduced costs.
// General integers stay next to the point.
func rens(f *fixer) { f.around(f.env.recentPoint(), f.env.Guide().Reduced) }

// around centres on a random rounding of x.
func (f *fixer) around(x, reduced []float64) {
	f.trustByCost(reduced)
	f.box = x
	for _, j := range f.free {
		f.centre[j] = math.Round(x[j])
		if simplex.IsFractional(x[j]) {
			f.centre[j] = math.Floor(x[j])
			if node.Fraction(x[j]) > f.env.rng.Float64() {
				f.centre[j]++
			}
			f.trust[j] = -math.Abs(x[j] - f.centre[j])
		}
	}
}
