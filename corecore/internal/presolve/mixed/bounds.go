package mixed

// What a side of a row says about one of its columns, given the bounds of the others.

import (
	"math"

	"cipc/corecore/internal/engine"
)

// meet returns the value of the column of x at which its row meets a side, when the other terms are at their
// least or greatest as rest says. It is rounded towards an end, and infinite there if the others have no bound.
// Fuzzy says that it rests on numbers of a Tolerant problem that are not whole.
func (s *state) meet(x *entry, side float64, rest, towards end) (value float64, fuzzy bool) {
	a, c := s.rows[x.row].activity[rest], &s.cols[x.col]
	a.count(-1, x.weight, c.bound[x.across(rest)])
	if a.open > 0 || isOpen(side) {
		return towards.open(), false
	}
	a.Add(-1, side)
	s.Add(3 * sumCost)
	value = -a.Value / x.weight
	margin := s.Margin(a.Sum) / math.Abs(x.weight)
	if margin > 0 || math.FMA(value, x.weight, a.Value) != 0 {
		margin += 2 * engine.Roundoff * math.Abs(value)
	}
	fuzzy = s.Tolerant && (a.Fractional > 0 || !engine.IsWhole(x.weight))
	if !s.Tolerant || !fuzzy && !c.continuous() || margin > negligible*max(1, math.Abs(value)) {
		return value + towards.sign()*margin, fuzzy
	}
	for _, near := range [...]float64{c.bound[lower], c.bound[upper], math.Round(value)} {
		if math.Abs(value-near) <= margin+engine.Noise*math.Abs(value) {
			return near, fuzzy
		}
	}
	// Other rows take the bound for a number with no more than Noise in it, which a large weight would magnify.
	if margin > mostCancellation*engine.Noise*math.Abs(value) {
		value += towards.sign() * margin
	}
	return value, fuzzy
}

// limitOf returns the bound that the row of x puts on its column at e, whole or not.
func (s *state) limitOf(x *entry, e end) (bound float64, fuzzy bool) {
	side := x.across(e)
	return s.meet(x, s.rows[x.row].side[side], side.other(), e)
}

// inwards rounds a bound at e to a whole number, unless it lies within the tolerance of the next one outside.
func inwards(bound float64, e end, tolerance float64) float64 {
	return e.sign() * math.Floor(e.sign()*bound+tolerance)
}

// propagate tightens the bounds of the columns of a row.
func (s *state) propagate(r *row) {
	for _, side := range ends {
		a := &r.activity[side.other()]
		if isOpen(r.side[side]) || a.open > 1 || a.open == 0 && side.sign()*(r.side[side]-a.Value) >= r.widest {
			continue
		}
		room := side.sign() * (r.side[side] - a.Value)
		s.spend(r.size)
		for _, x := range r.entries() {
			c, e := &s.cols[x.col], x.across(side)
			if a.open == 0 && math.Abs(x.weight)*c.width() <= room || a.open > 0 && math.Abs(c.bound[e.other()]) < hugeBound {
				continue
			}
			bound, fuzzy := s.limitOf(x, e)
			switch {
			case c.continuous():
			case fuzzy:
				bound = inwards(bound, e, clearly)
			default:
				bound = inwards(bound, e, 0)
			}
			if c.gains(e, bound) && s.mayMove(c, e, bound) {
				s.tighten(x.col, e, bound)
			}
			if s.infeasible {
				return
			}
		}
	}
}

// mayMove counts a step of propagation, and reports whether the column has any left. One that fixes it is free.
func (s *state) mayMove(c *column, e end, bound float64) bool {
	if s.trail != nil || e.sign()*bound <= e.sign()*c.bound[e.other()] || isOpen(c.bound[e]) {
		return true
	}
	if c.moves == mostMoves {
		return false
	}
	c.moves++
	return true
}

// gains reports whether a derived bound is enough of an improvement to take.
func (c *column) gains(e end, bound float64) bool {
	gain := e.sign() * (c.bound[e] - bound)
	switch {
	case !(gain > 0) || math.Abs(bound) >= hugeBound:
		return false
	case gain >= c.width() || !c.continuous() && c.width() <= narrow:
		return true
	}
	// Bounds that close in on a point would end in a sliver, which is of no use and hard on the LP.
	const sliver = 1e-3
	size := max(1, math.Abs(bound))
	return gain >= leastGain*min(c.width(), size) && gain >= sliver*size && (!c.continuous() || c.width()-gain >= sliver*size || isOpen(gain))
}

// free reports whether a bound of a column is open, or implied by a row.
func (s *state) free(j int32, e end) bool {
	c := &s.cols[j]
	return isOpen(c.bound[e]) || s.implied(j, e)
}

// implied reports whether one row and the bounds of its other columns keep a column within its bound at e.
func (s *state) implied(j int32, e end) bool {
	c := &s.cols[j]
	s.Add(c.size)
	for _, x := range c.entries() {
		if r, side := &s.rows[x.row], x.across(e); isOpen(r.side[side]) || r.activity[side.other()].open > 1 {
			continue
		}
		if bound, _ := s.limitOf(x, e); e.sign()*bound <= e.sign()*c.bound[e] {
			return true
		}
	}
	return false
}

// reopen takes back the large bounds that were derived for open Continuous columns, where a row still implies them.
// The simplex method would put a column at such a bound, and lose accuracy.
func (s *state) reopen() {
	for j := int32(0); int(j) < len(s.cols) && s.Tolerant && s.alive(); j++ {
		c, own := &s.cols[j], s.source.Domains[j]
		for e, bound := range [...]float64{lower: own.Lower, upper: own.Upper} {
			e := end(e)
			if !c.removed && c.continuous() && isOpen(bound) && !isOpen(c.bound[e]) && math.Abs(c.bound[e]) >= largeBound && s.implied(j, e) {
				s.moveBound(j, e, bound)
			}
		}
	}
}
