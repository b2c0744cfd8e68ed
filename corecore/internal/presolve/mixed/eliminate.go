package mixed

// An equation is solved for a column, which is replaced in the other rows and the objective. The column is then
// the slack of its equation, which becomes a range between the bounds of the column, and goes if those are implied.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// limited records that a column takes the value nearest to 0 that its bounds and some rows allow.
type limited struct {
	col   int32
	bound [2]float64
	whole bool
	rows  []limit
}

// limit is a row, with the weight of the column apart from the others.
type limit struct {
	weight float64
	others []entry
	side   [2]float64
}

func (l limited) Undo(x []float64) {
	var value float64
	for _, r := range l.rows {
		var rest float64
		for _, y := range r.others {
			rest += y.weight * x[y.col]
		}
		a, b := (r.side[lower]-rest)/r.weight, (r.side[upper]-rest)/r.weight
		least, most := min(a, b), max(a, b)
		if l.whole {
			least, most = math.Ceil(least), math.Floor(most)
		}
		value = min(max(value, least), most)
	}
	x[l.col] = min(max(value, l.bound[lower]), l.bound[upper]) + 0
}

// record notes how to restore a column from all its rows, which must be just one, or limit it from the same end.
func (s *state) record(j int32) {
	c := &s.cols[j]
	step := limited{col: j, bound: c.bound, whole: !c.continuous()}
	for _, x := range c.entries() {
		r := &s.rows[x.row]
		others := make([]entry, 0, r.size-1)
		for _, y := range r.entries() {
			if y != x {
				others = append(others, *y)
			}
		}
		step.rows = append(step.rows, limit{x.weight, others, r.side})
		s.spend(10 + 2*r.size)
	}
	s.steps = append(s.steps, step)
}

// restorable reports whether the value of the column of x may be computed from its row. That of an integer must
// not rest on a Continuous column, which is only a hint, or on an Implied one, which may once have been Continuous.
func (s *state) restorable(x *entry) bool {
	r, c := &s.rows[x.row], &s.cols[x.col]
	switch {
	case c.continuous():
		return s.Tolerant
	case s.source.Domains[x.col].Kind == engine.Continuous:
		return r.whole
	case c.kind == engine.Implied:
		return r.whole && r.kinds[engine.Implied] == 1
	}
	return r.whole && r.kinds[engine.Implied] == 0
}

// solvable reports whether the column of x can take whatever value makes its row tight.
func (s *state) solvable(x *entry) bool {
	return (s.cols[x.col].continuous() || math.Abs(x.weight) == 1) && s.restorable(x)
}

// eliminate removes a column if it is a slack, is in an equation of two, or is implied free and adds few nonzeros.
func (s *state) eliminate(j int32) {
	c := &s.cols[j]
	if c.size == 1 && c.profit == 0 {
		x := c.entries()[0]
		if r := &s.rows[x.row]; s.solvable(x) && (r.equality() || c.continuous() || s.dual()) && r.slacks < mostSlacks {
			s.project(x, s.needed(j))
		}
		return
	}
	pivot, side := s.choosePivot(j)
	if pivot == nil || s.rows[pivot.row].slacks >= mostSlacks {
		return
	}
	r, bound := &s.rows[pivot.row], s.needed(j)
	// A slack gives its profit away only if the objective does not press it against a bound, as in an absolute value.
	pressed := c.profit > 0 && !isOpen(bound[upper]) || c.profit < 0 && !isOpen(bound[lower])
	if r.size > 2 && (pressed || c.size > 1 && !(isOpen(bound[lower]) && isOpen(bound[upper]))) {
		return
	}
	if !r.equality() && !isOpen(bound[pivot.across(side)]) || !moderate(bound) || !s.stable(pivot, r.side[side]) {
		return
	}
	s.setSide(pivot.row, side.other(), r.side[side])
	s.substitute(pivot)
	s.project(pivot, bound)
	if r.size == 1 {
		s.tidyRow(pivot.row) // or a chain of such equations would hand it on from column to column
	}
}

// needed returns the bounds of a column, open where a row implies them.
func (s *state) needed(j int32) [2]float64 {
	bound := s.cols[j].bound
	for _, e := range ends {
		if s.free(j, e) {
			bound[e] = e.open()
		}
	}
	return bound
}

// moderate reports whether bounds can go into the sides of a row without drowning them.
func moderate(bound [2]float64) bool {
	return !slices.ContainsFunc(bound[:], func(v float64) bool { return !isOpen(v) && math.Abs(v) >= hugeBound })
}

