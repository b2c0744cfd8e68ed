// Package clique is the clique table: which literals cannot be true together.
//
// Two literals conflict if their weights in a knapsack exceed its capacity. With the heaviest first, each
// literal conflicts with a prefix of its knapsack. So the table holds every such pair in linear space.
package clique

import (
	"slices"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/side"
	"cipc/internal/lists"
)

// Use is the place of a literal in a set, which is the part of a knapsack that has conflicts.
type Use struct {
	Set, At int32
	Rivals  int32 // it conflicts with so many leading literals of the set, itself excepted
}

// InClique reports whether the literal is in the leading clique of its set.
func (u Use) InClique() bool { return u.At <= u.Rivals }

// Conflicts reports whether u conflicts with another use of the same set.
func (u Use) Conflicts(other Use) bool { return other.At < u.Rivals }

// Table is filled by Add and then Index. After that it does not change, and goroutines may share it.
type Table struct {
	sets   lists.Flat[engine.Literal]
	rivals []int32         // beside sets.Items, until Index
	uses   lists.Flat[Use] // by literal
}

// Add takes in the conflicts of Σ terms ≤ capacity, heaviest first. It returns their set, or −1 if there are none.
func (t *Table) Add(terms []side.Term, capacity int64) int32 {
	if len(terms) < 2 || terms[0].Weight+terms[1].Weight <= capacity {
		return -1
	}
	rivals := len(terms)
	for _, term := range terms {
		for rivals > 0 && terms[rivals-1].Weight+term.Weight <= capacity {
			rivals--
		}
		if rivals == 0 {
			break
		}
		t.sets.Items, t.rivals = append(t.sets.Items, term.Literal), append(t.rivals, int32(rivals))
	}
	t.sets.Close()
	return int32(t.sets.Len() - 1)
}

// Index ends the filling of a table over so many columns.
func (t *Table) Index(cols int) {
	t.uses = lists.Gather(2*cols, func(put func(int32, Use)) {
		rivals := t.rivals
		for set := range int32(t.sets.Len()) {
			for at, l := range t.sets.At(set) {
				put(int32(l), Use{set, int32(at), rivals[at]})
			}
			rivals = rivals[len(t.sets.At(set)):]
		}
	})
	t.rivals = nil
}

// Uses returns the places of l, in the order of the sets.
func (t *Table) Uses(l engine.Literal) []Use { return t.uses.At(int32(l)) }

// Rivals returns the literals that conflict with that of u in its set. It may be among them.
func (t *Table) Rivals(u Use) []engine.Literal { return t.sets.At(u.Set)[:u.Rivals] }

// Query asks a table the questions that need scratch space. It is for one goroutine.
type Query struct {
	*Table
	Visits int // to literals and uses so far, for the caller to charge and reset

	bySet []int32 // 0 between calls
	seen  []bool  // by column; false between calls
}

// Query returns a query of t.
func (t *Table) Query() *Query {
	return &Query{Table: t, bySet: make([]int32, t.sets.Len()), seen: make([]bool, t.uses.Len()/2)}
}

// Candidates returns literals that conflict with all the members, on columns that differ from each other and from theirs.
func (q *Query) Candidates(members []engine.Literal) (found []engine.Literal) {
	for _, l := range members {
		q.seen[l.Col()] = true
	}
	for _, u := range q.Uses(members[0]) {
		for _, l := range q.Rivals(u) {
			if !q.seen[l.Col()] {
				q.seen[l.Col()], found = true, append(found, l)
			}
		}
		q.Visits += 10 + int(u.Rivals)
	}
	for _, l := range slices.Concat(members, found) {
		q.seen[l.Col()] = false
	}
	for k := 1; k < len(members) && len(found) > 0; k++ {
		found = q.Filter(members[k], found)
	}
	return found
}

// Filter keeps, in place, the candidates that conflict with l, which must not be among them.
func (q *Query) Filter(l engine.Literal, candidates []engine.Literal) []engine.Literal {
	for _, u := range q.Uses(l) {
		q.bySet[u.Set] = u.Rivals
	}
	candidates = slices.DeleteFunc(candidates, func(other engine.Literal) bool {
		q.Visits += 3 + len(q.Uses(other))
		return !slices.ContainsFunc(q.Uses(other), func(u Use) bool { return u.At < q.bySet[u.Set] })
	})
	for _, u := range q.Uses(l) {
		q.bySet[u.Set] = 0
	}
	q.Visits += len(q.Uses(l))
	return candidates
}

// maxUses bounds the cliques of a literal that compete to be its group, which keeps Groups linear.
const maxUses = 32

// Groups puts each term into the leading clique, of any set but one, that holds most of the terms.
// It returns, for each term, the index of the first term of its group. At most one of a group is true.
func (q *Query) Groups(terms []side.Term, but int32) []int32 {
	cliques := func(t side.Term, visit func(set int32)) {
		uses := q.Uses(t.Literal)
		for _, u := range uses[:min(len(uses), maxUses)] {
			if u.Set != but && u.InClique() {
				visit(u.Set)
			}
		}
		q.Visits += 7 + min(len(uses), maxUses)
	}
	for _, t := range terms {
		cliques(t, func(set int32) { q.bySet[set]++ })
	}
	groups, first := make([]int32, len(terms)), map[int32]int32{}
	for at, t := range terms {
		best, most := int32(-1-at), int32(1)
		cliques(t, func(set int32) {
			if q.bySet[set] > most {
				best, most = set, q.bySet[set]
			}
		})
		if _, ok := first[best]; !ok {
			first[best] = int32(at)
		}
		groups[at] = first[best]
	}
	for _, t := range terms {
		cliques(t, func(set int32) { q.bySet[set] = 0 })
	}
	return groups
}
