// Package standard is the standard form, maximise p·x + constant subject to Wx ≤ c
// over binary x, in exact numbers, with the records that lead back to the model.
package standard

import (
	"cipc/internal/linear"
	"cipc/internal/num"
)

// Problem is a 0/1 program in standard form. Entries have any sign. It is never changed once built.
type Problem struct {
	Profit   []num.Rat
	Constant num.Rat
	Weights  linear.Matrix
	Capacity []num.Rat
}

// Value returns the objective at x.
func (p *Problem) Value(x []bool) num.Rat {
	sum := p.Constant
	for j, on := range x {
		if on {
			sum = sum.Add(p.Profit[j])
		}
	}
	return sum
}

// Activity returns the left side of row i at x.
func (p *Problem) Activity(i int, x []bool) num.Rat {
	var sum num.Rat
	cols, weights := p.Weights.Row(i)
	for k, j := range cols {
		if x[j] {
			sum = sum.Add(weights[k])
		}
	}
	return sum
}

// Feasible reports whether x satisfies every row.
func (p *Problem) Feasible(x []bool) bool {
	for i, capacity := range p.Capacity {
		if p.Activity(i, x).Cmp(capacity) > 0 {
			return false
		}
	}
	return true
}
