package presolve

// Two literals conflict if some side has no room for both. A clique row is extended greedily by
// literals that conflict with all its members, and the cliques that then lie within it are dropped.
// So many rows x + y ≤ 1 become a few long ones, with a tighter relaxation. A literal that conflicts
// with all the members of a clique that must have a true member is false.
//
// Rows change only at the end of the pass, so that the index stays true to them.

import (
	"cipc/corecore/internal/clique"
	knapsack "cipc/corecore/internal/side"
)

// cliqueTable returns the conflicts of the sides that admit picks.
func (s *state) cliqueTable(admit func(side) bool) *clique.Query {
	table := &clique.Table{}
	var terms []term
	for d := side(0); d.row() < len(s.rows); d++ {
		if r, room := s.at(d); room < 2*r.heaviest && admit(d) {
			terms = terms[:0]
			for _, t := range r.terms {
				terms = append(terms, term{Literal: d.of(t), Weight: t.Weight})
			}
			if r.heaviest > 1 {
				knapsack.Sort(terms)
			}
			table.Add(terms, room)
			s.spend(3 * len(terms))
		}
	}
	table.Index(s.cols())
	return table.Query()
}

// charge counts the work of a query since the last call.
func (s *state) charge(q *clique.Query) {
	s.spend(q.Visits)
	q.Visits = 0
}

type extender struct {
	*state
	x        *index
	table    *clique.Query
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
		state: s, x: s.indexed(), table: s.cliqueTable(func(side) bool { return true }),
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
			r.terms, r.tidyAt = append(r.terms, term{Literal: l, Weight: 1}), untidy
		}
	}
}

func (e *extender) extend(i int, budget allowance) {
	r := &e.rows[i]
	members := make([]literal, len(r.terms))
	for k, t := range r.terms {
		members[k] = t.Literal
	}
	candidates := e.table.Candidates(members)
	e.charge(e.table)
	if r.equality() {
		for _, l := range candidates {
			e.fix(l.Not())
		}
		return
	}
	var added []literal
	for len(candidates) > 0 && budget.left() {
		added = append(added, candidates[0])
		candidates = e.table.Filter(candidates[0], candidates[1:])
		e.charge(e.table)
	}
	if len(added) == 0 {
		return
	}
	// The matrix may grow only a little.
	within, saved := e.cliquesWithin(i, append(members, added...))
	if len(added) <= saved+len(r.terms) {
		e.added[i] = added
		for _, k := range within {
			e.absorbed[k] = true
		}
		e.changes += 1 + len(within)
	}
}

// cliquesWithin returns the other clique rows that row i would hold once extended, and their nonzeros.
// A row that was extended itself stays, as it stands in for those that it absorbed.
func (e *extender) cliquesWithin(i int, members []literal) (rows []int, nonzeros int) {
	for _, l := range members {
		for _, u := range e.x.of(l) {
			k := u.side.row()
			r := &e.rows[k]
			e.hits[u.side]++
			if int(e.hits[u.side]) == len(r.terms) && k != i &&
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
