package presolve

// Tidy rows have coprime weights, so parallel rows have the same terms, or the same terms
// complemented. They are found by hash, and merged into one with the smaller room on each side.

func (s *state) mergeParallelRows() {
	first := make(map[uint64]side, len(s.rows))
	weights := make([]int64, 2*s.cols())
	for i := 0; i < len(s.rows) && s.alive(); i++ {
		r := &s.rows[i]
		var keys [2]uint64
		for _, t := range r.terms {
			keys[0] += hash(int32(t.Literal), t.Weight)
			keys[1] += hash(int32(t.Literal.Not()), t.Weight)
		}
		s.spend(10 + len(r.terms))
		d := sideOf(i, 0)
		if keys[1] < keys[0] {
			d = sideOf(i, 1)
		}
		e, found := first[keys[d&1]]
		if !found {
			first[keys[d&1]] = d
		} else if s.sameTerms(d, e, weights) {
			kept, _ := s.at(e)
			for which, room := range r.room {
				at := &kept.room[side(which)^(d^e)&1]
				*at = min(*at, room)
			}
			s.edited(kept)
			s.drop(r)
		}
	}
}

// sameTerms reports whether two sides differ only in room. It leaves weights all 0, as it found them.
func (s *state) sameTerms(d, e side, weights []int64) bool {
	a, _ := s.at(d)
	b, _ := s.at(e)
	s.scatter(d, weights)
	defer s.unscatter(d, weights)
	for _, t := range b.terms {
		if weights[e.of(t)] != t.Weight {
			return false
		}
	}
	return len(a.terms) == len(b.terms)
}

// scatter writes the weights of d into an array by literal, and unscatter clears them.
func (s *state) scatter(d side, weights []int64) {
	for _, t := range s.rows[d.row()].terms {
		weights[d.of(t)] = t.Weight
	}
}

func (s *state) unscatter(d side, weights []int64) {
	for _, t := range s.rows[d.row()].terms {
		weights[d.of(t)] = 0
	}
}
