package presolve

// Cliques sharpen coefficient tightening. Split the literals of a one-sided row into groups that each
// lie in a clique. Its activity is then at most the sum of the heaviest weight of each group; let
// the excess be that less the room. With no excess the row is redundant. And if the heaviest weight of
// a group is d more than the excess, the room and all that group's weights can fall by d, to no less than 0.

import "cipc/corecore/internal/clique"

func (s *state) tightenByCliques() {
	var table *clique.Query
	budget := s.allow()
	for i := 0; i < len(s.rows) && budget.left(); i++ {
		r, own := &s.rows[i], sideOf(i, 0)
		if r.twoSided() || s.isClique(own) || s.isClause(own) {
			continue
		}
		if table == nil {
			table = s.cliqueTable(s.isClique)
			budget = s.allow()
		}
		s.tightenGroups(r, table.Groups(r.terms, -1))
		s.charge(table)
	}
}

// tightenGroups takes, for each term of r, the first term of its group.
func (s *state) tightenGroups(r *row, groups []int32) {
	heaviest, excess := make([]int64, len(groups)), -r.room[0]
	for k, t := range r.terms {
		if most := &heaviest[groups[k]]; t.Weight > *most {
			excess, *most = excess+t.Weight-*most, t.Weight
		}
	}
	if excess <= 0 {
		s.drop(r)
		return
	}
	for k := range r.terms {
		t := &r.terms[k]
		t.Weight = max(t.Weight-max(heaviest[groups[k]]-excess, 0), 0)
		if heaviest[k] > excess {
			r.room[0] -= heaviest[k] - excess
			s.edited(r)
		}
	}
}
