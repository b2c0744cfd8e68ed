package heuristic

import (
	"math"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/mip/node"
)

// diveRule rounds a fractional column at x. The dive takes the roundings with the least penalty.
type diveRule func(d *Dive, col int, x float64) (b engine.Branch, penalty float64)

var diveRules = [...]diveRule{(*Dive).upwards, (*Dive).byLocks, (*Dive).guided, (*Dive).byVectorLength, (*Dive).byPseudocost}

// upwards raises the column nearest to its ceiling.
func (d *Dive) upwards(col int, x float64) (engine.Branch, float64) {
	return node.Toward(col, x, true), 1 - node.Fraction(x)
}

// byLocks is coefficient diving. It goes the way that endangers fewer rows, which the LP would rather not.
func (d *Dive) byLocks(col int, x float64) (engine.Branch, float64) {
	b := node.Toward(col, x, node.Fraction(x) > 0.5)
	if d.env.locks()[b.Literal.Not()] < d.env.locks()[b.Literal] {
		b = b.Not()
	}
	return b, node.Distance(x, b)
}

// guided goes towards the incumbent, or else to the nearer value.
func (d *Dive) guided(col int, x float64) (engine.Branch, float64) {
	b := node.Toward(col, x, node.Fraction(x) > 0.5)
	if d.best != nil {
		b = node.Toward(col, x, d.best[col] > x)
	}
	return b, node.Distance(x, b)
}

// byVectorLength goes against the objective, where that costs least for each row that it serves.
func (d *Dive) byVectorLength(col int, x float64) (engine.Branch, float64) {
	profit := d.env.Problem.Profit[col]
	b := node.Toward(col, x, profit <= 0)
	return b, node.Distance(x, b) * (1 + math.Abs(profit)) / float64(1+d.env.locks()[b.Literal.Not()])
}

// byPseudocost takes the side that is cheapest beside its opposite.
func (d *Dive) byPseudocost(col int, x float64) (engine.Branch, float64) {
	costs, b := d.env.Tree.Costs(), node.Toward(col, x, true)
	floor := node.LeastLoss * costs.Typical()
	up, down := floor+costs.Loss(b, x), floor+costs.Loss(b.Not(), x)
	if f := node.Fraction(x); f < node.RoundsUp || f < 1-node.RoundsUp && down < up {
		return b.Not(), down / up
	}
	return b, up / down
}

// countLocks returns, for each direction of each column, the sides of rows that it brings nearer to breaking.
func countLocks(p *engine.Problem) []int32 {
	locks := make([]int32, 2*p.Cols())
	for i := range p.Rows() {
		cols, weights := p.Row(i)
		var most float64
		for at, w := range weights {
			_, high := p.Domains[cols[at]].Times(w)
			most += high
		}
		for at, j := range cols {
			l := engine.Fix(int(j), weights[at] > 0)
			if most > p.Upper[i] {
				locks[l]++
			}
			if p.Lower[i] > -engine.Inf {
				locks[l.Not()]++
			}
		}
	}
	return locks
}
