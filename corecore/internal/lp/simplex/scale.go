package simplex

// Rows, columns and profits are scaled by powers of two, which is exact. The units of the columns minimise
// the squares of the entries' logarithms (Curtis and Reid 1972). Binary columns and the sides of the rows keep
// their size, and so anchor the rest: a flow that a binary column switches on gets about that column's range.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

const (
	// scalePasses trades the time to set up against how far the anchors reach through the matrix.
	scalePasses = 8
	// widestUnit bounds the exponent of a column's unit.
	widestUnit = 50
)

// scaling is how the columns and the objective are scaled. Clones share it.
type scaling struct {
	unit   []float64 // by column: the problem's value for a scaled value of 1
	scale  float64   // of the objective
	profit []float64
	norm   float64 // the sum of the profits' magnitudes
}

// exponent returns log₂|v|, rounded down.
func exponent(v float64) float64 { return float64(int(math.Float64bits(v)>>52&0x7ff) - 1023) }

// unitScale returns the power of two that brings v into [1, 2).
func unitScale(v float64) float64 {
	_, e := math.Frexp(v)
	return math.Ldexp(1, 1-e)
}

func (lp *LP) scaleColumns() {
	lp.unit = slices.Repeat([]float64{1}, lp.n)
	if lp.binary {
		return
	}
	p := &lp.problem
	logs, sums, counts := make([]float64, lp.n), make([]float64, lp.n), make([]float64, lp.n)
	for _, j := range p.Col {
		counts[j]++
	}
	for range scalePasses {
		for i := range p.Rows() {
			mean := meanExponent(p, i, logs)
			cols, weights := p.Row(i)
			for k, j := range cols {
				sums[j] += mean - exponent(weights[k])
			}
		}
		for j, d := range p.Domains {
			// A unit above the column's range would hide it in the tolerance.
			logs[j] = max(min(sums[j]/max(counts[j], 1), exponent(max(-d.Lower, d.Upper)), widestUnit), -widestUnit)
			if d.Kind != engine.Continuous || d.Fixed() {
				logs[j] = max(logs[j], 0)
			}
		}
		clear(sums)
	}
	for j, e := range logs {
		lp.unit[j] = math.Ldexp(1, int(math.Round(e)))
	}
	lp.tick(scalePasses * (3*len(p.Col) + 8*lp.n))
}

// meanExponent returns that of the entries and the smaller side of row i, given the logarithms of the units.
func meanExponent(p *engine.Problem, i int, logs []float64) float64 {
	cols, weights := p.Row(i)
	sum, count := 0.0, float64(len(cols))
	for k, j := range cols {
		sum += exponent(weights[k]) + logs[j]
	}
	if side := min(math.Abs(p.Lower[i]), math.Abs(p.Upper[i])); side > 0 && side < engine.Inf {
		sum, count = sum+exponent(side), count+1
	}
	return sum / count
}

// scaleProfits brings the typical profit near 1, unless that takes the largest past widestProfit.
func (lp *LP) scaleProfits() {
	var exponents, count int
	var largest float64
	lp.profit = make([]float64, lp.n)
	for j, c := range lp.problem.Profit {
		if c != 0 {
			lp.profit[j] = c * lp.unit[j]
			exponents, count, largest = exponents+int(exponent(lp.profit[j]))+1, count+1, max(largest, math.Abs(lp.profit[j]))
		}
	}
	lp.scale = min(math.Ldexp(1, -exponents/max(count, 1)), widestProfit*unitScale(largest))
	for j := range lp.profit {
		lp.profit[j] *= lp.scale
		lp.norm += math.Abs(lp.profit[j])
	}
}

// toleranceFor returns the tolerance of a variable that moves by step, in scaled units, when its columns
// move by 1 in the problem. Step is 0 for a row of binary columns.
func toleranceFor(step float64) float64 {
	if step == 0 {
		return primalTolerance
	}
	return min(max(unitTolerance*step, leastTolerance), primalTolerance)
}

// setColumnTolerances makes them so small that moving a column back within its bounds breaks no row.
func (lp *LP) setColumnTolerances() {
	for j, unit := range lp.unit {
		lp.tolerance[j] = toleranceFor(1 / unit)
	}
	for i := 0; i < len(lp.rows) && !lp.binary; i++ {
		cols, weights := lp.problem.Row(i)
		for k, j := range cols {
			entry := math.Abs(weights[k]) * lp.unit[j] * lp.rows[i].scale
			lp.tolerance[j] = min(lp.tolerance[j], max(lp.tolerance[lp.n+i]/entry, leastTolerance))
		}
	}
}
