package cuts

// Sums of inequalities that are safe from rounding (Cook, Dash, Fukasawa and Goycoolea 2009). The
// error of each operation is found exactly, and the most that it can matter within the bounds is
// added to the right side. So whole numbers incur no error, and give the cuts that integers would.

import (
	"math"

	"cipc/corecore/internal/engine"
)

// mulAdd returns about sum + a·b, and how far that is from the truth.
func mulAdd(sum, a, b float64) (result, err float64) {
	product := float64(a * b) // the conversion forbids fusing, which would spoil the error terms
	result = sum + product
	part := result - sum
	return result, math.Abs(math.FMA(a, b, -product)) + math.Abs((sum-(result-part))+(product-part))
}

// total is a number that is known to within an error. An open bound makes it infinite or NaN.
type total struct{ sum, err float64 }

// plus returns t + a·b.
func (t total) plus(a, b float64) total {
	sum, err := mulAdd(t.sum, a, b)
	return total{sum, t.err + err}
}

// above returns a number that t does not exceed. Doubling the error covers its own rounding.
func (t total) above() float64 {
	if t.err == 0 {
		return t.sum
	}
	return t.sum + (2*t.err + math.Abs(t.sum)*0x1p-52)
}

// below returns a number that is at most sum + a·b, and equal to it if it can be.
func below(sum, a, b float64) float64 { return -total{sum: -sum}.plus(-a, b).above() }

// entry is a term of an inequality.
type entry struct {
	col    int32
	weight float64
}

// sum is an inequality Σ weight·x ≤ right that is being added up.
type sum struct {
	cells []cell // by column
	cols  []int32
	right total
}

type cell struct {
	weight, err float64
	mass        float64 // of all that was added; 0 if the column is not listed
}

// add adds a·b·x to the left side of the sum.
func (s *Separator) add(col int32, a, b float64) {
	c, size := &s.sum.cells[col], math.Abs(a*b)
	if size == 0 {
		return
	}
	if c.mass == 0 {
		s.sum.cols = append(s.sum.cols, col)
	}
	weight, err := mulAdd(c.weight, a, b)
	c.weight, c.err, c.mass = weight, c.err+err, c.mass+size
}

// addRow adds a multiple of a row and of its nearer side.
func (s *Separator) addRow(i int32, times float64) {
	cols, weights := s.lp.Problem().Row(int(i))
	for k, j := range cols {
		s.add(j, times, weights[k])
	}
	s.sum.right = s.sum.right.plus(times, s.rows[i].side)
	s.meter.Add(10 + 4*len(cols))
}

// addBound adds a multiple of a variable bound.
func (s *Separator) addBound(b *variableBound, times float64) {
	s.add(b.col, times, b.sign)
	s.add(b.on, -times, b.slope)
	s.sum.right = s.sum.right.plus(times, b.constant)
}

// absorb pays for the error in the weight of a column, and returns the weight and the error of the right
// side. Where the column has no reach, the weight is first moved the way that is safe on its open side.
func (d *column) absorb(c cell, err float64) (float64, float64) {
	if !math.IsInf(d.reach, 0) {
		return c.weight, err + c.err*d.reach
	}
	weight, bound := total{c.weight, c.err}.above(), d.Upper
	if d.Upper == engine.Inf {
		weight, bound = -total{-c.weight, c.err}.above(), d.Lower
	}
	return weight, err + (c.err+math.Abs(weight-c.weight))*math.Abs(bound)
}

// drain empties the sum into entries. The fixed columns, and the weights that cancellation has
// left as noise, go to the right side.
func (s *Separator) drain(entries []entry) ([]entry, total) {
	right := s.sum.right
	for _, j := range s.sum.cols {
		c, d := s.sum.cells[j], &s.columns[j]
		s.sum.cells[j] = cell{}
		if c.err != 0 {
			c.weight, right.err = d.absorb(c, right.err)
		}
		switch {
		case c.weight == 0:
		case d.Fixed():
			right = right.plus(-c.weight, d.Lower)
		case math.Abs(c.weight) < cancellation*c.mass && !math.IsInf(d.reach, 0):
			right = right.plus(-c.weight, min(max(d.bound(c.weight < 0), -d.reach), d.reach))
		default:
			entries = append(entries, entry{j, c.weight})
		}
	}
	s.meter.Add(8 * len(s.sum.cols))
	s.sum.cols, s.sum.right = s.sum.cols[:0], total{}
	return entries, right
}
