package cuts

// A base inequality is a sum of rows, written in variables that are not negative and are mostly 0 at
// the point: the slack of each row, and the distance of each column from a simple or a variable bound
// (Marchand and Wolsey 2001). A cut gives these variables new weights, and is then written in the
// columns again.

import (
	"math"

	"cipc/corecore/internal/engine"
)

// row is a row of the LP, and where the point lies in it.
type row struct {
	mass    float64 // the sum of the magnitudes of its weights
	length  int32   // the number of its columns that are not fixed
	whole   bool    // its slack is a whole number
	wide    bool    // one of its columns is
	isBound bool    // it serves as a variable bound

	side  float64 // the nearer one
	sign  float64 // +1 if that is the lower
	slack float64 // sign·(activity − side)
}

// measureRows reads the rows from the given one on, and places the point in all.
func (s *Separator) measureRows(from int) {
	p := s.lp.Problem()
	s.rows = s.rows[:from]
	for i := from; i < p.Rows(); i++ {
		r := row{whole: engine.IsWhole(p.Lower[i]) && engine.IsWhole(p.Upper[i])}
		cols, weights := p.Row(i)
		for k, j := range cols {
			c := &s.columns[j]
			r.whole = r.whole && engine.IsWhole(weights[k]) && (c.Kind != engine.Continuous || c.Fixed() && engine.IsWhole(c.Lower))
			if !c.Fixed() {
				r.mass, r.length, r.wide = r.mass+math.Abs(weights[k]), r.length+1, r.wide || c.wide()
			}
		}
		s.rows = append(s.rows, r)
		s.meter.Add(4 * len(cols))
	}
	for i := range s.rows {
		r, activity := &s.rows[i], s.lp.Activity(i)
		r.side, r.sign = p.Upper[i], -1
		if activity-p.Lower[i] < p.Upper[i]-activity {
			r.side, r.sign = p.Lower[i], 1
		}
		r.slack = max(0, r.sign*(activity-r.side))
	}
	s.meter.Add(10 * len(s.rows))
}

// multiple is a row times a number.
type multiple struct {
	row   int32
	times float64
}

// variable is a term of a base inequality.
type variable struct {
	weight float64
	value  float64        // at the point
	sign   float64        // for a column, +1 if it is measured from its lower bound, and else −1
	index  int32          // of the row, or of the column
	isRow  bool           // it is the slack of a row
	bound  *variableBound // or it is the slack of this
}

// base is Σ integers + Σ reals ≤ right. Reals with positive weights are left out.
type base struct {
	integers, reals []variable
	right           total
	inside          []int   // the integers that are not 0 at the point
	realValue       float64 // of the reals, at the point
	realNorm        float64 // the sum of the squares of their weights
	maxLength       int     // of a cut
	columns         []entry // the sum of the rows, before any bound was put in
	rest            []entry
}

// combine sets the columns of the base to a sum of rows, and returns its right side.
func (s *Separator) combine(rows []multiple) (right total) {
	for _, m := range rows {
		s.addRow(m.row, m.times)
	}
	s.base.columns, right = s.drain(s.base.columns[:0])
	return right
}

// setBase makes a sum of rows the base. It fails if a column has no bound to be measured from.
func (s *Separator) setBase(rows []multiple) bool {
	b, p := &s.base, s.lp.Problem()
	b.right = s.combine(rows)
	b.integers, b.reals, b.inside, b.realValue, b.realNorm = b.integers[:0], b.reals[:0], b.inside[:0], 0, 0
	b.maxLength = s.maxLength()
	if len(rows) == 1 {
		b.maxLength = max(b.maxLength, 2*len(b.columns))
	}
	entries := b.columns
	if len(s.bounds) > 0 {
		entries = s.substituteVariableBounds()
	}
	for _, e := range entries {
		c, v := &s.columns[e.col], variable{index: e.col, sign: 1}
		if c.nearerUpper(s.x[e.col]) {
			v.sign = -1
		}
		bound := c.bound(v.sign < 0)
		if math.IsInf(bound, 0) {
			return false
		}
		if bound != 0 {
			b.right = b.right.plus(-e.weight, bound)
		}
		v.weight, v.value = v.sign*e.weight, v.sign*(s.x[e.col]-bound)
		b.put(v, c.Kind != engine.Continuous)
	}
	for _, m := range rows {
		if r := &s.rows[m.row]; p.Lower[m.row] != p.Upper[m.row] {
			b.put(variable{weight: -r.sign * m.times, value: r.slack, index: m.row, isRow: true}, r.whole)
		}
	}
	s.meter.Add(10 * (len(entries) + len(rows)))
	return b.right.above() < engine.Inf
}

// substituteVariableBounds moves into the base the columns that are nearest to a variable bound,
// and returns what is left of the sum.
func (s *Separator) substituteVariableBounds() []entry {
	b := &s.base
	s.sum.right = b.right
	full := s.random.IntN(2) == 0
	for _, e := range b.columns {
		bound := s.substitute(e, full)
		if bound == nil {
			s.add(e.col, 1, e.weight)
			continue
		}
		times := bound.sign * e.weight
		s.add(bound.on, times, bound.slope)
		s.sum.right = s.sum.right.plus(-times, bound.constant)
		whole := s.columns[e.col].Kind != engine.Continuous && engine.IsWhole(bound.slope) && engine.IsWhole(bound.constant)
		b.put(variable{weight: -times, value: bound.slack, bound: bound}, whole)
	}
	s.meter.Add(10 * len(b.columns))
	b.rest, b.right = s.drain(b.rest[:0])
	return b.rest
}

func (b *base) put(v variable, whole bool) {
	switch {
	case whole:
		if v.value > atBound {
			b.inside = append(b.inside, len(b.integers))
		}
		b.integers = append(b.integers, v)
	case v.weight < 0:
		b.reals = append(b.reals, v)
		b.realValue, b.realNorm = b.realValue+v.weight*v.value, b.realNorm+v.weight*v.weight
	}
}

// span returns the greatest value of an integer of the base. Only columns are known to have one.
func (s *Separator) span(v *variable) float64 {
	if v.isRow || v.bound != nil {
		return engine.Inf
	}
	return s.columns[v.index].Upper - s.columns[v.index].Lower
}

// complement measures a column of the base from its other bound.
func (s *Separator) complement(v *variable) {
	span := s.span(v)
	s.base.right = s.base.right.plus(-v.weight, span)
	v.weight, v.value, v.sign = -v.weight, span-v.value, -v.sign
}

// emitBase emits Σ weigh(a)·z + Σ reals ≤ right, over the integers a·z of the base.
func (s *Separator) emitBase(weigh func(a float64) float64, right float64) {
	s.sum.right.sum = right
	for k := range s.base.integers {
		v := &s.base.integers[k]
		s.addVariable(v, weigh(v.weight))
	}
	for k := range s.base.reals {
		v := &s.base.reals[k]
		s.addVariable(v, v.weight)
	}
	s.meter.Add(15 * (len(s.base.integers) + len(s.base.reals)))
	s.emit(s.base.maxLength)
}

// addVariable adds a multiple of a variable of the base to the sum, in terms of the columns.
func (s *Separator) addVariable(v *variable, weight float64) {
	switch {
	case weight == 0:
	case v.isRow:
		s.addRow(v.index, s.rows[v.index].sign*weight)
	case v.bound != nil:
		s.addBound(v.bound, -weight)
	default:
		s.add(v.index, v.sign, weight)
		if bound := s.columns[v.index].bound(v.sign < 0); bound != 0 {
			s.sum.right = s.sum.right.plus(v.sign*weight, bound)
		}
	}
}
