package presolve

// In a covering problem, a column is not needed if others cover its rows for no more than it costs.
//
// In general: let a be a literal that gains, and that takes room only in clauses. Each clause is
// rescued by making another of its literals false, which is safe if the complement of that literal
// takes no room anywhere. If the rescuers together gain no more than a, then a can be true.

// rescuer is the literal of a clause that is cheapest to make false for each clause that it rescues.
type rescuer struct {
	lit   literal
	price float64 // only guides the choice
	found bool
}

func (s *state) fixReplaceableColumns() {
	x := s.indexed()
	rescuers := s.findRescuers(x)
	if rescuers == nil {
		return
	}
	rescuedFor := make([]literal, len(rescuers)) // holds a+1, so that 0 is no literal
	budget := s.allow()
	for a := literal(0); a < s.literals() && budget.left(); a++ {
		if s.movable(a) && s.gain(a) > 0 && s.replaceable(x, a, rescuers, rescuedFor) {
			s.fix(a)
		}
	}
}

// findRescuers returns the rescuer of each side, or nil if no side has one.
func (s *state) findRescuers(x *index) []rescuer {
	var rescuers []rescuer
	for l := range s.literals() {
		uses := x.of(l)
		if len(uses) == 0 || len(x.of(l.Not())) > 0 || !s.movable(l) {
			continue
		}
		s.spend(len(uses))
		price := s.gain(l) / float64(len(uses))
		for _, u := range uses {
			if !s.isClause(u.side) {
				continue
			}
			if rescuers == nil {
				rescuers = make([]rescuer, 2*len(s.rows))
			}
			if best := &rescuers[u.side]; !best.found || price < best.price {
				*best = rescuer{lit: l, price: price, found: true}
			}
		}
	}
	return rescuers
}

func (s *state) replaceable(x *index, a literal, rescuers []rescuer, rescuedFor []literal) bool {
	left := s.gain(a)
	s.spend(len(x.of(a)))
	for _, u := range x.of(a) {
		r := rescuers[u.side]
		if r.found && rescuedFor[u.side] == a+1 { // only a clause has a rescuer
			continue
		}
		if !r.found || r.lit == a || !s.live(r.lit) {
			return false
		}
		// The rescuer may be false already, and then gives nothing back.
		left -= max(s.gain(r.lit), 0)
		if left < 0 {
			return false
		}
		for _, v := range x.of(r.lit) {
			rescuedFor[v.side] = a + 1
		}
		s.spend(4 + len(x.of(r.lit))/2)
	}
	return true
}
