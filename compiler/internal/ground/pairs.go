package ground

// Each product of two columns is a node of the graph, and it takes seconds to fill the memory with
// them. So a sum such as sum(q[i, j] * x[i] * y[j] for i in N, j in N) is counted before it is built.

import (
	"cipc/compiler/internal/reform"
	"cipc/internal/num"
)

// pair is a product of two operands that are each a column, with a fixed coefficient.
type pair struct {
	reads       uint64 // the slots that tell the two columns
	coefficient func() num.Rat
}

// pairCheck returns a function that refuses the sum of s, whose loop is rectangular, if its products are sure to pass the limit.
func (g *grounder) pairCheck(s series) func() {
	p := s.items[0].pair
	if p == nil || !s.loop.isToldBy(p.reads) {
		return func() {}
	}
	// No two steps have the same columns in the same order, and each column meets itself at most once.
	fewestNodes := func(terms int) int { return (terms - len(g.model.Columns)) / 2 }
	terms, most := 0, g.options.Scale.Words()/reform.NodeWords
	count := s.loop.each(func() bool {
		if !p.coefficient().IsZero() {
			terms++
		}
		return fewestNodes(terms) <= most
	})
	return func() {
		if terms = 0; fewestNodes(s.loop.size()) > most && !count() {
			panic(g.meter.TooMuchMemory())
		}
	}
}
