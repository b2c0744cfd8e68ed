package heuristic

import (
	"math"

	"cipc/corecore/internal/lp/simplex"
)

// rins is RINS (Danna, Rothberg and Le Pape): it frees the columns on which an LP point differs from
// the incumbent, and those with small reduced costs.
func rins(f *fixer) {
	f.centreOnIncumbent()
	x := f.env.recentPoint()
	if x == nil {
		return
	}
	for _, j := range f.free {
		if away := math.Abs(x[j] - f.centre[j]); away > simplex.Integrality {
			f.trust[j] = -away * f.env.rng.Float64()
		}
	}
}
