// Package pdhg approximates a linear relaxation by the primal-dual hybrid gradient
// method. An iteration is one pass over the matrix, and a few hundred give a point and duals that
// are good to two or three digits, which on a large problem is long before the simplex method has any.
//
// The step T moves x up the reduced costs, and then y up the violations at the extrapolated x, by
// lengths that suit each column and row (Pock and Chambolle 2011). The iterate goes to its reflection
// in that step, and is drawn back towards the start of the epoch by a weight that fades (Halpern;
// Lu and Yang 2024). Each epoch sets the primal weight, the ratio of the two lengths, by how far x and y have moved.
package pdhg

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/work"
)

// The nanoseconds that an iteration takes for an entry, and for a row or a column.
const entryTicks, lineTicks = 2, 6

// maxPrimalWeight is far beyond the ratio of any data. It keeps the numbers finite where there is no solution.
const maxPrimalWeight = 1e30

// line is a column or a row, with its variable: x or y.
type line struct {
	value  float64 // in the iterate, which may be out of bounds
	anchor float64 // at the start of the epoch
	length float64 // of its step, before the primal weight
}

// advance moves the iterate to its reflection in the result of a step, and then by pull towards the anchor.
func (l *line) advance(result, pull float64) {
	l.value = (1-pull)*(2*result-l.value) + pull*l.anchor
}

// Solver is the state of the method.
type Solver struct {
	X    []float64 // within the bounds
	Dual []float64 // as in engine.Relaxation

	problem      *engine.Problem
	cols, rows   []line
	lower, upper []float64
	reduced      []float64 // at the iterate
	ahead        []float64 // the extrapolated x
	primalWeight float64   // lengthens the dual steps, and shortens the primal ones
}

// New returns a solver at the point of the box that is nearest to the origin.
func New(p *engine.Problem) *Solver {
	n, m := p.Cols(), p.Rows()
	s := &Solver{
		X: make([]float64, n), Dual: make([]float64, m), problem: p, cols: make([]line, n), rows: make([]line, m),
		lower: make([]float64, n), upper: make([]float64, n), reduced: make([]float64, n), ahead: make([]float64, n),
	}
	for j, d := range p.Domains {
		s.SetBounds(j, d.Lower, d.Upper)
	}
	s.setLengths()
	return s
}

// setLengths scales each row to a largest weight of 1, and gives each line the reciprocal of its sum.
func (s *Solver) setLengths() {
	p, sums := s.problem, s.ahead
	for i := range s.rows {
		cols, weights := p.Row(i)
		largest, sum := 1.0, 0.0
		for _, w := range weights {
			largest, sum = max(largest, math.Abs(w)), sum+math.Abs(w)
		}
		for k, j := range cols {
			sums[j] += math.Abs(weights[k]) / largest
		}
		s.rows[i].length = 1 / (largest * max(sum, 1))
	}
	var profits, mass float64
	for j, sum := range sums {
		if sum == 0 {
			sum = 1
		}
		s.cols[j].length = 1 / sum
		profits, mass = profits+math.Abs(p.Profit[j]), mass+sum
	}
	s.primalWeight = max(profits, 1) / max(mass, 1)
}

// Clone returns an independent copy. It only reads s.
func (s *Solver) Clone() *Solver {
	c := *s
	c.X, c.Dual, c.cols, c.rows = slices.Clone(s.X), slices.Clone(s.Dual), slices.Clone(s.cols), slices.Clone(s.rows)
	c.lower, c.upper, c.reduced, c.ahead = slices.Clone(s.lower), slices.Clone(s.upper), slices.Clone(s.reduced), slices.Clone(s.ahead)
	return &c
}

// SetBounds gives a column new bounds.
func (s *Solver) SetBounds(col int, lower, upper float64) {
	s.lower[col], s.upper[col], s.X[col] = lower, upper, min(max(s.X[col], lower), upper)
}

// Fix is SetBounds for a binary column.
func (s *Solver) Fix(l engine.Literal) { s.SetBounds(l.Col(), float64(l&1), float64(l&1)) }

// Reduced returns the reduced costs at the end of the last epoch. The slice is the solver's own.
func (s *Solver) Reduced() []float64 { return s.reduced }

// Epoch goes on from X and Dual for so many iterations, or until ctx ends, and returns the work.
func (s *Solver) Epoch(ctx context.Context, iterations int) int64 {
	restart(s.cols, s.X)
	restart(s.rows, s.Dual)
	s.price()
	for k := 0; k < iterations && ctx.Err() == nil; k++ {
		pull := 1 / float64(k+2)
		s.stepPrimal(pull)
		s.stepDual(pull)
	}
	if primal, dual := travel(s.cols, s.X), travel(s.rows, s.Dual); primal > 0 && dual > 0 {
		s.primalWeight = min(max(math.Sqrt(s.primalWeight*dual/primal), 1/maxPrimalWeight), maxPrimalWeight)
	}
	p := s.problem
	return 1 + work.Nanoseconds.Of((iterations+2)*(entryTicks*len(p.Col)+lineTicks*(p.Cols()+p.Rows())))
}

func restart(lines []line, values []float64) {
	for k, v := range values {
		lines[k].value, lines[k].anchor = v, v
	}
}

// travel returns the distance from the anchors to the values, in the norm that the lengths give.
func travel(lines []line, values []float64) float64 {
	var sum float64
	for k, l := range lines {
		sum += (values[k] - l.anchor) * (values[k] - l.anchor) / l.length
	}
	return math.Sqrt(sum)
}

func (s *Solver) price() {
	copy(s.reduced, s.problem.Profit)
	for i, y := range s.Dual {
		cols, weights := s.problem.Row(i)
		s.charge(cols, weights, y)
	}
}

// charge takes y times a row from the reduced costs.
func (s *Solver) charge(cols []int32, weights []float64, y float64) {
	if y != 0 {
		reduced := s.reduced
		for k, j := range cols {
			reduced[j] -= y * weights[k]
		}
	}
}

// stepPrimal also resets the reduced costs to the profits, for stepDual to charge.
func (s *Solver) stepPrimal(pull float64) {
	scale := 1 / s.primalWeight
	for j, profit := range s.problem.Profit {
		c := &s.cols[j]
		s.X[j] = min(max(c.value+scale*c.length*s.reduced[j], s.lower[j]), s.upper[j])
		s.ahead[j], s.reduced[j] = 2*s.X[j]-c.value, profit
		c.advance(s.X[j], pull)
	}
}

func (s *Solver) stepDual(pull float64) {
	p, ahead := s.problem, s.ahead
	for i := range s.rows {
		cols, weights := p.Row(i)
		var activity float64
		for k, j := range cols {
			activity += weights[k] * ahead[j]
		}
		r := &s.rows[i]
		length := s.primalWeight * r.length
		s.Dual[i] = max(r.value+length*(activity-p.Upper[i]), 0) + min(r.value+length*(activity-p.Lower[i]), 0)
		r.advance(s.Dual[i], pull)
		s.charge(cols, weights, r.value)
	}
}
