package mixed

// Suppose that a column can move without limit in one direction, as its bound there is open or implied. If it can make up
// for a move of another column, in every row and in the objective, then that other goes all the way to its bound.
// Parallel columns are the case in which the rows do not change at all.

import (
	"math"

	"cipc/corecore/internal/engine"
)

func (s *state) fixDominatedColumns() {
	if !s.dual() {
		return
	}
	left, weights := s.allow(), make([]float64, len(s.rows))
	for j := int32(0); int(j) < len(s.cols) && left(); j++ {
		c := &s.cols[j]
		if c.removed || c.binary() { // the 0/1 rules compare those
			continue
		}
		for _, x := range c.entries() {
			weights[x.row] = x.weight
		}
		for _, e := range ends {
			if !c.fixed() && s.free(j, e) {
				s.fixDominatedBy(j, e, weights)
			}
		}
		for _, x := range c.entries() {
			weights[x.row] = 0
		}
	}
	s.tidy()
}

// fixDominatedBy looks for the columns that j replaces by moving towards e. It has the given weight in each row.
// They are in every row that locks j, so the shortest gives the candidates, and the rate of exchange. With no lock, any row does.
func (s *state) fixDominatedBy(j int32, e end, weights []float64) {
	c := &s.cols[j]
	locks := 0
	for _, x := range c.entries() {
		if s.locks(x, e) {
			locks++
		}
	}
	var shortest *entry
	for _, x := range c.entries() {
		if (locks == 0 || s.locks(x, e)) && (shortest == nil || s.rows[x.row].size < s.rows[shortest.row].size) {
			shortest = x
		}
	}
	if shortest == nil {
		return
	}
	s.spend(2 * s.rows[shortest.row].size)
	for _, y := range s.rows[shortest.row].entries() {
		other := &s.cols[y.col]
		to := y.across(shortest.across(e).other())
		if y == shortest || other.size < locks || other.fixed() || math.Abs(other.bound[to]) >= hugeBound {
			continue
		}
		step := -to.sign() * y.weight / shortest.weight // of j, for a step of the other
		if !c.continuous() && (other.continuous() || !engine.IsWhole(step)) {
			continue
		}
		if s.change(c.profit, step, other.profit, to) >= 0 && s.makesUp(step, weights, locks, other, to) {
			s.fix(y.col, other.bound[to])
		}
	}
}

// change returns weight·step plus the other weight times a unit step towards an end. It is NaN if its sign is in doubt.
func (s *state) change(weight, step, other float64, to end) float64 {
	var sum engine.Sum
	sum.Add(weight, step)
	sum.Add(other, to.sign())
	switch margin := s.Margin(sum); {
	case margin == 0 || math.Abs(sum.Value) > margin:
		return sum.Value
	case s.Tolerant:
		return 0
	}
	return math.NaN()
}

// makesUp reports whether no row comes nearer to a side when a column with these weights moves by step, which so
// many rows lock, and the other by 1 towards an end.
func (s *state) makesUp(step float64, weights []float64, locks int, other *column, to end) bool {
	for _, y := range other.entries() {
		s.Add(3 * sumCost)
		r, weight := &s.rows[y.row], weights[y.row]
		change := s.change(weight, step, y.weight, to)
		for _, e := range ends {
			if !isOpen(r.side[e]) && !(e.sign()*change <= 0) {
				return false
			}
			if !isOpen(r.side[e]) && e.sign()*weight*step > 0 {
				locks--
			}
		}
	}
	return locks == 0
}
