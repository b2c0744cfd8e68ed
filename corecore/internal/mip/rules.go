package mip

// The rules by which a dive rounds fractional columns.

import (
	"math"

	"cipc/corecore/internal/engine"
)

// rule rounds a fractional column at x. The dive takes the roundings with the least penalty.
type rule func(d *diver, col int, x float64) (l engine.Literal, penalty float64)

var rules = [...]rule{(*diver).byLargest, (*diver).byLocks, (*diver).byIncumbent, (*diver).byLength, (*diver).byPseudocost}

// byLargest raises the column nearest to 1.
func (d *diver) byLargest(col int, x float64) (engine.Literal, float64) {
	return engine.Fix(col, true), 1 - x
}

// byLocks goes the way that endangers fewer rows, which the LP would rather not.
func (d *diver) byLocks(col int, x float64) (engine.Literal, float64) {
	l := engine.Fix(col, x > 0.5)
	if d.locks[l.Not()] < d.locks[l] {
		l = l.Not()
	}
	return l, distance(x, l)
}

// byIncumbent goes towards the incumbent, or else to the nearer value.
func (d *diver) byIncumbent(col int, x float64) (engine.Literal, float64) {
	l := engine.Fix(col, x > 0.5)
	if d.best != nil {
		l = engine.Fix(col, d.best[col])
	}
	return l, distance(x, l)
}

// byLength goes against the objective, where that costs least for each row that it serves.
func (d *diver) byLength(col int, x float64) (engine.Literal, float64) {
	profit := float64(d.team.Problem.Profit[col])
	l := engine.Fix(col, profit <= 0)
	return l, distance(x, l) * (1 + math.Abs(profit)) / float64(1+d.locks[l.Not()])
}

// byPseudocost takes the side that is cheapest beside its opposite.
func (d *diver) byPseudocost(col int, x float64) (engine.Literal, float64) {
	l := engine.Fix(col, true)
	up, down := d.costs.loss(l, x), d.costs.loss(l.Not(), x)
	floor := leastLoss * d.costs.typical()
	if x < roundsUp || x < 1-roundsUp && down < up {
		return l.Not(), (down + floor) / (up + floor)
	}
	return l, (up + floor) / (down + floor)
}

// countLocks returns, for each literal, the sides of rows that it brings nearer to breaking.
func countLocks(p *engine.Binary) []int32 {
	locks := make([]int32, 2*p.Cols())
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		var most int64
		for _, w := range weights {
			most += max(w, 0)
		}
		for at, j := range cols {
			l := engine.Fix(int(j), weights[at] > 0)
			if most > p.Upper[i] {
				locks[l]++
			}
			if p.Lower[i] != engine.NoLower {
				locks[l.Not()]++
			}
		}
	}
	return locks
}
