package standard

import (
	"slices"

	"cipc/internal/lists"
	"cipc/internal/num"
)

// Reduction is a smaller problem and the way back from it. Restore takes each feasible
// point of Problem to a feasible point of the larger problem with the same value.
type Reduction struct {
	Problem *Problem
	Kept    []int32 // for each column of Problem, its number in the larger problem
	Steps   []Step  // one for each column that was removed, in the order of removal
	Work    int64   // spent on finding the steps, in counted units of about a microsecond

	// Infeasible says that the larger problem was found to have no point.
	// Problem then has no column, and the one row 0 ≤ −1.
	Infeasible bool
}

// Step records how one column was removed.
type Step interface {
	// Undo sets that column in x, a point of the larger problem, from those removed later or never.
	Undo(x []bool)
}

// Fixed records that a column was given a value.
type Fixed struct {
	Col   int32
	Value bool
}

// Undo gives the column its value.
func (s Fixed) Undo(x []bool) { x[s.Col] = s.Value }

// Unreduced returns the reduction of p that changes nothing.
func Unreduced(p *Problem) *Reduction { return &Reduction{Problem: p, Kept: lists.UpTo(len(p.Profit))} }

// Contradiction returns the reduction of a problem that has no point.
func Contradiction() *Reduction {
	p := &Problem{Capacity: []num.Rat{num.Int(-1)}}
	p.Weights.EndRow()
	return &Reduction{Problem: p, Infeasible: true}
}

// Restore returns the point of the larger problem that y stands for.
func (r *Reduction) Restore(y []bool) []bool {
	x := make([]bool, len(r.Kept)+len(r.Steps))
	for k, j := range r.Kept {
		x[j] = y[k]
	}
	for _, step := range slices.Backward(r.Steps) {
		step.Undo(x)
	}
	return x
}

// Project returns the kept columns of x. If the reduction dropped x itself,
// the result may be infeasible, or stand for a point of another value.
func (r *Reduction) Project(x []bool) []bool { return lists.Pick(x, r.Kept) }

// Fixing is what Restrict does with a column.
type Fixing uint8

// The fixings.
const (
	Free Fixing = iota
	Zero
	One
)

// FixTo returns the fixing that gives a column value.
func FixTo(value bool) Fixing {
	if value {
		return One
	}
	return Zero
}

// Restrict fixes columns, given one Fixing for each. Every row keeps its number, even if it is left empty.
func (p *Problem) Restrict(fixings []Fixing) *Reduction {
	q := &Problem{Constant: p.Constant, Capacity: slices.Clone(p.Capacity)}
	r := &Reduction{Problem: q}
	number := make([]int32, len(fixings))
	for j, fixing := range fixings {
		if fixing == Free {
			number[j] = int32(len(r.Kept))
			r.Kept = append(r.Kept, int32(j))
			q.Profit = append(q.Profit, p.Profit[j])
			continue
		}
		r.Steps = append(r.Steps, Fixed{Col: int32(j), Value: fixing == One})
		if fixing == One {
			q.Constant = q.Constant.Add(p.Profit[j])
		}
	}
	entries := 0
	for _, j := range p.Weights.Col {
		if fixings[j] == Free {
			entries++
		}
	}
	q.Weights = newMatrix(len(p.Capacity), entries)
	for i := range q.Capacity {
		cols, weights := p.Weights.Row(i)
		for k, j := range cols {
			switch fixings[j] {
			case Free:
				q.Weights.Add(number[j], weights[k])
			case One:
				q.Capacity[i] = q.Capacity[i].Sub(weights[k])
			}
		}
		q.Weights.EndRow()
	}
	return r
}
