package ground

// A join goes depth first, so in sets larger than the cache each step would wait for memory in turn.
// A scout goes ahead of it, along the same links and on to the subscripts of its body. It evaluates nothing.

import (
	"math/bits"

	"cipc/compiler/internal/sets"
)

// scout goes ahead from some positions in the set of a clause.
type scout func(positions []int)

// subscript is a reference such as x[i], which looks for the value of one slot in a domain.
type subscript struct {
	slot   int
	domain sets.Set
}

func (g *grounder) noteSubscript(items []operand, d *domain) {
	if len(items) == 1 && items[0].slot {
		g.subscripts = append(g.subscripts, subscript{bits.TrailingZeros64(items[0].reads), d.set})
	}
}

// scoutFor returns a scout for the first of the clauses, or nil.
func (g *grounder) scoutFor(clauses []*clause, body []subscript) scout {
	links := g.chainOf(clauses)
	if len(links) == 0 {
		return nil
	}
	last := clauses[len(links)]
	var walk sets.Scout
	return func(positions []int) {
		if !walk.Start(clauses[0].latest, positions) {
			return
		}
		for k, l := range links {
			if !walk.Follow(l.from, clauses[k+1].latest, l.to) {
				return
			}
		}
		for _, s := range body {
			if last.slots()>>s.slot&1 == 1 {
				walk.Peek(s.slot-last.first, s.domain)
			}
		}
	}
}

// chainOf links each clause to the next, for as long as that has a fixed set and is keyed by just one value of the one before.
func (g *grounder) chainOf(clauses []*clause) (links []link) {
	for k, c := range clauses[1:] {
		keys := planner{g, sets.Prefix(c.first)}.equalities(c, c.conditions)
		if len(keys) != 1 || c.set.reads != 0 {
			break
		}
		l := link{keys[0].known.placeIn(clauses[k]), keys[0].own.placeIn(c)}
		if l.from < 0 || l.to < 0 {
			break
		}
		links = append(links, l)
	}
	return links
}
