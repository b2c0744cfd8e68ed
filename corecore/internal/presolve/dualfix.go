package presolve

// fixUnopposed is dual fixing: a literal that takes no room anywhere and loses nothing can be true.
func (s *state) fixUnopposed() {
	if s.KeepAll {
		return
	}
	opposed := make([]bool, 2*s.cols())
	for i := range s.rows {
		r := &s.rows[i]
		both := literal(r.sides() - 1)
		for _, t := range r.terms {
			opposed[t.Literal], opposed[t.Literal^both] = true, true
		}
		s.spend(len(r.terms))
	}
	s.spend(s.cols())
	for l := range s.literals() {
		// The complement comes first, so that a column that does not matter is left at 0.
		if !opposed[l] && s.movable(l) && s.gain(l) >= 0 {
			s.fix(l)
		}
	}
}

// substituteOpposed handles a literal l that loses nothing and is opposed only
// by l + m ≤ 1. It can be true whenever m is false, so l = 1 − m.
func (s *state) substituteOpposed() {
	x := s.indexed()
	grown := make([]bool, s.cols()) // took over another column's rows, which the index does not show
	s.spend(2 * s.cols())
	for l := range s.literals() {
		uses := x.of(l)
		if len(uses) != 1 || grown[l.Col()] || !s.movable(l) || s.gain(l) < 0 {
			continue
		}
		r, _ := s.at(uses[0].side)
		if len(r.terms) != 2 {
			continue
		}
		// A tidy row of two terms is always l + m ≤ 1.
		if m := r.terms[0].Literal ^ r.terms[1].Literal ^ l; s.live(m) {
			s.equate(l, m.Not())
			grown[m.Col()] = true
		}
	}
}
