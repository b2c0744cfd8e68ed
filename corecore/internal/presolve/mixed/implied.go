package mixed

// Columns that come out whole by themselves.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// findImplied makes a Continuous column Implied if an equation gives it a whole value. It also does
// if its bounds and all its rows give it whole limits, as one of those is then a best value.
func (s *state) findImplied(j int32) {
	c := &s.cols[j]
	if !c.continuous() || !s.Tolerant {
		return
	}
	all := s.dual() && engine.IsWhole(c.bound[lower]) && engine.IsWhole(c.bound[upper])
	for _, x := range c.entries() {
		equality := s.rows[x.row].equality()
		if !all && !equality {
			continue
		}
		all = s.givesWhole(x)
		if all && equality {
			break
		}
	}
	if !all {
		return
	}
	for _, e := range ends {
		s.moveBound(j, e, inwards(c.bound[e], e, negligible+engine.Noise*min(math.Abs(c.bound[e]), mostWhole))+0)
	}
	s.setKind(j, engine.Implied)
	s.infeasible = s.infeasible || c.width() < 0
	if c.fixed() {
		s.settled = append(s.settled, j)
	}
}

// givesWhole reports whether the row of x limits its Continuous column to whole numbers.
func (s *state) givesWhole(x *entry) bool {
	r := &s.rows[x.row]
	multiple := func(v float64) bool { return isOpen(v) || math.Abs(v/x.weight) <= mostWhole && nearlyWhole(v/x.weight) }
	if r.kinds[engine.Continuous] > 1 || !multiple(r.side[lower]) || !multiple(r.side[upper]) {
		return false
	}
	s.spend(2 * r.size)
	return !slices.ContainsFunc(r.entries(), func(y *entry) bool { return !multiple(y.weight) })
}

// demote makes a general Integer column Implied if it is a slack or a maximum. Its rows give it whole
// limits, and it is in just one, or the objective presses it against all and has no other part in them.
func (s *state) demote(j int32) {
	c := &s.cols[j]
	if c.kind != engine.Integer || c.binary() || c.size == 0 {
		return
	}
	for _, x := range c.entries() {
		r := &s.rows[x.row]
		if !r.whole || math.Abs(x.weight) != 1 || r.kinds[engine.Implied] > 0 {
			return
		}
		if c.size == 1 {
			break
		}
		side, oneSided := r.only()
		if !oneSided || c.profit*x.across(side).sign() <= 0 {
			return
		}
		for _, y := range r.entries() {
			s.Add(1)
			if y != x && s.cols[y.col].profit != 0 {
				return
			}
		}
	}
	s.setKind(j, engine.Implied)
}
