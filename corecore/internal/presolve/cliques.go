package presolve

// Two literals clash if some side has no room for both. A clique row is extended greedily by
// literals that clash with all its members, and the cliques that then lie within it are dropped.
// So many rows x + y ≤ 1 become a few long ones, with a tighter relaxation. A literal that clashes
// with all the members of a clique that must have a true member is false.
//
// Rows change only at the end of the pass, so that the index stays true to them.

import "slices"

type extender struct {
	*state
	x        *index
	stamp    []int // for each literal, the clock when it was last seen to clash
	clock    int
	hits     []int32 // scratch for each side, 0 between uses
	absorbed []bool  // for each row
	added    [][]literal
}

func (s *state) extendCliques() {
	var cliques []int
	for i := range s.rows {
		if s.isClique(sideOf(i, 0)) {
			cliques = append(cliques, i)
		}
	}
	if len(cliques) == 0 {
		return
	}
	e := &extender{
		state: s, x: s.indexed(), stamp: make([]int, s.truth),
		hits: make([]int32, 2*len(s.rows)), absorbed: make([]bool, len(s.rows)), added: make([][]literal, len(s.rows)),
	}
	budget := s.allow()
	for _, i := range cliques {
		if !e.absorbed[i] && budget.left() {
			e.extend(i, budget)
		}
	}
	for _, i := range cliques {
		r := &s.rows[i]
		if e.absorbed[i] {
			s.drop(r)
		}
		for _, l := range e.added[i] {
			r.terms, r.tidyAt = append(r.terms, term{weight: 1, lit: l}), untidy
		}
	}
}

func (e *extender) extend(i int, budget allowance) {
	r := &e.rows[i]
	var candidates []literal
	e.markClashes(r.terms[0].lit, &candidates)
	candidates = e.withoutMembers(r, candidates)
	for k := 1; k < len(r.terms) && len(candidates) > 0; k++ {
		if candidates = e.clashingWith(r.terms[k].lit, candidates); !budget.left() {
			return
		}
	}
	if r.equality() {
		for _, l := range candidates {
			e.fix(l.not())
		}
		return
	}
	var added []literal
	for len(candidates) > 0 && budget.left() {
		added = append(added, candidates[0])
		candidates = e.clashingWith(candidates[0], candidates[1:])
	}
	if len(added) == 0 {
		return
	}
	// The matrix may grow only a little.
	within, saved := e.cliquesWithin(i, added)
	if len(added) <= saved+len(r.terms) {
		e.added[i] = added
		for _, k := range within {
			e.absorbed[k] = true
		}
		e.changes += 1 + len(within)
	}
}

// markClashes stamps the literals that clash with l, and lists them in found unless that is nil.
func (e *extender) markClashes(l literal, found *[]literal) {
	e.clock++
	e.spend(len(e.x.of(l)))
	for _, u := range e.x.of(l) {
		if !e.excludes(u) {
			continue
		}
		r, room := e.at(u.side)
		for _, t := range r.terms {
			if m := u.side.of(t); t.weight+u.weight > room && m != l && e.stamp[m] != e.clock {
				if e.stamp[m] = e.clock; found != nil {
					*found = append(*found, m)
				}
			}
		}
		e.spend(len(r.terms))
	}
}

// clashingWith keeps the candidates that clash with l. These are never of l's own column.
func (e *extender) clashingWith(l literal, candidates []literal) []literal {
	if len(candidates) == 0 {
		return nil
	}
	e.markClashes(l, nil)
	e.spend(len(candidates))
	return slices.DeleteFunc(candidates, func(m literal) bool { return e.stamp[m] != e.clock })
}

func (e *extender) withoutMembers(r *row, candidates []literal) []literal {
	e.clock++
	for _, t := range r.terms {
		e.stamp[t.lit] = e.clock
	}
	return slices.DeleteFunc(candidates, func(m literal) bool { return e.stamp[m] == e.clock })
}

// cliquesWithin returns the other clique rows that row i would hold once extended, and their nonzeros.
// A row that was extended itself stays, as it stands in for those that it absorbed.
func (e *extender) cliquesWithin(i int, added []literal) (rows []int, nonzeros int) {
	members := slices.Clone(added)
	for _, t := range e.rows[i].terms {
		members = append(members, t.lit)
	}
	for _, l := range members {
		for _, u := range e.x.of(l) {
			k := u.side.row()
			r := &e.rows[k]
			if e.hits[u.side]++; int(e.hits[u.side]) == len(r.terms) && k != i &&
				e.isClique(u.side) && !r.twoSided() && !e.absorbed[k] && e.added[k] == nil {
				rows, nonzeros = append(rows, k), nonzeros+len(r.terms)
			}
		}
	}
	for _, l := range members {
		for _, u := range e.x.of(l) {
			e.hits[u.side] = 0
		}
		e.spend(2 * len(e.x.of(l)))
	}
	return rows, nonzeros
}
