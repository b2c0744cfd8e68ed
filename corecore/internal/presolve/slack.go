package presolve

// A column that appears only in one equality or range can act as its slack. If the row admits
// at least as many activities as the column weighs, the sums that the other terms may take, with
// it and without it, form one interval. So the column goes, and the row widens by its weight.
//
// A slack with a profit is removed only from an equality of unit weights,
// where it is the room less the other terms and they can take over its profit.

import (
	"math"
	"slices"

	"cipc/corecore/internal/engine"
)

// slack records that a literal is true just when the other terms of its row fall short.
type slack struct {
	lit    literal
	others []term
	least  int64
}

func (c slack) Undo(x []float64) {
	var sum int64
	for _, t := range c.others {
		if holds(t.Literal, x) {
			sum += t.Weight
		}
	}
	set(c.lit, sum < c.least, x)
}

// maxSlacks bounds the slacks taken from a row in one pass, as each keeps a copy of the row.
const maxSlacks = 8

func (s *state) removeSlacks() {
	x := s.indexed()
	for i := 0; i < len(s.rows) && s.alive(); i++ {
		r := &s.rows[i]
		for n := 0; n < maxSlacks && r.twoSided() && r.room[0] < r.total; n++ {
			s.spend(len(r.terms))
			k := slices.IndexFunc(r.terms, func(t term) bool { return s.isSlack(x, r, t) })
			if k < 0 {
				break
			}
			s.removeSlack(r, k)
		}
	}
}

func (s *state) isSlack(x *index, r *row, t term) bool {
	admitted := r.room[0] + r.room[1] - r.total + 1
	// Where the row admits more, both values of the column can be feasible, and one is lost.
	if t.Weight > admitted || t.Weight < admitted && s.KeepAll {
		return false
	}
	return len(x.of(t.Literal)) == 1 && len(x.of(t.Literal.Not())) == 1 && s.movable(t.Literal) &&
		(s.gain(t.Literal) == 0 || r.equality() && r.heaviest == 1 && s.spreads(r, t.Literal))
}

// spreads reports whether the objective stays exact when the other terms of r take over the profit of l.
func (s *state) spreads(r *row, l literal) bool {
	return s.mass+2*math.Abs(s.gain(l))*float64(r.total) <= engine.MaxSum
}

func (s *state) removeSlack(r *row, k int) {
	l, least := r.terms[k].Literal, r.total-r.room[1]
	r.terms = slices.Delete(r.terms, k, k+1)
	if gain := s.gain(l); gain != 0 {
		s.mass += 2 * math.Abs(gain) * float64(r.total)
		// The objective holds gain·l, and if l is a complement, the column's profit besides.
		if !l.Value() {
			s.addGain(s.truth, -gain)
		}
		s.addGain(s.truth, gain*float64(least))
		for _, t := range r.terms {
			s.addGain(t.Literal, -gain)
		}
	}
	// No row holds the column any more, so its image is never read.
	s.remove(l.Col(), s.truth)
	s.steps = append(s.steps, slack{lit: l, others: slices.Clone(r.terms), least: least})
	r.measure()
	s.edited(r)
}
