package presolve

// For two sides a·l ≤ α and b·l ≤ β,
//
//	b·l ≤ a·l + Σ max(0, b − a) ≤ α + Σ max(0, b − a),
//
// so the first implies the second if that is at most β. This drops a clause that holds a shorter
// clause, and a clique that lies in a longer clique. Only pairs in which one side has all the literals
// of the other are tried. If the shorter is an equality, and the weights agree, it is subtracted instead.

func (s *state) dropDominatedRows() {
	x, budget := s.indexed(), s.allow()
	signatures := make([]uint64, 2*len(s.rows))
	for i := range s.rows {
		for _, t := range s.rows[i].terms {
			signatures[sideOf(i, 0)] |= bit(int32(t.Literal))
			signatures[sideOf(i, 1)] |= bit(int32(t.Literal.Not()))
		}
	}
	weights := make([]int64, 2*s.cols())
	for d := side(0); d.row() < len(s.rows) && budget.left(); d++ {
		short, room := s.at(d)
		if room >= short.total || short.tidyAt == untidy {
			continue
		}
		candidates := x.of(d.of(short.terms[0]))
		for _, t := range short.terms {
			if uses := x.of(d.of(t)); len(uses) < len(candidates) {
				candidates = uses
			}
		}
		s.spend(2*len(short.terms) + len(candidates))
		s.scatter(d, weights)
		implied := false
		for _, u := range candidates {
			if signatures[d]&^signatures[u.side] == 0 && u.side != d && !implied && budget.left() {
				implied = s.compareSides(d, u.side, weights)
			}
		}
		s.unscatter(d, weights)
		if implied {
			s.drop(short)
		}
	}
}

// compareSides simplifies e by d, whose weights are scattered. It reports whether d's row can go instead.
func (s *state) compareSides(d, e side, weights []int64) bool {
	short, shortRoom := s.at(d)
	long, longRoom := s.at(e)
	spare := len(long.terms) - len(short.terms)
	if spare < 0 || long.tidyAt == untidy {
		return false
	}
	var shared int64 // Σ min(a, b)
	same := true
	for k, t := range long.terms {
		w := weights[e.of(t)]
		if w != 0 {
			shared, same = shared+min(w, t.Weight), same && w == t.Weight
		} else if spare--; spare < 0 {
			s.spend(k + 1)
			return false
		}
	}
	s.spend(len(long.terms))
	switch {
	case !long.twoSided() && shortRoom+long.total-shared <= longRoom:
		s.drop(long)
	case same && short.equality():
		for k, t := range long.terms {
			long.terms[k].Weight -= weights[e.of(t)]
		}
		long.room[e&1] -= shortRoom
		long.room[e&1^1] -= short.total - shortRoom
		s.edited(long)
	default:
		return !short.twoSided() && longRoom+short.total-shared <= shortRoom
	}
	return false
}
