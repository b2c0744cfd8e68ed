package enginetest

import (
	"math"
	"math/rand/v2"

	"cipc/corecore/internal/engine"
)

// reach bounds the magnitude of every feasible value in a random problem.
const reach = 5

// RandomInteger returns a problem with 1 to maxCols binary, general and Implied columns. Some have
// open bounds, which rows then stand in for, and some objectives are not whole.
func RandomInteger(rng *rand.Rand, maxCols int) *engine.Problem {
	return randomGeneral(rng, 1+rng.IntN(maxCols), 0)
}

// RandomMixed is RandomInteger with one or two Continuous columns more, and perhaps no others.
func RandomMixed(rng *rand.Rand, maxCols int) *engine.Problem {
	return randomGeneral(rng, rng.IntN(maxCols+1), 1+rng.IntN(2))
}

func randomGeneral(rng *rand.Rand, integers, continuous int) *engine.Problem {
	draw := func(least, most int64) float64 { return float64(between(rng, least, most)) }
	n := integers + continuous
	p := &engine.Problem{Start: []int{0}, Rules: engine.Rules{Tolerant: continuous > 0}}
	hidden, unit, sparse := make([]float64, n), []float64{1, 1, 0.125}[rng.IntN(3)], rng.IntN(3)
	for j, rank := range rng.Perm(n) {
		d := engine.Domain{Upper: 1}
		if rank < continuous || rng.IntN(3) > 0 {
			d.Lower = draw(1-reach, 1)
			d.Upper = d.Lower + draw(1, 3)
			if rng.IntN(4) == 0 {
				d.Kind = engine.Implied
			}
		}
		hidden[j] = draw(int64(d.Lower), int64(d.Upper))
		if rank < continuous {
			d.Kind, d.Upper = engine.Continuous, d.Upper+draw(0, 3)/4
		}
		p.Domains, p.Profit = append(p.Domains, d), append(p.Profit, unit*draw(-20, 20)*min(draw(0, 3), 1))
	}
	for range rng.IntN(6) {
		var cols []int32
		var weights []float64
		var load float64
		scale := []float64{1, 1, 1, 64}[rng.IntN(4)]
		for j := range int32(n) {
			if w := scale * draw(-9, 12); w != 0 && rng.IntN(3) >= sparse {
				cols, weights, load = append(cols, j), append(weights, w), load+w*hidden[j]
			}
		}
		upper := load + scale*draw(-1, 6)
		sides := [][2]float64{{-engine.Inf, upper}, {2*load - upper, engine.Inf}, {upper - scale*draw(0, 9), upper}, {load, load}}[rng.IntN(4)]
		p.AddRow(cols, weights, sides[0], sides[1])
	}
	openBounds(rng, p)
	return p
}

// openBounds moves the bounds of a few columns into rows.
func openBounds(rng *rand.Rand, p *engine.Problem) {
	for range rng.IntN(3) {
		j := rng.IntN(p.Cols())
		d := &p.Domains[j]
		if math.IsInf(d.Upper-d.Lower, 0) {
			continue
		}
		p.AddRow([]int32{int32(j)}, []float64{4}, 4*d.Lower-1, 4*d.Upper+1)
		open := rng.IntN(3)
		if open > 0 {
			d.Upper = engine.Inf
		}
		if open < 2 {
			d.Lower = -engine.Inf
		}
	}
}