// choosePivot returns the entry of a column in its shortest equation. With none, it may be in the only row that
// stops the column from gaining, which is tight at the given side unless a bound stops the column first.
func (s *state) choosePivot(j int32) (pivot *entry, side end) {
	c := &s.cols[j]
	switched := false // a binary column switches it on, in a row that the cuts would miss
	for _, x := range c.entries() {
		r := &s.rows[x.row]
		if r.equality() && s.solvable(x) && (pivot == nil || r.size < s.rows[pivot.row].size) {
			pivot = x
		}
		switched = switched || r.size == 2 && !r.equality() && r.kinds[engine.Integer] == 1 && c.kind != engine.Integer
	}
	for _, e := range ends {
		if pivot == nil && s.dual() && e.sign()*c.profit >= 0 {
			if x := s.onlyLock(j, e); x != nil && s.solvable(x) {
				pivot, side = x, x.across(e)
			}
		}
	}
	if pivot == nil {
		return nil, side
	}
	r := &s.rows[pivot.row]
	if r.size == 2 {
		if s.outlivesPartner(pivot) {
			return nil, side
		}
		return pivot, side
	}
	if c.size > 1 && (switched || c.binary()) || (r.size-1)*(c.size-1) > r.size+c.size-1+mostFill {
		return nil, side
	}
	return pivot, side
}

// outlivesPartner reports whether a column is the one to keep of the two in its row: it alone is binary, or the other is much shorter.
func (s *state) outlivesPartner(x *entry) bool {
	r := &s.rows[x.row]
	y := r.entries()[0]
	if y == x {
		y = r.entries()[1]
	}
	c, other := &s.cols[x.col], &s.cols[y.col]
	if c.binary() != other.binary() {
		return c.binary()
	}
	return c.size > 2*other.size && r.equality() && s.solvable(y) && s.stable(y, r.side[upper])
}

// stable reports whether the pivot is large enough. For an integer column, all the results must be exact.
func (s *state) stable(pivot *entry, side float64) bool {
	r, c := &s.rows[pivot.row], &s.cols[pivot.col]
	var largest, factor float64
	exact := engine.IsWhole(c.profit)
	for _, y := range r.entries() {
		profit := s.cols[y.col].profit
		largest = max(largest, math.Abs(y.weight))
		exact = exact && (c.profit == 0 || engine.IsWhole(profit) && math.Abs(profit)+math.Abs(c.profit*y.weight) <= mostWhole)
	}
	s.spend(2 * r.size)
	if c.continuous() {
		return math.Abs(pivot.weight) >= leastPivot*largest || c.size == 1 || r.size == 2 && r.kinds[engine.Continuous] == 1
	}
	for _, x := range c.entries() {
		factor = max(factor, math.Abs(x.weight))
		if !s.Tolerant && !s.rows[x.row].whole {
			return false
		}
	}
	return factor*max(largest, math.Abs(side)) <= mostWhole && (exact || s.Tolerant && math.Abs(c.profit)*largest <= mostWhole)
}

// substitute subtracts multiples of the pivot's equation from the objective and the other rows, to take its column out of them.
func (s *state) substitute(pivot *entry) {
	r, c := &s.rows[pivot.row], &s.cols[pivot.col]
	for _, x := range c.entries() {
		if x == pivot {
			continue
		}
		factor := x.weight / pivot.weight
		s.setWeight(x, 0)
		for _, y := range r.entries() {
			if y != pivot {
				target := s.find(x.row, y.col)
				s.setWeight(target, s.minus(target.weight, factor, y.weight))
			}
		}
		s.shift(x.row, lower, factor, r.side[upper])
		s.shift(x.row, upper, factor, r.side[upper])
	}
	if factor := c.profit / pivot.weight; factor != 0 {
		for _, y := range r.entries() {
			s.cols[y.col].profit = s.minus(s.cols[y.col].profit, factor, y.weight)
		}
		s.offset.Add(factor, r.side[upper])
	}
}

// minus returns a − b·c, without the noise that would hide a 0 or another whole number.
func (s *state) minus(a, b, c float64) float64 {
	var sum engine.Sum
	sum.Add(1, a)
	sum.Add(-b, c)
	if s.Tolerant && math.Abs(sum.Value) <= cancelled*sum.Fractional {
		return 0
	}
	return engine.Snap(sum.Value, s.Margin(sum))
}

// project removes a column that has no profit and is in one row, which widens by what the column adds between the bounds.
func (s *state) project(x *entry, bound [2]float64) {
	if !moderate(bound) {
		return
	}
	s.record(x.col)
	for _, e := range ends {
		s.shift(x.row, e, x.weight, bound[x.across(e.other())])
	}
	s.rows[x.row].slacks++
	s.setWeight(x, 0)
	s.remove(x.col)
}
