package presolve

// Coefficient tightening keeps the 0/1 points of a one-sided row and cuts off fractional ones.
//
// Let the excess be the total weight less the room. The row says that literals weighing at least
// the excess are false, so no weight need be larger than that. And if the two lightest literals do
// not fit together, the row says only that at most one is true.

// tighten reports whether it changed r, which must force no literal.
func (s *state) tighten(r *row) bool {
	if r.twoSided() || r.heaviest == 1 {
		return false
	}
	excess := r.total - r.room[0]
	switch {
	case 2*r.heaviest > r.room[0] && r.lightestPair() > r.room[0]:
		r.clip(1)
		r.room[0] = 1
	case r.heaviest > excess:
		r.clip(excess)
		r.room[0] = r.total - excess
	default:
		return false
	}
	s.changes++
	return true
}

func (r *row) clip(most int64) {
	for k := range r.terms {
		r.terms[k].Weight = min(r.terms[k].Weight, most)
	}
	r.measure()
}

// lightestPair returns the least weight of two literals.
func (r *row) lightestPair() int64 {
	first, second := r.heaviest, r.heaviest
	for _, t := range r.terms {
		first, second = min(first, t.Weight), min(second, max(first, t.Weight))
	}
	return first + second
}
