package cuts

// Mixed-integer rounding of a sum of rows. Each row is an equation with a slack, which is a
// whole number that is not negative. With whole multipliers their sum is Σ a·z = b, over slacks
// and literals z that are 0, or nearly, at the point. For any divisor d with r = b mod d,
//
//	Σ F(a)·z ≤ F(b), where F(a) = ⌊a/d⌋·(d − r) + max(0, a mod d − r),
//
// is valid (Nemhauser and Wolsey 1990). The divisor and the literals are chosen by trial
// (Marchand and Wolsey 2001), and the slacks are then written in the columns again.

import (
	"context"
	"math"
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/lp/simplex"
	"cipc/corecore/internal/side"
	"cipc/internal/num"
)

// maxMass bounds Σ |multiplier|·mass over the rows of a sum. As |F(a)| ≤ |a|, no
// number in a derivation exceeds a small multiple of it.
const maxMass = 1 << 59

// sides is a row's range, narrowed to what the unit box can reach.
type sides struct {
	lower, upper       int64
	hasLower, hasUpper bool    // the box does not imply that side
	mass               float64 // the sum of the magnitudes of the entries
	atUpper            bool    // that side is the nearer at the point
	slack              float64 // to the nearer side
}

func (s *separator) measureRows() {
	p := s.lp.Problem()
	s.sides = s.sides[:min(len(s.sides), s.given)]
	for i := len(s.sides); i < p.Rows(); i++ {
		_, weights := p.Row(i)
		var least, most float64
		for _, w := range weights {
			least, most = least+min(w, 0), most+max(w, 0)
		}
		r := sides{lower: int64(min(most, max(least, p.Lower[i]))), upper: int64(max(least, min(most, p.Upper[i]))), mass: most - least}
		r.hasLower, r.hasUpper = p.Lower[i] > least, p.Upper[i] < most
		s.sides = append(s.sides, r)
		s.meter.Add(2 * len(weights))
	}
	for i := range s.sides {
		r, activity := &s.sides[i], s.lp.Activity(i)
		above, below := float64(r.upper)-activity, activity-float64(r.lower)
		r.atUpper, r.slack = !r.hasLower || r.hasUpper && above <= below, below
		if r.atUpper {
			r.slack = above
		}
	}
	s.meter.Add(10 * len(s.sides))
}

// near returns the nearer side of a row, and the sign with which its slack is added to the row.
func (r *sides) near() (side, sign int64) {
	if r.atUpper {
		return r.upper, 1
	}
	return r.lower, -1
}

// multiple is a row times a whole number.
type multiple struct {
	row   int32
	times int64
}

// sum accumulates rows.
type sum struct {
	weight []int64 // by column
	listed []bool
	cols   []int32
}

func newSum(n int) sum { return sum{weight: make([]int64, n), listed: make([]bool, n)} }

func (a *sum) add(j int32, w int64) {
	if !a.listed[j] {
		a.listed[j], a.cols = true, append(a.cols, j)
	}
	a.weight[j] += w
}

func (s *separator) addRow(i int32, times int64) {
	cols, weights := s.lp.Problem().Row(int(i))
	for k, j := range cols {
		s.sum.add(j, times*int64(weights[k]))
	}
	s.meter.Add(10 + 2*len(cols))
}

// drain empties the sum into terms over the literals that pick gives, and moves the fixed
// columns and the complements to the right side.
func (s *separator) drain(terms []side.Term, right int64, pick func(col int, weight int64) bool) ([]side.Term, int64) {
	a := &s.sum
	for _, col := range a.cols {
		j, w := int(col), a.weight[col]
		a.weight[j], a.listed[j] = 0, false
		switch {
		case w == 0:
		case s.lp.Fixed(j):
			right -= w * int64(math.Round(s.x[j]))
		case pick(j, w):
			terms = append(terms, side.Term{Literal: engine.Fix(j, true), Weight: w})
		default:
			terms, right = append(terms, side.Term{Literal: engine.Fix(j, false), Weight: -w}), right-w
		}
	}
	s.meter.Add(8 * len(a.cols))
	a.cols = a.cols[:0]
	return terms, right
}

// rounding is the equation Σ terms + Σ slacks = right. Its weights have any sign.
type rounding struct {
	terms   []side.Term
	partial []int      // the terms that are fractional at the point
	slacks  []multiple // the weight of each row's slack
	right   int64
	rows    int // how many were summed
	cut     []side.Term
}

// combine sets the equation to a sum of rows, within maxMass.
func (s *separator) combine(rows []multiple) {
	e := &s.rounding
	e.slacks, e.partial, e.right, e.rows = e.slacks[:0], e.partial[:0], 0, len(rows)
	for _, m := range rows {
		r := &s.sides[m.row]
		side, sign := r.near()
		s.addRow(m.row, m.times)
		if e.right += m.times * side; r.lower != r.upper {
			e.slacks = append(e.slacks, multiple{m.row, sign * m.times})
		}
	}
	e.terms, e.right = s.drain(e.terms[:0], e.right, func(j int, _ int64) bool { return s.x[j] <= 0.5 })
	for k, t := range e.terms {
		if simplex.IsFractional(s.x[t.Literal.Col()]) {
			e.partial = append(e.partial, k)
		}
	}
}

