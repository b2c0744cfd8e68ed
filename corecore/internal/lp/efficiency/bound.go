package efficiency

// For any multipliers u of the rows, no point is worth more than
//
//	L = Σ u_i·side_i + Σ max (p_j − s_j)·x_j,
//
// and one that holds a binary column j at the value that its reduced cost p_j − s_j does not favour is worth
// at most L − |p_j − s_j|. This holds however inaccurate u is, so only the rounding of these sums
// needs a margin.

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/internal/standard"
)

// prices are the columns and the sides of a problem, weighted by the duals.
type prices struct {
	surrogate []float64 // s, for each column
	magnitude []float64 // the sum of the magnitudes of the terms of s
	sides     float64
	sidesSize float64 // likewise
}

func price(p *engine.Problem, duals []float64) prices {
	c := prices{surrogate: make([]float64, p.Cols()), magnitude: make([]float64, p.Cols())}
	for i, dual := range duals {
		side := p.Upper[i]
		if dual < 0 {
			side = p.Lower[i]
		}
		if dual == 0 || math.IsInf(side, 0) {
			continue
		}
		c.sides += dual * side
		c.sidesSize += math.Abs(dual * side)
		cols, weights := p.Row(i)
		for k, j := range cols {
			term := dual * weights[k]
			c.surrogate[j] += term
			c.magnitude[j] += math.Abs(term)
		}
	}
	return c
}

// lagrangian returns L, with a margin for rounding, and the reduced costs.
func lagrangian(p *engine.Problem, duals []float64) (bound float64, reduced []float64) {
	prices := price(p, duals)
	bound, size := prices.sides, prices.sidesSize
	reduced = make([]float64, p.Cols())
	for j, profit := range p.Profit {
		reduced[j] = profit - prices.surrogate[j]
		d, terms := p.Domains[j], prices.magnitude[j]+math.Abs(profit)
		zero := engine.Noise // what a Tolerant problem takes for no reduced cost; more where nothing else gives a bound
		if math.IsInf(d.Upper-d.Lower, 0) {
			zero = cancellation
		}
		if terms == 0 || p.Tolerant && !d.Binary() && math.Abs(reduced[j]) <= zero*terms {
			continue
		}
		// Unless its sign is beyond doubt, a reduced cost may point to either bound.
		at, reach := d.Lower, math.Abs(d.Lower)
		if reduced[j] > 0 {
			at, reach = d.Upper, math.Abs(d.Upper)
		}
		if math.Abs(reduced[j]) <= cancellation*terms || d.Binary() {
			reach = max(-d.Lower, d.Upper)
		}
		if math.IsInf(reach, 0) {
			return engine.Inf, reduced
		}
		bound, size = bound+reduced[j]*at, size+terms*reach
	}
	// No term passes through more than rows + columns + 4 operations, each of which errs by at most
	// 2⁻⁵³ of its result. Twice that also covers taking one reduced cost away.
	return bound + float64(p.Rows()+p.Cols()+4)*engine.Roundoff*size, reduced
}

// Bound returns a safe bound on the points of p.
func Bound(p *engine.Problem, duals []float64) float64 {
	bound, _ := lagrangian(p, duals)
	return bound
}

// Outside returns a safe bound on the points of p that break at least one of the fixings.
func Outside(p *engine.Problem, duals []float64, fixings []standard.Fixing) float64 {
	bound, reduced := lagrangian(p, duals)
	cheapest := math.Inf(1)
	for j, fixing := range fixings {
		switch fixing {
		case standard.One:
			cheapest = min(cheapest, max(reduced[j], 0))
		case standard.Zero:
			cheapest = min(cheapest, max(-reduced[j], 0))
		}
	}
	if math.IsInf(bound, 1) {
		return bound
	}
	return bound - cheapest
}
