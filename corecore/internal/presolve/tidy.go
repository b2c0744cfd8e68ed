package presolve

// The cheap rules look at one row at a time. A tidy row holds only live columns, has coprime
// weights, is neither redundant nor infeasible, and forces no literal.

import (
	"slices"

	"cipc/internal/num"
)

// tidy applies the cheap rules until they find nothing more.
func (s *state) tidy() {
	for sweep := 1; s.alive(); sweep++ {
		removed, rows := s.removed, len(s.rows)
		for i := 0; i < rows && s.alive(); i++ {
			if r := &s.rows[i]; r.tidyAt != s.removed {
				s.tidyRow(r)
			}
		}
		if !s.alive() {
			return
		}
		s.rows = slices.DeleteFunc(s.rows, func(r row) bool { return len(r.terms) == 0 })
		s.index.current = false
		if s.removed == removed {
			s.fixUnopposed()
			if s.removed == removed {
				return
			}
		} else if sweep%3 == 0 {
			s.propagate() // a long chain of implications would take a sweep for each link
		}
	}
}

func (s *state) tidyRow(r *row) {
	removed := s.removed
	s.spend(4 + len(r.terms))
	if s.substitute(r) || r.tidyAt == untidy {
		for again := true; again; {
			s.spend(2 * len(r.terms))
			s.divide(r)
			again = s.checkSides(r) && !s.force(r) && s.tighten(r)
		}
	}
	r.tidyAt = removed
}

// substitute replaces the removed columns of r by their images, and reports whether there were any.
func (s *state) substitute(r *row) bool {
	if !slices.ContainsFunc(r.terms, func(t term) bool { return !s.live(t.Literal) }) {
		if r.tidyAt == untidy {
			r.compact()
		}
		return false
	}
	kept, renamed := r.terms[:0], false
	for _, t := range r.terms {
		if !s.live(t.Literal) {
			t.Literal = s.resolve(t.Literal)
			if t.Literal.Col() == s.truth.Col() {
				r.room[t.Literal.Not()&1] -= t.Weight
				continue
			}
			renamed = true
		}
		kept = append(kept, t)
	}
	r.terms = kept
	if renamed {
		s.mergeTerms(r)
	}
	r.compact()
	return true
}

// compact removes the terms that have lost their weight.
func (r *row) compact() {
	r.terms = slices.DeleteFunc(r.terms, func(t term) bool { return t.Weight == 0 })
	r.measure()
}

// mergeTerms moves the weight of each column into its first term.
// Opposite literals cancel, as l + (1 − l) takes the same room from both sides.
func (s *state) mergeTerms(r *row) {
	for k := range r.terms {
		t := &r.terms[k]
		at := &s.position[t.Literal.Col()]
		if *at == 0 {
			*at = int32(k + 1)
			continue
		}
		first := &r.terms[*at-1]
		if first.Literal == t.Literal {
			first.Weight += t.Weight
		} else {
			if t.Weight > first.Weight {
				*first, *t = *t, *first
			}
			first.Weight -= t.Weight
			r.room[0] -= t.Weight
			r.room[1] -= t.Weight
		}
		t.Weight = 0
	}
	for _, t := range r.terms {
		s.position[t.Literal.Col()] = 0
	}
}

// divide scales r to coprime weights, and rounds its rooms down.
func (s *state) divide(r *row) {
	g := r.heaviest
	for k := 0; k < len(r.terms) && g > 1; k++ {
		g = num.GCD64(r.terms[k].Weight, g)
	}
	if g <= 1 || min(r.room[0], r.room[1]) < 0 {
		return
	}
	for k := range r.terms {
		r.terms[k].Weight /= g
	}
	r.room = [2]int64{r.room[0] / g, r.room[1] / g}
	r.total, r.heaviest = r.total/g, r.heaviest/g
	s.changes++
}

// checkSides finds r infeasible, or drops the sides that cannot be broken. It reports whether one is left.
func (s *state) checkSides(r *row) bool {
	least := min(r.room[0], r.room[1])
	switch {
	case least < 0 || r.room[0]+r.room[1] < r.total:
		s.infeasible = true
		return false
	case least >= r.total:
		s.drop(r)
		return false
	case r.room[0] >= r.total:
		r.flip()
		s.changes++
	}
	if !r.twoSided() {
		r.room[1] = unbounded
	}
	return true
}

// force fixes the literals that are too heavy for a side, and turns l + m = 1
// into a substitution. It reports whether it removed a column.
func (s *state) force(r *row) bool {
	if r.heaviest <= min(r.room[0], r.room[1]) {
		pair := len(r.terms) == 2 && r.twoSided()
		if pair { // either literal fits each side, and both together fit neither
			s.equate(r.terms[1].Literal, r.terms[0].Literal.Not())
		}
		return pair
	}
	for _, t := range r.terms {
		if t.Weight > r.room[0] {
			s.fix(t.Literal.Not())
		}
		if t.Weight > r.room[1] {
			s.fix(t.Literal)
		}
	}
	return true
}