// rounder is the function F.
type rounder struct{ divisor, rest int64 }

func (e *rounding) rounder(divisor int64) rounder {
	_, rest := num.FloorDiv(e.right, divisor)
	return rounder{divisor, rest}
}

func (f rounder) of(a int64) int64 {
	quotient, rest := num.FloorDiv(a, f.divisor)
	return quotient*(f.divisor-f.rest) + max(0, rest-f.rest)
}

// depth estimates the efficacy of rounding by a divisor.
func (s *separator) depth(divisor int64) float64 {
	const margin = 0.01 // a right side nearer than this to a multiple gives an ill-conditioned cut
	e := &s.rounding
	f := e.rounder(divisor)
	if share := float64(f.rest) / float64(divisor); share < margin || share > 1-margin {
		return 0
	}
	violation, norm := -float64(f.of(e.right)), 0.0
	for _, k := range e.partial {
		violation += float64(f.of(e.terms[k].Weight)) * s.value(e.terms[k].Literal)
	}
	for _, m := range e.slacks {
		w := float64(f.of(m.times))
		violation, norm = violation+w*s.sides[m.row].slack, norm+w*w
	}
	s.meter.Add(20 + 6*(len(e.partial)+len(e.slacks)))
	if violation < minViolation*float64(divisor-f.rest) {
		return 0
	}
	for _, t := range e.terms {
		w := float64(f.of(t.Weight))
		norm += w * w
	}
	s.meter.Add(5 * len(e.terms))
	return violation / math.Sqrt(norm+1)
}

// bestDivisor returns the deepest of the divisors and of the halves of that one, or 0.
func (s *separator) bestDivisor(divisors []int64) (best int64, depth float64) {
	try := func(divisor int64) {
		if divisor > 1 {
			if d := s.depth(divisor); d > depth*(1+minViolation) {
				best, depth = divisor, d
			}
		}
	}
	for _, divisor := range divisors {
		try(divisor)
	}
	for _, divisor := range []int64{best / 2, best / 4, best / 8} {
		try(divisor)
	}
	return best, depth
}

func (e *rounding) complement(k int) {
	t := &e.terms[k]
	e.right -= t.Weight
	t.Literal, t.Weight = t.Literal.Not(), -t.Weight
}

// round emits the rounding of the equation by a divisor.
func (s *separator) round(divisor int64) {
	e := &s.rounding
	f := e.rounder(divisor)
	upper := f.of(e.right)
	for _, t := range e.terms {
		w := f.of(t.Weight)
		if !t.Literal.Value() {
			w, upper = -w, upper-w
		}
		s.sum.add(int32(t.Literal.Col()), w)
	}
	for _, m := range e.slacks {
		if w := f.of(m.times); w != 0 {
			side, sign := s.sides[m.row].near()
			s.addRow(m.row, -sign*w)
			upper -= sign * w * side
		}
	}
	s.meter.Add(7 * len(e.terms))
	e.cut, upper = s.drain(e.cut[:0], upper, func(_ int, w int64) bool { return w > 0 })
	if len(e.cut) <= s.maxLength() || e.rows == 1 {
		s.emit(e.cut, upper)
	}
}

// separateRows rounds single rows that bind, by the weights of their fractional columns.
func (s *separator) separateRows(ctx context.Context) {
	const (
		maxTrials = 8 // divisors, and complements
		halvings  = 8 // the multiplier, which keeps the halves of a divisor whole
	)
	p, e := s.lp.Problem(), &s.rounding
	var divisors []int64
	for range p.Rows() {
		s.nextRow = (s.nextRow + 1) % p.Rows()
		i, r := s.nextRow, &s.sides[s.nextRow]
		if r.mass == float64(p.Start[i+1]-p.Start[i]) || r.slack > minViolation*r.mass && s.lp.Slack(i) {
			continue
		}
		if s.spent(ctx) {
			return
		}
		_, sign := r.near()
		s.combine([]multiple{{int32(i), sign * halvings}})
		divisors = divisors[:0]
		for _, k := range e.partial {
			if w := max(e.terms[k].Weight, -e.terms[k].Weight); len(divisors) < maxTrials && !slices.Contains(divisors, w) {
				divisors = append(divisors, w)
			}
		}
		divisor, depth := s.bestDivisor(divisors)
		if divisor == 0 {
			continue
		}
		for _, k := range e.partial[:min(len(e.partial), maxTrials)] {
			e.complement(k)
			if d := s.depth(divisor); d > depth {
				depth = d
			} else {
				e.complement(k)
			}
		}
		s.round(divisor)
	}
}
